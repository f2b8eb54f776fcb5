//! What every construction is given: patterns, and the start states that lead into them.

use crate::error::{Error, ErrorKind, Limit};
use crate::ids::RuleId;
use crate::limits::Budget;
use crate::pattern::Pattern;
use crate::support::order;

/// Patterns to be matched together. A state accepts the indices of those that end in it.
#[derive(Clone, Debug)]
pub(crate) struct PatternSet {
    /// Free of anchors.
    pub(crate) patterns: Vec<Pattern>,
    /// The rule of each pattern; empty if they belong to none.
    pub(crate) rules: Vec<RuleId>,
    /// For each start state, the patterns that begin there.
    pub(crate) entries: Vec<Vec<u32>>,
}

impl PatternSet {
    pub(crate) fn single(pattern: &Pattern) -> Self {
        Self { patterns: vec![pattern.clone()], rules: Vec::new(), entries: vec![vec![0]] }
    }

    pub(crate) fn depth(&self) -> usize {
        self.patterns.iter().map(|pattern| pattern.facts().depth).max().unwrap_or(0)
    }

    /// For each start state, the `items` of all the patterns that begin there.
    pub(crate) fn entries<I: IntoIterator<Item = u32>>(
        &self,
        items: impl Fn(usize) -> I,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<u32>>, Error> {
        let entry = |entry: &Vec<u32>| {
            let entry: Vec<_> = entry.iter().flat_map(|&index| items(index as usize)).collect();
            budget.spend(entry.len()).map(|()| entry)
        };
        self.entries.iter().map(entry).collect()
    }

    /// Adds the rule at fault to an error. `sizes` has the states of each pattern built so far, and
    /// the error came from the last. If the states ran out, the largest pattern is blamed instead.
    pub(crate) fn blame(&self, error: Error, sizes: &[usize]) -> Error {
        let culprit = match error.kind() {
            ErrorKind::LimitExceeded { limit: Limit::NfaStates, .. } => order::largest(sizes),
            _ => sizes.len().checked_sub(1),
        };
        error.in_rule(culprit.and_then(|index| self.rules.get(index).copied()))
    }
}
