//! What input is made of: bytes or characters, and sets of them.

mod class;
mod notation;
mod ranges;

pub(crate) use self::class::{Class, Unit};
pub(crate) use self::ranges::Ranges;

/// What a lexer reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Input {
    /// UTF-8 text: no match splits a character.
    #[default]
    Text,
    /// Any bytes.
    Bytes,
}
