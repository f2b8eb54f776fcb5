//! A place in the lex file, with text pushed back in front of it.

use std::ops::Range;

use crate::tools::import::flex::remark::Remark;

pub(super) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

pub(super) fn starts_name(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_'
}

pub(super) fn continues_name(byte: u8) -> bool {
    starts_name(byte) || byte.is_ascii_digit() || byte == b'-'
}

pub(super) struct Cursor<'a> {
    /// The file, cut off where reading must stop.
    source: &'a [u8],
    at: usize,
    /// A definition's text that is to be read first, last byte first.
    spliced: Vec<u8>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(source: &'a [u8], span: Range<usize>) -> Self {
        Self { source: &source[..span.end], at: span.start, spliced: Vec::new() }
    }

    pub(super) fn offset(&self) -> usize {
        self.at
    }

    /// What is left of the file, without spliced text.
    pub(super) fn rest(&self) -> &'a [u8] {
        &self.source[self.at..]
    }

    pub(super) fn ahead(&self) -> impl Iterator<Item = u8> + '_ {
        self.spliced.iter().rev().chain(self.rest()).copied()
    }

    pub(super) fn peek(&self) -> Option<u8> {
        self.ahead().next()
    }

    pub(super) fn peek_at(&self, distance: usize) -> Option<u8> {
        self.ahead().nth(distance)
    }

    pub(super) fn sees(&self, text: &str) -> bool {
        self.ahead().take(text.len()).eq(text.bytes())
    }

    pub(super) fn bump(&mut self) -> Option<u8> {
        let byte = self.peek()?;
        if self.spliced.pop().is_none() {
            self.at += 1;
        }
        Some(byte)
    }

    pub(super) fn bump_if(&mut self, wanted: impl Fn(u8) -> bool) -> Option<u8> {
        self.peek().filter(|&byte| wanted(byte))?;
        self.bump()
    }

    pub(super) fn skip(&mut self, count: usize) {
        for _ in 0..count {
            self.bump();
        }
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let seen = self.sees(text);
        if seen {
            self.skip(text.len());
        }
        seen
    }

    /// Passes over a run of bytes and returns its span.
    pub(super) fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) -> Range<usize> {
        let start = self.at;
        while self.bump_if(&wanted).is_some() {}
        start..self.at
    }

    /// Takes up to `most` bytes of an ASCII run.
    pub(super) fn take(&mut self, most: usize, wanted: impl Fn(u8) -> bool) -> String {
        std::iter::from_fn(|| self.bump_if(&wanted)).take(most).map(char::from).collect()
    }

    pub(super) fn name(&mut self) -> Option<String> {
        self.peek().is_some_and(starts_name).then(|| self.take(usize::MAX, continues_name))
    }

    /// Passes over the rest of the line and its end. The span leaves the end out.
    pub(super) fn line(&mut self) -> Range<usize> {
        let span = self.skip_while(|byte| byte != b'\n');
        self.bump();
        span
    }

    /// Passes over `open`, everything up to `close`, and `close`. Returns the span between them.
    pub(super) fn enclosed(&mut self, open: &str, close: &str) -> Result<Range<usize>, Remark> {
        let start = self.at;
        self.skip(open.len());
        let mut inside = self.at..self.at;
        while !self.eat(close) {
            let close = close.trim_start();
            self.bump().ok_or_else(|| {
                Remark::new(start..inside.start, format!("this `{open}` has no `{close}`"))
            })?;
            inside.end = self.at;
        }
        Ok(inside)
    }

    pub(super) fn splice(&mut self, text: &[u8]) {
        self.spliced.extend(text.iter().rev());
    }

    pub(super) fn drop_spliced(&mut self) {
        self.spliced.clear();
    }

    /// An error about what was read since `start`, or else about the next byte.
    pub(super) fn error(&self, start: usize, message: impl Into<String>) -> Remark {
        let end = self.at.max(start + 1).min(self.source.len());
        Remark::new(start..end, message)
    }

    pub(super) fn error_here(&self, message: impl Into<String>) -> Remark {
        self.error(self.at, message)
    }
}
