//! What a match, or the lack of one, makes of the lexeme.

use core::ops::Range;

use super::{Concluded, Engine, Event, Margins, Verdict};
use crate::{
    automaton::{Automaton, Code, Outcome, Rule, RuleId},
    exact::Match,
    item::{Encoding, Fault},
    window::{Edge, Window},
};

impl Engine {
    #[inline(never)]
    pub(super) fn matched(
        &mut self,
        automaton: &Automaton,
        window: &Window<'_>,
        found: Match,
    ) -> Event {
        let rule = automaton.rule(found.rule);
        let fault = self.check_length(automaton.encoding, window, rule, found.end);
        if rule.has_action && fault.is_none() {
            self.begin_acting(found);
            return Event::Action(found.rule);
        }
        let verdict = match fault.or(self.change_mode_for(rule)) {
            Some(fault) => Verdict::Error(fault),
            None => declared(rule, found.rule),
        };
        let concluded = match verdict {
            Verdict::Nothing => self.keep_text(verdict, found.end),
            _ => self.end_lexeme(verdict, found.end),
        };
        Event::Lexeme(Concluded { dropped: found.dropped, ..concluded })
    }

    /// One character becomes an error, with any text kept before it.
    pub(super) fn unmatched(&mut self, encoding: Encoding, window: &Window<'_>) -> Concluded {
        let (fault, len) = Fault::unexpected(encoding, window.from(self.place.at));
        self.fail(fault, self.place.at + len)
    }

    /// Nothing more can be matched in this window, and nothing more is coming to it.
    #[inline(always)]
    pub(super) fn at_edge(&mut self, automaton: &Automaton, window: &Window<'_>) -> Event {
        let (end, mode) = (self.place.at, self.place.modes.current);
        self.exact.meter.looked_at(end);
        if let Edge::Invalid(invalid) = window.edge {
            return Event::Lexeme(self.fail(invalid.fault(), end + invalid.len()));
        }
        self.place.ended = true;
        match automaton.eof_rule(mode) {
            Some(rule) => self.matched(automaton, window, Match::new(rule, mode, end)),
            None if self.place.kept < end => Event::Lexeme(self.fail(Fault::UnexpectedEnd, end)),
            None => Event::End,
        }
    }

    #[inline(always)]
    pub(super) fn change_mode_for(&mut self, rule: &Rule) -> Option<Fault> {
        self.place.modes.apply(rule.change?).err().map(Fault::from)
    }

    #[inline(always)]
    pub(super) fn check_length(
        &mut self,
        encoding: Encoding,
        window: &Window<'_>,
        rule: &Rule,
        end: usize,
    ) -> Option<Fault> {
        let max_len = rule.max_len?;
        let span = self.place.kept..end;
        let too_long = span.len() > max_len && self.count(encoding, window, span) > max_len;
        too_long.then_some(Fault::TooLong { max_len })
    }

    /// How many characters `span` has. Text that `more` keeps is counted only once.
    #[cold]
    fn count(&mut self, encoding: Encoding, window: &Window<'_>, span: Range<usize>) -> usize {
        let (counted, count) = &mut self.rare.get_or_insert_default().counted;
        if counted.start != span.start {
            (*counted, *count) = (span.start..span.start, 0);
        }
        let between = window.between(counted.end.min(span.end), counted.end.max(span.end));
        self.exact.meter.steps += between.len() as u64;
        match span.end < counted.end {
            true => *count -= encoding.count(between),
            false => *count += encoding.count(between),
        }
        *counted = span;
        *count
    }

    #[inline(always)]
    pub(super) fn end_lexeme(&mut self, verdict: Verdict, end: usize) -> Concluded {
        let concluded = self.conclude(verdict, end);
        (self.place.kept, self.place.at) = (end, end);
        concluded
    }

    #[cold]
    pub(super) fn fail(&mut self, fault: Fault, end: usize) -> Concluded {
        self.end_lexeme(Verdict::Error(fault), end)
    }

    /// Leaves the text as the front of the next lexeme. After the end of input there is none.
    #[inline(always)]
    pub(super) fn keep_text(&mut self, verdict: Verdict, end: usize) -> Concluded {
        if self.would_strand(end) {
            return self.fail(Fault::UnexpectedEnd, end);
        }
        let concluded = self.conclude(verdict, end);
        self.place.at = end;
        concluded
    }

    /// Whether keeping the text up to `end` would leave it with no lexeme to join.
    #[inline(always)]
    pub(super) fn would_strand(&self, end: usize) -> bool {
        self.place.ended && self.place.kept < end
    }

    /// Gives the verdict on the text up to `end`, without moving on.
    #[inline(always)]
    pub(super) fn conclude(&mut self, verdict: Verdict, end: usize) -> Concluded {
        self.span = self.place.kept..end;
        Concluded {
            verdict,
            margins: Margins { kept: self.place.at.min(end) - self.place.kept, added: 0 },
            dropped: None,
            has_acted: false,
        }
    }
}

#[inline(always)]
pub(super) fn declared(rule: &Rule, id: RuleId) -> Verdict {
    match &rule.outcome {
        Outcome::Error(message) if !rule.has_value => Verdict::Error(message.clone()),
        Outcome::More => Verdict::Nothing,
        _ => Verdict::Plain(rule.declared(id).unwrap_or(Code::UNKNOWN)),
    }
}
