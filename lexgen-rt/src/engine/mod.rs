//! Turns matches into lexemes: modes, kept text, limits, errors and the end of input.
//!
//! The engine reads a [`Window`] and can stop for more input at any point, so slices, readers and
//! pushed chunks share it. A lexer has it [find](finding) a [`Cut`](crate::tables::Cut), by one of the
//! three ways, and then [conclude] that. What is inlined into a lexer keeps only the code that its
//! spec needs.

mod acting;
mod conclude;
mod finding;
mod modes;
mod place;
mod plan;

use alloc::boxed::Box;
use core::ops::Range;

pub(crate) use conclude::{Concluded, Margins, Verdict};
pub(crate) use finding::must_wait;
pub(crate) use modes::ModeStack;
pub(crate) use place::Place;
pub(crate) use plan::{Disposal, Plan, Refusal, Take};

use crate::{
    tables::{Change, Mode, Tables},
    walk::{Match, Walk},
    ways::{Ways, Work},
};
use acting::Acting;

pub(crate) struct Engine {
    /// While the queue is open, its offsets and current mode are stale: the lexer pops lexemes
    /// without updating them. [`Self::place`] gives the truth, and [`Self::settle`] stores it.
    place: Place,
    /// The span of the last item.
    pub(crate) span: Range<usize>,
    rare: Option<Box<Rare>>,
    pub(crate) walk: Walk,
    pub(crate) ways: Ways,
}

/// What most lexers never need, kept out of their way.
#[derive(Default)]
struct Rare {
    acting: Option<Acting>,
    /// The general walk's last match, if there is more to it than a cut says.
    unusual: Option<Match>,
    /// The text last measured for a `max_len`, and its length.
    counted: (Range<usize>, usize),
}

impl Engine {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self {
            place: Place::default(),
            span: 0..0,
            rare: None,
            walk: Walk::new(),
            ways: Ways::new(),
        }
    }

    /// For a clone of the lexer.
    #[inline(always)]
    pub(crate) fn fork(&self, tables: &Tables) -> Self {
        let place = self.place(tables);
        let is_counting = |rare: &&Rare| tables.needs.max_len && rare.counted.0.end > place.kept;
        let rare = self.rare.as_deref().filter(is_counting);
        let rare =
            rare.map(|old| Box::new(Rare { counted: old.counted.clone(), ..Rare::default() }));
        let (walk, ways) = (self.walk.fork(), self.ways.fork(place.at));
        Self { place, span: self.span.clone(), rare, walk, ways }
    }

    /// Shuts the queue and brings the place up to date. The next lexeme begins with a new choice.
    #[inline(always)]
    pub(crate) fn settle(&mut self, tables: &Tables) {
        if let Some((at, mode)) = self.ways.queue.position(tables) {
            self.place.move_to(at, mode);
        }
        self.ways.interrupt();
    }

    #[inline(always)]
    pub(crate) fn place(&self, tables: &Tables) -> Place {
        let mut place = self.place.clone();
        if let Some((at, mode)) = self.ways.queue.position(tables) {
            place.move_to(at, mode);
        }
        place
    }

    /// The text that `more` has kept: from the next lexeme's start to the next match's.
    #[inline(always)]
    pub(crate) fn kept_text(&self, tables: &Tables) -> Range<usize> {
        self.ways.queue.position(tables).map_or(self.place.kept..self.place.at, |(at, _)| at..at)
    }

    #[inline(always)]
    pub(crate) fn mode(&self, tables: &Tables) -> Mode {
        self.ways.queue.position(tables).map_or(self.place.modes.current, |(_, mode)| mode)
    }

    /// Never stale, since no lexeme that the lexer pops by itself has `push` or `pop`.
    #[inline]
    pub(crate) fn mode_depth(&self) -> usize {
        self.place.modes.depth()
    }

    /// Notes that the token of this number has been yielded.
    #[inline(always)]
    pub(crate) fn note_token(&mut self, tables: &Tables, number: u32) {
        if tables.needs.priors {
            self.place.modes.prior = tables.prior_after(number);
        }
    }

    #[inline]
    pub(crate) fn rewind(&mut self, place: Place) {
        self.ways.interrupt();
        self.walk.abandon();
        if let Some(rare) = &mut self.rare {
            rare.acting = None;
        }
        self.place = place;
    }

    /// Says whether the change could be made.
    #[inline(always)]
    pub(crate) fn change_mode(&mut self, tables: &Tables, change: Change) -> bool {
        if self.ways.queue.is_open() {
            self.settle(tables);
        }
        self.place.modes.apply(change).is_ok()
    }

    pub(crate) fn work(&self) -> Work {
        self.ways.work(self.walk.meter.steps)
    }
}
