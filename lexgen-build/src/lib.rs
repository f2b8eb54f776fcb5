//! Generates a lexer from a RON spec, in a build script.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), lexgen_build::Error> {
//!     lexgen_build::compile("tokens.ron")
//! }
//! ```
//!
//! The crate then depends on `lexgen-rt`, and includes the module:
//!
//! ```text
//! mod lexer { include!(concat!(env!("OUT_DIR"), "/tokens.rs")); }
//! ```
//!
//! [`Config`] has the settings. It also loads a spec into memory, as a [`Spec`], for rules that are
//! known only at run time.

#![forbid(unsafe_code)]

// Layers, lowest first: a module imports only from the paragraphs above its own.
//
// Cargo compiles this crate for every user, unoptimised, before their own first line. So it passes
// `&dyn Fn` where a generic closure would be usual, and keeps to few kinds of collection: each
// further instance of generic code adds to their build time.

// Messages with their places in the spec, and small tools.
mod diagnostic;
mod identifier;
mod index;
mod stack;

// What the public calls fail with.
mod error;

// Files to a syntax tree.
mod read;

// The syntax tree to checked rules for lexgen-core.
mod check;

// Checked rules and their automaton to a module, and to warnings.
mod emit;
mod warn;

// The module to its file; the stages above, run in order.
mod output;
mod spec;

// The settings and the public calls.
mod config;

// Off the main path: the command and the importers.
#[cfg(feature = "import")]
mod tools;

use std::path::Path;

pub use config::Config;
pub use diagnostic::{Diagnostic, Lint, Location, Severity};
pub use error::Error;
pub use lexgen_core::{Construction, Layout, Limit, Limits};
pub use spec::Spec;
#[cfg(feature = "import")]
#[doc(hidden)]
pub use tools::import::{LogosOptions, LogosVersion, import_lex, import_logos};

/// Writes the lexer for the spec at `path` to `OUT_DIR`: `tokens.ron` gives `tokens.rs`.
///
/// # Errors
///
/// With all the errors of the spec, or if a file cannot be read or written.
pub fn compile(path: impl AsRef<Path>) -> Result<(), Error> {
    Config::new().compile(path)
}
