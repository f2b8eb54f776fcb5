//! Sets of code points or bytes, as sorted ranges.

use crate::support::order;

/// Inclusive ranges that are sorted and neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Ranges(Vec<(u32, u32)>);

impl Ranges {
    pub(crate) fn new(mut ranges: Vec<(u32, u32)>) -> Self {
        ranges.retain(|range| range.0 <= range.1);
        if !ranges.is_sorted() {
            order::sort(&mut ranges, |range| range.0 as usize);
        }
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(ranges)
    }

    pub(crate) fn span(first: u32, last: u32) -> Self {
        Self(vec![(first, last)])
    }

    /// Every Unicode scalar value.
    pub(crate) fn scalars() -> Self {
        Self(vec![(0, 0xD7FF), (0xE000, char::MAX as u32)])
    }

    pub(crate) fn as_slice(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn is_ascii(&self) -> bool {
        self.0.last().is_none_or(|range| range.1 < 0x80)
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        Self::new([self.as_slice(), other.as_slice()].concat())
    }

    pub(crate) fn intersection(&self, other: &Self) -> Self {
        let (mut left, mut right) = (self.as_slice(), other.as_slice());
        let mut common = Vec::new();
        while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) {
            if a.0 <= b.1 && b.0 <= a.1 {
                common.push((a.0.max(b.0), a.1.min(b.1)));
            }
            if a.1 < b.1 { left = left_rest } else { right = right_rest }
        }
        Self(common)
    }

    pub(crate) fn without(&self, other: &Self) -> Self {
        let mut gaps = Vec::new();
        let mut next = 0;
        for &(first, last) in other.as_slice() {
            if next < first {
                gaps.push((next, first - 1));
            }
            next = last + 1;
        }
        gaps.push((next, u32::MAX));
        self.intersection(&Self(gaps))
    }
}
