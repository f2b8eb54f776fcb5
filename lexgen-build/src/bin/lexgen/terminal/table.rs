//! Aligned columns.

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use super::Terminal;
use crate::failure::Failure;

/// A longer cell does not widen its column.
const MAX_FITTED_WIDTH: usize = 60;

/// A column's width. A longer cell pushes the rest of its row aside.
#[derive(Clone, Copy)]
pub(crate) enum Align {
    Left(usize),
    Right(usize),
}

impl Align {
    /// A column that holds each of `cells`.
    pub(crate) fn fitting<'a>(cells: impl IntoIterator<Item = &'a str>) -> Self {
        let widths = cells.into_iter().map(str::width);
        Self::Left(widths.filter(|&width| width <= MAX_FITTED_WIDTH).max().unwrap_or(0))
    }
}

/// Its widths are set beforehand, so that rows can stream.
pub(crate) struct Table<'a> {
    pub(crate) terminal: &'a Terminal,
    pub(crate) columns: Vec<Align>,
}

impl Table<'_> {
    pub(crate) fn row<'c>(
        &self,
        cells: impl IntoIterator<Item = (&'c str, Style)>,
    ) -> Result<(), Failure> {
        // Padding is written only once text follows it.
        let mut gap = 0;
        for ((text, style), column) in cells.into_iter().zip(&self.columns) {
            let (before, after) = match column {
                Align::Left(width) => (0, width.saturating_sub(text.width())),
                Align::Right(width) => (width.saturating_sub(text.width()), 0),
            };
            gap += before;
            if !text.is_empty() {
                let style = self.terminal.style(style);
                write!(self.terminal, "{}{style}{text}{style:#}", " ".repeat(gap))?;
                gap = 0;
            }
            gap += after + 2;
        }
        writeln!(self.terminal)
    }
}
