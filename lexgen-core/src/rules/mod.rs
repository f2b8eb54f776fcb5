//! Rules, as users give them.

mod rule;
mod set;

pub use self::rule::{ModeChange, Modes, Outcome, Rule};
pub use self::set::{Bom, ModeKind, Recovery, RuleSet};
