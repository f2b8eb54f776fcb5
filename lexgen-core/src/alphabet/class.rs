//! The leaves of a pattern: one byte or one character out of a set.

use super::ranges::Ranges;

/// What the numbers in a [`Class`] stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unit {
    Byte,
    /// A scalar value, matched as UTF-8.
    Char,
}

/// A set of bytes or characters, never empty. One within ASCII always counts as bytes.
#[derive(Debug)]
pub(crate) struct Class {
    pub(crate) unit: Unit,
    pub(crate) ranges: Ranges,
}

impl Class {
    pub(crate) fn new(unit: Unit, ranges: Ranges) -> Self {
        let unit = if ranges.is_ascii() { Unit::Byte } else { unit };
        Self { unit, ranges }
    }
}
