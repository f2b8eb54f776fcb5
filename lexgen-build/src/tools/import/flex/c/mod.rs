//! As much of C as it takes to read a scanner's actions. Nothing here knows of lex.

pub(super) mod declarations;
mod directives;
pub(super) mod expand;
pub(super) mod macros;
pub(super) mod syntax;
pub(super) mod tokens;
