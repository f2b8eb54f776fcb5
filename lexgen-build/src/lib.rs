//! Generates a lexer from a RON spec, in a build script.
