//! The three routes from arms to a DFA, in one call or step by step.

mod assemble;
mod derivatives;
mod mirror;
mod nfa;
mod positions;
mod working;

pub use self::derivatives::Derivatives;
pub use self::nfa::Nfa;
pub use self::positions::{Positions, SyntaxNode};
pub use self::working::Working;
use crate::arms::Arms;
use crate::automaton::{Automaton, Explored};
use crate::dfa::Dfa;
use crate::error::Error;
use crate::limits::Budget;
use crate::nfa::{BareNfa, Leaves};
use crate::pattern::Pattern;
use crate::positions::Tree;
use crate::task::Task;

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
            Self::Thompson => BareNfa::new(task, leaves)?.subsets(task, &mut leaves.budget),
            Self::McNaughtonYamada => Tree::new(task, leaves)?.explore(task, &mut leaves.budget),
            Self::Derivatives => crate::derivatives::explore(task, leaves),
        }
    }
}
