//! The text of a spec, and places in it.

use std::fmt;
use std::ops::Range;

use super::text::printable;

/// A range of bytes in a [`Source`].
pub(crate) type Span = Range<usize>;

/// A decoded spec.
pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
    line_starts: Vec<usize>,
}

impl Source {
    pub(crate) fn new(name: &str, text: String) -> Self {
        let mut line_starts = vec![0];
        line_starts.extend(text.match_indices('\n').map(|(at, _)| at + 1));
        Self { name: name.to_owned(), text, line_starts }
    }

    /// The number of the line that holds `offset`, from 1.
    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The line that holds `offset`, without its line break.
    pub(crate) fn line_around(&self, offset: usize) -> Span {
        let line = self.line_of(offset);
        let next = self.line_starts.get(line);
        self.line_starts[line - 1]..next.map_or(self.text.len(), |start| start - 1)
    }

    /// The character that holds `offset`; an empty span at the end of the text.
    pub(crate) fn character_at(&self, offset: usize) -> Span {
        let mut start = offset.min(self.text.len());
        while !self.text.is_char_boundary(start) {
            start -= 1;
        }
        start..start + self.text[start..].chars().next().map_or(0, char::len_utf8)
    }
}

/// The part of a spec that a [`Diagnostic`](crate::Diagnostic) is about.
#[derive(Clone, Copy)]
pub struct Location<'a> {
    pub(super) source: &'a Source,
    pub(super) span: &'a Span,
}

impl<'a> Location<'a> {
    /// The spec's path, as it was given.
    pub fn path(&self) -> &'a str {
        &self.source.name
    }

    /// The line where the part starts, from 1.
    pub fn line(&self) -> usize {
        self.source.line_of(self.span.start)
    }

    /// The column where the part starts, in characters, from 1.
    pub fn column(&self) -> usize {
        let line = self.source.line_around(self.span.start);
        self.source.text[line.start..self.span.start].chars().count() + 1
    }

    /// The part itself, as it is written in the spec.
    pub fn text(&self) -> &'a str {
        &self.source.text[self.span.clone()]
    }
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = printable(self.path());
        write!(f, "{path}:{}:{}", self.line(), self.column())
    }
}

impl fmt::Debug for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
