//! Tests of the `lexgen` binary, run as a user would run it.

mod check;
mod explain;
mod flex;
mod graph;
mod harness;
mod import;
mod manual;
mod streams;
mod tokens;
mod trace;
mod usage;
