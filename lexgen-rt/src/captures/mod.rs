//! Finds the named groups of a lexeme.

/// What generated modules and the command call.
pub(crate) mod private {}
