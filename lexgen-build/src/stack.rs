//! Room for the stages that recurse: the RON parser, syn and prettyplease.

use std::{panic, thread};

/// Enough for the longest Rust code that a spec may hold, in an unoptimised build.
/// Only the pages that are touched cost memory.
const BASE: usize = 128 << 20;
const PER_LEVEL_OF_NESTING: usize = 16 << 10;

/// Runs `work` on a stack that holds patterns `nesting` deep, whatever the caller's stack is.
pub(crate) fn with_room<T: Send>(nesting: usize, work: &(dyn Fn() -> T + Sync)) -> T {
    let roomy = thread::Builder::new().stack_size(BASE + nesting * PER_LEVEL_OF_NESTING);
    thread::scope(|scope| match roomy.spawn_scoped(scope, work) {
        Ok(worker) => worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload)),
        // A platform without threads still has stack enough for any ordinary spec.
        Err(_) => work(),
    })
}
