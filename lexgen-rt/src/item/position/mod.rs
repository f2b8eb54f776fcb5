//! Lines and columns.

mod counter;
mod locator;

use core::fmt;

pub(crate) use counter::LineCounter;
pub use locator::Locator;

/// A line and a column, both counted from 1. It displays as `line:column`.
///
/// A line ends at `\n`, `\r\n` or a lone `\r`. A column is a character, unless other [`Columns`]
/// are chosen. A leading byte-order mark takes no column, since editors do not show it.
///
/// ```
/// use lexgen_rt::{Locator, Position};
///
/// let position = Locator::new("one\ntwo").position(5);
/// assert_eq!(position, Position { line: 2, column: 2 });
/// assert_eq!(position.to_string(), "2:2");
/// ```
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

/// What a column counts. In the input of a `Bytes` spec, all three count bytes.
///
/// The Language Server Protocol calls these `utf-32`, `utf-16` and `utf-8`. It counts lines and
/// columns from 0, so subtract 1 from each.
///
/// ```
/// use lexgen_rt::{Columns, Locator};
///
/// let column = |columns| Locator::new("é😀!").with_columns(columns).position(6).column;
/// assert_eq!([Columns::Chars, Columns::Utf16, Columns::Bytes].map(column), [3, 4, 7]);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Columns {
    /// Characters, as Rust's `char`.
    #[default]
    Chars,
    /// UTF-16 code units: two for a character above U+FFFF.
    Utf16,
    /// Bytes of UTF-8.
    Bytes,
}

impl Columns {
    /// The columns that one byte of UTF-8 adds. Where a character counts as a whole, its first byte
    /// counts for it.
    fn width(self, byte: u8) -> usize {
        match (self, byte) {
            (Self::Chars | Self::Utf16, 0x80..=0xBF) => 0,
            (Self::Utf16, 0xF0..) => 2,
            _ => 1,
        }
    }
}
