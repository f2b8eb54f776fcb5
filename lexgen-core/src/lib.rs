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
//! | Three constructions | [`Nfa`], [`Positions`], [`Derivatives`]; in one call, [`Construction`] |
//! | The DFA | [`Dfa`], [`DfaBuilder`] |
//! | Tables | [`Tables`], [`Layout`], [`ByteClasses`] |
//! | The named groups of a lexeme | [`Captures`], [`Group`] |
//! | Beside the pipeline | [`Simulator`], [`Language`], [`analysis`], [`view`] |

#![forbid(unsafe_code)]

// Cargo builds this crate unoptimised, as part of a build script. So the hot loops use `while`,
// slice patterns, `as_slice()`, `.0` and `#[inline(always)]` where iterators, `Vec` indexing and
// derived comparisons would each be a call. Time a debug build before tidying one of them.

// Layers, lowest first: a module imports only from the paragraphs above its own.

// Typed indices.
mod ids;

// What can go wrong.
mod error;

// Bounds on each pass, and small tools that the passes share.
mod limits;
mod support;

// Bytes, characters and sets of them.
mod alphabet;

// Bare deterministic automata, which know nothing of patterns.
mod automaton;

// The syntax tree.
mod pattern;

// What users give, and what a construction is given.
mod pattern_set;
mod regex;
mod rules;

// Thompson's construction, which also makes the automata of every construction's leaves.
mod nfa;

// The rules, checked and split; and the other two constructions.
mod arms;
mod derivatives;
mod positions;

// What is made of checked rules: tables for groups, a lexer's DFA, or a lexer that needs none.
mod captures;
mod dfa;
mod simulate;

// The constructions' public types, and what reads a DFA.
mod algebra;
pub mod analysis;
mod construct;
mod tables;

// Pictures and counts of every stage.
pub mod view;

pub use algebra::Language;
pub use alphabet::Input;
pub use arms::Arms;
pub use captures::Captures;
pub use construct::{Construction, Derivatives, Nfa, Positions, SyntaxNode, Working};
pub use dfa::{Dfa, DfaBuilder};
pub use error::{Error, ErrorKind, Limit, Misplacement, Place};
pub use ids::{ArmId, ModeId, NfaStateId, PositionId, RuleId, SourceId, StateId, TermId};
pub use limits::Limits;
pub use pattern::{Anchor, Group, Pattern};
pub use regex::Parser;
#[doc(hidden)]
pub use regex::{Combinator, Pitfall};
pub use rules::{Bom, ModeChange, ModeKind, Modes, Outcome, Recovery, Rule, RuleSet};
pub use simulate::{Match, Matches, Simulator};
#[doc(hidden)]
pub use support::stack::on_new_stack;
pub use tables::{ByteClasses, Layout, Moves, Tables};
