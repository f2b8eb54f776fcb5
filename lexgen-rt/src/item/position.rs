use core::{fmt, ops::Range};

use super::{Encoding, Input};

/// A line and a column, both counted from 1. It displays as `line:column`.
///
/// A line ends at `\n`, `\r\n` or a lone `\r`. A column is a character, or a byte for a `Bytes`
/// spec; a leading byte-order mark takes none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Turns byte offsets of a source into lines and columns.
///
/// It counts on from the last offset asked for, so a pass in order reads the source once.
///
/// ```
/// let mut locator = lexgen_rt::Locator::new("één\r\ntwee");
/// assert_eq!(locator.position(8).to_string(), "2:2");
/// assert_eq!(locator.position(4).to_string(), "1:3");
/// assert_eq!([0, 6, 7, 99].map(|at| locator.line(at)), [0..5, 0..5, 7..11, 7..11]);
/// ```
#[derive(Debug)]
pub struct Locator<'s, I: ?Sized = str> {
    source: &'s I,
    counter: LineCounter,
}

impl<'s, I: Input + ?Sized> Locator<'s, I> {
    /// A locator for `source`.
    pub fn new(source: &'s I) -> Self {
        Self { source, counter: LineCounter::new(I::ENCODING) }
    }

    /// Where the byte at `offset` stands. An offset past the end counts as the end.
    pub fn position(&mut self, offset: usize) -> Position {
        self.counter.position(self.source.raw(), offset)
    }

    /// The span of the line that holds the byte at `offset`, without its line end.
    pub fn line(&self, offset: usize) -> Range<usize> {
        let text = self.source.raw();
        let before = (0..offset.min(text.len())).rfind(|&at| ends_line(text, at));
        let start = before.map_or(0, |end| end + 1);
        let len = text[start..].iter().take_while(|byte| !matches!(byte, b'\r' | b'\n')).count();
        start..start + len
    }
}

/// Counts lines and columns over text whose front may be dropped as it goes.
#[derive(Clone, Debug)]
pub(crate) struct LineCounter {
    encoding: Encoding,
    /// The column of the text's first byte, once some text has been dropped.
    first_column: Option<usize>,
    at: usize,
    position: Position,
}

impl LineCounter {
    pub(crate) fn new(encoding: Encoding) -> Self {
        Self { encoding, first_column: None, at: 0, position: Position { line: 1, column: 1 } }
    }

    pub(crate) fn position(&mut self, text: &[u8], offset: usize) -> Position {
        let offset = self.encoding.floor(text, offset.min(text.len()));
        if offset == text.len() && text.ends_with(b"\r") {
            // A `\n` may still come, so this line end must not be counted for good.
            let line = self.position(text, offset - 1).line + 1;
            return Position { line, column: 1 };
        }
        let Position { line, column } = self.position;
        self.position = if offset >= self.at {
            match line_ends(text, self.at..offset) {
                0 => Position { line, column: column + self.columns(text, self.at..offset) },
                ends => Position { line: line + ends, column: self.column(text, offset) },
            }
        } else {
            match line_ends(text, offset..self.at) {
                0 => Position { line, column: column - self.columns(text, offset..self.at) },
                ends => Position { line: line - ends, column: self.column(text, offset) },
            }
        };
        self.at = offset;
        self.position
    }

    /// Counts the first `len` bytes of `text`, which later calls will no longer be shown.
    pub(crate) fn drop_front(&mut self, text: &[u8], len: usize) {
        self.first_column = Some(self.position(text, len).column);
        self.at = 0;
    }

    fn column(&self, text: &[u8], offset: usize) -> usize {
        match (0..offset).rfind(|&at| ends_line(text, at)) {
            Some(end) => 1 + self.columns(text, end + 1..offset),
            None => self.first_column.unwrap_or(1) + self.columns(text, 0..offset),
        }
    }

    fn columns(&self, text: &[u8], range: Range<usize>) -> usize {
        let at_start = range.start == 0 && self.first_column.is_none();
        let part = &text[range];
        let marked = self.encoding == Encoding::Utf8 && part.starts_with(Encoding::BYTE_ORDER_MARK);
        self.encoding.count(part) - usize::from(at_start && marked)
    }
}

fn ends_line(text: &[u8], at: usize) -> bool {
    text[at] == b'\n' || (text[at] == b'\r' && text.get(at + 1) != Some(&b'\n'))
}

fn line_ends(text: &[u8], range: Range<usize>) -> usize {
    range.filter(|&at| ends_line(text, at)).count()
}
