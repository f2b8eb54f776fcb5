//! Room for passes that recurse over a pattern.

use std::{panic, thread};

use crate::error::{Error, ErrorKind, Limit};

/// Any thread has room for this many levels.
const SHALLOW: usize = 64;

/// Several times what a level of the pass with the largest frames takes in an unoptimised build.
const BYTES_PER_LEVEL: usize = 16 << 10;

/// Runs `pass`, which recurses at most `depth` levels, on a stack that is sure to hold them.
pub(crate) fn with_room<T: Send>(
    depth: usize,
    pass: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    if depth <= SHALLOW {
        return pass();
    }
    let (mut pass, mut result) = (Some(pass), None);
    on_new_stack(SHALLOW * BYTES_PER_LEVEL, depth, &mut || result = pass.take().map(|pass| pass()));
    result.unwrap_or_else(|| {
        Err(ErrorKind::LimitExceeded { limit: Limit::Nesting, max: SHALLOW }.into())
    })
}

/// Runs `job` on a stack of `base` bytes and room for patterns `depth` deep. Does nothing if the
/// system has no such thread to give. Not generic, as the code that starts one is slow to compile.
pub fn on_new_stack(base: usize, depth: usize, job: &mut (dyn FnMut() + Send)) {
    let stack_size = depth.saturating_mul(BYTES_PER_LEVEL).saturating_add(base);
    thread::scope(|scope| {
        if let Ok(worker) = thread::Builder::new().stack_size(stack_size).spawn_scoped(scope, job) {
            worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
        }
    });
}
