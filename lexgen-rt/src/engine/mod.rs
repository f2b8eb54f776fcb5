//! Turns matches into lexemes: modes, kept text, limits, errors and the end of input.
//!
//! The engine is generic over nothing, so only its inlined parts are compiled in the user's
//! crate. It reads a [`Window`] and can stop for more input at any point, so slices, readers and
//! pushed chunks share it.
//!
//! A lexer first calls [`Engine::read_ahead`], which deals with most lexemes at once. What is left
//! goes to [`Engine::step`], which asks the exact driver and concludes the lexeme.

mod acting;
mod conclude;
mod modes;
mod place;
mod plan;
mod reading;

use alloc::boxed::Box;
use core::ops::Range;

pub(crate) use modes::ModeStack;
pub(crate) use place::Place;
pub(crate) use plan::{Disposal, Plan, Refusal, Take};
pub(crate) use reading::Reading;

use crate::{
    ahead::Ahead,
    automaton::{Automaton, Change, Code, Mode, RuleId},
    exact::{Begin, Dropped, Exact, Match},
    item::{Encoding, Fault},
    window::{Edge, NeedMoreInput, Window},
};
use acting::Acting;

pub(crate) struct Engine {
    /// While the queue is open, its offsets and current mode are stale: the lexer pops lexemes
    /// without updating them. [`Self::place`] gives the truth, and [`Self::settle`] stores it.
    place: Place,
    /// The span of the last lexeme.
    pub(crate) span: Range<usize>,
    rare: Option<Box<Rare>>,
    pub(crate) exact: Exact,
    pub(crate) ahead: Ahead,
}

/// What most lexers never need, kept out of their way.
#[derive(Default)]
struct Rare {
    acting: Option<Acting>,
    /// The text last measured for a `max_len`, and its length.
    counted: (Range<usize>, usize),
}

/// What came of an [`Engine::step`].
pub(crate) enum Event {
    /// A lexeme, at [`Engine::span`].
    Lexeme(Concluded),
    /// The rule's action must run now, and its plan be [submitted](Engine::submit).
    Action(RuleId),
    End,
}

pub(crate) struct Concluded {
    pub(crate) verdict: Verdict,
    pub(crate) margins: Margins,
    pub(crate) dropped: Option<Dropped>,
    /// Whether the items that its action asked for stand.
    pub(crate) has_acted: bool,
}

/// How a lexeme differs from its rule's own match, in which a value's groups are found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Margins {
    /// The bytes in front, which `more` kept.
    kept: usize,
    /// The bytes that an action added. It wraps around for those given back.
    added: usize,
}

impl Margins {
    pub(crate) const NONE: Self = Self { kept: 0, added: 0 };

    #[inline(always)]
    pub(crate) fn own_match(self, lexeme: &Range<usize>) -> Range<usize> {
        lexeme.start + self.kept..lexeme.end.wrapping_sub(self.added)
    }
}

/// What a lexeme gives, unless its action says otherwise.
pub(crate) enum Verdict {
    Plain(Code),
    /// The text was kept, or the match rejected.
    Nothing,
    Error(Fault),
}

impl Engine {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self {
            place: Place::default(),
            span: 0..0,
            rare: None,
            exact: Exact::new(),
            ahead: Ahead::new(),
        }
    }

    /// For a clone of the lexer. It shares what has been read ahead.
    #[inline(always)]
    pub(crate) fn fork(&self) -> Self {
        let (exact, ahead) = (self.exact.fork(), self.ahead.fork(self.span.end));
        let rare = (self.rare.as_ref().filter(|rare| rare.counted.0.end > self.place.kept))
            .map(|rare| Box::new(Rare { acting: None, counted: rare.counted.clone() }));
        Self { place: self.place.clone(), span: self.span.clone(), rare, exact, ahead }
    }

    /// Concludes the lexeme that [`Self::read_ahead`] could not. `won` is its rule, if known.
    pub(crate) fn step(
        &mut self,
        automaton: &Automaton,
        window: &Window<'_>,
        won: Option<RuleId>,
    ) -> Result<Event, NeedMoreInput> {
        let (at, mode) = (self.place.at, self.place.modes.current);
        let found = if let Some(rule) = won {
            Some(Match::new(rule, mode, self.span.end))
        } else if self.is_acting() {
            return self.carry_out_plan(automaton, window).map(Event::Lexeme);
        } else if self.place.ended {
            return Ok(Event::End);
        } else if window.byte(at)?.is_none() {
            return Ok(self.at_edge(automaton, window));
        } else if self.is_at_bom(automaton, window) {
            self.place.skipped_bom = true;
            return Ok(Event::Lexeme(
                self.end_lexeme(Verdict::Plain(Code::SKIP), self.place.origin()),
            ));
        } else {
            let begin = Begin { at, mode, after: window.after(at, self.place.origin()) };
            match self.place.rejected() {
                Some(rejected) => self.exact.next_best(automaton, window, begin, rejected)?,
                None => self.exact.longest_match(automaton, window, begin)?,
            }
        };
        if let Some(found) = found.filter(|found| automaton.rule(found.rule).looks_ahead) {
            if window.edge == Edge::More {
                if self.place.rejected().is_none() {
                    self.exact.put_back(found);
                }
                return Err(NeedMoreInput);
            }
            self.exact.meter.looked_at(window.end());
        }
        self.exact.abandon();
        if let Some(watch) = self.exact.watch() {
            *watch = found.map(|found| (found.rule, at));
        }
        if self.place.rejected().is_some() {
            self.place.set_rejected(None);
        }
        Ok(match found {
            Some(found) => self.matched(automaton, window, found),
            None => Event::Lexeme(self.unmatched(automaton.encoding, window)),
        })
    }

    #[inline(always)]
    fn is_at_bom(&self, automaton: &Automaton, window: &Window<'_>) -> bool {
        self.place.at == 0
            && window.bytes.starts_with(Encoding::BYTE_ORDER_MARK)
            && automaton.skips_bom
    }

    /// Closes the queue and brings the place up to date. Says whether the queue was open or paused.
    #[inline(always)]
    pub(crate) fn settle(&mut self) -> bool {
        let Some((at, mode)) = self.ahead.queue.close() else { return false };
        self.place.move_to(at, mode);
        true
    }

    #[inline(always)]
    pub(crate) fn place(&self) -> Place {
        let mut place = self.place.clone();
        if let Some((at, mode)) = self.ahead.queue.position() {
            place.move_to(at, mode);
        }
        place
    }

    /// The place between two lexemes of the open or paused queue.
    #[inline]
    pub(crate) fn place_at(&self, at: usize, mode: Mode) -> Place {
        let mut place = self.place.clone();
        place.move_to(at, mode);
        place
    }

    /// The text that `more` has kept: from the next lexeme's start to the next match's.
    #[inline]
    pub(crate) fn kept_text(&self) -> Range<usize> {
        self.ahead.queue.position().map_or(self.place.kept..self.place.at, |(at, _)| at..at)
    }

    #[inline]
    pub(crate) fn mode(&self) -> Mode {
        self.ahead.queue.position().map_or(self.place.modes.current, |(_, mode)| mode)
    }

    /// Never stale, since no lexeme that the lexer pops by itself has `push` or `pop`.
    #[inline]
    pub(crate) fn mode_depth(&self) -> usize {
        self.place.modes.depth()
    }

    #[inline]
    pub(crate) fn rewind(&mut self, place: Place) {
        self.ahead.queue.close();
        self.exact.abandon();
        if let Some(rare) = &mut self.rare {
            rare.acting = None;
        }
        self.place = place;
    }

    /// Says whether the change could be made.
    #[inline]
    pub(crate) fn change_mode(&mut self, change: Change) -> bool {
        let is_in_step = self.ahead.queue.is_aside() | self.settle();
        let is_made = self.place.modes.apply(change).is_ok();
        if is_in_step {
            self.ahead.queue.follow(self.place.modes.current);
        }
        is_made
    }
}
