//! The automata and passes of the lexgen lexer generator, for a pipeline of your own.
//!
//! Each stage is a value that you can inspect and hand to the next:
//!
//! ```
//! use lexgen_core::{Arms, Construction, Layout, Limits, Pattern, Rule, RuleSet, Tables};
//!
//! let rules = RuleSet::from_iter([
//!     Rule::token("Name", Pattern::regex("[a-z]+")?),
//!     Rule::skip(Pattern::literal(" ")),
//! ]);
//! let arms = Arms::new(&rules, &Limits::default())?;
//! let dfa = Construction::Derivatives.build(&arms)?.minimize();
//! assert_eq!(dfa.states().len(), 3);
//! // `lexgen_rt::Scanner::from_bytes` runs this.
//! let image = Tables::new(&dfa, Layout::FourArray)?.to_bytes();
//! # Ok::<(), lexgen_core::Error>(())
//! ```
//!
//! | Stage | Types |
//! |---|---|
//! | Patterns | [`Pattern`], [`Parser`] |
//! | Rules | [`Rule`], [`RuleSet`], and once checked, [`Arms`] |
//! | Three routes to a DFA | [`Nfa`], [`Positions`], [`Derivatives`]; or in one call, [`Construction`] |
//! | The DFA | [`Dfa`], [`DfaBuilder`] |
//! | Tables | [`Tables`], [`Layout`], [`ByteClasses`] |
//! | Beside the pipeline | [`Simulator`], [`Language`], [`analysis`], [`view`] |

#![forbid(unsafe_code)]

mod algebra;
pub mod analysis;
mod arms;
mod automaton;
mod construct;
mod derivatives;
mod dfa;
mod error;
mod ids;
mod limits;
mod nfa;
mod pattern;
mod pipeline;
mod positions;
mod regex;
mod rules;
mod support;
mod tables;
pub mod view;

pub use algebra::Language;
pub use arms::Arms;
pub use construct::Working;
pub use derivatives::Derivatives;
pub use dfa::{Dfa, DfaBuilder};
pub use error::{Error, ErrorKind, Misplacement, Place};
pub use ids::{ArmId, ModeId, NfaStateId, PositionId, RuleId, SourceId, StateId, TermId};
pub use limits::{Limit, Limits};
pub use nfa::{Match, Matches, Nfa, Simulator};
pub use pattern::{Anchor, Pattern};
pub use pipeline::Construction;
pub use positions::{Node, Positions};
pub use regex::Parser;
pub use rules::{Input, ModeChange, ModeKind, Modes, Outcome, Recovery, Rule, RuleSet};
pub use tables::{Array, ByteClasses, Layout, Moves, Tables};
