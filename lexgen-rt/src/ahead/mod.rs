//! Reads ahead of the lexer, and leaves the plain lexemes in a [`queue`].
//!
//! A lexeme is plain if its rule only gives a token or a skip. The lexer pops those in a few
//! inlined instructions, and calls the engine for anything else. The [`lanes`] fill the queue where
//! they pay; elsewhere a [`batch`] of the exact driver's steps does. No user code runs here.

mod batch;
mod entries;
mod lanes;
mod queue;
mod scratch;
mod tables;

use core::ops::Range;

pub use lanes::Driver;
pub(crate) use queue::Queue;
pub use tables::{LazyTables, Tables};

use crate::{
    automaton::{Automaton, Code, Mode, StartKind, State},
    exact::Mark,
    window::Window,
};
use batch::Batch;
use lanes::Lanes;

pub(crate) struct Ahead {
    pub(crate) queue: Queue,
    lanes: Lanes,
    batch: Batch,
    driver: Driver,
    keeps_skips: bool,
}

/// Where a lexeme begins.
pub(crate) struct Site<'a> {
    pub(crate) tables: &'a Tables,
    pub(crate) automaton: &'a Automaton,
    pub(crate) window: &'a Window<'a>,
    /// An offset in the window, and its byte.
    pub(crate) at: usize,
    pub(crate) first: u8,
    pub(crate) mode: Mode,
    pub(crate) after: StartKind,
    /// Kept text is the front of this very lexeme, so none may be passed over or called plain.
    pub(crate) has_kept: bool,
}

impl Site<'_> {
    #[inline(always)]
    pub(crate) fn start(&self) -> State {
        self.automaton.start(self.mode, self.after.before(self.first))
    }
}

/// What is known of the input at a [`Site`].
pub(crate) enum Hint {
    /// A plain lexeme, perhaps after skips. The queue is now open behind it.
    Plain(Code, Range<usize>),
    /// Only plain skips lie before this offset.
    Skips {
        until: usize,
    },
    /// The automaton runs to this state and blocks.
    Scanned(Mark),
    Unknown,
}

impl Ahead {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        let (lanes, batch) = (Lanes::new(), Batch::new());
        Self { queue: Queue::new(), lanes, batch, driver: Driver::Fastest, keeps_skips: false }
    }

    /// `may_rescan` says whether a second scan from the site is known to be affordable.
    #[inline(always)]
    pub(crate) fn hint(&mut self, site: &Site<'_>, may_rescan: bool) -> Hint {
        let Self { queue, lanes, batch, driver, keeps_skips } = self;
        if let Some(hint) = lanes.hint(site, queue, *driver, *keeps_skips) {
            hint
        } else if may_rescan && !site.has_kept {
            batch.hint(site, queue, *keeps_skips)
        } else {
            Hint::Unknown
        }
    }

    pub(crate) fn keep_skips(&mut self) {
        self.keeps_skips = true;
        self.lanes.forget();
        self.batch.forget();
    }

    pub(crate) fn set_driver(&mut self, driver: Driver) {
        self.driver = driver;
        self.lanes.forget();
    }

    /// For a lexer that will most likely stop after a few lexemes.
    pub(crate) fn start_small(&mut self) {
        self.lanes.pace.start_small();
    }

    pub(crate) fn steps(&self) -> u64 {
        self.lanes.steps + self.batch.steps
    }
}
