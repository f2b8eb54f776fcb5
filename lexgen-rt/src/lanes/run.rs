//! Finds the lane state after each byte of a block.
//!
//! One walk would wait for a load at every byte. Several walks through different parts of the block
//! overlap those waits.

use super::table::{LaneTable, Shape};

/// Fills `states` for the first bytes of `input`, starting from `entry`, a state of `table`.
pub(super) fn run(table: &LaneTable, input: &[u8], entry: u16, states: &mut [u16]) {
    let cells = table.cells();
    match &table.shape {
        Shape::Wide => {
            let cell = |state: usize, byte: usize| load(cells, byte, state * Shape::UNIT);
            run_lanes::<6>(cell, input, entry, states);
        }
        Shape::Narrow { columns, width } => {
            let cell = |state, byte: usize| load(cells, columns[byte].into(), state * *width);
            run_lanes::<8>(cell, input, entry, states);
        }
    }
}

/// The column is added first, since it does not wait on the state.
#[inline(always)]
fn load(cells: &[u16], column: usize, row: usize) -> u16 {
    #[cfg(feature = "forbid-unsafe")]
    return cells[column + row];
    #[cfg(not(feature = "forbid-unsafe"))]
    {
        debug_assert!(column + row < cells.len());
        // SAFETY: `row` belongs to an entry or a cell of this table, and a `LaneTable` holds the
        // whole row of each of those.
        unsafe { *cells.as_ptr().add(column).add(row) }
    }
}

#[inline(always)]
fn run_lanes<const LANES: usize>(
    step: impl Fn(usize, usize) -> u16,
    input: &[u8],
    entry: u16,
    states: &mut [u16],
) {
    let block = &input[..states.len()];
    let lane_len = block.len() / LANES / 2 * 2;
    let mut current = [usize::from(entry); LANES];
    for offset in (0..lane_len).step_by(2) {
        prefetch(input, block.len() + offset * LANES);
        let mut at = offset;
        for state in &mut current {
            let (bytes, out) = pair(block, states, at);
            let bytes = usize::from(u16::from_le_bytes(bytes));
            out[0] = step(*state, bytes & 0xFF);
            out[1] = step(out[0].into(), bytes >> 8);
            *state = out[1].into();
            at = opaque(at + lane_len);
        }
    }
    let mut last = current[LANES - 1];
    for (out, &byte) in states.iter_mut().zip(block).skip(lane_len * LANES) {
        *out = step(last, byte.into());
        last = (*out).into();
    }
    let mut mended = 0;
    for seam in (1..LANES).map(|lane| lane * lane_len) {
        if seam > mended {
            mended = seam + mend(&step, states[seam - 1], &block[seam..], &mut states[seam..]);
        }
    }
}

/// Walks on from the true `state` until the guessed states agree, and says how far that was.
#[inline(always)]
fn mend(
    step: &impl Fn(usize, usize) -> u16,
    mut state: u16,
    bytes: &[u8],
    states: &mut [u16],
) -> usize {
    let mut at = 0;
    while at < bytes.len() {
        let next = step(state.into(), bytes[at].into());
        if next == states[at] {
            break;
        }
        states[at] = next;
        at += 1;
        if next == state {
            // Long mends are mostly strings and comments, where the state stays put and so no
            // look-up waits for the one before it.
            while at < bytes.len()
                && step(next.into(), bytes[at].into()) == next
                && states[at] != next
            {
                states[at] = next;
                at += 1;
            }
        }
        state = next;
    }
    at
}

/// The two bytes at `at`, and the places for their states.
#[inline(always)]
fn pair<'a>(block: &[u8], states: &'a mut [u16], at: usize) -> ([u8; 2], &'a mut [u16]) {
    #[cfg(feature = "forbid-unsafe")]
    return ([block[at], block[at + 1]], &mut states[at..at + 2]);
    #[cfg(not(feature = "forbid-unsafe"))]
    {
        debug_assert!(at + 2 <= block.len() && block.len() == states.len());
        // SAFETY: `at` is an even offset in a lane of even length, and all lanes together are no
        // longer than `block`, which is as long as `states`.
        unsafe { (*block.as_ptr().add(at).cast(), states.get_unchecked_mut(at..at + 2)) }
    }
}

/// Hides a value from the optimiser, which would otherwise keep two pointers a lane on the stack.
#[inline(always)]
#[allow(unused_mut)]
fn opaque(mut value: usize) -> usize {
    #[cfg(all(target_arch = "x86_64", not(feature = "forbid-unsafe"), not(miri)))]
    // SAFETY: the template is a comment, so nothing runs.
    unsafe {
        core::arch::asm!("/* {0} */", inout(reg) value, options(pure, nomem, nostack, preserves_flags));
    }
    value
}

/// Asks for the next block early: lanes jump about too much for the processor to foresee it.
#[inline(always)]
#[allow(unused_variables)]
fn prefetch(input: &[u8], at: usize) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse", not(feature = "forbid-unsafe")))]
    // SAFETY: SSE is enabled, and a prefetch of any address has no effect but on speed.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(input.as_ptr().wrapping_add(at).cast());
    }
}
