//! The automata and passes of the lexgen lexer generator.

#![forbid(unsafe_code)]
#![allow(dead_code)]

pub mod analysis;
mod arms;
mod automaton;
mod construct;
mod dfa;
mod error;
mod ids;
mod limits;
mod nfa;
mod pattern;
mod pipeline;
mod regex;
mod rules;
mod support;
mod tables;

pub use arms::Arms;
pub use dfa::Dfa;
pub use error::{Error, ErrorKind, Misplacement, Place};
pub use ids::{ArmId, ModeId, NfaStateId, PositionId, RuleId, SourceId, StateId};
pub use limits::{Limit, Limits};
pub use pattern::{Anchor, Pattern};
pub use pipeline::Construction;
pub use regex::Parser;
pub use rules::{Input, ModeChange, ModeKind, Modes, Outcome, Recovery, Rule, RuleSet};
pub use tables::{Array, ByteClasses, Layout, Moves, Tables};
