//! Thompson's NFA, the subset construction, and lexing without either being determinised.

mod simulate;
mod subset;
mod thompson;

use std::ops::RangeInclusive;

pub use self::simulate::{Match, Matches, Simulator};
use crate::automaton::Edge;
use crate::{ArmId, Arms, Construction, Error, NfaStateId, Working};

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
    network: Network,
}

impl Nfa {
    /// Runs Thompson's construction.
    pub fn new(arms: &Arms) -> Result<Self, Error> {
        let network = arms.pass(|leaves| Network::new(arms.task(), leaves))?;
        Ok(Self { arms: arms.clone(), network })
    }

    /// The arms that it was built from.
    pub fn arms(&self) -> &Arms {
        &self.arms
    }

    /// Every state.
    pub fn states(&self) -> impl ExactSizeIterator<Item = NfaStateId> + use<> {
        (0..self.network.states.len()).map(NfaStateId::new)
    }

    /// Where an arm starts.
    pub fn start(&self, arm: ArmId) -> NfaStateId {
        self.network.starts[arm.index()]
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
    pub fn determinize(&self) -> Result<Working<NfaStateId>, Error> {
        self.arms.pass(|leaves| {
            let found = self.network.subsets(self.arms.task(), &mut leaves.budget)?;
            let name = |set: &[u32]| set.iter().copied().map(NfaStateId).collect();
            Working::new(&self.arms, found, Construction::Thompson, leaves, name)
        })
    }

    fn state(&self, state: NfaStateId) -> &State {
        &self.network.states[state.index()]
    }
}

/// A bare NFA, with one start and one accepting state for each pattern of a task.
#[derive(Clone, Debug)]
pub(crate) struct Network {
    states: Vec<State>,
    starts: Vec<NfaStateId>,
}

#[derive(Clone, Debug)]
struct State {
    /// To the indices of states, as the subset construction wants them.
    edges: Vec<Edge<u32>>,
    epsilons: Vec<u32>,
    /// The index of the pattern that it is part of.
    pattern: u32,
    accepts: bool,
}
