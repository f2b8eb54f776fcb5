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

// The stages, in order.
mod read;

mod check;

mod warn;

mod emit;

mod output;

// What runs them, and what they share.
mod config;
mod diagnostic;
mod error;
mod index;
mod spec;
mod stack;

#[cfg(feature = "import")]
mod import;

use std::path::Path;

pub use config::Config;
pub use diagnostic::{Diagnostic, Lint, Location, Severity};
pub use error::Error;
#[cfg(feature = "import")]
#[doc(hidden)]
pub use import::import_lex;
pub use lexgen_core::{Construction, Layout, Limit, Limits};
pub use spec::Spec;

/// Writes the lexer for the spec at `path` to `OUT_DIR`: `tokens.ron` gives `tokens.rs`.
///
/// # Errors
///
/// With all the errors of the spec, or if a file cannot be read or written.
pub fn compile(path: impl AsRef<Path>) -> Result<(), Error> {
    Config::new().compile(path)
}
