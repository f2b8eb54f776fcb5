//! A text that comes in chunks, and the part of it that is needed in one piece.

use core::{fmt, ops::Range};

use super::edit::EditError;
use crate::{
    item::Input,
    window::{Edge, Text},
};

/// A text that is not in one piece, such as a rope or a gap buffer, for a
/// [`Document`](super::Document) to read the parts that it needs.
///
/// ```
/// use lexgen_rt::Chunks;
///
/// /// The text on both sides of a gap.
/// fn halves<'t>(front: &'t str, back: &'t str) -> Chunks<impl FnMut(usize) -> (&'t str, usize)> {
///     Chunks::new(front.len() + back.len(), move |offset| {
///         if offset < front.len() { (front, 0) } else { (back, front.len()) }
///     })
/// }
/// ```
#[derive(Clone, Copy)]
pub struct Chunks<F: ?Sized> {
    pub(super) len: usize,
    chunk_at: F,
}

/// [`Chunks`] of any kind, so that relexing is compiled once.
pub(super) type AnyChunks<'a, 't, I> = Chunks<dyn FnMut(usize) -> (&'t I, usize) + 'a>;

impl<F> Chunks<F> {
    /// A text of `len` bytes. Given the offset of one of them, `chunk_at` returns a chunk that holds
    /// that byte, and the offset at which the chunk starts.
    ///
    /// The offset is always less than `len`, but may be inside a character. Chunks may have any
    /// size, and are asked for in any order.
    pub fn new<'t, I: Input + ?Sized>(len: usize, chunk_at: F) -> Self
    where
        F: FnMut(usize) -> (&'t I, usize),
    {
        Self { len, chunk_at }
    }
}

impl<'t, I: Input + ?Sized> AnyChunks<'_, 't, I> {
    fn at(&mut self, offset: usize) -> Result<(&'t I, usize), EditError> {
        let (chunk, start) = (self.chunk_at)(offset);
        let end = start.checked_add(chunk.raw().len());
        match end.is_some_and(|end| (start..end).contains(&offset) && end <= self.len) {
            true => Ok((chunk, start)),
            false => Err(EditError::Chunk { offset }),
        }
    }

    /// Whether a character starts at `offset`, or the text ends there.
    pub(super) fn is_boundary(&mut self, offset: usize) -> Result<bool, EditError> {
        // The end is looked at too, so a made-up length is refused before it costs any memory.
        let Some(last) = self.len.checked_sub(1) else { return Ok(true) };
        let (chunk, start) = self.at(offset.min(last))?;
        Ok(I::ENCODING.is_boundary(chunk.raw(), offset - start))
    }
}

impl<F: ?Sized> fmt::Debug for Chunks<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Chunks").field("len", &self.len).finish_non_exhaustive()
    }
}

/// A part of the text in one piece: a chunk where one is enough, and otherwise a copy.
pub(super) struct View<'t, I: Input + ?Sized> {
    chunk: Option<&'t I>,
    copy: I::Owned,
    base: usize,
    text_len: usize,
}

impl<'t, I: Input + ?Sized> View<'t, I> {
    pub(super) fn new(text_len: usize) -> Self {
        Self { chunk: None, copy: I::Owned::default(), base: 0, text_len }
    }

    #[inline]
    pub(super) fn text(&self) -> Text<'_, I> {
        let edge = if self.end() == self.text_len { Edge::End } else { Edge::More };
        Text { text: self.held(), base: self.base, edge }
    }

    #[inline]
    pub(super) fn end(&self) -> usize {
        self.base + self.held().raw().len()
    }

    #[inline]
    fn held(&self) -> &I {
        self.chunk.unwrap_or(&self.copy)
    }

    /// Takes in `span`, as far as the text goes, and may let go of what lies before it.
    pub(super) fn hold(
        &mut self,
        chunks: &mut AnyChunks<'_, 't, I>,
        span: Range<usize>,
    ) -> Result<(), EditError> {
        let Some(last) = self.text_len.checked_sub(1) else { return Ok(()) };
        let (start, end) = (span.start.min(last), span.end.min(self.text_len));
        if !(self.base..self.end()).contains(&start) {
            let (chunk, base) = chunks.at(start)?;
            (self.chunk, self.base) = (Some(chunk), base);
        }
        if self.end() < end {
            self.copy_from(start);
        }
        while self.end() < end {
            let offset = self.end();
            let (chunk, base) = chunks.at(offset)?;
            let rest = &chunk.raw()[offset - base..];
            // A chunk may be huge, so only the characters that are wanted are copied.
            let wanted = I::ENCODING.floor(rest, rest.len().min(end - offset + 3));
            if I::append(&mut self.copy, &rest[..wanted]) == 0 {
                return Err(EditError::Chunk { offset });
            }
        }
        Ok(())
    }

    /// Turns into a copy that starts with the character at `start`.
    fn copy_from(&mut self, start: usize) {
        let passed = I::ENCODING.floor(self.held().raw(), start - self.base);
        self.base += passed;
        match self.chunk.take() {
            Some(chunk) => {
                self.copy = I::Owned::default();
                I::append(&mut self.copy, &chunk.raw()[passed..]);
            }
            None => I::remove_front(&mut self.copy, passed),
        }
    }
}
