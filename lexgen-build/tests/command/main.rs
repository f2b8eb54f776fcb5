//! Tests of the `lexgen` binary, run as a user would run it.

mod check;
mod encodings;
mod explain;
mod flex;
mod generate;
mod graph;
mod harness;
mod import;
mod logos;
mod manual;
mod shorthand;
mod streams;
mod tokens;
mod trace;
mod usage;
