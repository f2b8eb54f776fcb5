//! Turns matches into lexemes: modes, kept text, limits, errors and the end of input.
//!
//! The engine is generic over nothing, so it is compiled once, here, and never in the user's
//! crate. It reads a [`Window`] and can stop for more input at any point, so slices, readers and
//! pushed chunks share it. Matches come from what was read [`ahead`](crate::ahead) where that
//! is right, else from the exact driver.

mod conclude;
mod modes;
mod place;
mod plan;

use alloc::sync::Arc;
use core::ops::Range;

pub(crate) use modes::ModeStack;
pub(crate) use place::Place;
pub(crate) use plan::{Fate, Plan, Take};

use crate::{
    ahead::{Ahead, Driver, Hint, Site, Tables},
    automaton::{Change, Code, RuleId},
    exact::{Exact, Match, Scan},
    item::{Encoding, Fault},
    window::{NeedMoreInput, Window},
};

pub(crate) struct Engine {
    /// Behind the truth while the queue is open; see [`Self::place`].
    place: Place,
    acting: Option<Acting>,
    yields_skips: bool,
    /// The text last measured for a `max_len`, and its length.
    counted: (Range<usize>, usize),
    pub(crate) exact: Exact,
    pub(crate) ahead: Ahead,
}

/// A match whose action has run, or is about to.
struct Acting {
    /// For an `eof` rule, an empty match at the end of input.
    found: Match,
    /// The lexeme's end, as the plan moves it.
    end: usize,
    plan: Plan,
}

pub(crate) enum Event {
    Lexeme(Verdict, Range<usize>),
    /// The rule's action must run now, on [`Engine::action_parts`]. Its lexeme comes next.
    Action(RuleId, Range<usize>),
    End,
}

pub(crate) enum Verdict {
    Token(u32),
    Valued(RuleId),
    Skip,
    /// The text was kept, or the match rejected.
    Nothing,
    /// The outcome of an `error` rule.
    Error(Arc<Fault>),
    /// The lexeme is an error, whatever its rule and its action say.
    Failed(Arc<Fault>),
}

impl Verdict {
    #[inline(always)]
    fn plain(code: Code) -> Self {
        match code.valued_rule() {
            Some(rule) => Self::Valued(rule),
            None if code == Code::SKIP => Self::Skip,
            None => Self::Token(code.token()),
        }
    }
}

impl Engine {
    #[inline]
    pub(crate) fn new() -> Self {
        let (exact, ahead) = (Exact::default(), Ahead::new());
        Self {
            place: Place::default(),
            acting: None,
            yields_skips: false,
            counted: (0..0, 0),
            exact,
            ahead,
        }
    }

    pub(crate) fn next(
        &mut self,
        tables: &Tables,
        window: &Window<'_>,
    ) -> Result<Event, NeedMoreInput> {
        let automaton = &tables.automaton;
        self.settle();
        if self.acting.is_some() {
            return self.carry_out_plan(automaton, window);
        }
        while !self.place.ended {
            match self.step(tables, window)? {
                None => {}
                Some(event) if self.exact.has_dropped() => return Ok(event),
                Some(Event::Lexeme(Verdict::Nothing, _)) => {}
                Some(Event::Lexeme(Verdict::Skip, _)) if !self.yields_skips => {}
                Some(event) => return Ok(event),
            }
        }
        Ok(Event::End)
    }

    /// Deals with the next match, or with a run of skips.
    ///
    /// Its common parts are all inlined: handing these enums on through memory stalls on each.
    #[inline(always)]
    fn step(
        &mut self,
        tables: &Tables,
        window: &Window<'_>,
    ) -> Result<Option<Event>, NeedMoreInput> {
        let (automaton, at) = (&tables.automaton, self.place.at);
        let Some(first) = window.byte(at)? else {
            return Ok(self.at_edge(automaton, window));
        };
        let mark = Encoding::BYTE_ORDER_MARK;
        if at == 0 && automaton.encoding == Encoding::Utf8 && window.bytes.starts_with(mark) {
            self.place.origin = mark.len();
            return Ok(Some(self.end_lexeme(Verdict::Skip, mark.len())));
        }
        let found = if let Some(rejected) = self.place.rejected {
            let found = self.exact.next_best(automaton, window, at, rejected)?;
            self.place.rejected = None;
            found
        } else if self.exact.is_suspended() {
            self.exact.resume(automaton, window)?
        } else {
            let (mode, after) = (self.place.modes.current(), window.after(at, self.place.origin));
            let has_kept = self.place.kept != at;
            let site = Site { tables, automaton, window, at, first, mode, after, has_kept };
            let blocked = match self.ahead.hint(&site, self.exact.may_rescan(at)) {
                Hint::Plain(code, span) => {
                    return Ok(Some(Event::Lexeme(Verdict::plain(code), span)));
                }
                Hint::Skips { until } => {
                    (self.place.kept, self.place.at) = (until, until);
                    return Ok(None);
                }
                Hint::Scanned(mark) => Some(mark),
                Hint::Unknown => None,
            };
            self.exact.find(automaton, window, Scan::new(mode, at, site.start()), blocked)?
        };
        Ok(Some(match found {
            Some(found) => self.matched(automaton, window, found),
            None => self.unmatched(automaton.encoding, window),
        }))
    }

    /// Takes over from the queue, which the lexer reads without telling the engine.
    #[inline]
    fn settle(&mut self) {
        if let Some(at) = self.ahead.queue.close() {
            (self.place.kept, self.place.at) = (at, at);
        }
    }

    #[inline]
    pub(crate) fn place(&self) -> Place {
        match self.ahead.queue.position() {
            Some(at) => Place { at, kept: at, ..self.place.clone() },
            None => self.place.clone(),
        }
    }

    /// Where the lexeme in hand, or the next one, begins.
    pub(crate) fn kept(&self) -> usize {
        self.ahead.queue.position().unwrap_or(self.place.kept)
    }

    /// How many bytes `more` has kept before the match in hand.
    pub(crate) fn kept_len(&self) -> usize {
        self.place.at - self.place.kept
    }

    pub(crate) fn rewind(&mut self, place: Place) {
        self.ahead.queue.close();
        self.exact.abandon();
        self.acting = None;
        self.place = place;
    }

    /// Lexemes in the queue never change the mode, so this is always current.
    pub(crate) fn modes(&self) -> &ModeStack {
        &self.place.modes
    }

    pub(crate) fn change_mode(&mut self, change: Change) -> Result<(), Fault> {
        self.settle();
        if self.acting.is_none() {
            self.exact.abandon();
        }
        self.place.modes.apply(change)
    }

    pub(crate) fn action_parts(&mut self) -> Option<(&mut ModeStack, &mut Plan)> {
        Some((&mut self.place.modes, &mut self.acting.as_mut()?.plan))
    }

    pub(crate) fn yield_skips(&mut self) {
        self.settle();
        self.yields_skips = true;
        self.ahead.keep_skips();
    }

    pub(crate) fn set_driver(&mut self, driver: Driver) {
        self.settle();
        self.ahead.set_driver(driver);
    }
}
