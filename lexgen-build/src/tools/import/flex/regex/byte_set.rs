//! Sets of bytes: flex knows no other characters.

use std::ops::{BitAnd, BitOr, Not, RangeInclusive};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ByteSet([u128; 2]);

impl ByteSet {
    pub(crate) const EMPTY: Self = Self([0; 2]);
    pub(crate) const ALL: Self = Self([u128::MAX; 2]);

    pub(crate) fn of(byte: u8) -> Self {
        let mut set = Self::EMPTY;
        set.0[usize::from(byte / 128)] = 1 << (byte % 128);
        set
    }

    pub(crate) fn contains(self, byte: u8) -> bool {
        self.meets(Self::of(byte))
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        self & other != Self::EMPTY
    }

    pub(crate) fn len(self) -> u32 {
        self.0[0].count_ones() + self.0[1].count_ones()
    }

    pub(crate) fn bytes(self) -> impl Iterator<Item = u8> {
        (0..=u8::MAX).filter(move |&byte| self.contains(byte))
    }

    /// The set's byte, if it has just one.
    pub(crate) fn only(self) -> Option<u8> {
        self.bytes().next().filter(|_| self.len() == 1)
    }

    /// The set with both cases of each of its letters.
    pub(crate) fn folded(self) -> Self {
        let letters = self.bytes().filter(u8::is_ascii_alphabetic);
        self | letters.map(|letter| letter ^ 0x20).collect()
    }

    /// Of a set that is [`folded`](Self::folded), what is left to write where case is ignored.
    pub(crate) fn without_capitals(self) -> Self {
        self & !(b'A'..=b'Z').collect::<Self>()
    }

    pub(crate) fn ranges(self) -> Vec<RangeInclusive<u8>> {
        let mut ranges: Vec<RangeInclusive<u8>> = Vec::new();
        for byte in self.bytes() {
            match ranges.last_mut() {
                Some(last) if *last.end() + 1 == byte => *last = *last.start()..=byte,
                _ => ranges.push(byte..=byte),
            }
        }
        ranges
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        bytes.into_iter().map(Self::of).fold(Self::EMPTY, Self::bitor)
    }
}

impl BitOr for ByteSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }
}

impl BitAnd for ByteSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self([self.0[0] & other.0[0], self.0[1] & other.0[1]])
    }
}

impl Not for ByteSet {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0.map(u128::not))
    }
}
