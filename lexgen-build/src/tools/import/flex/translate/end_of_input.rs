//! `<<EOF>>` rules.

use super::{Conditions, Translator};
use crate::tools::import::flex::action::{Action, Change, Effect, Value};
use crate::tools::import::flex::read::{ConditionId, Scope};

/// For each start condition, the index of its `<<EOF>>` rule.
pub(super) struct Owners(Vec<Option<usize>>);

impl Owners {
    fn conditions_of(&self, rule: Option<usize>) -> Conditions {
        (0..self.0.len()).filter(|&index| self.0[index] == rule).map(ConditionId).collect()
    }
}

impl Translator<'_> {
    /// The first rule for a condition wins. One that names none is for all, exclusive ones too.
    pub(super) fn end_rule_owners(&self) -> Owners {
        let mut owners = vec![None; self.file.conditions.len()];
        let rules = self.rules.iter().map(|(rule, _)| rule).enumerate();
        for (index, rule) in rules.filter(|(_, rule)| rule.pattern.is_none()) {
            let named = matches!(rule.scope, Scope::Named(_));
            for id in self.active(if named { &rule.scope } else { &Scope::All }) {
                owners[id.0].get_or_insert(index);
            }
        }
        Owners(owners)
    }

    pub(super) fn end_rule(&mut self, index: usize, owners: &Owners) {
        let (rule, action) = &self.rules[index];
        let conditions = owners.conditions_of(Some(index));
        if conditions.is_empty() {
            let why = "an earlier `<<EOF>>` rule comes first everywhere, so this one is left out";
            return self.leave_out(rule, why);
        }
        let last = self.last_action(action, owners);
        let goes_on = match last.change {
            _ if last.effect == Effect::Return(Value::End) => false,
            Some(Change::Begin(id) | Change::Push(id) | Change::BeginAndPush(_, id)) => {
                self.returns_token(owners.0[id.0])
            }
            Some(Change::Pop) => {
                owners.0.iter().any(|&owner| owner != Some(index) && self.returns_token(owner))
            }
            None => false,
        };
        if goes_on {
            self.differs(
                &rule.span,
                "flex goes on to the next start condition's `<<EOF>>` rule; lexgen stops after one",
            );
        }
        let action = at_end(action, &last);
        if let Some(doubt) = &action.doubt {
            self.differs(&rule.span, &doubt.message("this rule's"));
        }
        self.entry(rule, &self.scope_of(conditions), vec!["eof: true".to_owned()], &action);
    }

    fn returns_token(&self, rule: Option<usize>) -> bool {
        rule.is_some_and(|index| self.rules[index].1.returns_token())
    }

    /// An action that changes the condition and does not return hands over to that one's rule.
    fn last_action(&self, first: &Action, owners: &Owners) -> Action {
        let next = |action: &&Action| match action.change {
            Some(Change::Begin(id) | Change::Push(id) | Change::BeginAndPush(_, id))
                if !action.has_returned() =>
            {
                owners.0[id.0].map(|index| &self.rules[index].1)
            }
            _ => None,
        };
        let chain = std::iter::successors(Some(first), next).take(owners.0.len() + 1);
        chain.last().unwrap_or(first).clone()
    }

    pub(super) fn default_end_rule(&mut self, owners: &Owners) {
        let terminate = self.actions.read(b"yyterminate();");
        let action = at_end(&terminate, &terminate);
        let why = if action.returns_token() || action.doubt.is_some() {
            "flex's default rule for the end of input, which runs the file's `yyterminate`."
        } else if self.rules.iter().any(|(_, action)| action.effect == Effect::More) {
            "flex drops text that is still kept at the end. Without this, it is an error."
        } else {
            return;
        };
        self.implied_rule(why, ("yyterminate", &action), "eof: true", owners.conditions_of(None));
    }
}

/// What is left of `action` at the end of input, where `last` is the one that it hands over to.
fn at_end(action: &Action, last: &Action) -> Action {
    Action {
        effect: if last.returns_token() { last.effect.clone() } else { Effect::Skip },
        // No text is left for a new mode to lex.
        change: None,
        has_other_code: action.has_other_code
            || matches!(action.effect, Effect::Echo | Effect::More),
        doubt: action.doubt.clone().filter(|doubt| !doubt.only_stops()),
        ..Action::default()
    }
}
