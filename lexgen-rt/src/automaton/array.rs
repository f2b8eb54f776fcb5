//! One array of an image, read in place: a copy would slow the first lexing in a process.

use alloc::vec::Vec;

#[derive(Clone, Copy)]
pub(super) enum Array<'a> {
    Narrow(&'a [u8]),
    Medium(&'a [[u8; 2]]),
    Wide(&'a [[u8; 4]]),
}

impl<'a> Array<'a> {
    /// Takes an array off the front of `bytes`.
    pub(super) fn take(bytes: &mut &'a [u8]) -> Option<Self> {
        let (&[width, count @ ..], rest) = bytes.split_first_chunk::<5>()?;
        let len = (u32::from_le_bytes(count) as usize).checked_mul(width.into())?;
        let (body, rest) = rest.split_at_checked(len)?;
        *bytes = rest;
        match width {
            1 => Some(Self::Narrow(body)),
            2 => Some(Self::Medium(body.as_chunks().0)),
            4 => Some(Self::Wide(body.as_chunks().0)),
            _ => None,
        }
    }

    pub(super) fn len(self) -> usize {
        match self {
            Self::Narrow(elements) => elements.len(),
            Self::Medium(elements) => elements.len(),
            Self::Wide(elements) => elements.len(),
        }
    }

    #[inline]
    pub(super) fn at(self, index: usize) -> u32 {
        match self {
            Self::Narrow(elements) => elements[index].into(),
            Self::Medium(elements) => u16::from_le_bytes(elements[index]).into(),
            Self::Wide(elements) => u32::from_le_bytes(elements[index]),
        }
    }

    /// As `at`, for the small arrays: their many readers would each get three copies of that.
    #[inline(never)]
    fn field(self, index: usize) -> u32 {
        self.at(index)
    }

    pub(super) fn iter(self) -> impl Iterator<Item = u32> {
        (0..self.len()).map(move |index| self.field(index))
    }

    pub(super) fn all_below(self, limit: usize) -> bool {
        (0..self.len()).map(|index| self.at(index)).max().is_none_or(|most| (most as usize) < limit)
    }

    /// Converts the elements in records of `N`.
    pub(super) fn records<const N: usize, T>(
        self,
        mut convert: impl FnMut([u32; N]) -> Option<T>,
    ) -> Option<Vec<T>> {
        let mut records = Vec::with_capacity(self.len() / N);
        for first in (0..self.len() / N).map(|record| record * N) {
            records.push(convert(core::array::from_fn(|field| self.field(first + field)))?);
        }
        self.len().is_multiple_of(N).then_some(records)
    }
}
