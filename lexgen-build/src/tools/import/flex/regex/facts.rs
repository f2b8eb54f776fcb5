//! What is known of a pattern's strings, worked out as its tree is built.

use super::{ByteSet, Count};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Facts {
    /// The bytes that are a match by themselves.
    pub(crate) singles: ByteSet,
    /// The bytes that a match can start with.
    pub(crate) first: ByteSet,
    /// The bytes that a match can hold.
    pub(crate) bytes: ByteSet,
    /// The height of the tree, definitions included.
    pub(crate) depth: usize,
    /// The least and greatest length of a match, saturating. With no match, `shortest > longest`.
    shortest: u64,
    longest: u64,
}

impl Facts {
    pub(super) const EMPTY_STRING: Self = Self {
        singles: ByteSet::EMPTY,
        first: ByteSet::EMPTY,
        bytes: ByteSet::EMPTY,
        depth: 0,
        shortest: 0,
        longest: 0,
    };
    pub(super) const NOTHING: Self = Self { shortest: u64::MAX, ..Self::EMPTY_STRING };

    pub(crate) fn matches_nothing(self) -> bool {
        self.shortest > self.longest
    }

    pub(crate) fn matches_empty(self) -> bool {
        self.shortest == 0
    }

    /// Whether some match is not empty.
    pub(crate) fn matches_text(self) -> bool {
        self.longest > 0
    }

    /// The length of every match, if they all have the same.
    pub(crate) fn length(self) -> Option<u64> {
        (self.shortest == self.longest).then_some(self.shortest)
    }

    pub(super) fn set(set: ByteSet) -> Self {
        if set == ByteSet::EMPTY {
            return Self::NOTHING;
        }
        Self { singles: set, first: set, bytes: set, depth: 0, shortest: 1, longest: 1 }
    }

    pub(super) fn then(self, next: Self) -> Self {
        let depth = self.depth.max(next.depth);
        if self.matches_nothing() || next.matches_nothing() {
            return Self { depth, ..Self::NOTHING };
        }
        let past = |part: Self, set| if part.matches_empty() { set } else { ByteSet::EMPTY };
        Self {
            singles: past(self, next.singles) | past(next, self.singles),
            first: self.first | past(self, next.first),
            bytes: self.bytes | next.bytes,
            depth,
            shortest: self.shortest.saturating_add(next.shortest),
            longest: self.longest.saturating_add(next.longest),
        }
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self {
            singles: self.singles | other.singles,
            first: self.first | other.first,
            bytes: self.bytes | other.bytes,
            depth: self.depth.max(other.depth),
            shortest: self.shortest.min(other.shortest),
            longest: self.longest.max(other.longest),
        }
    }

    pub(super) fn repeated(self, count: Count) -> Self {
        if count.max == Some(0) {
            return Self { depth: self.depth, ..Self::EMPTY_STRING };
        }
        let one_may_do = count.min <= 1 || self.matches_empty();
        Self {
            singles: if one_may_do { self.singles } else { ByteSet::EMPTY },
            shortest: self.shortest.saturating_mul(count.min.into()),
            longest: self.longest.saturating_mul(count.max.map_or(u64::MAX, u64::from)),
            ..self
        }
    }

    pub(super) fn nested(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }
}
