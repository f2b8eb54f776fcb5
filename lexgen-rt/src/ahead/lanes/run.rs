//! Finds the lane state after each byte of a block.
//!
//! One walk would wait for a load at every byte. Several walks through different parts of the block
//! overlap those waits.

use super::{
    guess::Guess,
    table::{LaneTable, Shape},
};

/// Enough to hide a load's latency; with more, the states no longer fit the registers.
const MANY_LANES: usize = 7;
/// For blocks so short that mending seams takes as long as running lanes.
const FEW_LANES: usize = 4;
const SHORT_BLOCK: usize = 640;
/// How many steps a lane takes at its turn.
const TURN: usize = 4;
/// How far each lane runs on into the next. Most guesses come right within that, with no branch.
const OVERLAP: usize = 8;

/// Fills `states` for the first bytes of `input`. `first` is the true state before those bytes.
pub(super) fn run(
    table: &LaneTable,
    input: &[u8],
    first: u16,
    guess: &mut Guess,
    states: &mut [u16],
) {
    assert!(table.has_row(first.max(guess.state())), "the unchecked loop relies on this");
    let cells = table.cells();
    match &table.shape {
        Shape::Wide => {
            let step = move |state: usize, byte: u8| load(cells, byte.into(), state * Shape::UNIT);
            if states.len() < SHORT_BLOCK {
                run_lanes::<FEW_LANES>(step, input, first, guess, states);
            } else {
                run_lanes::<MANY_LANES>(step, input, first, guess, states);
            }
        }
        Shape::Narrow { columns, .. } => {
            let columns = &**columns;
            let step =
                move |state, byte: u8| load(cells, columns[usize::from(byte)] as usize, state);
            run_lanes::<MANY_LANES>(step, input, first, guess, states);
        }
    }
}

#[inline(never)]
fn run_lanes<const LANES: usize>(
    step: impl Fn(usize, u8) -> u16,
    input: &[u8],
    first: u16,
    guess: &mut Guess,
    states: &mut [u16],
) {
    let block = &input[..states.len()];
    let stride = block.len().saturating_sub(OVERLAP) / LANES;
    let last_lane = stride * (LANES - 1);
    let lane_len = (block.len() - last_lane) / TURN * TURN;

    let mut current = [usize::from(guess.state()); LANES];
    if guess.reads_lines() {
        current = core::array::from_fn(|lane| guess.after(&step, &block[..lane * stride]).into());
    }
    current[0] = first.into();
    for offset in (0..lane_len).step_by(TURN) {
        prefetch(input, block.len() + offset * LANES);
        // From the last lane to the first, so that where two overlap the earlier has the last word.
        let mut at = last_lane + offset;
        for state in current.iter_mut().rev() {
            let (bytes, out) = turn(block, states, at);
            for (out, &byte) in out.iter_mut().zip(bytes) {
                *state = store(out, step(*state, byte));
            }
            at = opaque(at.wrapping_sub(stride));
        }
    }
    let mut state = if lane_len == 0 { first.into() } else { current[LANES - 1] };
    for (out, &byte) in states.iter_mut().zip(block).skip(last_lane + lane_len) {
        state = store(out, step(state, byte));
    }

    let (mut mended, mut total, mut longest) = (0, 0, (0, 0));
    for seam in (0..LANES - 1).map(|lane| lane * stride + lane_len) {
        if seam > mended {
            let len = mend(&step, states[seam - 1], &block[seam..], &mut states[seam..]);
            (mended, total, longest) = (seam + len, total + len, longest.max((len, seam)));
        }
    }
    if let Some(before) = longest.1.checked_sub(1) {
        guess.learn(&step, block.len(), total, (&block[..=before], states[before]));
    }
}

/// Walks on from the true `state` until the guessed states agree, and says how far that was.
#[inline(always)]
fn mend(
    step: &impl Fn(usize, u8) -> u16,
    mut state: u16,
    bytes: &[u8],
    states: &mut [u16],
) -> usize {
    let mut at = 0;
    while at < bytes.len() {
        let next = step(state.into(), bytes[at]);
        if next == states[at] {
            break;
        }
        states[at] = next;
        at += 1;
        if next == state {
            // Long mends are mostly strings and comments, where the state stays put and so no
            // look-up waits for the one before it.
            'stays: while let (Some(bytes), Some(out)) =
                (bytes[at..].first_chunk::<16>(), states[at..].first_chunk_mut::<16>())
                && out[0] != next
            {
                for (out, &byte) in out.iter_mut().zip(bytes) {
                    if step(next.into(), byte) != next {
                        break 'stays;
                    }
                    *out = next;
                    at += 1;
                }
            }
        }
        state = next;
    }
    at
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

/// Stores `state` on its own: gathering a turn's states into a vector takes longer.
#[inline(always)]
fn store(out: &mut u16, state: u16) -> usize {
    #[cfg(feature = "forbid-unsafe")]
    {
        *out = state;
    }
    #[cfg(not(feature = "forbid-unsafe"))]
    // SAFETY: the pointer comes from a reference.
    unsafe {
        core::ptr::write_volatile(out, state);
    }
    state.into()
}

/// The bytes of a turn at `at`, and the places for their states.
#[inline(always)]
fn turn<'a>(block: &'a [u8], states: &'a mut [u16], at: usize) -> (&'a [u8], &'a mut [u16]) {
    #[cfg(feature = "forbid-unsafe")]
    return (&block[at..at + TURN], &mut states[at..at + TURN]);
    #[cfg(not(feature = "forbid-unsafe"))]
    {
        // SAFETY: a lane is a whole number of turns long, and the last one ends within `block`,
        // which is as long as `states`.
        unsafe { (block.get_unchecked(at..at + TURN), states.get_unchecked_mut(at..at + TURN)) }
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
