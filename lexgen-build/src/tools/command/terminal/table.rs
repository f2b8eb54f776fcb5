//! Aligned columns.

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use super::{HEADING, Terminal};
use crate::failure::Failure;

/// A longer cell does not widen its column.
const MAX_FITTED_WIDTH: usize = 60;
const FITTED_ROWS: usize = 2000;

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
    pub(crate) fn plain_row(&self, cells: &[String]) -> Result<(), Failure> {
        self.styled_row(cells.iter().map(String::as_str), Style::new())
    }

    pub(crate) fn styled_row<'c>(
        &self,
        cells: impl IntoIterator<Item = &'c str>,
        style: Style,
    ) -> Result<(), Failure> {
        self.row(cells.into_iter().map(|cell| (cell, style)))
    }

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

impl Terminal {
    /// Prints rows in columns that fit the first of them, so that a huge table needs no memory.
    pub(crate) fn table(
        &self,
        headings: &[&str],
        mut rows: impl Iterator<Item = Vec<String>>,
    ) -> Result<(), Failure> {
        let first: Vec<_> = rows.by_ref().take(FITTED_ROWS).collect();
        let column = |(index, &heading): (usize, &&str)| {
            Align::fitting(first.iter().map(|row| row[index].as_str()).chain([heading]))
        };
        let table =
            Table { terminal: self, columns: headings.iter().enumerate().map(column).collect() };
        table.styled_row(headings.iter().copied(), HEADING)?;
        first.into_iter().chain(rows).try_for_each(|row| table.plain_row(&row))
    }
}
