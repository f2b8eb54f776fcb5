//! The named groups of lexemes whose rules have `captures`.

use lexgen_core::{Captures, Limits, Outcome, Rule, RuleId, RuleSet};
use lexgen_rt::__private::GroupFinder;

use crate::failure::Failure;

/// A group's name, and its text if it took part in the match.
pub(super) type Group<'a> = (&'a str, Option<&'a [u8]>);

pub(super) struct Groups {
    captures: Captures,
    /// By rule.
    finders: Vec<Option<GroupFinder>>,
}

impl Groups {
    /// None if no rule has `captures`.
    pub(super) fn new(rules: &RuleSet, limits: &Limits) -> Result<Option<Self>, Failure> {
        let captures = Captures::new(rules, limits)?;
        // The text of a `more` rule ends up in another's lexeme.
        let finder = |(index, rule): (usize, &Rule)| {
            let image = captures.image(RuleId::new(index))?;
            GroupFinder::from_bytes(image).filter(|_| *rule.outcome() != Outcome::More)
        };
        let finders: Vec<_> = rules.rules().iter().enumerate().map(finder).collect();
        Ok(finders.iter().any(Option::is_some).then_some(Self { captures, finders }))
    }

    /// The groups in the text that `rule` matched. None if the rule has no `captures`, or if
    /// recovery left a character in the text that its pattern does not match.
    pub(super) fn find<'a>(&'a self, rule: RuleId, matched: &'a [u8]) -> Option<Vec<Group<'a>>> {
        let spans = self.finders[rule.index()].as_ref()?.spans(matched)?;
        let names = self.captures.groups(rule).iter().map(|group| group.name());
        Some(names.zip(spans.into_iter().map(|span| Some(&matched[span?]))).collect())
    }
}
