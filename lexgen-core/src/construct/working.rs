//! A construction's result, with what each state stands for.

use super::Construction;
use crate::arms::Arms;
use crate::automaton::{Explored, Item};
use crate::dfa::Dfa;
use crate::error::Error;
use crate::ids::StateId;
use crate::nfa::Leaves;

/// A DFA that is not yet minimal, and what each of its states was made of: NFA states, positions
/// or derivatives.
#[derive(Clone, Debug)]
pub struct Working<T> {
    dfa: Dfa,
    sets: Vec<Vec<T>>,
}

impl<T> Working<T> {
    pub(crate) fn new(
        arms: &Arms,
        found: Explored,
        construction: Construction,
        leaves: &mut Leaves,
        name: impl Fn(&[Item]) -> Vec<T>,
    ) -> Result<Self, Error> {
        let sets = found.sets.iter().map(name).collect();
        Ok(Self { dfa: Dfa::assemble(arms, found, construction, leaves)?, sets })
    }

    /// The automaton.
    pub fn dfa(&self) -> &Dfa {
        &self.dfa
    }

    /// The automaton, without the working.
    pub fn into_dfa(self) -> Dfa {
        self.dfa
    }

    /// What a state stands for, sorted. Empty for the dead state and for those of helpers.
    pub fn items(&self, state: StateId) -> &[T] {
        self.sets.get(state.index()).map_or(&[], Vec::as_slice)
    }
}
