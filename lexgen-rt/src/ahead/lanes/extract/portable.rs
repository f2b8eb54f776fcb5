//! Extraction in plain Rust.

use super::{Block, Entry};
use crate::automaton::Code;

/// Gives the number of bounds after the first, and the number of entries.
pub(super) fn passes(
    block: &Block<'_>,
    bounds: &mut [u32],
    entries: &mut [Entry],
) -> (usize, usize) {
    let found = find_bounds(block, &mut bounds[1..]);
    let mut count = 0;
    for pair in bounds[..=found].windows(2) {
        let state = (pair[1] >> 16) as u16;
        let unused = (pair[0] >> 16) as u16;
        entries[count] =
            Entry { start: pair[0] as u16, unused, end: pair[1] as u16, code: Code(state) };
        count += usize::from(state >= block.first_kept);
    }
    block.table.decode(&mut entries[..count]);
    (found, count)
}

fn find_bounds(block: &Block<'_>, bounds: &mut [u32]) -> usize {
    let mut found = 0;
    for first in (1..block.len).step_by(64) {
        let (Some(before), Some(states)) =
            (block.states[first - 1..].first_chunk::<65>(), block.states[first..].first_chunk())
        else {
            break;
        };
        let mut mask =
            fresh_mask(block, states) & (u64::MAX >> (first + 64).saturating_sub(block.len));
        let count = mask.count_ones() as usize;
        // Whole batches, with harmless extras at the end, so that the loop's exit is predictable.
        for batch in bounds[found..].as_chunks_mut::<8>().0.iter_mut().take(count.div_ceil(8)) {
            for bound in batch {
                let bit = mask.trailing_zeros() as usize;
                *bound = (first + bit) as u32 | u32::from(before[bit]) << 16;
                mask &= mask.wrapping_sub(1);
            }
        }
        found += count;
    }
    found
}

/// A bit for each fresh state, in two steps that compilers turn into vector code.
#[inline]
fn fresh_mask(block: &Block<'_>, states: &[u16; 64]) -> u64 {
    let (first, count) = (block.table.fresh.start, block.table.fresh.end - block.table.fresh.start);
    let mut flags = [0; 64];
    for (flag, state) in flags.iter_mut().zip(states) {
        *flag = u8::from(state.wrapping_sub(first) < count);
    }
    // The product gathers the low bit of each byte into the top byte.
    let gather = |&eight| u64::from_le_bytes(eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().map(gather).rfold(0, |mask, bits| mask << 8 | bits)
}
