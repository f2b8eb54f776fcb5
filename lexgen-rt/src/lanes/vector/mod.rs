//! Makes a block, with AVX2 or NEON.
//!
//! 1. The lanes [`run`] through several parts of it at once, and log the cell of each step.
//! 2. [`extract`] lists the steps that ended a lexeme, the *bounds*, and pairs those into entries,
//!    without the skips. Meanwhile a walk mends each [`seam`] between two parts.
//! 3. A review decides the entries whose code depends on their text, such as keywords.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod extract;
#[cfg(target_arch = "aarch64")]
mod neon;
mod rows;
mod run;
mod seam;

use alloc::vec::Vec;

#[cfg(target_arch = "x86_64")]
pub(crate) use avx2::Vector;
#[cfg(target_arch = "aarch64")]
pub(crate) use neon::Vector;

use super::{Block, Entry, LaneState, Stretch, mode_of, prior_after};
use crate::tables::{
    Code, StartKind, Tables,
    format::{lane, step},
    half,
    review::Reviews,
};
use extract::{Output, grow};
use rows::{Bound, Cell, Rows};
use run::{Course, LANES, Log, Part};
use seam::Walk;

/// Working memory. It grows to the most that a block has needed.
#[derive(Default)]
pub(super) struct Scratch {
    log: Log,
    parts: Vec<Part>,
    masks: Vec<u16>,
    bounds: Vec<Bound>,
}

impl Scratch {
    fn reserve(&mut self, len: usize) {
        if self.parts.capacity() == 0 {
            self.parts.reserve(4 * LANES);
            self.masks.reserve(len / 3);
            self.bounds.reserve(len / 3);
        }
    }
}

impl Vector {
    /// Fills `block`. The first lane starts from the first state, and the others from the guess.
    pub(super) fn fill(
        self,
        block: &mut Block,
        tables: &Tables,
        stretch: &Stretch<'_>,
        [first_state, guess]: [LaneState; 2],
    ) {
        let Stretch { input, start, len, keeps_skips, .. } = *stretch;
        let course = Course { rows: Rows::of(tables), input, len, first_state, guess };
        let Block { entries, scratch, .. } = block;
        // One allocation each, for input of the usual density. They grow if it is denser.
        entries.reserve((len / 3).saturating_sub(entries.len()));
        scratch.reserve(len);
        let last = Bound { end: 0, cell: Cell::new(first_state, lane::NONE) };
        let mut output = Output { entries, keeps_skips, count: 0, last };
        run::run(self, &course, &mut scratch.log, &mut scratch.parts);
        (block.mended, block.common_state) = self.call(
            #[inline(always)]
            || self.join(&course, scratch, &mut output),
        );
        let Output { count, last, .. } = output;
        let entries = &mut grow(entries, count + 2)[..count + 2];
        entries[0] = Entry { after: first_state, ..Entry::default() };
        entries[count + 1] = Entry { start: last.end, before: last.cell.state(), ..Entry::LAST };
        if tables.header.lane_reviewed <= u8::MAX.into() {
            self.call(
                #[inline(always)]
                || self.review(tables, input, &mut entries[..=count], &mut scratch.masks),
            );
        }
        (block.len, block.ordered) = (count + 2, len);
        block.span = start..start + usize::from(last.end);
    }

    /// Makes the entries of the parts, in order. Gives how many bytes had to be walked again because
    /// a lane guessed wrong, and the true state at most of the seams, if there is one.
    #[inline(always)]
    fn join(
        self,
        course: &Course<'_>,
        Scratch { log, parts, masks, bounds }: &mut Scratch,
        output: &mut Output<'_>,
    ) -> (usize, Option<LaneState>) {
        let Course { rows, input, first_state, guess, .. } = *course;
        let mut walk = Walk { vector: self, rows, input, at: 0, state: first_state };
        let shift = (input.as_ptr().addr() as u16).wrapping_neg();
        // The common state is found by Boyer and Moore's majority vote.
        let (mut mended, mut leader, mut lead) = (0, first_state, 0);
        for part in parts.iter() {
            leader = if lead == 0 { walk.state } else { leader };
            lead = if walk.state == leader { lead + 1 } else { lead - 1 };
            let rounds = log[part.rounds.clone()].iter().map(|rounds| &rounds[part.lane % LANES]);
            let lane_end = Walk { at: part.bytes.end, state: part.last_state, ..walk };
            let last = extract::bounds(self, rounds, shift, masks, bounds)
                - usize::from(!lane_end.stands());
            let (seam, begun) = (walk.at, if part.bytes.start == 0 { first_state } else { guess });
            let met = walk.mend(part, begun, &bounds[..=last], output);
            mended += walk.at - seam;
            if let Some(met) = met {
                output.extend(self, &mut bounds[met..], last - met, masks);
                (walk.at, walk.state) = (part.bytes.end, part.last_state);
            }
        }
        (mended, (lead * 3 > parts.len()).then_some(leader))
    }

    /// Replaces each code that stands for a review with its result. Which entries have one cannot be
    /// predicted, so they are listed first, with no branch.
    #[inline(always)]
    fn review(self, tables: &Tables, input: &[u8], entries: &mut [Entry], list: &mut Vec<u16>) {
        let first = (tables.header.lane_reviewed as i32 - lane::BIAS) as i16;
        let reviews = tables.reviews().from(tables.header.lane_first_review as usize);
        let list = extract::at_least(self, entries, first, list);
        // Most specs have only keywords, and a loop that knows so has fewer tests.
        match reviews.of_words_alone() {
            Some(reviews) => decide_each(&reviews, input, entries, list, first, |_| None),
            None => decide_each(&reviews, input, entries, list, first, |entries| {
                if tables.needs.priors { words_of_last(tables, input, entries) } else { None }
            }),
        }
    }
}

/// Reviews the entries that `list` has the indices of. Their codes count from `first`.
/// `words` may know the keywords of the last of some entries better than its review does.
#[inline(always)]
fn decide_each(
    reviews: &Reviews<'_>,
    input: &[u8],
    entries: &mut [Entry],
    list: &[u16],
    first: i16,
    words: impl Fn(&[Entry]) -> Option<u16>,
) {
    for &index in list {
        let words = words(&entries[..=usize::from(index)]);
        let entry = &mut entries[usize::from(index)];
        let review = usize::from(entry.code.wrapping_sub(first) as u16);
        let code = reviews.decide(review, words, input, [entry.start.into(), entry.end.into()]);
        entry.code = i16::try_from(code.0).unwrap_or(Code::UNKNOWN.0 as i16);
    }
}

/// The set of keywords that holds for the last of `entries`, if those before it settle the prior.
#[inline(always)]
fn words_of_last(tables: &Tables, input: &[u8], entries: &[Entry]) -> Option<u16> {
    let (entry, earlier) = entries.split_last()?;
    let situation = tables.situation(mode_of(tables, entry.before), prior_after(tables, earlier)?);
    let &[before, byte] = input.get(usize::from(entry.start).checked_sub(1)?..)?.first_chunk()?;
    let firsts = tables.firsts(situation, StartKind::after(before).before(byte))?;
    let is_known = half(tables.image(), firsts + 2 * usize::from(byte)) & step::GOES_ON != 0;
    is_known.then(|| half(tables.image(), firsts + step::WORD_SET_AT))
}
