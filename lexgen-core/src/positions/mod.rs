//! McNaughton and Yamada's construction: a DFA straight from the syntax tree.

mod states;
mod tree;

pub(crate) use self::tree::{Node, Operator, Tree};
