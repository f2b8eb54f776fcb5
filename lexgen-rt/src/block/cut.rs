//! Cuts a block into entries: by leaping lanes as far as they can go, and the rest by short ones.

use alloc::vec::Vec;

use super::{
    Stretch,
    entry::{Bound, Entry, ROUND, STEPS, TURNS},
    extract::{self, Output, grow},
    lanes::{self, Course, LANES, Log, Part, REACH},
    short,
    simd::{Simd, Task},
    walk::Walk,
};
use crate::folded::{Ending, Folded, FoldedState, ModeTag};

/// The most bytes that are left to the short lanes. On more, leaping pays.
pub(crate) const SHORT: usize = 1024;

/// Working memory. It grows to the most that a block has needed.
#[derive(Default)]
pub(super) struct Scratch {
    log: Log,
    parts: Vec<Part>,
    short_log: Vec<Ending>,
    masks: Vec<u16>,
    bounds: Vec<Bound>,
}

pub(super) struct Cut<'a> {
    pub(super) table: &'a Folded,
    pub(super) stretch: &'a Stretch<'a>,
    /// The state that all lanes but the first start from.
    pub(super) guess: FoldedState,
    pub(super) scratch: &'a mut Scratch,
    pub(super) entries: &'a mut Vec<Entry>,
}

/// What came of a cut.
pub(super) struct Tally {
    /// The entries written after the first, where the last lexeme ends, and the mode there.
    pub(super) count: usize,
    pub(super) end: u16,
    pub(super) next_mode: ModeTag,
    /// How many bytes had to be walked again because a lane guessed wrong.
    pub(super) mended: usize,
    /// The true state at most of the seams, if there is one: the next block's guess.
    pub(super) common_state: Option<FoldedState>,
}

impl Task for Cut<'_> {
    type Output = Tally;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Tally {
        let Stretch { input, len, ends_input, mode, after, keeps_skips } = *self.stretch;
        let (table, guess, state) = (self.table, self.guess, self.table.start(mode, after));
        let last = Bound::first(mode, table.packing);
        let mut output =
            Output { entries: self.entries, packing: table.packing, keeps_skips, count: 0, last };
        let mut walk = Walk { simd, cells: &table.cells, input, at: 0, state };
        let (mut mended, mut common_state) = (0, None);
        if S::HAS_QUICK_LEAP && len > SHORT {
            let len = len.min(input.len() - REACH);
            let course = Course { cells: walk.cells, input, len, first_state: state, guess };
            let leaping = Leaping { course, scratch: self.scratch, output: &mut output };
            Leapt { at: walk.at, state: walk.state, mended, common_state } = simd.call(leaping);
        }
        if walk.at < len {
            let Scratch { short_log, masks, bounds, .. } = self.scratch;
            let (start, left) = (walk.at, len - walk.at);
            let (log, count) = (grow(short_log, left + ROUND), left.div_ceil(ROUND));
            log[left..][..ROUND].fill(Ending::NONE);
            mended += short::run(&mut walk, guess, &mut log[..left]);
            const STARTS: &[u16; TURNS] = &[0, STEPS as u16, 2 * STEPS as u16, 3 * STEPS as u16];
            let rounds = log.as_chunks().0[..count].iter().enumerate();
            let last = extract::bounds(
                simd,
                rounds.map(|(round, endings)| (endings, STARTS, (start + round * ROUND) as u16)),
                masks,
                bounds,
            );
            output.extend(simd, bounds, last, masks);
        }
        let ending = table.last_ending(walk.state);
        if ends_input && ending != Ending::NONE {
            output.push(Bound { end: walk.at as u16, ending });
        }
        let (end, next_mode) = (output.last.end, table.packing.tag(output.last.ending));
        Tally { count: output.count, end, next_mode, mended, common_state }
    }
}

/// Runs the leaping lanes, and joins their parts.
struct Leaping<'a, 'b> {
    course: Course<'a>,
    scratch: &'a mut Scratch,
    output: &'a mut Output<'b>,
}

/// Where the leaping lanes came to, and their share of the [`Tally`].
struct Leapt {
    at: usize,
    state: FoldedState,
    mended: usize,
    common_state: Option<FoldedState>,
}

impl Task for Leaping<'_, '_> {
    type Output = Leapt;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Leapt {
        let Course { cells, input, first_state, guess, .. } = self.course;
        let Scratch { log, parts, masks, bounds, .. } = self.scratch;
        lanes::run(simd, &self.course, log, parts);
        let mut walk = Walk { simd, cells, input, at: 0, state: first_state };
        let shift = (input.as_ptr().addr() as u16).wrapping_neg();
        // The common state is found by Boyer and Moore's majority vote.
        let (mut mended, mut leader, mut lead) = (0, first_state, 0);
        for part in parts.iter() {
            leader = if lead == 0 { walk.state } else { leader };
            lead = if walk.state == leader { lead + 1 } else { lead - 1 };
            let (seam, lane) = (walk.at, part.lane % LANES);
            let rounds = log[part.rounds.clone()]
                .iter()
                .map(|rounds| (&rounds[lane].endings, &rounds[lane].starts, shift));
            let lane_end = Walk { at: part.bytes.end, state: part.last_state, ..walk };
            let last =
                extract::bounds(simd, rounds, masks, bounds) - usize::from(!lane_end.stands());
            let met = mend(
                &mut walk,
                part,
                if part.bytes.start == 0 { first_state } else { guess },
                &bounds[..=last],
                self.output,
            );
            mended += walk.at - seam;
            if let Some(met) = met {
                self.output.extend(simd, &mut bounds[met..], last - met, masks);
                (walk.at, walk.state) = (part.bytes.end, part.last_state);
            }
        }
        let common_state = (lead * 3 > parts.len()).then_some(leader);
        Leapt { at: walk.at, state: walk.state, mended, common_state }
    }
}

/// Mends the seam before `part`, whose lane began in `first_state`. The walk has the true state, and
/// goes on until it agrees with the lane, for from there both go on alike. If they ever agree,
/// gives the index in `bounds` after which the lane's are right.
#[inline(always)]
fn mend(
    walk: &mut Walk<'_, impl Simd>,
    part: &Part,
    first_state: FoldedState,
    bounds: &[Bound],
    output: &mut Output<'_>,
) -> Option<usize> {
    // If the lane is in the walk's state at the seam, all its bounds are right. Testing that first
    // saves walking to the end of a long lexeme.
    if part.bytes.contains(&walk.at)
        && bounds.get(1).is_none_or(|first| walk.at <= first.end.into())
    {
        let mut lane = Walk { at: part.bytes.start, state: first_state, ..*walk };
        if lane.next_bound(walk.at).is_none() && lane.state == walk.state {
            return Some(0);
        }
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
