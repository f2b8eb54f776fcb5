//! What a match, or the lack of one, makes of the lexeme.

use core::ops::Range;

use super::{Acting, Engine, Event, Fate, Plan, Verdict};
use crate::{
    automaton::{Automaton, Outcome, Rule, RuleId},
    exact::Match,
    item::{Encoding, Fault},
    window::{Edge, NeedMoreInput, Window},
};

impl Engine {
    #[inline(always)]
    pub(super) fn matched(
        &mut self,
        automaton: &Automaton,
        window: &Window<'_>,
        found: Match,
    ) -> Event {
        let rule = automaton.rule(found.rule);
        let fault = self.check_length(automaton.encoding, window, rule, found.end);
        if rule.has_action && fault.is_none() {
            self.acting = Some(Acting { found, end: found.end, plan: Plan::default() });
            return Event::Action(found.rule, self.place.kept..found.end);
        }
        let verdict = match fault.or(self.change_mode_for(rule)) {
            Some(fault) => Verdict::Failed(fault.into()),
            None => declared(rule, found.rule),
        };
        match verdict {
            Verdict::Nothing => self.keep_text(verdict, found.end),
            _ => self.end_lexeme(verdict, found.end),
        }
    }

    /// One character becomes an error, with any text kept before it.
    #[inline(always)]
    pub(super) fn unmatched(&mut self, encoding: Encoding, window: &Window<'_>) -> Event {
        let (fault, len) = Fault::unexpected(encoding, window.from(self.place.at));
        self.end_lexeme(Verdict::Failed(fault.into()), self.place.at + len)
    }

    /// Nothing more can be matched in this window, and nothing more is coming to it.
    #[inline(always)]
    pub(super) fn at_edge(&mut self, automaton: &Automaton, window: &Window<'_>) -> Option<Event> {
        let end = self.place.at;
        self.exact.meter.looked_at(end);
        if let Edge::Invalid(invalid) = window.edge {
            return Some(
                self.end_lexeme(Verdict::Failed(invalid.fault().into()), end + invalid.len()),
            );
        }
        self.place.ended = true;
        match automaton.eof_rule(self.place.modes.current()) {
            Some(rule) => Some(self.matched(automaton, window, Match::empty(rule, end))),
            None => (self.place.kept < end).then(|| self.keep_text(Verdict::Nothing, end)),
        }
    }

    /// Ends the lexeme whose action has run.
    pub(super) fn carry_out_plan(
        &mut self,
        automaton: &Automaton,
        window: &Window<'_>,
    ) -> Result<Event, NeedMoreInput> {
        self.move_end(automaton.encoding, window)?;
        let Some(acting) = self.acting.take() else {
            return Ok(Event::End);
        };
        let Acting { found, end, plan } = acting;
        if plan.fate == Fate::Rejected && plan.fault.is_none() {
            self.exact.abandon();
            if self.place.ended {
                return Ok(self.keep_text(Verdict::Nothing, end));
            }
            self.place.rejected = Some(found.rejected());
            return Ok(Event::Lexeme(Verdict::Nothing, self.place.kept..end));
        }
        let rule = automaton.rule(found.rule);
        let mode_fault = if plan.changed_mode { None } else { self.change_mode_for(rule) };
        let fault = plan.fault.or_else(|| self.check_length(automaton.encoding, window, rule, end));
        self.exact.restore_dropped_from(end);
        if let Some(fault) = fault.or(mode_fault) {
            return Ok(self.end_lexeme(Verdict::Failed(fault.into()), end));
        }
        let verdict = declared(rule, found.rule);
        let declared_stands = plan.fate == Fate::Declared || plan.keeps_outcome;
        Ok(match (plan.fate, verdict) {
            (Fate::More, verdict) if declared_stands => self.keep_text(verdict, end),
            (Fate::More, _) => self.keep_text(Verdict::Nothing, end),
            (_, Verdict::Nothing) if declared_stands => self.keep_text(Verdict::Nothing, end),
            (_, verdict) => self.end_lexeme(verdict, end),
        })
    }

    /// Applies the plan's cut and its takes, as far as the window allows.
    fn move_end(&mut self, encoding: Encoding, window: &Window<'_>) -> Result<(), NeedMoreInput> {
        let Some(Acting { end, plan, .. }) = self.acting.as_mut() else {
            return Ok(());
        };
        if plan.fate == Fate::Rejected || plan.fault.is_some() || self.place.ended {
            return Ok(());
        }
        let start = self.place.kept;
        if let Some(len) = plan.cut.take() {
            if !self.place.stall.allows(start, start + len) {
                plan.fault = Some(Fault::Stalled);
                return Ok(());
            }
            *end = start + len;
        }
        while let Some(take) = plan.takes.front_mut() {
            if take.extend(end, window, encoding)? {
                plan.takes.pop_front();
            } else {
                plan.takes.clear();
                plan.fault = Some(match window.edge {
                    Edge::Invalid(invalid) => {
                        *end += invalid.len();
                        invalid.fault()
                    }
                    Edge::End | Edge::More => Fault::UnexpectedEnd,
                });
            }
            self.exact.meter.looked_at(*end + 3);
        }
        Ok(())
    }

    #[inline(always)]
    fn change_mode_for(&mut self, rule: &Rule) -> Option<Fault> {
        self.place.modes.apply(rule.change?).err()
    }

    #[inline(always)]
    fn check_length(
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
        let (counted, count) = &mut self.counted;
        if counted.start != span.start || counted.end > span.end {
            (*counted, *count) = (span.start..span.start, 0);
        }
        self.exact.meter.steps += (span.end - counted.end) as u64;
        *count += encoding.count(window.between(counted.end, span.end));
        *counted = span;
        *count
    }

    #[inline(always)]
    pub(super) fn end_lexeme(&mut self, verdict: Verdict, end: usize) -> Event {
        let start = core::mem::replace(&mut self.place.kept, end);
        self.place.at = end;
        Event::Lexeme(verdict, start..end)
    }

    /// Leaves the text as the front of the next lexeme. After the end of input there is none.
    #[inline(always)]
    fn keep_text(&mut self, verdict: Verdict, end: usize) -> Event {
        if self.place.ended && self.place.kept < end {
            return self.end_lexeme(Verdict::Failed(Fault::UnexpectedEnd.into()), end);
        }
        self.place.at = end;
        Event::Lexeme(verdict, self.place.kept..end)
    }
}

#[inline(always)]
fn declared(rule: &Rule, id: RuleId) -> Verdict {
    match &rule.outcome {
        Outcome::Token(_) | Outcome::Error(_) if rule.has_value => Verdict::Valued(id),
        Outcome::Token(token) => Verdict::Token(*token),
        Outcome::Skip => Verdict::Skip,
        Outcome::Error(message) => Verdict::Error(message.clone()),
        Outcome::More => Verdict::Nothing,
    }
}
