//! Room for the stages that recurse: the RON parser, syn and the walks over patterns.

use std::sync::OnceLock;
use std::{panic, thread};

/// Enough for the longest Rust code that a spec may hold, in an unoptimised build.
/// Only the pages that are touched cost memory.
const BASE: usize = 128 << 20;
const PER_LEVEL_OF_NESTING: usize = 16 << 10;

/// Runs `work` on a stack that holds patterns `nesting` deep, whatever the caller's stack is.
pub(crate) fn with_room<T: Send + Sync>(nesting: usize, work: &(dyn Fn() -> T + Sync)) -> T {
    let result = OnceLock::new();
    run(BASE + nesting * PER_LEVEL_OF_NESTING, &|| drop(result.set(work())));
    // A platform without threads still has stack enough for any ordinary spec.
    result.into_inner().unwrap_or_else(work)
}

/// Not generic, as the code that starts a thread is slow to compile.
fn run(stack_size: usize, work: &(dyn Fn() + Sync)) {
    thread::scope(|scope| {
        if let Ok(worker) = thread::Builder::new().stack_size(stack_size).spawn_scoped(scope, work)
        {
            worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload));
        }
    });
}
