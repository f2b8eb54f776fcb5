//! `SkipOffending`: where nothing matches, drop the characters that block the automaton.
//!
//! The dropped characters are reported only if the lexeme then completes. Otherwise the caller
//! reports the first character alone, and none is reported twice.

use alloc::vec::Vec;

use super::{
    Mark, Match, Meter, Search, SearchState, Suspended, Walk, guards,
    leash::LEASH,
    memo,
    notes::{Note, Topic},
    records::Records,
};
use crate::{
    item::{Fault, LexError},
    tables::{RuleId, Situation, State, Tables},
    window::{NeedMoreInput, Window},
};

/// The characters that were dropped from a match. They are not listed, which could take many times
/// the input's memory, but found again one by one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dropped {
    at: usize,
    state: State,
    /// Where the last of them ends.
    end: usize,
}

impl Dropped {
    /// Only those before `offset`: the text from there on went back to the input.
    pub(crate) fn before(self, offset: usize) -> Self {
        Self { end: self.end.min(offset), ..self }
    }

    pub(crate) fn next(&mut self, tables: &Tables, window: &Window<'_>) -> Option<LexError> {
        while self.at < self.end {
            let (at, rest) = (self.at, window.from(self.at));
            self.at += tables.encoding.first(rest).1;
            match tables.walk(self.state, window.between(at, self.at)) {
                State::DEAD => {
                    return Some(LexError::new(
                        Fault::unexpected(tables.encoding, rest).0,
                        at..self.at,
                    ));
                }
                state => self.state = state,
            }
        }
        None
    }
}

pub(super) struct Attempt {
    pub(super) situation: Situation,
    forward: usize,
    state: State,
    dropped: Dropped,
    found: Option<Match>,
    /// The checkpoints passed since the last match.
    passed: Vec<(usize, Topic)>,
    /// From where on it is known to find no further match.
    pub(super) stop: Option<usize>,
}

impl Walk {
    #[cold]
    pub(super) fn recover(
        &mut self,
        tables: &Tables,
        window: &Window<'_>,
        mut attempt: Attempt,
    ) -> Search {
        self.records.forget_through(attempt.dropped.at);
        let is_leashed = self.is_leashed();
        let ran = self.records.write(|records| {
            attempt.run(tables, window, records, is_leashed, &mut self.meter)?;
            if !attempt.passed.is_empty() {
                records.reach = records.reach.max(self.meter.reach);
            }
            for (at, topic) in attempt.passed.drain(..) {
                records.notes.insert(at, topic, Note::Hopeless);
            }
            Ok(())
        });
        match ran {
            Ok(()) => {
                Ok(attempt.found.map(|found| Match { dropped: Some(attempt.dropped), ..found }))
            }
            Err(need) => self.suspend(Suspended::Recovery(attempt), need),
        }
    }
}

impl Attempt {
    pub(super) fn new(situation: Situation, begin: usize, start: State) -> Self {
        let dropped = Dropped { at: begin, state: start, end: begin };
        Self {
            situation,
            forward: begin,
            state: start,
            dropped,
            found: None,
            passed: Vec::new(),
            stop: None,
        }
    }

    /// Its state and its offset, if a leash would hold it here.
    pub(super) fn held(&self) -> Option<(SearchState, usize)> {
        let state = SearchState::Recovery { state: self.state, has_match: self.found.is_some() };
        let is_held = self.stop.is_none() && self.forward >= self.dropped.at + LEASH;
        is_held.then_some((state, self.forward))
    }

    /// Goes a character at a time, since a character is dropped whole.
    fn run(
        &mut self,
        tables: &Tables,
        window: &Window<'_>,
        records: &mut Records,
        is_leashed: bool,
        meter: &mut Meter,
    ) -> Result<(), NeedMoreInput> {
        loop {
            let at = self.forward;
            meter.looked_at(at + 3);
            match window.byte(at) {
                _ if self.stop.is_some_and(|stop| at >= stop) => return Ok(()),
                Ok(Some(_)) if is_leashed && self.held().is_some() => {
                    return Err(NeedMoreInput);
                }
                Ok(Some(_)) => meter.steps += 1,
                Ok(None) => return Ok(()),
                Err(_) if self.found.is_some() && tables.is_final(self.state) => return Ok(()),
                Err(need) => return Err(need),
            }
            let end = at + tables.encoding.first(window.from(at)).1;
            match tables.walk(self.state, window.between(at, end)) {
                State::DEAD if at == self.dropped.at || self.found.is_some() => return Ok(()),
                State::DEAD => self.dropped.end = end,
                state => {
                    let rule = rule_at(tables, window, Mark { state, end }, meter)?;
                    self.state = state;
                    if let Some(rule) = rule {
                        self.found = Some(Match::new(rule, self.situation, end));
                        self.passed.clear();
                    }
                }
            }
            self.forward = end;
            if end >= memo::next_checkpoint(at) {
                let topic = Topic::Recovery { state: self.state, has_match: self.found.is_some() };
                if records.notes.get(end, topic).is_some() {
                    meter.depends_on(records.reach);
                    return Ok(());
                }
                self.passed.push((end, topic));
            }
        }
    }
}

/// The best rule at `mark` that has no context, which cannot be split off text with holes in it.
pub(super) fn rule_at(
    tables: &Tables,
    window: &Window<'_>,
    mark: Mark,
    meter: &mut Meter,
) -> Result<Option<RuleId>, NeedMoreInput> {
    guards::best_rule(tables, window, mark, meter, |arm| arm.context.is_none())
}
