//! Rules, as users give them.

mod priors;
mod rule;
mod set;

pub(crate) use self::priors::Priors;
pub use self::rule::{ModeChange, Modes, Outcome, Rule};
pub use self::set::{Bom, ModeKind, Recovery, RuleSet};
