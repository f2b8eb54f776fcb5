//! Checks all of a rule but its patterns.

use crate::error::{Error, ErrorKind};
use crate::ids::RuleId;
use crate::rules::{ModeChange, Modes, Outcome, Rule, RuleSet};

/// Checks the rules of one set, which must come in order.
pub(crate) struct FieldCheck<'a> {
    rules: &'a RuleSet,
    /// For each mode, its fallback rule among those checked so far.
    fallbacks: Vec<Option<RuleId>>,
}

impl<'a> FieldCheck<'a> {
    pub(crate) fn new(rules: &'a RuleSet) -> Self {
        Self { rules, fallbacks: vec![None; rules.modes().len()] }
    }

    pub(crate) fn check(&mut self, id: RuleId, rule: &Rule) -> Result<(), Error> {
        let mut named = match &rule.modes {
            Modes::Only(modes) => modes.clone(),
            Modes::Inclusive | Modes::All => Vec::new(),
        };
        if let Some(ModeChange::Begin(mode) | ModeChange::Push(mode)) = rule.change {
            named.push(mode);
        }
        if named.iter().any(|mode| mode.index() >= self.rules.modes().len()) {
            return Err(ErrorKind::UnknownMode.into());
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
        for (mode, _) in self.rules.modes().filter(|&(mode, _)| self.rules.is_active(id, mode)) {
            let first = *self.fallbacks[mode.index()].get_or_insert(id);
            if first != id {
                return Err(ErrorKind::SecondFallback { first, mode }.into());
            }
        }
        Ok(())
    }
}
