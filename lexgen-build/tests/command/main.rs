//! Tests of the `lexgen` binary, run as a user would run it.

mod flex;
mod harness;
mod import;
mod manual;
mod tokens;
mod trace;
