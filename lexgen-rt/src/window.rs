//! The part of the input that is in memory.

use core::ops::Range;

use crate::{
    item::{Fault, Input},
    tables::StartKind,
};

/// The part of the input that is in memory. All offsets count from the start of the input.
#[derive(Clone, Copy)]
pub(crate) struct Window<'a> {
    /// In text, whole and valid characters.
    pub(crate) bytes: &'a [u8],
    /// The offset of the first byte.
    pub(crate) base: usize,
    pub(crate) edge: Edge,
}

/// A [`Window`] whose text is still a `str` or a `[u8]`, so that lexemes can borrow from it.
pub(crate) struct Text<'s, I: ?Sized> {
    pub(crate) text: &'s I,
    pub(crate) base: usize,
    pub(crate) edge: Edge,
}

impl<I: ?Sized> Copy for Text<'_, I> {}

impl<I: ?Sized> Clone for Text<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'s, I: Input + ?Sized> Text<'s, I> {
    #[inline(always)]
    pub(crate) fn part(&self, span: &Range<usize>) -> &'s I {
        self.text.part(span.start.wrapping_sub(self.base)..span.end.wrapping_sub(self.base))
    }

    #[inline(always)]
    pub(crate) fn window(&self) -> Window<'s> {
        Window { bytes: self.text.raw(), base: self.base, edge: self.edge }
    }
}

/// What lies just past a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Edge {
    /// Input that has not come yet.
    More,
    End,
    /// Bytes that are not UTF-8. No match crosses them.
    Invalid(Invalid),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Invalid {
    Sequence { len: u8 },
    Utf16Mark { little_endian: bool },
}

impl Invalid {
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Sequence { len } => len.into(),
            Self::Utf16Mark { .. } => 2,
        }
    }

    pub(crate) fn fault(self) -> Fault {
        match self {
            Self::Sequence { .. } => Fault::InvalidUtf8,
            Self::Utf16Mark { little_endian } => Fault::Utf16 { little_endian },
        }
    }
}

/// The answer depends on input that has not come yet.
#[derive(Debug)]
pub(crate) struct NeedMoreInput;

impl<'a> Window<'a> {
    #[inline]
    pub(crate) fn end(&self) -> usize {
        self.base + self.bytes.len()
    }

    #[inline]
    pub(crate) fn from(&self, offset: usize) -> &'a [u8] {
        &self.bytes[offset - self.base..]
    }

    #[inline]
    pub(crate) fn between(&self, start: usize, end: usize) -> &'a [u8] {
        &self.bytes[start - self.base..end - self.base]
    }

    /// The byte at `offset`, or `None` if the window ends there for good.
    #[inline]
    pub(crate) fn byte(&self, offset: usize) -> Result<Option<u8>, NeedMoreInput> {
        match self.bytes.get(offset - self.base) {
            None if self.edge == Edge::More => Err(NeedMoreInput),
            byte => Ok(byte.copied()),
        }
    }

    /// What stands before `offset`, given the offset at which the input proper starts.
    #[inline]
    pub(crate) fn after(&self, offset: usize, origin: usize) -> StartKind {
        match (offset - self.base).checked_sub(1) {
            Some(previous) if offset != origin => StartKind::after(self.bytes[previous]),
            _ => StartKind::Input,
        }
    }
}
