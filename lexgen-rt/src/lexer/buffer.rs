//! The part of a stream that is still needed.

use alloc::vec::Vec;

use crate::{
    item::{Input, LineCounter, Position},
    window::{Edge, Invalid, Text},
};

/// Bytes are checked as they come, so the text is always whole characters and a lexeme's text
/// needs no check of its own.
pub(super) struct Buffer<I: Input + ?Sized> {
    text: I::Owned,
    /// The offset of the text's first byte.
    base: usize,
    /// From `held_from` on: part of a character, or all that came since an invalid sequence.
    held: Vec<u8>,
    held_from: usize,
    /// The sequence at the front of the held bytes, if it is known to be invalid.
    invalid: Option<Invalid>,
    pub(super) ended: bool,
    pub(super) lines: Option<LineCounter>,
}

impl<I: Input + ?Sized> Buffer<I> {
    pub(super) fn new() -> Self {
        let (text, held) = (I::Owned::default(), Vec::new());
        Self { text, base: 0, held, held_from: 0, invalid: None, ended: false, lines: None }
    }

    #[inline]
    pub(super) fn text(&self) -> Text<'_, I> {
        let edge = match self.invalid {
            Some(invalid) => Edge::Invalid(invalid),
            None if self.ended => Edge::End,
            None => Edge::More,
        };
        Text { text: &self.text, base: self.base, edge }
    }

    /// The offset at which the text ends.
    pub(super) fn end(&self) -> usize {
        self.base + self.text.raw().len()
    }

    #[inline]
    pub(super) fn has_invalid(&self) -> bool {
        self.invalid.is_some()
    }

    pub(super) fn is_unfed(&self) -> bool {
        self.end() == 0 && self.held.is_empty() && !self.ended
    }

    pub(super) fn has_dropped_text(&self) -> bool {
        self.base > 0
    }

    #[inline(always)]
    pub(super) fn position(&mut self, offset: usize) -> Option<Position> {
        Some(self.lines.as_mut()?.position(self.text.raw(), offset - self.base))
    }

    /// Whether positions are wanted, and that of `offset` depends on a `\n` that may still come.
    #[inline]
    pub(super) fn line_is_open_at(&self, offset: usize) -> bool {
        self.lines.is_some()
            && offset == self.end()
            && self.text().edge == Edge::More
            && self.text.raw().ends_with(b"\r")
    }

    pub(super) fn feed(&mut self, chunk: &[u8]) {
        let taken = if self.held_from == self.held.len() { self.append(chunk) } else { 0 };
        if self.held_from * 2 >= self.held.len() {
            self.held.drain(..core::mem::take(&mut self.held_from));
        }
        self.held.extend_from_slice(&chunk[taken..]);
        self.admit_held();
    }

    pub(super) fn finish(&mut self) {
        self.ended = true;
        self.admit_held();
    }

    /// Once the engine is past an invalid sequence, a character of the same length stands in for
    /// it, and the bytes after it come in.
    pub(super) fn catch_up(&mut self, at: usize) {
        let is_past = at > self.end();
        if let Some(invalid) = self.invalid.take_if(|_| is_past) {
            self.append(["?", "¿", "\u{FFFD}"][invalid.len() - 1].as_bytes());
            self.held_from += invalid.len();
            self.admit_held();
        }
    }

    /// Drops the text before `offset`, but for the character that anchors look back at.
    pub(super) fn release(&mut self, offset: usize) {
        let bytes = self.text.raw();
        let len = I::ENCODING.floor(bytes, (offset - self.base).min(bytes.len()).saturating_sub(1));
        // Moving no more than is dropped keeps the total linear.
        if len > 0 && len * 2 >= bytes.len() {
            if let Some(lines) = &mut self.lines {
                lines.drop_front(bytes, len);
            }
            I::remove_front(&mut self.text, len);
            self.base += len;
        }
    }

    /// Moves the valid front of `bytes` into the text, and gives its length.
    fn append(&mut self, bytes: &[u8]) -> usize {
        I::append(&mut self.text, bytes)
    }

    fn admit_held(&mut self) {
        if self.invalid.is_some() {
            return;
        }
        self.held_from += I::append(&mut self.text, &self.held[self.held_from..]);
        let held = &self.held[self.held_from..];
        let at_start = self.end() == 0;
        self.invalid = match held {
            [] => None,
            [0xFF, 0xFE, ..] if at_start => Some(Invalid::Utf16Mark { little_endian: true }),
            [0xFE, 0xFF, ..] if at_start => Some(Invalid::Utf16Mark { little_endian: false }),
            [0xFE | 0xFF] if at_start && !self.ended => None,
            _ => (core::str::from_utf8(held).err().and_then(|error| error.error_len()))
                .or(self.ended.then_some(held.len()))
                .map(|len| Invalid::Sequence { len: len as u8 }),
        };
    }
}
