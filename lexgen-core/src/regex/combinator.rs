//! The body of a definition.

use crate::ids::SourceId;

/// A pattern whose regexes are not yet parsed, since they take the flags of the place where their
/// definition is used. For lexgen-build.
#[doc(hidden)]
#[derive(Debug)]
pub enum Combinator {
    Regex(String, SourceId),
    Literal(String),
    Byte(u8),
    Seq(Vec<Combinator>),
    Or(Vec<Combinator>),
    And(Vec<Combinator>),
    Not(Box<Combinator>),
    UpTo(Box<Combinator>),
}

impl Combinator {
    /// The text of each of its regexes.
    pub(super) fn regexes(&self) -> Vec<&str> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(next) = pending.pop() {
            match next {
                Self::Regex(regex, _) => found.push(regex.as_str()),
                Self::Literal(_) | Self::Byte(_) => {}
                Self::Seq(parts) | Self::Or(parts) | Self::And(parts) => pending.extend(parts),
                Self::Not(part) | Self::UpTo(part) => pending.push(part),
            }
        }
        found
    }
}
