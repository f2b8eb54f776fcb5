//! The three constructions of a DFA from arms, in one call or step by step.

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
use crate::pattern_set::PatternSet;
use crate::positions::Tree;

/// A way from patterns to a DFA. All give the same minimal DFA, and so the same tables.
///
/// `Not`, `And` and `UpTo` are native to `Derivatives`; the other two determinise them apart. The
/// two contexts of a rule that has both `followed_by` and `not_followed_by` are determinised by
/// subsets under every construction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Construction {
    /// Thompson's NFA, then the subset construction.
    #[default]
    Thompson,
    /// Straight from the syntax tree, by followpos.
    #[doc(alias("Glushkov", "followpos"))]
    McNaughtonYamada,
    /// Brzozowski's derivatives.
    Derivatives,
}

impl Construction {
    /// Every construction.
    pub const ALL: &[Self] = &[Self::Thompson, Self::McNaughtonYamada, Self::Derivatives];

    /// Builds a DFA, which is not yet minimal.
    ///
    /// # Errors
    ///
    /// If it passes a limit, or finds that a rule with `Not`, `And` or `UpTo` matches nothing.
    pub fn build(self, arms: &Arms) -> Result<Dfa, Error> {
        arms.pass(|leaves| {
            let found = self.explore(arms.pattern_set(), leaves)?;
            Dfa::assemble(arms, found, self, leaves)
        })
    }

    /// The minimal automaton of one pattern.
    pub(crate) fn minimal(
        self,
        pattern: &Pattern,
        leaves: &mut Leaves,
    ) -> Result<Automaton, Error> {
        let automaton = self.explore(&PatternSet::single(pattern), leaves)?.automaton;
        leaves.budget.spend(automaton.size() * Budget::MINIMIZING)?;
        Ok(automaton.minimized())
    }

    fn explore(self, pattern_set: &PatternSet, leaves: &mut Leaves) -> Result<Explored, Error> {
        match self {
            Self::Thompson => {
                BareNfa::new(pattern_set, leaves)?.subsets(pattern_set, &mut leaves.budget)
            }
            Self::McNaughtonYamada => {
                Tree::new(pattern_set, leaves)?.explore(pattern_set, &mut leaves.budget)
            }
            Self::Derivatives => crate::derivatives::explore(pattern_set, leaves),
        }
    }
}
