//! Tells the user, and lexgen's lints, about C code that is still to be ported.

use std::ops::Range;

use super::{Conditions, Translator};
use crate::diagnostic::Lint;
use crate::tools::import::flex::action::Change;
use crate::tools::import::flex::c::tokens::significant;
use crate::tools::import::flex::read::{ConditionId, Item};
use crate::tools::import::flex::remark::Remark;
use crate::tools::import::write::Line;

/// Starts the comment above each rule whose tokens may differ from flex's.
pub(crate) const MARK: &str = "PORT:";

impl Translator<'_> {
    /// Warns of a difference, and marks the next line of the spec with it: only so many warnings
    /// are shown, and none is there the next day.
    pub(super) fn differs(&mut self, span: &Range<usize>, message: &str) {
        self.out.spec.rules.push(Line::Comment(format!("{MARK} {message}")));
        self.out.differences.push(Remark::new(span.clone(), message));
        self.out.marks += 1;
    }

    /// The start conditions that no field leads to, but that C code names.
    pub(super) fn entered_by_code(&self) -> Conditions {
        let file = self.file;
        let between_rules = file
            .items
            .iter()
            .filter_map(|item| if let Item::Code(it) = item { Some(it) } else { None });
        let outside_actions = file.prologue.iter().chain([&file.epilogue]).chain(between_rules);
        let mut named = Conditions::new();
        for span in outside_actions {
            named.extend(self.actions.conditions_named_in(&file.source[span.clone()]));
        }
        for (rule, action) in self.rules {
            named.extend(&action.named_conditions);
            // An `<<EOF>>` rule gets no field for its change.
            let change = action.change.filter(|_| rule.pattern.is_none());
            named.extend(change.into_iter().flat_map(Change::targets));
        }
        &named - &self.entered_by_fields()
    }

    fn entered_by_fields(&self) -> Conditions {
        let mut targets = vec![Conditions::new(); self.file.conditions.len()];
        for (rule, action) in self.rules.iter().filter(|(rule, _)| rule.pattern.is_some()) {
            let Some(entered) = action.change.map(Change::targets) else { continue };
            self.active(&rule.scope).iter().for_each(|from| targets[from.0].extend(&entered));
        }
        let (mut entered, mut pending) = (Conditions::new(), vec![ConditionId::INITIAL]);
        while let Some(id) = pending.pop() {
            if entered.insert(id) {
                pending.extend(&targets[id.0]);
            }
        }
        entered
    }

    /// Whether the file pushes a start condition, but only in code that has no field.
    pub(super) fn pushes_only_in_code(&self) -> bool {
        let mut rules = self.rules.iter().filter(|(rule, _)| rule.pattern.is_some());
        !rules.any(|(_, action)| {
            matches!(action.change, Some(Change::Push(_) | Change::BeginAndPush(..)))
        }) && significant(self.file.source).contains(&&b"yy_push_state"[..])
    }
}

/// The comment that keeps `lint` quiet about its line.
pub(super) fn allowance(lint: Lint, why: &str) -> String {
    format!("{}: {why}", lint.allowance())
}
