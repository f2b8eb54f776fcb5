//! Room for the stages that recurse: the RON parser, syn and the walks over patterns.

/// Enough for the longest Rust code that a spec may hold, in an unoptimised build.
/// Only the pages that are touched cost memory.
const BASE: usize = 128 << 20;

/// Runs `work` on a stack that holds patterns `nesting` deep, whatever the caller's stack is.
pub(crate) fn with_room<T: Send>(nesting: usize, work: &(dyn Fn() -> T + Sync)) -> T {
    let mut result = None;
    lexgen_core::on_new_stack(BASE, nesting, &mut || result = Some(work()));
    // A platform without threads still has stack enough for any ordinary spec.
    result.unwrap_or_else(work)
}
