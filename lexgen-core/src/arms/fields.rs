//! Checks all of a rule but its patterns.

use crate::error::{Error, ErrorKind, Limit};
use crate::ids::RuleId;
use crate::limits::Limits;
use crate::rules::{ModeChange, Modes, Outcome, Priors, Rule, RuleSet};

/// Checks the rules of one set, which must come in order.
pub(crate) struct FieldCheck<'a> {
    rules: &'a RuleSet,
    priors: Priors,
    /// For each mode and prior, its fallback rule among those checked so far.
    fallbacks: Vec<Option<RuleId>>,
}

impl<'a> FieldCheck<'a> {
    pub(crate) fn new(rules: &'a RuleSet, limits: &Limits) -> Result<Self, Error> {
        let (modes, priors) = (rules.modes().len(), rules.priors());
        // Each prior after the first copies the start states of every mode.
        limits.check(Limit::DfaStates, modes.saturating_mul(priors.count() - 1))?;
        Ok(Self { rules, fallbacks: vec![None; modes * priors.count()], priors })
    }

    pub(crate) fn check(&mut self, id: RuleId, rule: &Rule) -> Result<(), Error> {
        let mut named = match &rule.modes {
            Modes::Only(modes) => modes.clone(),
            Modes::Inclusive | Modes::All => Vec::new(),
        };
        if let Some(ModeChange::Begin(mode) | ModeChange::Push(mode)) = rule.change {
            named.push(mode);
        }
        named.extend(rule.begun_before_push());
        if named.iter().any(|mode| mode.index() >= self.rules.modes().len()) {
            return Err(ErrorKind::UnknownMode.into());
        }
        if let Some(name) = rule.last_tokens().find(|name| self.rules.find_token(name).is_none()) {
            return Err(ErrorKind::UnknownToken(name.into()).into());
        }
        if !rule.is_active_after(None)
            && !rule.last_tokens().any(|name| rule.is_active_after(Some(name)))
        {
            return Err(ErrorKind::MatchesNothing.into());
        }
        if rule.is_eof() && (rule.outcome == Outcome::More || rule.has_context()) {
            return Err(ErrorKind::InvalidEofRule.into());
        }
        if rule.is_fallback() { self.check_fallback(id, rule) } else { Ok(()) }
    }

    fn check_fallback(&mut self, id: RuleId, rule: &Rule) -> Result<(), Error> {
        if rule.has_context() {
            return Err(ErrorKind::InvalidFallbackRule.into());
        }
        let count = self.priors.count();
        let priors = Vec::from_iter((0..count).filter(|&prior| self.priors.allow(id, prior)));
        for (mode, _) in self.rules.modes().filter(|&(mode, _)| self.rules.is_active(id, mode)) {
            for prior in &priors {
                let first = *self.fallbacks[mode.index() * count + prior].get_or_insert(id);
                if first != id {
                    return Err(ErrorKind::SecondFallback { first, mode }.into());
                }
            }
        }
        Ok(())
    }
}
