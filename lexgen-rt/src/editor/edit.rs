//! One edit, and which items it changed.

use core::{fmt, ops::Range};

use super::run::DocumentItem;
use crate::item::LexError;

/// The items that an edit changed. Those before are as they were, and those after have only moved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChangedItems {
    /// The indices that the items which are gone had.
    pub removed: Range<usize>,
    /// The indices of the items that took their place.
    pub inserted: Range<usize>,
}

/// Why a [`Document`](super::Document) refused an edit, or a text in chunks.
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
    /// The new text does not have the inserted text at the edit's place, or that place is inside a
    /// character.
    Insertion,
    /// A chunk does not hold the byte that it was asked for, runs past the end of the text, or
    /// disagrees with the one before it about where a character starts.
    #[non_exhaustive]
    Chunk {
        /// The offset of that byte.
        offset: usize,
    },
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
            Self::Chunk { offset } => write!(
                f,
                "the chunk given for byte {offset} does not hold that byte, or does not fit the text"
            ),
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
    /// The edit that puts `inserted` bytes in the place of `old`, if it leads from one length to
    /// the other.
    pub(super) fn checked(
        old_len: usize,
        new_len: usize,
        old: Range<usize>,
        inserted: usize,
    ) -> Result<Self, EditError> {
        if old.start > old.end || old.end > old_len {
            return Err(EditError::OutOfRange { len: old_len });
        }
        let expected = (old_len - old.len()).saturating_add(inserted);
        if new_len != expected {
            return Err(EditError::Length { expected, found: new_len });
        }
        Ok(Self { new: old.start..old.start.saturating_add(inserted), old })
    }

    /// Where an offset of the new text was in the old, if the bytes on both sides of it are old
    /// ones. The byte before a lexeme counts too, since it decides `^`.
    #[inline]
    pub(super) fn unaffected(&self, offset: usize) -> Option<usize> {
        match offset {
            _ if offset < self.new.start => Some(offset),
            _ if offset > self.new.end => self.old_offset(offset),
            _ => None,
        }
    }

    /// Where an offset of the new text was in the old, if it lies past the edit.
    fn old_offset(&self, offset: usize) -> Option<usize> {
        Some(offset.checked_sub(self.new.end)? + self.old.end)
    }

    /// Whether the two are one item, before the edit.
    pub(super) fn leaves<K: Eq>(&self, old: &DocumentItem<K>, new: &DocumentItem<K>) -> bool {
        old == new && span(new).end <= self.new.start
    }

    /// Whether the two are one item, after the edit.
    pub(super) fn moves<K: Copy + Eq>(&self, old: &DocumentItem<K>, new: &DocumentItem<K>) -> bool {
        self.as_it_was(new).as_ref() == Some(old)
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
