//! Thompson's construction, step by step.

use std::ops::RangeInclusive;

use super::{Construction, Working};
use crate::arms::Arms;
use crate::error::Error;
use crate::ids::{ArmId, NfaStateId};
use crate::nfa::{BareNfa, State};

/// Thompson's NFA over bytes, with one start and one accepting state for each arm.
///
/// A Unicode class is built in as its minimal UTF-8 automaton. An NFA has no way to say `Not`,
/// `And` or `UpTo`, so each of those is determinised by itself and built in likewise.
/// Methods panic on a state or arm that the automaton lacks.
///
/// ```
/// use lexgen_core::{Arms, Limits, Nfa, Pattern, Rule, RuleSet};
///
/// let rules = RuleSet::from_iter([Rule::token("A", Pattern::regex("(a|b)*abb")?)]);
/// let nfa = Nfa::new(&Arms::new(&rules, &Limits::default())?)?;
/// assert_eq!(nfa.states().len(), 11);
/// assert_eq!(nfa.determinize()?.dfa().states().len(), 4);
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Nfa {
    arms: Arms,
    bare: BareNfa,
}

impl Nfa {
    /// Runs Thompson's construction.
    ///
    /// # Errors
    ///
    /// If the NFA passes a limit.
    pub fn new(arms: &Arms) -> Result<Self, Error> {
        let bare = arms.pass(|leaves| BareNfa::new(arms.pattern_set(), leaves))?;
        Ok(Self { arms: arms.clone(), bare })
    }

    /// The arms that it was built from.
    pub fn arms(&self) -> &Arms {
        &self.arms
    }

    /// Every state.
    pub fn states(&self) -> impl ExactSizeIterator<Item = NfaStateId> + use<> {
        (0..self.bare.states.len()).map(NfaStateId::new)
    }

    /// Where an arm starts.
    pub fn start(&self, arm: ArmId) -> NfaStateId {
        self.bare.starts[arm.index()]
    }

    /// The moves that read a byte.
    pub fn edges(
        &self,
        state: NfaStateId,
    ) -> impl Iterator<Item = (RangeInclusive<u8>, NfaStateId)> {
        self.state(state).edges.iter().map(|edge| (edge.first..=edge.last, NfaStateId(edge.to)))
    }

    /// The moves that read nothing.
    pub fn epsilons(&self, state: NfaStateId) -> impl Iterator<Item = NfaStateId> {
        self.state(state).epsilons.iter().copied().map(NfaStateId)
    }

    /// The arm that ends in this state.
    pub fn accepts(&self, state: NfaStateId) -> Option<ArmId> {
        self.state(state).accepts.then_some(ArmId(self.state(state).pattern))
    }

    /// Runs the subset construction. Of an epsilon closure, a subset keeps the important states:
    /// those that read or accept.
    ///
    /// # Errors
    ///
    /// As [`Construction::build`].
    #[doc(alias("subset construction", "powerset construction"))]
    pub fn determinize(&self) -> Result<Working<NfaStateId>, Error> {
        self.arms.pass(|leaves| {
            let found = self.bare.subsets(self.arms.pattern_set(), &mut leaves.budget)?;
            let name = |set: &[u32]| set.iter().copied().map(NfaStateId).collect();
            Working::new(&self.arms, found, Construction::Thompson, leaves, name)
        })
    }

    fn state(&self, state: NfaStateId) -> &State {
        &self.bare.states[state.index()]
    }
}
