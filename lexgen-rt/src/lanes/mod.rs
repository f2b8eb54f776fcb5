//! The lane driver: tokenizes a block of input at a time, with no branch on the input.
//!
//! 1. [`table`] folds the restart into the automaton: where a state has no move, it takes the start
//!    state's move instead, into a copy of the target that says "a lexeme began here".
//! 2. [`run`] steps through several parts of a block at once, each from a guess, and then mends the
//!    seams. That leaves the state after each byte.
//! 3. [`extract`] finds the lexemes in those states with vector instructions, and queues them.
//!
//! The lexer pops plain tokens straight off the [`queue`]. For anything else the engine takes over,
//! and afterwards the queue is trusted again only from a byte whose state is the one that the true
//! mode would give. So guesses affect speed alone.

mod extract;
mod pace;
mod queue;
mod run;
mod scratch;
mod table;

use core::ops::Range;

pub use extract::Driver;
pub(crate) use queue::{Code, Queue};
pub(crate) use table::LaneTable;

use crate::{
    engine::{Edge, Verdict, Window},
    exact::Mark,
    tables::{After, Mode, Tables},
};
use pace::Pace;
use scratch::Scratch;

pub(crate) struct Lanes {
    pub(crate) queue: Queue,
    scratch: Scratch,
    /// The input whose lexemes are in the queue; it starts and ends on a boundary.
    covered: Range<usize>,
    /// The first entry that the lexer has not passed, while the queue is closed.
    next: usize,
    pace: Pace,
    driver: Driver,
    keeps_skips: bool,
    pub(crate) steps: u64,
}

/// What the lanes know of the input at some offset.
pub(crate) enum Hint {
    /// A lexeme that needs nothing of the engine. The queue is now open behind it.
    Plain(Verdict, Range<usize>),
    /// Only plain skips lie before this offset.
    Skips {
        until: usize,
    },
    /// The automaton runs to this state and blocks.
    Scanned(Mark),
    Unknown,
}

impl Lanes {
    #[inline]
    pub(crate) fn new() -> Self {
        Self {
            queue: Queue::new(),
            scratch: Scratch::default(),
            covered: 0..0,
            next: 0,
            pace: Pace::new(),
            driver: Driver::Fastest,
            keeps_skips: false,
            steps: 0,
        }
    }

    /// Closes the queue, and if it was open gives the end of the last lexeme popped.
    #[inline]
    pub(crate) fn close(&mut self) -> Option<usize> {
        let at = self.queue.position()?;
        self.next = self.queue.close();
        Some(at)
    }

    pub(crate) fn keep_skips(&mut self) {
        self.keeps_skips = true;
        self.covered = 0..0;
    }

    /// For a lexer that will most likely stop after a few lexemes.
    pub(crate) fn start_small(&mut self) {
        self.pace.start_small();
    }

    pub(crate) fn set_driver(&mut self, driver: Driver) {
        self.driver = driver;
        self.covered = 0..0;
    }

    /// Looks up the lexeme at `at`, which lies in the window. Kept text would be the front of that
    /// very lexeme, so with `has_kept` none is passed over or called plain.
    #[inline]
    pub(crate) fn hint(
        &mut self,
        tables: &Tables,
        window: &Window<'_>,
        at: usize,
        (mode, after): (Mode, After),
        has_kept: bool,
    ) -> Hint {
        if !self.covered.contains(&at) && !self.pace.is_worthwhile(at, window.end()) {
            return Hint::Unknown;
        }
        if self.driver == Driver::Exact {
            return Hint::Unknown;
        }
        let Some(table) = tables.lanes() else {
            return Hint::Unknown;
        };
        let Some(entry) = table.entry(mode, after) else {
            return Hint::Unknown;
        };
        let agrees = self.covered.contains(&at)
            && self.scratch.states[at - self.covered.start]
                == table.step(entry, window.from(at)[0]);
        if agrees {
            self.pace.in_step(at);
        } else if (self.covered.contains(&at) && self.pace.waits_for_step(at))
            || !self.run_block(table, window, at, entry)
        {
            return Hint::Unknown;
        }

        self.next = self.queue.seek(self.next, at);
        let (code, span) = self.queue.get(self.next).unwrap_or((Code::SLOW, self.covered.end..0));
        match code.verdict() {
            _ if has_kept && span.start != at => Hint::Unknown,
            Some(verdict) if !has_kept => {
                self.queue.open(self.next + 1);
                Hint::Plain(verdict, span)
            }
            _ if span.start != at => Hint::Skips { until: span.start },
            _ => {
                let last = self.scratch.states[span.end - 1 - self.covered.start];
                self.pace.handed_over(span.len());
                Hint::Scanned(Mark { state: table.exact_state(last), end: span.end })
            }
        }
    }

    /// Runs a new block from `at` if the pace allows, and says whether it holds a whole lexeme.
    #[inline(never)]
    fn run_block(&mut self, table: &LaneTable, window: &Window<'_>, at: usize, entry: u16) -> bool {
        let used = at.clamp(self.covered.start, self.covered.end) - self.covered.start;
        self.covered = 0..0;
        let Some(len) = self.pace.next_block(used, at, window.end()) else {
            return false;
        };
        let ends_input = at + len == window.end() && window.edge != Edge::More;
        self.steps += len as u64;
        self.scratch.prepare(len, &mut self.queue.entries);

        let states = &mut self.scratch.states[..=len];
        run::run(table, window.from(at), entry, &mut states[..len]);
        // The end of input ends the last lexeme, as a byte that starts another would.
        states[len] = table.fresh.start;
        let block = extract::Block {
            states: &self.scratch.states,
            len: len + usize::from(ends_input),
            fresh: table.fresh.clone(),
            first_kept: if self.keeps_skips { 0 } else { table.first_unskipped },
        };
        let entries = &mut self.queue.entries;
        let (count, end) = extract::lexemes(self.driver, &block, &mut self.scratch.bounds, entries);
        self.queue.publish(at, count, table);
        (self.covered, self.next) = (at..at + end, 0);
        if end == 0 {
            self.pace.rest_until(at + len);
        }
        end > 0
    }
}

impl Drop for Lanes {
    #[inline]
    fn drop(&mut self) {
        self.scratch.recycle(&mut self.queue.entries);
    }
}
