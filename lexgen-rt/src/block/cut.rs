//! Cuts a block into entries: by lanes as far as they can go, and the rest by one walk.

use alloc::vec::Vec;

use super::{
    Order,
    entry::{Bound, Entry, Round, STEPS, TURNS},
    extract::{self, Output, grow},
    lanes::{self, Course, LANES, Log, Part, REACH, SHORTEST_PART},
    simd::{Simd, Task},
    walk::Walk,
};
use crate::{
    automaton::Code,
    folded::{Ending, ModeTag},
};

/// How many rounds a walk logs before they are extracted.
const WALKED_ROUNDS: usize = 64;

/// Working memory. It grows to the most that a block has needed.
#[derive(Default)]
pub(super) struct Scratch {
    log: Log,
    parts: Vec<Part>,
    walked: Vec<Round>,
    masks: Vec<u16>,
    bounds: Vec<Bound>,
}

pub(super) struct Cut<'a> {
    pub(super) order: &'a Order<'a>,
    pub(super) scratch: &'a mut Scratch,
    pub(super) entries: &'a mut Vec<Entry>,
}

/// What came of a cut.
pub(super) struct Tally {
    /// The entries written after the first, and the bound at which the last lexeme ends.
    pub(super) count: usize,
    pub(super) last: Bound,
    /// How many bytes had to be walked again because a lane guessed wrong.
    pub(super) mended: usize,
}

impl Task for Cut<'_> {
    type Output = Tally;

    #[inline(always)]
    fn run(self, simd: impl Simd) -> Tally {
        let Order { table, input, len, state, mode, keeps_skips, .. } = *self.order;
        let Scratch { log, parts, walked, masks, bounds } = self.scratch;
        let (packing, cells) = (table.packing, &table.cells);
        let last = Bound { end: 0, ending: packing.pack(Code::UNKNOWN, ModeTag::of(mode)) };
        let mut output = Output { entries: self.entries, packing, keeps_skips, count: 0, last };
        let (mut walk, mut mended) = (Walk { simd, cells, input, at: 0, state }, 0);

        let lane_len = len.min(input.len().saturating_sub(REACH));
        if let Some(guess) = self.order.guess.filter(|_| lane_len >= LANES * SHORTEST_PART) {
            let course = Course { cells, input, len: lane_len, first_state: state, guess };
            lanes::run(simd, &course, log, parts);
            for part in parts.iter() {
                let (seam, lane) = (walk.at, part.lane % LANES);
                let rounds = log[part.rounds.clone()].iter().map(|rounds| &rounds[lane]);
                let last = extract::bounds(simd, rounds, masks, bounds);
                let met = mend(&mut walk, part, &bounds[..=last], &mut output);
                mended += walk.at - seam;
                if let Some(met) = met {
                    output.extend(simd, &mut bounds[met..], last - met, masks);
                    (walk.at, walk.state) = (part.bytes.end, part.last_state);
                }
            }
        }
        while walk.at < len {
            let most = (len - walk.at).div_ceil(STEPS * TURNS).min(WALKED_ROUNDS);
            let (rounds, mut count) = (&mut grow(walked, most)[..most], 0);
            while count < most && walk.at < len {
                walk.round(len, &mut rounds[count]);
                count += 1;
            }
            let last = extract::bounds(simd, rounds[..count].iter(), masks, bounds);
            output.extend(simd, bounds, last, masks);
        }
        let ending = table.last_ending(walk.state);
        if self.order.ends_input && walk.at == input.len() && ending != Ending::NONE {
            output.push(Bound { end: walk.at as u16, ending });
        }
        Tally { count: output.count, last: output.last, mended }
    }
}

/// Mends the seam before `part`. The walk has the true state, and goes on until it ends a lexeme
/// just as the lane did, for from there both go on alike. Gives the index of that bound, if any.
#[inline(always)]
fn mend(walk: &mut Walk<'_, impl Simd>, part: &Part, bounds: &[Bound], output: &mut Output<'_>) -> Option<usize> {
    if part.bytes.start == 0 {
        return Some(0);
    }
    let mut met = 1;
    loop {
        let bound = walk.next_bound(part.bytes.end)?;
        output.push(bound);
        met += bounds[met..].iter().take_while(|other| other.end < bound.end).count();
        if bounds.get(met) == Some(&bound) {
            return Some(met);
        }
    }
}
