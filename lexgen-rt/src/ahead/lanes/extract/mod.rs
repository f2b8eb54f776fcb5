//! Turns a block's states into a list of lexemes, in two passes that do not branch on the input.
//!
//! The first lists the *bounds*: each offset at which a lexeme ended, in the low half of a `u32`,
//! with the state it ended in above. The second pairs each bound with the one before it, and keeps
//! those that are not skips, with the code of their last state.

mod portable;
#[cfg_attr(
    all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid-unsafe")),
    path = "x86/mod.rs"
)]
mod vector;

use super::LaneTable;
use crate::ahead::entries::Entry;

/// How many elements past a block's length the passes may touch, in each of their buffers.
pub(super) const SLACK: usize = 80;

/// Which driver a lexer uses. It is there for tests and measurements: the items are the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Driver {
    /// Lanes, with the best instructions that the processor has.
    Fastest,
    /// Lanes with AVX-512.
    Avx512,
    /// Lanes with AVX2.
    Avx2,
    /// Lanes in plain Rust.
    Portable,
    /// No lanes.
    Exact,
}

impl Driver {
    /// Whether this build can use it on this processor. If not, the next best stands in.
    pub fn is_available(self) -> bool {
        !matches!(self, Self::Avx512 | Self::Avx2) || vector::supports(self)
    }
}

pub(super) struct Block<'a> {
    /// `len` states, then at least [`SLACK`] of no meaning.
    pub(super) states: &'a [u16],
    pub(super) len: usize,
    /// A lexeme that ends in a state below this is left out.
    pub(super) first_kept: u16,
    pub(super) table: &'a LaneTable,
}

/// Fills `entries`, and gives their number and the offset at which the block's last lexeme ends.
pub(super) fn lexemes(
    driver: Driver,
    block: &Block<'_>,
    bounds: &mut [u32],
    entries: &mut [Entry],
) -> (usize, usize) {
    let room = block.states.len().min(bounds.len()).min(entries.len());
    assert!(block.len + SLACK <= room, "the passes rely on this room");
    bounds[0] = 0;
    let (last, count) = vector::passes(driver, block, bounds, entries)
        .unwrap_or_else(|| portable::passes(block, bounds, entries));
    (count, usize::from(bounds[last] as u16))
}
