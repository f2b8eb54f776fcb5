//! Results go to standard output and messages to standard error, each in colour where that suits.

pub(crate) mod escape;
mod table;

use std::cell::RefCell;
use std::fmt::{self, Display};
use std::io::{self, BufWriter, Stdout, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use lexgen_build::{Diagnostic, Severity};

use crate::failure::Failure;
pub(crate) use table::{Align, Table};

pub(crate) const FAINT: Style = Style::new().dimmed();
pub(crate) const HEADING: Style = Style::new().bold();
pub(crate) const NAME: Style = AnsiColor::Cyan.on_default();
pub(crate) const ERROR: Style = AnsiColor::BrightRed.on_default().bold();
const NOTE: Style = AnsiColor::BrightGreen.on_default().bold();

/// A build shows no more than this either.
const MAX_DIAGNOSTICS: usize = 100;

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Color {
    Auto,
    Always,
    Never,
}

pub(crate) struct Terminal {
    /// Shared with the reader of the input, which flushes it before it waits.
    out: RefCell<BufWriter<AutoStream<Stdout>>>,
    colored: bool,
}

impl Terminal {
    pub(crate) fn new(color: Color) -> Self {
        match color {
            Color::Auto => ColorChoice::Auto,
            Color::Always => ColorChoice::Always,
            Color::Never => ColorChoice::Never,
        }
        .write_global();
        let colored = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        // Without colour no style is written, so there is no need to search for any to strip.
        let choice = if colored { ColorChoice::Always } else { ColorChoice::AlwaysAnsi };
        let out = BufWriter::with_capacity(1 << 16, AutoStream::new(io::stdout(), choice));
        Self { out: RefCell::new(out), colored }
    }

    /// Lets `write!` and `writeln!` print to standard output.
    pub(crate) fn write_fmt(&self, text: fmt::Arguments) -> Result<(), Failure> {
        self.out.borrow_mut().write_fmt(text).map_err(Failure::Write)
    }

    pub(crate) fn flush(&self) -> Result<(), Failure> {
        self.out.borrow_mut().flush().map_err(Failure::Write)
    }

    /// `style` if standard output has colour. `{style}` starts it and `{style:#}` ends it.
    pub(crate) fn style(&self, style: Style) -> Style {
        if self.colored { style } else { Style::new() }
    }

    pub(crate) fn error(&self, message: &str) {
        self.say(format_args!("{ERROR}error{ERROR:#}: {message}"));
    }

    pub(crate) fn note(&self, message: &str) {
        self.say(format_args!("{NOTE}note{NOTE:#}: {message}"));
    }

    /// Errors come first, so that warnings cannot crowd them out.
    pub(crate) fn diagnostics(&self, diagnostics: &[Diagnostic]) {
        let mut sorted: Vec<_> = diagnostics.iter().collect();
        sorted.sort_by_key(|diagnostic| diagnostic.severity() != Severity::Error);
        for diagnostic in sorted.iter().take(MAX_DIAGNOSTICS) {
            self.say(format_args!("{}\n", diagnostic.to_colored_string()));
        }
        if sorted.len() > MAX_DIAGNOSTICS {
            self.say(format_args!("... and {} more", sorted.len() - MAX_DIAGNOSTICS));
        }
    }

    fn say(&self, message: impl Display) {
        // With standard error gone there is nobody left to tell.
        writeln!(anstream::stderr(), "{message}").ok();
    }
}
