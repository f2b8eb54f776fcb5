use core::ops::Range;

use super::{Columns, LineCounter, Position, counter::ends_line};
use crate::item::input::Input;

/// Turns byte offsets of a source into lines and columns.
///
/// Offsets may come in any order. The source is read once, as far as the greatest of them, and each
/// call rereads at most about a kilobyte.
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
        Self { source, counter: LineCounter::new(I::ENCODING, Columns::default()) }
    }

    /// Counts columns in this unit.
    #[must_use]
    pub fn with_columns(self, columns: Columns) -> Self {
        Self { counter: LineCounter::new(I::ENCODING, columns), ..self }
    }

    /// Where the character that holds the byte at `offset` starts. An offset past the end counts
    /// as the end.
    #[inline]
    pub fn position(&mut self, offset: usize) -> Position {
        self.counter.position(self.source.raw(), offset)
    }

    /// The span of the line that holds the byte at `offset`, without its line end. It reads that
    /// line.
    pub fn line(&self, offset: usize) -> Range<usize> {
        let text = self.source.raw();
        let before = (0..offset.min(text.len())).rfind(|&at| ends_line(text, at));
        let start = before.map_or(0, |end| end + 1);
        let len = text[start..].iter().take_while(|byte| !matches!(byte, b'\r' | b'\n')).count();
        start..start + len
    }
}
