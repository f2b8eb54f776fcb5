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

// What users give.
mod pattern;
mod regex;
mod rules;

// The rules, checked and split.
mod arms;

// The three constructions, and what they share.
mod construct;
mod derivatives;
mod nfa;
mod positions;

// The DFA, on the bare automata that every pass works with.
mod automaton;
mod dfa;

// What lexgen-rt runs.
mod tables;

// Beside the pipeline.
mod algebra;
pub mod analysis;
pub mod view;

// What all stages use.
mod error;
mod ids;
mod limits;
mod support;

pub use algebra::Language;
pub use arms::Arms;
pub use construct::{Construction, Working};
pub use derivatives::Derivatives;
pub use dfa::{Dfa, DfaBuilder};
pub use error::{Error, ErrorKind, Misplacement, Place};
pub use ids::{ArmId, ModeId, NfaStateId, PositionId, RuleId, SourceId, StateId, TermId};
pub use limits::{Limit, Limits};
pub use nfa::{Match, Matches, Nfa, Simulator};
pub use pattern::{Anchor, Pattern};
pub use positions::{Positions, SyntaxNode};
pub use regex::Parser;
pub use rules::{Bom, Input, ModeChange, ModeKind, Modes, Outcome, Recovery, Rule, RuleSet};
#[doc(hidden)]
pub use tables::Array;
pub use tables::{ByteClasses, Layout, Moves, Tables};
