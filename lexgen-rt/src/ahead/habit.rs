//! Whether this thread's lexers read their inputs through.
//!
//! A lexer starts slowly, in case it is dropped after a token. On a small file that start is a fifth
//! of the time, so a program that lexes one after another is spared it.

/// The most input that is then taken as one block, which bounds what a wrong guess costs.
const SMALL_INPUT: usize = 10 << 10;
/// How many lexers in a row must have used their last block.
const CONVINCING: u8 = 4;

#[cfg(feature = "std")]
std::thread_local! {
    static STREAK: core::cell::Cell<u8> = const { core::cell::Cell::new(0) };
}

/// Notes whether a lexer that is being dropped has used its last block.
#[inline]
#[cfg(feature = "std")]
pub(super) fn note(has_used_block: bool) {
    STREAK.set(if has_used_block { STREAK.get().saturating_add(1) } else { 0 });
}

/// Whether a new lexer is likely to read all of `left` bytes.
#[inline]
pub(super) fn reads_all(left: usize) -> bool {
    #[cfg(feature = "std")]
    let streak = STREAK.get();
    #[cfg(not(feature = "std"))]
    let streak = 0;
    left <= SMALL_INPUT && streak >= CONVINCING
}
