//! Checks each rule and turns it into arms.

use super::anchors::{self, Surroundings};
use super::fields::FieldCheck;
use super::{Arm, Context, context};
use crate::alphabet::Input;
use crate::error::{Error, ErrorKind, Limit};
use crate::ids::RuleId;
use crate::limits::Limits;
use crate::nfa::Leaves;
use crate::pattern::Pattern;
use crate::rules::{Rule, RuleSet};
use crate::support::stack;

/// One in this many steps may go into finding, ahead of the construction, that a rule with `And`,
/// `Not` or `UpTo` matches nothing. What this misses, the construction finds.
const PROBE_SHARE: usize = 40;

/// The arms of the sound rules, and an error for each other rule.
pub(super) fn lower(rules: &RuleSet, limits: &Limits) -> (Vec<Arm>, Vec<Error>) {
    let depths = rules.rules().iter().flat_map(Rule::patterns).map(|part| part.facts().depth);
    let depth = depths.max().unwrap_or(0).min(limits.get(Limit::Nesting));
    let lowered = stack::with_room(depth, || Ok(Lowering::new(rules, limits)?.run()));
    lowered.unwrap_or_else(|error| (Vec::new(), vec![error]))
}

struct Lowering<'a> {
    rules: &'a RuleSet,
    limits: &'a Limits,
    fields: FieldCheck<'a>,
    leaves: Leaves,
    probe: Leaves,
}

impl<'a> Lowering<'a> {
    fn new(rules: &'a RuleSet, limits: &'a Limits) -> Result<Self, Error> {
        let small = limits.with(Limit::Steps, limits.get(Limit::Steps) / PROBE_SHARE);
        let leaves = |limits| Leaves::new(rules.input(), limits);
        let fields = FieldCheck::new(rules, limits)?;
        Ok(Self { rules, limits, fields, leaves: leaves(limits), probe: leaves(&small) })
    }

    fn run(mut self) -> (Vec<Arm>, Vec<Error>) {
        let (mut arms, mut errors) = (Vec::new(), Vec::new());
        let (mut total, mut largest) = (0, (0, None));
        for (id, rule) in self.rules.iter() {
            // Patterns that are too large by themselves are refused unread, and cost nothing.
            let sizes = rule.patterns().map(|part| part.facts().size);
            let mut size =
                sizes.filter(|&size| size <= self.limits.get(Limit::PatternSize)).sum::<usize>();
            match self.rule(id, rule) {
                Ok(own) => {
                    size = size.max(own.iter().map(|arm| arm.pattern.facts().size).sum());
                    arms.extend(own);
                }
                Err(error) => errors.push(error.in_rule(id)),
            }
            (total, largest) = (total + size, largest.max((size, Some(id))));
            if let Err(error) = self.limits.check(Limit::PatternSize, total) {
                errors.push(error.in_rule(largest.1));
                break;
            }
            if self.leaves.budget.is_spent() {
                break;
            }
        }
        (arms, errors)
    }

    fn rule(&mut self, id: RuleId, rule: &Rule) -> Result<Vec<Arm>, Error> {
        self.fields.check(id, rule)?;
        let Some(pattern) = rule.pattern() else {
            return Ok(Vec::new());
        };
        for part in rule.patterns() {
            check_pattern(part, self.rules.input(), self.limits)?;
        }
        if rule.has_captures() {
            pattern.groups()?;
        }
        if let Some(forbidden) = &rule.not_followed_by {
            self.check_forbidden(forbidden)?;
        }
        let around =
            Surroundings { text_after: rule.followed_by.is_some(), ..Surroundings::default() };
        let mut heads = anchors::split(pattern, around, &mut self.leaves.budget)?;
        heads.iter().try_for_each(|(_, head)| head.check_size(self.limits))?;
        heads.retain(|(_, head)| self.consumes(head));
        if heads.is_empty() && pattern.is_nullable() {
            return Err(ErrorKind::MatchesOnlyEmpty.into());
        }
        let arms = match &rule.followed_by {
            Some(context) => self.with_context(id, rule, &heads, context)?,
            None => {
                let forbidden = rule.not_followed_by.as_ref();
                heads
                    .into_iter()
                    .map(|(anchors, head)| Arm::new(id, anchors, head, forbidden))
                    .collect()
            }
        };
        if arms.is_empty() { Err(ErrorKind::MatchesNothing.into()) } else { Ok(arms) }
    }

    fn with_context(
        &mut self,
        id: RuleId,
        rule: &Rule,
        heads: &[(anchors::Anchors, Pattern)],
        context: &Pattern,
    ) -> Result<Vec<Arm>, Error> {
        let around = Surroundings { text_before: true, ..Surroundings::default() };
        let mut arms = Vec::new();
        for (ends, context) in anchors::split(context, around, &mut self.leaves.budget)? {
            context.check_size(self.limits)?;
            let parts = match &rule.not_followed_by {
                _ if !context.is_nullable() && !self.consumes(&context) => Vec::new(),
                Some(forbidden) => context::residuals(&context, forbidden, &mut self.leaves)?,
                None => vec![(context, None)],
            };
            for (tail, forbidden) in parts {
                for (start, head) in heads {
                    let head = self.non_empty(head);
                    let whole = anchors::sequence(vec![head.clone(), tail.clone()]);
                    let arm = Arm::new(id, start.and(ends), whole, forbidden.as_ref());
                    arms.push(Arm { context: Some(Context { head, tail: tail.clone() }), ..arm });
                }
            }
        }
        Ok(arms)
    }

    fn non_empty(&self, pattern: &Pattern) -> Pattern {
        let some = pattern.is_nullable().then(|| Pattern::any(self.rules.input()).plus());
        Pattern::and([pattern.clone()].into_iter().chain(some))
    }

    fn check_forbidden(&mut self, forbidden: &Pattern) -> Result<(), Error> {
        anchors::split(forbidden, Surroundings::PLAIN, &mut self.leaves.budget)?;
        if !context::is_bounded(forbidden, &mut self.leaves)? {
            return Err(ErrorKind::UnboundedNotFollowedBy.into());
        }
        if forbidden.is_nullable() { Err(ErrorKind::EmptyNotFollowedBy.into()) } else { Ok(()) }
    }

    /// Whether the pattern matches a non-empty string, or is too costly to tell.
    fn consumes(&mut self, pattern: &Pattern) -> bool {
        let facts = pattern.facts();
        if !facts.opaque || self.probe.budget.is_spent() {
            return facts.consumes;
        }
        let exact = self.probe.automaton(pattern);
        exact.map_or(facts.consumes, |exact| !exact.edges(exact.start()).is_empty())
    }
}

pub(crate) fn check_pattern(pattern: &Pattern, input: Input, limits: &Limits) -> Result<(), Error> {
    pattern.check_size(limits)?;
    if pattern.facts().raw_bytes && input == Input::Text {
        return Err(ErrorKind::InvalidUtf8.into());
    }
    Ok(())
}
