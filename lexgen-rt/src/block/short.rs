//! Lanes for a short stretch, where leaping lanes would take longer to set up than to run; and for
//! any stretch where there are no vector instructions to leap with.
//!
//! They do not leap, so they keep pace with one another and need no scheduling, and their log is
//! simply an ending for each byte.

use super::{simd::Simd, walk::Walk};
use crate::folded::{Ending, FoldedState};

/// Three keep the processor as busy as more would, with fewer seams.
const LANES: usize = 3;
/// Below this, the seams would cost more than the lanes gain.
const SHORTEST_PART: usize = 20;

/// Takes `walk` over as many bytes as `endings` has places, and logs each step there. Gives how many
/// of them a wrong guess made it read again.
#[inline(always)]
pub(super) fn run(
    walk: &mut Walk<'_, impl Simd>,
    guess: FoldedState,
    endings: &mut [Ending],
) -> usize {
    let (cells, start, mut mended) = (walk.cells, walk.at, 0);
    let (input, part) = (&walk.input[start..][..endings.len()], endings.len() / LANES);
    if part >= SHORTEST_PART {
        let mut states = [walk.state, guess, guess];
        let (first, rest) = endings.split_at_mut(part);
        let (second, third) = rest.split_at_mut(part);
        let logs = [first, second, &mut third[..part]];
        let inputs = [&input[..part], &input[part..][..part], &input[2 * part..][..part]];
        for at in 0..part {
            for lane in 0..LANES {
                let cell = cells.step(states[lane], inputs[lane][at]);
                (states[lane], logs[lane][at]) = (cell.state(), cell.ending());
            }
        }
        (walk.at, walk.state) = (start + part, states[0]);
        for (lane, &last_state) in states.iter().enumerate().skip(1) {
            settle(walk, &mut endings[..lane * part]);
            let seam = walk.at;
            if walk.overwrite(&mut endings[lane * part..][..part]) {
                walk.state = last_state;
            }
            (mended, walk.at) = (mended + walk.at - seam, seam + part);
        }
    }
    let done = walk.at - start;
    for (&byte, ending) in input[done..].iter().zip(&mut endings[done..]) {
        let cell = cells.step(walk.state, byte);
        (walk.state, *ending) = (cell.state(), cell.ending());
    }
    walk.at = start + input.len();
    settle(walk, endings);
    mended
}

/// Removes the last of `endings` if it is tentative and the next byte does not confirm it. That
/// byte's own step is in another lane's log, or in none.
#[inline(always)]
fn settle(walk: &Walk<'_, impl Simd>, endings: &mut [Ending]) {
    if let Some(last) = endings.last_mut().filter(|_| !walk.stands()) {
        *last = Ending::NONE;
    }
}
