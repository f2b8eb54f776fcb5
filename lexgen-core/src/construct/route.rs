//! The choice between the three constructions.

use super::{Leaves, Task};
use crate::automaton::{Automaton, Explored};
use crate::limits::Budget;
use crate::nfa::Network;
use crate::positions::Tree;
use crate::{Arms, Dfa, Error, Pattern, derivatives};

/// A route from patterns to a DFA. All give the same minimal DFA, and so the same tables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Construction {
    /// Thompson's NFA, then the subset construction.
    #[default]
    Thompson,
    /// Straight from the syntax tree, by followpos.
    McNaughtonYamada,
    /// Brzozowski's derivatives.
    Derivatives,
}

impl Construction {
    /// Every construction.
    pub const ALL: &[Self] = &[Self::Thompson, Self::McNaughtonYamada, Self::Derivatives];

    /// Builds a DFA, which is not yet minimal.
    pub fn build(self, arms: &Arms) -> Result<Dfa, Error> {
        arms.pass(|leaves| {
            let found = self.explore(arms.task(), leaves)?;
            Dfa::assemble(arms, found, self, leaves)
        })
    }

    /// The minimal automaton of one pattern.
    pub(crate) fn minimal(
        self,
        pattern: &Pattern,
        leaves: &mut Leaves,
    ) -> Result<Automaton, Error> {
        let automaton = self.explore(&Task::single(pattern), leaves)?.automaton;
        leaves.budget.spend(automaton.size() * Budget::MINIMIZING)?;
        Ok(automaton.minimized())
    }

    fn explore(self, task: &Task, leaves: &mut Leaves) -> Result<Explored, Error> {
        match self {
            Self::Thompson => Network::new(task, leaves)?.subsets(task, &mut leaves.budget),
            Self::McNaughtonYamada => Tree::new(task, leaves)?.explore(task, &mut leaves.budget),
            Self::Derivatives => derivatives::explore(task, leaves),
        }
    }
}
