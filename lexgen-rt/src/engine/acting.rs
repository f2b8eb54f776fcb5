//! A lexeme whose rule has an action: before the action, and after it.

use super::{Concluded, Disposal, Engine, Margins, ModeStack, Plan, Verdict};
use crate::{
    item::{Encoding, Fault},
    tables::Tables,
    walk::Match,
    window::{Edge, NeedMoreInput, Window},
};

/// A lexeme whose action has run, and whose plan is not yet carried out.
pub(super) struct Acting {
    /// For an `eof` rule, an empty match at the end of input.
    found: Match,
    /// The lexeme's end, as the plan moves it.
    end: usize,
    plan: Plan,
}

/// Is dropped only if an action panics, and then passes over its lexeme, which ends at that offset.
struct Unwinding<'a>(&'a mut Engine, usize);

impl Drop for Unwinding<'_> {
    #[cold]
    fn drop(&mut self) {
        let Self(engine, end) = self;
        engine.ways.interrupt();
        (engine.place.kept, engine.place.at) = (*end, *end);
    }
}

impl Engine {
    #[inline(always)]
    pub(crate) fn is_acting(&self) -> bool {
        self.rare.as_ref().is_some_and(|rare| rare.acting.is_some())
    }

    /// Where the lexeme starts whose cut has just been found.
    #[inline(always)]
    pub(crate) fn lexeme_start(&self) -> usize {
        self.place.kept
    }

    /// Runs `action` on the mode stack. If it panics, the lexeme is passed over, up to `end`.
    #[inline(always)]
    pub(crate) fn lend_modes<R>(
        &mut self,
        end: usize,
        action: impl FnOnce(&mut ModeStack) -> R,
    ) -> R {
        let unwinding = Unwinding(self, end);
        let result = action(&mut unwinding.0.place.modes);
        core::mem::forget(unwinding);
        result
    }

    /// Hands in what the action of `found` asked for, and where its lexeme then ended.
    pub(crate) fn submit(&mut self, found: Match, plan: Plan, end: usize) {
        self.ways.interrupt();
        self.rare.get_or_insert_default().acting = Some(Acting { found, end, plan });
    }

    /// Concludes the lexeme whose plan was submitted.
    #[inline(never)]
    pub(crate) fn carry_out_plan(
        &mut self,
        tables: &Tables,
        window: &Window<'_>,
    ) -> Result<Concluded, NeedMoreInput> {
        let acting = self.rare.as_mut().and_then(|rare| rare.acting.take());
        let Acting { found, mut end, mut plan } = acting.expect("the caller asked `is_acting`");
        let mut fault = plan.refusal.map(Fault::from);
        if fault.is_none() && plan.disposal == Disposal::Rejected {
            return Ok(self.reject(found));
        }
        if fault.is_none() && !self.place.ended {
            match self.move_end(tables.encoding, window, &mut plan, &mut end) {
                Ok(failure) => fault = failure,
                Err(need) => {
                    self.submit(found, plan, end);
                    return Err(need);
                }
            }
        }
        Ok(self.conclude(tables, window, (tables.rule(found.rule), found), (&plan, end), fault))
    }

    /// After the end of input there is no next best match, and kept text has no lexeme to join.
    fn reject(&mut self, found: Match) -> Concluded {
        let span = self.place.kept..found.end;
        let is_stranded = self.place.ended && !span.is_empty();
        if is_stranded {
            self.place.kept = found.end;
        } else if !self.place.ended {
            self.place.set_rejected(Some(found.rejected()));
        }
        let verdict =
            if is_stranded { Verdict::Error(Fault::UnexpectedEnd) } else { Verdict::Nothing };
        Concluded { verdict, span, margins: Margins::NONE, dropped: None, has_acted: !is_stranded }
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
            self.walk.meter.looked_at(*end + 3);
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
