//! The deterministic automaton of a whole lexer.

mod builder;
mod choices;

use std::ops::RangeInclusive;

pub use self::builder::DfaBuilder;
use crate::arms::Arms;
use crate::arms::anchors::StartKind;
use crate::automaton::{Automaton, Incoming, Paths};
use crate::error::Error;
use crate::ids::{ArmId, ModeId, RuleId, StateId};
use crate::limits::Budget;
use crate::rules::RuleSet;

/// A deterministic automaton over bytes, for all the rules and modes of a lexer.
///
/// It also holds the helpers of rules with contexts: small automata that test what follows a
/// match, or find where its head ends. Their states accept no rule.
///
/// Two are equal if their states, moves and accepted arms are, number for number.
/// Methods panic on a state or mode that the automaton lacks.
///
/// ```
/// use lexgen_core::{Arms, Construction, Limits, ModeId, Pattern, Rule, RuleId, RuleSet};
///
/// let rules = RuleSet::from_iter([
///     Rule::token("If", Pattern::literal("if")),
///     Rule::token("Name", Pattern::regex("[a-z]+")?),
/// ]);
/// let dfa = Construction::Thompson.build(&Arms::new(&rules, &Limits::default())?)?.minimize();
/// assert_eq!(dfa.states().len(), 4);
/// assert_eq!(dfa.rule(dfa.walk(dfa.start(ModeId::INITIAL), b"iffy")), Some(RuleId::new(1)));
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Dfa {
    arms: Arms,
    /// Its starts are those of each mode and prior in turn, and then the helpers of each arm.
    pub(crate) automaton: Automaton,
    /// The arms that each label stands for, best first.
    choices: Vec<Vec<ArmId>>,
}

impl Dfa {
    /// How many helper automata an arm can have: for what may not follow it, for its head, and for
    /// its context read backwards.
    const HELPERS: usize = 3;

    /// The rules that it was built from.
    pub fn rules(&self) -> &RuleSet {
        self.arms.rules()
    }

    /// The arms that it was built from.
    pub fn arms(&self) -> &Arms {
        &self.arms
    }

    /// Every state but [the dead one](StateId::DEAD).
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + use<> {
        self.automaton.states()
    }

    /// Where a lexeme starts in this mode, at the start of input: there `^` and `\A` both hold.
    pub fn start(&self, mode: ModeId) -> StateId {
        self.start_at(mode, StartKind::Input)
    }

    /// Where a lexeme starts in this mode, by what comes before it. The first is for the start of
    /// input and the last for the middle of a line. They differ only for rules with `^` or `\A`.
    ///
    /// They hold before the first token, and after any that no `after` or `not_after` names.
    pub fn starts(&self, mode: ModeId) -> &[StateId] {
        self.starts_in(mode, 0)
    }

    /// As [`starts`](Self::starts), where the last token is the one of this name.
    pub fn starts_after(&self, mode: ModeId, token: &str) -> &[StateId] {
        self.starts_in(mode, self.arms.prior_after(token))
    }

    /// The move on one byte.
    pub fn next(&self, state: StateId, byte: u8) -> StateId {
        self.automaton.next(state, byte)
    }

    /// The state after all of `bytes`.
    pub fn walk(&self, state: StateId, bytes: &[u8]) -> StateId {
        self.automaton.walk(state, bytes)
    }

    /// The moves that do not lead to the dead state, in order of their bytes.
    pub fn edges(&self, state: StateId) -> impl Iterator<Item = (RangeInclusive<u8>, StateId)> {
        self.automaton.edges(state).iter().map(|edge| (edge.first..=edge.last, edge.to))
    }

    /// The arms that can win in this state, best first. There are several only where one has a
    /// condition on what follows, or an action that may reject.
    pub fn accepts(&self, state: StateId) -> &[ArmId] {
        &self.choices[self.automaton.label(state).0 as usize]
    }

    /// The best rule that this state accepts.
    pub fn rule(&self, state: StateId) -> Option<RuleId> {
        self.accepts(state).first().map(|&arm| self.arms.rule(arm))
    }

    /// The smallest automaton that lexes alike, by Hopcroft's algorithm.
    ///
    /// States that accept different arms never merge. The numbering is canonical, so every
    /// construction leads to an equal result.
    #[must_use]
    #[doc(alias("Hopcroft", "minimise"))]
    pub fn minimize(&self) -> Self {
        self.with(self.automaton.minimized())
    }

    /// The same result as [`minimize`](Self::minimize), by Moore's algorithm: it runs all
    /// [`rounds`](Self::rounds). There can be as many as states, and each visits every move.
    #[must_use]
    #[doc(alias("Moore", "partition refinement"))]
    pub fn minimize_by_rounds(&self) -> Self {
        self.with(self.automaton.quotient(&self.automaton.rounds().last().unwrap_or_default()))
    }

    /// The partitions of the states in plain refinement. The first groups them by what they
    /// accept, and each next one splits the groups whose states some byte leads to different
    /// groups. In the last, none does.
    pub fn rounds(&self) -> impl Iterator<Item = Vec<Vec<StateId>>> {
        self.automaton.rounds().map(|blocks| {
            let mut groups = vec![Vec::new(); blocks.iter().max().map_or(0, |&most| most as usize)];
            self.states().for_each(|state| groups[blocks[state.index()] as usize - 1].push(state));
            groups
        })
    }

    /// A shortest string that leads to this state from a start state of any mode.
    pub fn shortest_to(&self, state: StateId) -> Option<Vec<u8>> {
        if self.mode_starts().contains(&state) {
            return Some(Vec::new());
        }
        Paths::new(&self.automaton, self.mode_starts()).to(state).map(|(_, bytes)| bytes)
    }

    /// A shortest non-empty string after which this rule is among those [accepted](Self::accepts).
    pub fn shortest_for(&self, rule: RuleId) -> Option<Vec<u8>> {
        let accepts = |state| self.accepts(state).iter().any(|&arm| self.arms.rule(arm) == rule);
        Paths::new(&self.automaton, self.mode_starts()).first(accepts)
    }

    /// A shortest string for which the two automata differ in their best [`rule`](Self::rule),
    /// when it is the whole input in this mode.
    ///
    /// # Errors
    ///
    /// If running both side by side passes this one's limits.
    pub fn counterexample(&self, other: &Self, mode: ModeId) -> Result<Option<Vec<u8>>, Error> {
        let [ours, theirs] = [self, other].map(|dfa| {
            let mut automaton = dfa.automaton.clone();
            automaton.starts = vec![dfa.start(mode)];
            automaton
        });
        let differ = |a, b| self.rule(a) != other.rule(b);
        Ok(ours.either(&theirs, &differ, &mut Budget::new(self.arms.limits()))?.shortest())
    }

    fn with(&self, automaton: Automaton) -> Self {
        Self { arms: self.arms.clone(), automaton, choices: self.choices.clone() }
    }

    /// At `(mode * priors + prior) * 4 + start_kind`.
    pub(crate) fn mode_starts(&self) -> &[StateId] {
        &self.automaton.starts[..self.first_helper(ArmId(0))]
    }

    pub(crate) fn starts_in(&self, mode: ModeId, prior: usize) -> &[StateId] {
        let (all, _) = self.mode_starts().as_chunks::<{ StartKind::ALL.len() }>();
        &all[self.arms.situation(mode, prior)]
    }

    pub(crate) fn start_at(&self, mode: ModeId, kind: StartKind) -> StateId {
        self.starts(mode)[kind.index()]
    }

    /// The start of the helper for what may not follow the arm, or else the dead state.
    pub(crate) fn forbidden(&self, arm: ArmId) -> StateId {
        self.automaton.starts[self.first_helper(arm)]
    }

    /// The start of each helper, or the dead state where the arm has none.
    pub(crate) fn helpers(&self, arm: ArmId) -> [StateId; Self::HELPERS] {
        std::array::from_fn(|index| self.automaton.starts[self.first_helper(arm) + index])
    }

    pub(crate) fn first_helper(&self, arm: ArmId) -> usize {
        self.arms.pattern_set().entries.len() + arm.index() * Self::HELPERS
    }

    /// For each rule, how many states have it as their [nearest](Self::nearest_rules).
    pub(crate) fn states_per_rule(&self) -> Vec<usize> {
        let mut states = vec![0; self.rules().rules().len()];
        self.nearest_rules().into_iter().flatten().for_each(|rule| states[rule.index()] += 1);
        states
    }

    /// For each state, the rule that the fewest further bytes complete.
    pub(crate) fn nearest_rules(&self) -> Vec<Option<RuleId>> {
        let nearest = Incoming::new(&self.automaton).nearest(|state| self.rule(state).is_some());
        nearest.iter().map(|&state| self.rule(state)).collect()
    }
}

impl Eq for Dfa {}

impl PartialEq for Dfa {
    fn eq(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.automaton, &other.automaton);
        let same = |state| {
            ours.edges(state) == theirs.edges(state)
                && ours.accepts(state) == theirs.accepts(state)
                && self.accepts(state) == other.accepts(state)
        };
        ours.starts == theirs.starts && ours.len() == theirs.len() && self.states().all(same)
    }
}
