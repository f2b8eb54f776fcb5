//! Rules, checked and split into parts that a plain automaton can match.

pub(crate) mod anchors;
mod context;
pub(crate) mod fields;
pub(crate) mod lower;

use std::sync::Arc;

use self::anchors::{Anchors, Ends, StartKind};
use crate::error::Error;
use crate::ids::{ArmId, ModeId, RuleId};
use crate::limits::{Budget, Limits};
use crate::nfa::Leaves;
use crate::pattern::Pattern;
use crate::pattern_set::PatternSet;
use crate::rules::{Priors, Recovery, RuleSet};
use crate::support::stack;

/// Checked rules, ready for any construction. Cheap to clone.
///
/// An arm is the part of a rule that has one combination of anchors. Most rules have one arm;
/// `#.*(\n|\z)` has two. Its pattern has no anchors, and runs through the rule's `followed_by`.
///
/// ```
/// use lexgen_core::{Arms, Limits, Pattern, Rule, RuleSet};
///
/// let rules = RuleSet::from_iter([Rule::skip(Pattern::regex(r"#[a-z]*(\n|\z)")?)]);
/// let arms = Arms::new(&rules, &Limits::default())?;
/// let patterns: Vec<_> = arms.ids().map(|arm| arms.pattern(arm).to_string()).collect();
/// assert_eq!(patterns, [r"#[a-z]*\n", "#[a-z]*"]);
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Arms(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    rules: RuleSet,
    priors: Priors,
    limits: Limits,
    arms: Vec<Arm>,
    pattern_set: PatternSet,
}

#[derive(Debug)]
pub(crate) struct Arm {
    pub(crate) rule: RuleId,
    pub(crate) pattern: Pattern,
    pub(crate) start: StartKind,
    pub(crate) ends: Ends,
    /// What may not follow the whole match.
    pub(crate) forbidden: Option<Pattern>,
    pub(crate) context: Option<Context>,
}

/// The two halves of an arm with `followed_by`.
#[derive(Debug)]
pub(crate) struct Context {
    /// Never empty.
    pub(crate) head: Pattern,
    pub(crate) tail: Pattern,
}

impl Arm {
    pub(crate) fn new(
        rule: RuleId,
        anchors: Anchors,
        pattern: Pattern,
        forbidden: Option<&Pattern>,
    ) -> Self {
        let forbidden = context::forbidden(forbidden, anchors.word);
        Self { rule, pattern, start: anchors.start, ends: anchors.ends, forbidden, context: None }
    }

    /// Whether it depends on what follows the match.
    pub(crate) fn is_guarded(&self) -> bool {
        self.ends != Ends::default() || self.forbidden.is_some()
    }
}

impl RuleSet {
    /// The first error of each rule that has one. [`Arms::new`] gives only the first of these.
    pub fn check(&self, limits: &Limits) -> Vec<Error> {
        lower::lower(self, limits).1
    }
}

impl Arms {
    /// Checks and splits the rules. Every later stage keeps to the same limits.
    ///
    /// # Errors
    ///
    /// The first that [`RuleSet::check`] finds.
    pub fn new(rules: &RuleSet, limits: &Limits) -> Result<Self, Error> {
        let (arms, errors) = lower::lower(rules, limits);
        errors.into_iter().next().map_or_else(|| Self::of(rules, limits, arms), Err)
    }

    pub(crate) fn of(rules: &RuleSet, limits: &Limits, arms: Vec<Arm>) -> Result<Self, Error> {
        let (mut entries, mut budget) = (Vec::new(), Budget::new(limits));
        let priors = rules.priors();
        for (mode, prior) in rules.situations(&priors) {
            budget.spend(rules.rules().len() + arms.len() * StartKind::ALL.len())?;
            let is_active = |&(_, arm): &(u32, &Arm)| {
                rules.is_active(arm.rule, mode) && priors.allow(arm.rule, prior)
            };
            let active: Vec<_> = (0..).zip(&arms).filter(is_active).collect();
            entries.extend(StartKind::ALL.map(|kind| {
                active.iter().filter(|(_, arm)| arm.start <= kind).map(|&(id, _)| id).collect()
            }));
        }
        let (patterns, owners) = arms.iter().map(|arm| (arm.pattern.clone(), arm.rule)).unzip();
        let pattern_set = PatternSet { patterns, rules: owners, entries };
        Ok(Self(Arc::new(Shared {
            rules: rules.clone(),
            priors,
            limits: *limits,
            arms,
            pattern_set,
        })))
    }

    /// The rules that were split.
    pub fn rules(&self) -> &RuleSet {
        &self.0.rules
    }

    /// Every arm, in the order of the rules.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = ArmId> + use<> {
        (0..self.0.arms.len()).map(ArmId::new)
    }

    /// The rule that an arm is part of. Panics if there is no such arm.
    pub fn rule(&self, arm: ArmId) -> RuleId {
        self.get(arm).rule
    }

    /// What an arm matches. Panics if there is no such arm.
    pub fn pattern(&self, arm: ArmId) -> &Pattern {
        &self.get(arm).pattern
    }

    pub(crate) fn get(&self, arm: ArmId) -> &Arm {
        &self.0.arms[arm.index()]
    }

    /// Whether a later rule may take a match of this arm, though its conditions hold.
    pub(crate) fn may_give_way(&self, arm: ArmId) -> bool {
        self.rules().rules()[self.rule(arm).index()].has_action || self.context_may_fail(arm)
    }

    /// A rule with a context cannot end a lexeme that dropped a character.
    pub(crate) fn context_may_fail(&self, arm: ArmId) -> bool {
        self.get(arm).context.is_some() && self.rules().recovery() == Recovery::SkipOffending
    }

    pub(crate) fn priors(&self) -> &Priors {
        &self.0.priors
    }

    /// The place of a mode and a prior among [all of them](RuleSet::situations).
    pub(crate) fn situation(&self, mode: ModeId, prior: usize) -> usize {
        mode.index() * self.priors().count() + prior
    }

    /// The prior that the token of this name leaves.
    pub(crate) fn prior_after(&self, token: &str) -> usize {
        self.rules().find_token(token).map_or(0, |index| self.priors().of_token(index))
    }

    pub(crate) fn is_active(&self, rule: RuleId, mode: ModeId, prior: usize) -> bool {
        self.rules().is_active(rule, mode) && self.priors().allow(rule, prior)
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.0.limits
    }

    pub(crate) fn pattern_set(&self) -> &PatternSet {
        &self.0.pattern_set
    }

    /// Runs a pass that recurses over the patterns, with a fresh budget.
    pub(crate) fn pass<T: Send>(
        &self,
        pass: impl FnOnce(&mut Leaves) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        let forbidden = self.0.arms.iter().filter_map(|arm| arm.forbidden.as_ref());
        let depth =
            forbidden.fold(self.pattern_set().depth(), |most, part| most.max(part.facts().depth));
        stack::with_room(depth, || pass(&mut Leaves::new(self.rules().input(), self.limits())))
    }
}
