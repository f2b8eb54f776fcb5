//! Patterns: the syntax tree that every construction starts from.

mod display;
mod facts;
mod group;
mod key;

use std::ops::RangeInclusive;
use std::sync::Arc;

use self::facts::Facts;
pub use self::group::Group;
pub(crate) use self::key::PatternKey;
use crate::alphabet::{Class, Input, Ranges, Unit};
use crate::automaton::Automaton;
use crate::error::{Error, Limit, Place};
use crate::limits::Limits;

/// A set of strings, as a tree that is cheap to clone and to share.
///
/// The constructors keep the shape they are given, so positions and state counts come out as
/// they do on paper. `Display` writes regex syntax, with `And(..)`, `Not(..)` and `UpTo(..)`
/// where that has none.
///
/// ```
/// use lexgen_core::Pattern;
///
/// let either = Pattern::or([Pattern::literal("a"), Pattern::literal("b")]);
/// let pattern = Pattern::seq([either.star(), Pattern::literal("abb")]);
/// assert_eq!(pattern.to_string(), "(a|b)*abb");
/// ```
#[derive(Clone)]
pub struct Pattern(Arc<Node>);

struct Node {
    kind: Kind,
    facts: Facts,
}

pub(crate) enum Kind {
    Class(Class),
    Anchor(Anchor, Option<Place>),
    Seq(Vec<Pattern>),
    Or(Vec<Pattern>),
    /// Of two parts or more.
    And(Vec<Pattern>),
    Not(Pattern),
    UpTo(Pattern),
    Repeat(Pattern, Count),
    /// A named group. It matches what its body does, and only the captures pass minds it.
    Group(Pattern, Arc<Group>),
    /// What a minimal automaton accepts. Only passes make these.
    Automaton(Arc<Automaton>),
}

/// How often a repeat runs. `max` is at least `min`, and never 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Count {
    pub(crate) min: u32,
    pub(crate) max: Option<u32>,
}

impl Count {
    /// The copies of its body that the repeat is written out with. Without a `max`, the last loops.
    pub(crate) fn copies(self) -> usize {
        self.max.unwrap_or(self.min).max(1) as usize
    }
}

/// A test of the text around a match, which adds no length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Anchor {
    /// `\A`: at the start of input.
    InputStart,
    /// `^`: at the start of input, or after `\n` or a lone `\r`.
    LineStart,
    /// `(?-R:^)`: at the start of input, or after `\n`.
    LfLineStart,
    /// `\z`: at the end of input.
    InputEnd,
    /// `$`: at the end of input, or before `\n`, `\r\n` or a lone `\r`.
    LineEnd,
    /// `(?-R:$)`: at the end of input, or before `\n`.
    LfLineEnd,
    /// `\b`: not before a Unicode word character.
    WordEnd,
    /// `(?-u:\b)`: not before an ASCII word character.
    AsciiWordEnd,
}

impl Pattern {
    /// The empty string.
    pub fn empty() -> Self {
        Self::new(Kind::Seq(Vec::new()))
    }

    /// No string at all.
    pub fn nothing() -> Self {
        Self::new(Kind::Or(Vec::new()))
    }

    /// Exactly this text.
    pub fn literal(text: &str) -> Self {
        Self::seq(text.chars().map(|c| Self::class(Unit::Char, Ranges::span(c.into(), c.into()))))
    }

    /// One character in any of the ranges.
    pub fn chars(ranges: impl IntoIterator<Item = RangeInclusive<char>>) -> Self {
        let ranges = ranges.into_iter().map(|r| (*r.start() as u32, *r.end() as u32));
        Self::class(Unit::Char, Ranges::new(ranges.collect()).intersection(&Ranges::scalars()))
    }

    /// One byte in any of the ranges.
    pub fn bytes(ranges: impl IntoIterator<Item = RangeInclusive<u8>>) -> Self {
        let ranges = ranges.into_iter().map(|r| (u32::from(*r.start()), u32::from(*r.end())));
        Self::class(Unit::Byte, Ranges::new(ranges.collect()))
    }

    /// Any one character of text, or any one byte.
    pub fn any(input: Input) -> Self {
        match input {
            Input::Text => Self::class(Unit::Char, Ranges::scalars()),
            Input::Bytes => Self::class(Unit::Byte, Ranges::span(0, 0xFF)),
        }
    }

    /// An anchor. It may stand only where nothing can come before it, or after it.
    pub fn anchor(anchor: Anchor) -> Self {
        Self::new(Kind::Anchor(anchor, None))
    }

    /// Each part in turn.
    pub fn seq(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::list(parts.into_iter().collect(), Kind::Seq)
    }

    /// What any part matches.
    pub fn or(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::list(parts.into_iter().collect(), Kind::Or)
    }

    /// What every part matches. With no parts, that is every string.
    pub fn and(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts: Vec<_> = parts.into_iter().collect();
        if parts.is_empty() { Self::nothing().complement() } else { Self::list(parts, Kind::And) }
    }

    /// `Not`: every string that this does not match; in text, valid UTF-8 only.
    #[must_use]
    pub fn complement(self) -> Self {
        Self::new(Kind::Not(self))
    }

    /// `UpTo`: anything, through the end of the first match of `end`.
    pub fn up_to(end: Self) -> Self {
        Self::new(Kind::UpTo(end))
    }

    /// From `min` to `max` times in a row, or without end if `max` is `None`.
    #[must_use]
    pub fn repeat(self, min: u32, max: Option<u32>) -> Self {
        match max {
            Some(max) if max < min => Self::nothing(),
            // The groups take no part, but they are still the pattern's.
            Some(0) if self.facts().has_groups => Self::seq([Self::nothing(), self]).optional(),
            Some(0) => Self::empty(),
            _ => Self::new(Kind::Repeat(self, Count { min, max })),
        }
    }

    /// Any number of times.
    #[must_use]
    pub fn star(self) -> Self {
        self.repeat(0, None)
    }

    /// Once or more.
    #[must_use]
    pub fn plus(self) -> Self {
        self.repeat(1, None)
    }

    /// Once or not at all.
    #[must_use]
    pub fn optional(self) -> Self {
        self.repeat(0, Some(1))
    }

    /// Whether it matches the empty string, wherever its anchors hold.
    pub fn is_nullable(&self) -> bool {
        self.0.facts.nullable
    }

    pub(crate) fn new(kind: Kind) -> Self {
        Self(Arc::new(Node { facts: Facts::of(&kind), kind }))
    }

    pub(crate) fn class(unit: Unit, ranges: Ranges) -> Self {
        if ranges.is_empty() {
            return Self::nothing();
        }
        Self::new(Kind::Class(Class::new(unit, ranges)))
    }

    pub(crate) fn automaton(automaton: Automaton) -> Self {
        Self::new(Kind::Automaton(Arc::new(automaton)))
    }

    fn list(mut parts: Vec<Self>, kind: fn(Vec<Self>) -> Kind) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Self::new(kind(parts)) }
    }

    #[inline(always)]
    pub(crate) fn kind(&self) -> &Kind {
        &self.0.kind
    }

    #[inline(always)]
    pub(crate) fn facts(&self) -> &Facts {
        &self.0.facts
    }

    pub(crate) fn is_empty_string(&self) -> bool {
        matches!(self.kind(), Kind::Seq(parts) if parts.is_empty())
    }

    /// Passes may walk a pattern once it has passed this check.
    pub(crate) fn check_size(&self, limits: &Limits) -> Result<(), Error> {
        limits.check(Limit::Nesting, self.facts().depth)?;
        limits.check(Limit::PatternSize, self.facts().size)
    }
}

impl Kind {
    pub(crate) fn children(&self) -> &[Pattern] {
        match self {
            Self::Seq(parts) | Self::Or(parts) | Self::And(parts) => parts,
            Self::Not(part) | Self::UpTo(part) | Self::Repeat(part, _) | Self::Group(part, _) => {
                std::slice::from_ref(part)
            }
            _ => &[],
        }
    }

    fn take_children(&mut self) -> Vec<Pattern> {
        match std::mem::replace(self, Self::Or(Vec::new())) {
            Self::Seq(parts) | Self::Or(parts) | Self::And(parts) => parts,
            Self::Not(part) | Self::UpTo(part) | Self::Repeat(part, _) | Self::Group(part, _) => {
                vec![part]
            }
            _ => Vec::new(),
        }
    }
}

impl Drop for Node {
    /// Frees the tree in a loop, since constructors put no limit on its depth.
    fn drop(&mut self) {
        let mut orphans = self.kind.take_children();
        while let Some(Pattern(child)) = orphans.pop() {
            if let Some(mut node) = Arc::into_inner(child) {
                orphans.append(&mut node.kind.take_children());
            }
        }
    }
}
