//! Likely mistakes in a set of rules, each with an input that shows it.
//!
//! ```
//! use lexgen_core::{Arms, Construction, Limits, Pattern, Rule, RuleId, RuleSet, analysis};
//!
//! let rules = RuleSet::from_iter([
//!     Rule::token("Name", Pattern::regex("[a-z]+")?),
//!     Rule::token("If", Pattern::literal("if")),
//! ]);
//! let dfa = Construction::default().build(&Arms::new(&rules, &Limits::default())?)?.minimize();
//! let found = &analysis::shadowed(&dfa)[0];
//! assert_eq!((found.rule, found.by), (RuleId::new(1), RuleId::new(0)));
//! assert_eq!(found.example, b"if");
//! # Ok::<(), lexgen_core::Error>(())
//! ```

mod backtracking;
mod boundaries;
mod reached;
mod shadowed;
mod sizes;
mod swallowing;
mod unmatched;

pub use self::backtracking::{Backtracking, backtracking};
pub use self::boundaries::{InvertedBoundary, inverted_boundaries};
pub use self::shadowed::{Shadowed, shadowed, shadowed_with};
pub use self::sizes::{TooLong, largest_rule, too_long};
pub use self::swallowing::{Swallowing, swallowing};
pub use self::unmatched::{Unmatched, unmatched};
use crate::ids::RuleId;
use crate::pattern::Pattern;
use crate::rules::RuleSet;

/// The rules whose pattern matches the empty string, a match that never fires.
pub fn matching_empty(rules: &RuleSet) -> Vec<RuleId> {
    let nullable =
        rules.iter().filter(|(_, rule)| rule.pattern().is_some_and(Pattern::is_nullable));
    nullable.map(|(id, _)| id).collect()
}
