//! A lexeme whose rule has an action: before the action, and after it.

use super::{Concluded, Disposal, Engine, Margins, ModeStack, Plan, Verdict, conclude::declared};
use crate::{
    automaton::{Automaton, Mode, RuleId},
    exact::Match,
    item::{Encoding, Fault},
    window::{Edge, NeedMoreInput, Window},
};

/// A lexeme whose action is running, or whose plan is not yet carried out.
pub(super) struct Acting {
    /// For an `eof` rule, an empty match at the end of input.
    found: Match,
    /// The lexeme's end, as the plan moves it.
    end: usize,
    plan: Plan,
}

/// Is dropped only if an action panics, and then passes over its lexeme.
struct Unwinding<'a>(&'a mut Engine);

impl Drop for Unwinding<'_> {
    #[cold]
    fn drop(&mut self) {
        let Self(engine) = self;
        let (end, place) = (engine.span.end, engine.place.clone());
        engine.rewind(place);
        (engine.place.kept, engine.place.at) = (end, end);
    }
}

impl Engine {
    #[inline(always)]
    pub(super) fn is_acting(&self) -> bool {
        self.rare.as_ref().is_some_and(|rare| rare.acting.is_some())
    }

    pub(super) fn begin_acting(&mut self, found: Match) {
        self.span = self.place.kept..found.end;
        self.rare.get_or_insert_default().acting =
            Some(Acting { found, end: found.end, plan: Plan::default() });
    }

    /// The mode of the action that is about to run.
    #[inline(always)]
    pub(crate) fn acting_mode(&self) -> Mode {
        self.place.modes.current
    }

    /// Runs `action` on the mode stack. If it panics, the current lexeme is passed over.
    #[inline(always)]
    pub(crate) fn lend_modes<R>(&mut self, action: impl FnOnce(&mut ModeStack) -> R) -> R {
        let unwinding = Unwinding(self);
        let result = action(&mut unwinding.0.place.modes);
        core::mem::forget(unwinding);
        result
    }

    /// Goes on from `end` after a light action that moved its lexeme's end there, or changed modes.
    #[inline(never)]
    pub(crate) fn go_on_from(&mut self, end: usize) {
        let queue = &mut self.ahead.queue;
        let is_in_step = queue.is_aside() | queue.close().is_some();
        if is_in_step && end == self.span.end {
            queue.follow(self.place.modes.current);
        }
        (self.place.kept, self.place.at, self.span.end) = (end, end, end);
    }

    /// Undoes the passing of a light action's lexeme, since the action, which ran in `mode`, has
    /// left a plan to carry out.
    pub(crate) fn take_back(&mut self, rule: RuleId, mode: Mode) {
        self.ahead.queue.close();
        (self.place.kept, self.place.at) = (self.span.start, self.span.start);
        self.begin_acting(Match::new(rule, mode, self.span.end));
    }

    /// Hands in what an action asked for, and where its lexeme then ended.
    pub(crate) fn submit(&mut self, plan: Plan, end: usize) {
        if let Some(acting) = self.rare.as_mut().and_then(|rare| rare.acting.as_mut()) {
            (acting.plan, acting.end) = (plan, end);
        }
    }

    /// Ends the lexeme whose action has run.
    #[inline(never)]
    pub(super) fn carry_out_plan(
        &mut self,
        automaton: &Automaton,
        window: &Window<'_>,
    ) -> Result<Concluded, NeedMoreInput> {
        let acting = self.rare.as_mut().and_then(|rare| rare.acting.take());
        let Acting { found, mut end, mut plan } = acting.expect("the caller asked `is_acting`");
        let mut fault = plan.refusal.map(Fault::from);
        if fault.is_none() && plan.disposal == Disposal::Rejected {
            return Ok(self.reject(found));
        }
        if fault.is_none() && !self.place.ended {
            match self.move_end(automaton.encoding, window, &mut plan, &mut end) {
                Ok(failure) => fault = failure,
                Err(need) => {
                    self.rare.get_or_insert_default().acting = Some(Acting { found, end, plan });
                    return Err(need);
                }
            }
        }
        let rule = automaton.rule(found.rule);
        let mode_fault = if plan.changed_mode { None } else { self.change_mode_for(rule) };
        let fault = fault.or_else(|| self.check_length(automaton.encoding, window, rule, end));
        let declared_stands = plan.disposal == Disposal::Declared || plan.keeps_outcome;
        let margins = match rule.has_captures {
            true => Margins {
                kept: self.place.at - self.place.kept,
                added: end.wrapping_sub(found.end),
            },
            false => Margins::NONE,
        };
        let concluded = match (fault.or(mode_fault), plan.disposal, declared(rule, found.rule)) {
            (Some(fault), ..) => self.fail(fault, end),
            (_, Disposal::More, verdict) if declared_stands => self.keep_acted(verdict, end),
            (_, Disposal::More, _) => self.keep_acted(Verdict::Nothing, end),
            (.., Verdict::Nothing) if declared_stands => self.keep_acted(Verdict::Nothing, end),
            (.., verdict) => Concluded { has_acted: true, ..self.end_lexeme(verdict, end) },
        };
        Ok(Concluded {
            dropped: found.dropped.map(|dropped| dropped.before(end)),
            margins,
            ..concluded
        })
    }

    fn reject(&mut self, found: Match) -> Concluded {
        if self.place.ended {
            return self.keep_acted(Verdict::Nothing, found.end);
        }
        self.place.set_rejected(Some(found.rejected()));
        Concluded { has_acted: true, ..self.conclude(Verdict::Nothing, found.end) }
    }

    #[inline(never)]
    fn keep_acted(&mut self, verdict: Verdict, end: usize) -> Concluded {
        Concluded { has_acted: !self.would_strand(end), ..self.keep_text(verdict, end) }
    }

    /// Applies the plan's cut and its takes, as far as the window allows, and says what fails.
    fn move_end(
        &mut self,
        encoding: Encoding,
        window: &Window<'_>,
        plan: &mut Plan,
        end: &mut usize,
    ) -> Result<Option<Fault>, NeedMoreInput> {
        if let Some(len) = plan.cut.take() {
            if !self.place.allows_cut(self.place.kept + len) {
                return Ok(Some(Fault::Stalled));
            }
            *end = self.place.kept + len;
        }
        let Some(takes) = &mut plan.takes else { return Ok(None) };
        while let Some(take) = takes.front_mut() {
            let is_met = take.extend(end, window, encoding)?;
            self.exact.meter.looked_at(*end + 3);
            match window.edge {
                _ if is_met => drop(takes.pop_front()),
                Edge::End | Edge::More => return Ok(Some(Fault::UnexpectedEnd)),
                Edge::Invalid(invalid) => {
                    *end += invalid.len();
                    return Ok(Some(invalid.fault()));
                }
            }
        }
        Ok(None)
    }
}
