//! What `after` and `not_after` can tell of the last token.

use crate::ids::RuleId;
use crate::support::interner::Interner;

/// The priors of a rule set. A prior is a class of last tokens that no rule tells apart.
///
/// Prior 0 is "no token yet", with every token that behaves like that.
#[derive(Clone, Debug)]
pub(crate) struct Priors {
    /// By the token's index.
    of_tokens: Vec<usize>,
    /// For each rule, whether it is active at prior 0.
    at_first: Vec<bool>,
    /// For each prior, the rules for which it differs from prior 0, sorted.
    exceptions: Interner,
}

impl Priors {
    /// `exceptions` has, for each token, the sorted rules that it switches on or off.
    pub(super) fn new(at_first: Vec<bool>, exceptions: &[Vec<u32>]) -> Self {
        let mut distinct = Interner::new();
        let of_tokens = exceptions.iter().map(|rules| distinct.intern(rules)).collect();
        Self { of_tokens, at_first, exceptions: distinct }
    }

    /// 1 where no rule asks for the last token.
    pub(crate) fn count(&self) -> usize {
        self.exceptions.len()
    }

    /// A token that the rule set lacks is one that no rule names, and so has prior 0.
    pub(crate) fn of_token(&self, token_index: usize) -> usize {
        self.of_tokens.get(token_index).copied().unwrap_or(0)
    }

    /// The indices of a prior's tokens.
    pub(crate) fn tokens(&self, prior: usize) -> impl Iterator<Item = usize> {
        (0..self.of_tokens.len()).filter(move |&token| self.of_tokens[token] == prior)
    }

    /// Whether the rule's `after` and `not_after` hold.
    pub(crate) fn allow(&self, rule: RuleId, prior: usize) -> bool {
        self.at_first[rule.index()] != self.exceptions.get(prior).binary_search(&rule.0).is_ok()
    }
}
