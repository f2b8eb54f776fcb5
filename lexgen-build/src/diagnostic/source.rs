//! The text of a spec's files, and places in it.

use std::fmt;
use std::ops::Range;

use super::text::printable;

/// How far from the end of a line a comment is looked for, in bytes.
const MAX_COMMENT: usize = 500;

/// A range of bytes in a [`Source`]. It lies within one file.
pub(crate) type Span = Range<usize>;

/// The decoded files of a spec: its own first, then those that it includes.
///
/// They share one text, so that an offset alone tells the file, and no stage after reading needs
/// to know that there are several.
#[derive(Clone, Default)]
pub(crate) struct Source {
    /// The files, with a line break between each two. It keeps the end of one file apart from the
    /// start of the next.
    pub(crate) text: String,
    files: Vec<File>,
    line_starts: Vec<usize>,
}

/// One file of a [`Source`].
#[derive(Clone)]
pub(crate) struct File {
    /// What messages call it.
    pub(crate) path: String,
    pub(crate) span: Span,
    lines_before: usize,
}

impl Source {
    /// A source of one file.
    #[cfg(feature = "import")]
    pub(crate) fn new(path: &str, text: String) -> Self {
        let mut source = Self::default();
        source.add(path, &text);
        source
    }

    /// Appends a file, and returns where it is.
    pub(crate) fn add(&mut self, path: &str, text: &str) -> Span {
        if !self.files.is_empty() {
            self.text.push('\n');
        }
        let (start, lines_before) = (self.text.len(), self.line_starts.len());
        self.text.push_str(text);
        self.line_starts.push(start);
        self.line_starts.extend(text.match_indices('\n').map(|(at, _)| start + at + 1));
        let span = start..self.text.len();
        self.files.push(File { path: path.to_owned(), span: span.clone(), lines_before });
        span
    }

    /// The file that holds `offset`.
    pub(crate) fn file_at(&self, offset: usize) -> &File {
        &self.files[self.files.partition_point(|file| file.span.start <= offset) - 1]
    }

    /// Whether `offset` is in a file that the spec includes, and not in its own.
    pub(crate) fn is_included(&self, offset: usize) -> bool {
        offset > self.files[0].span.end
    }

    /// The number of the line that holds `offset`, from 1 in each file.
    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.lines_through(offset) - self.file_at(offset).lines_before
    }

    /// The line that holds `offset`, without its line break.
    pub(crate) fn line_around(&self, offset: usize) -> Span {
        let line = self.lines_through(offset);
        let next = self.line_starts.get(line);
        self.line_starts[line - 1]..next.map_or(self.text.len(), |start| start - 1)
    }

    /// Whether the line that holds `offset` ends in a comment that starts with `words`.
    pub(crate) fn has_comment(&self, offset: usize, words: &str) -> bool {
        // The bound keeps many warnings on one huge line from taking quadratic time.
        let end = self.line_around(offset).end;
        let start = self.character_at(offset.max(end.saturating_sub(MAX_COMMENT))).start;
        let mut comments = self.text[start.min(end)..end].split("//").skip(1);
        comments.any(|comment| comment.trim_start().starts_with(words))
    }

    /// The character that holds `offset`; an empty span at the end of a file.
    pub(crate) fn character_at(&self, offset: usize) -> Span {
        let end = self.file_at(offset).span.end;
        let mut start = offset.min(end);
        while !self.text.is_char_boundary(start) {
            start -= 1;
        }
        start..start + self.text[start..end].chars().next().map_or(0, char::len_utf8)
    }

    /// How many lines of the whole text start at or before `offset`.
    fn lines_through(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }
}

/// The part of a spec that a [`Diagnostic`](crate::Diagnostic) is about.
#[derive(Clone, Copy)]
pub struct Location<'a> {
    pub(super) source: &'a Source,
    pub(super) span: &'a Span,
}

impl<'a> Location<'a> {
    /// The file's path: the spec's as it was given, or that of an included file, which continues
    /// from the folder of the file that includes it.
    pub fn path(&self) -> &'a str {
        &self.source.file_at(self.span.start).path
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
