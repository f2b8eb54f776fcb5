//! One edit, and which items it changed.

use core::{fmt, ops::Range};

use super::DocumentItem;
use crate::item::{Input, LexError};

/// The items that an edit changed. Those before are as they were, and those after have only moved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChangedItems {
    /// The indices that the items which are gone had.
    pub removed: Range<usize>,
    /// The indices of the items that took their place.
    pub inserted: Range<usize>,
}

/// Why a [`Document`](super::Document) refused an edit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// The replaced bytes are not a part of the old text.
    #[non_exhaustive]
    OutOfRange {
        /// The old text's length.
        len: usize,
    },
    /// The new text is not as long as the edit would make it: perhaps an earlier edit was missed.
    #[non_exhaustive]
    Length {
        /// The length that the edit gives.
        expected: usize,
        /// The new text's length.
        found: usize,
    },
    /// The new text does not have the inserted text at the edit's place.
    Insertion,
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfRange { len } => {
                write!(f, "the replaced range is not a part of the old text's {len} bytes")
            }
            Self::Length { expected, found } => {
                write!(f, "the edit gives a text of {expected} bytes, but this one has {found}")
            }
            Self::Insertion => f.write_str("the new text does not have the inserted text there"),
        }
    }
}

impl core::error::Error for EditError {}

/// The edited bytes, in the old text and in the new.
pub(super) struct Edit {
    pub(super) old: Range<usize>,
    pub(super) new: Range<usize>,
}

impl Edit {
    pub(super) fn checked<I: Input + ?Sized>(
        old_len: usize,
        text: &I,
        old: Range<usize>,
        inserted: &I,
    ) -> Result<Self, EditError> {
        let (text, inserted) = (text.raw(), inserted.raw());
        if old.start > old.end || old.end > old_len {
            return Err(EditError::OutOfRange { len: old_len });
        }
        let expected = old_len - old.len() + inserted.len();
        if text.len() != expected {
            return Err(EditError::Length { expected, found: text.len() });
        }
        let new = old.start..old.start + inserted.len();
        if text[new.clone()] != *inserted || !I::ENCODING.is_boundary(text, new.start) {
            return Err(EditError::Insertion);
        }
        Ok(Self { old, new })
    }

    /// Where an offset of the new text was in the old, if it lies past the edit.
    pub(super) fn old_offset(&self, offset: usize) -> Option<usize> {
        Some(offset.checked_sub(self.new.end)? + self.old.end)
    }

    /// Trims what is the same at both ends of the relexed items, which start at index `first`.
    pub(super) fn change<K: Copy + Eq>(
        &self,
        first: usize,
        old: &[DocumentItem<K>],
        new: &[DocumentItem<K>],
    ) -> ChangedItems {
        let stayed = |&(old, new): &(&_, &_)| old == new && span(new).end <= self.new.start;
        let front = old.iter().zip(new).take_while(stayed).count();
        let moved = |&(old, new): &(&_, &_)| self.as_it_was(new).as_ref() == Some(old);
        let back = old[front..].iter().rev().zip(new[front..].iter().rev()).take_while(moved);
        let back = back.count();
        ChangedItems {
            removed: first + front..first + old.len() - back,
            inserted: first + front..first + new.len() - back,
        }
    }

    fn as_it_was<K: Copy>(&self, item: &DocumentItem<K>) -> Option<DocumentItem<K>> {
        let span = self.old_offset(span(item).start)?..self.old_offset(span(item).end)?;
        Some(match item {
            Ok((kind, _)) => Ok((*kind, span)),
            Err(error) => Err(LexError::new(error.fault().clone(), span)),
        })
    }
}

fn span<K>(item: &DocumentItem<K>) -> Range<usize> {
    item.as_ref().map_or_else(LexError::span, |(_, span)| span.clone())
}
