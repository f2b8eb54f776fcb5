//! The lane driver: tokenizes a block of input at a time, with no branch on the input.
//!
//! 1. [`table`] folds the restart into the automaton: where a state has no move, it takes the start
//!    state's move instead, into a copy of the target that says "a lexeme began here".
//! 2. [`run`] steps through several parts of a block at once, each from a guess, and then mends the
//!    seams. That leaves the state after each byte.
//! 3. [`extract`] finds the lexemes in those states with vector instructions, and queues them.
//!
//! After the engine has dealt with a lexeme, the block is trusted again only from a byte whose
//! state is the one that the true mode would give. So guesses affect speed alone.

mod extract;
mod guess;
mod pace;
mod run;
mod table;

use core::ops::Range;

pub use extract::Driver;
pub(crate) use table::LaneTable;

use super::{Hint, Queue, Site};
use crate::{
    automaton::{Code, StartKind},
    exact::Mark,
    window::Edge,
};
use guess::Guess;
use pace::Pace;

pub(super) struct Lanes {
    /// The input whose states are in the scratch memory.
    block: Range<usize>,
    /// Where the last whole lexeme in the block ends.
    complete: usize,
    guess: Guess,
    pub(super) pace: Pace,
    pub(super) steps: u64,
}

impl Lanes {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { block: 0..0, complete: 0, guess: Guess::new(0), pace: Pace::new(), steps: 0 }
    }

    pub(super) fn forget(&mut self) {
        self.block = 0..0;
    }

    /// `None` if the lanes have no block here, which frees the queue for other use.
    #[inline(always)]
    pub(super) fn hint(
        &mut self,
        site: &Site<'_>,
        queue: &mut Queue,
        driver: Driver,
        keeps_skips: bool,
    ) -> Option<Hint> {
        let Site { at, has_kept, .. } = *site;
        let is_inside = self.block.contains(&at);
        if !is_inside
            && (driver == Driver::Exact || !self.pace.is_worthwhile(at, site.window.end()))
        {
            self.forget();
            return None;
        }
        let table = site.tables.lanes()?;
        let entry = table.entry(site.mode, site.after)?;
        let state = table.step(entry, site.first);
        let agrees = is_inside && queue.states()[at - self.block.start] == state;
        if agrees && at < self.complete {
            self.pace.in_step(at);
        } else if is_inside && !agrees && self.pace.waits_for_step(at) {
            return Some(Hint::Unknown);
        } else {
            let job = Job { site, table, driver, keeps_skips };
            if !self.advance(&job, queue, (!agrees).then_some(state)) {
                self.forget();
                return None;
            }
        }

        let index = queue.seek(at);
        let Some((code, Range { start, end })) = queue.get(index) else {
            return Some(if has_kept {
                Hint::Unknown
            } else {
                Hint::Skips { until: self.complete }
            });
        };
        // The block's first lexeme may have begun in an earlier one.
        let start = if start == self.block.start { at } else { start };
        Some(if code != Code::SLOW && !has_kept {
            queue.open_after(index);
            Hint::Plain(code, start..end)
        } else if start == at {
            self.pace.handed_over(end - start);
            let last = queue.states()[end - 1 - self.block.start];
            Hint::Scanned(Mark { state: table.exact_state(last), end })
        } else if has_kept {
            Hint::Unknown
        } else {
            Hint::Skips { until: start }
        })
    }

    /// Runs blocks until the lexeme at the site ends, if the pace allows. It starts anew given the
    /// state after the site's byte, and otherwise goes on from the end of the last block.
    #[inline(never)]
    fn advance(&mut self, job: &Job<'_>, queue: &mut Queue, mut anew: Option<u16>) -> bool {
        let Site { at, window, mode, .. } = *job.site;
        self.guess.enter(job.table.entry(mode, StartKind::Other).unwrap_or_default());
        loop {
            let (start, state) = match anew.take() {
                Some(state) => (at, state),
                None => (self.block.end - 1, queue.states()[self.block.len() - 1]),
            };
            let Some(len) = self.pace.next_block(start, window.end()) else { return false };
            self.run_block(job, queue, start..start + len, state);
            if self.complete > start {
                return true;
            }
            self.guess.stay_in(queue.states()[len - 1]);
            self.pace.rest_until(self.block.end - 1);
        }
    }

    /// `state` is the one after the block's first byte.
    #[inline(always)]
    fn run_block(&mut self, job: &Job<'_>, queue: &mut Queue, block: Range<usize>, state: u16) {
        let Job { site, table, driver, keeps_skips } = *job;
        let (len, input) = (block.len(), site.window.from(block.start + 1));
        let ends_input = block.end == site.window.end() && site.window.edge != Edge::More;
        queue.refill(block.start, len + 1 + extract::SLACK, |scratch| {
            scratch.states[0] = state;
            run::run(table, input, state, &mut self.guess, &mut scratch.states[1..len]);
            // The end of input ends the last lexeme, as a byte that starts another would.
            scratch.states[len] = table.fresh.start;
            let states = extract::Block {
                states: &scratch.states,
                len: len + usize::from(ends_input),
                first_kept: if keeps_skips { 0 } else { table.first_unskipped },
                table,
            };
            let (count, end) =
                extract::lexemes(driver, &states, &mut scratch.bounds, &mut scratch.entries);
            self.complete = block.start + end;
            count
        });
        self.steps += len as u64;
        self.block = block;
    }
}

/// What stays the same from one block of a lexeme to the next.
struct Job<'a> {
    site: &'a Site<'a>,
    table: &'a LaneTable,
    driver: Driver,
    keeps_skips: bool,
}
