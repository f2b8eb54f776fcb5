//! Finds the lane state after each byte of a block.
//!
//! One walk would wait for a load at every byte. Several walks through different parts of the block
//! overlap those waits.

use super::table::{LaneTable, Shape};

/// How far each lane runs on into the next. Most guesses come right within that, with no branch.
const OVERLAP: usize = 12;

/// Fills `states` for the first bytes of `input`, given two states of `table`: the true one before
/// those bytes, and a guess for the other lanes. Where that was a poor guess, it gives a better.
pub(super) fn run(
    table: &LaneTable,
    input: &[u8],
    from: (u16, u16),
    states: &mut [u16],
) -> Option<u16> {
    assert!(table.has_row(from.0.max(from.1)), "the unchecked loop relies on this");
    let cells = table.cells();
    match &table.shape {
        Shape::Wide => {
            let cell = |state: usize, byte: usize| load(cells, byte, state * Shape::UNIT);
            run_lanes::<6>(cell, input, from, states)
        }
        Shape::Narrow { columns, width } => {
            let cell = |state, byte: usize| load(cells, columns[byte].into(), state * *width);
            run_lanes::<8>(cell, input, from, states)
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
        // SAFETY: `row` belongs to a state that `run` checked or to a cell of this table, and a
        // `LaneTable` holds the whole row of each cell.
        unsafe { *cells.as_ptr().add(column).add(row) }
    }
}

#[inline(always)]
fn run_lanes<const LANES: usize>(
    step: impl Fn(usize, usize) -> u16,
    input: &[u8],
    (first, guess): (u16, u16),
    states: &mut [u16],
) -> Option<u16> {
    let block = &input[..states.len()];
    let stride = block.len().saturating_sub(OVERLAP) / LANES;
    let lane_len = (block.len() - stride * (LANES - 1)) / 2 * 2;
    let mut current = [usize::from(guess); LANES];
    current[0] = first.into();
    for offset in (0..lane_len).step_by(2) {
        prefetch(input, block.len() + offset * LANES);
        // From the last lane to the first, so that where two overlap the earlier one has its say last.
        let mut at = offset + stride * (LANES - 1);
        for state in current.iter_mut().rev() {
            let (bytes, out) = pair(block, states, at);
            let bytes = usize::from(u16::from_le_bytes(bytes));
            out[0] = step(*state, bytes & 0xFF);
            out[1] = step(out[0].into(), bytes >> 8);
            *state = out[1].into();
            at = opaque(at.wrapping_sub(stride));
        }
    }
    if let (Some(last), Some(&byte)) =
        (states.last_mut(), block.get(stride * (LANES - 1) + lane_len))
    {
        *last = step(if lane_len == 0 { first.into() } else { current[LANES - 1] }, byte.into());
    }

    let (mut mended, mut total, mut worst) = (0, 0, (0, guess));
    for seam in (0..LANES - 1).map(|lane| lane * stride + lane_len) {
        if seam > mended {
            let len = mend(&step, states[seam - 1], &block[seam..], &mut states[seam..]);
            (mended, total, worst) = (seam + len, total + len, worst.max((len, states[seam - 1])));
        }
    }
    (total > block.len() / 8).then_some(worst.1)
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
        // SAFETY: `at` is an even offset in a lane of even length, and the last lane ends within
        // `block`, which is as long as `states`.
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
