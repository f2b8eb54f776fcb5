//! The first section: definitions, start conditions, options and code.

use std::ops::Range;

use super::cursor::is_blank;
use super::pattern::ends_pattern;
use super::{Condition, Reader};
use crate::tools::import::flex::c::tokens::block_length;
use crate::tools::import::flex::remark::Remark;

const MAX_CONDITIONS: usize = 1000;

impl Reader<'_> {
    /// Reads through the first `%%` and returns where code and comments stand.
    pub(super) fn preamble(&mut self) -> Result<Vec<Range<usize>>, Remark> {
        if !self.source.split(|&byte| byte == b'\n').any(|line| line.starts_with(b"%%")) {
            return Err(Remark::new(0..0, NO_RULES));
        }
        let mut code = Vec::new();
        while !self.cursor.sees("%%") {
            match self.cursor.peek() {
                None => return Err(Remark::new(0..0, NO_RULES)),
                Some(b'%') => code.extend(self.directive()?),
                Some(b'#' | b'\n') => drop(self.cursor.line()),
                Some(b' ' | b'\t' | b'/') => code.push(self.loose_code()?),
                Some(_) => self.definition()?,
            }
        }
        self.cursor.line();
        Ok(code)
    }

    /// Reads a comment, or a run of indented lines.
    pub(super) fn loose_code(&mut self) -> Result<Range<usize>, Remark> {
        let start = self.cursor.offset();
        self.cursor.skip_while(is_blank);
        if self.cursor.sees("/*") {
            self.cursor.enclosed("/*", "*/")?;
        }
        let mut end = self.cursor.line().end;
        while is_blank(self.source[start]) && self.cursor.peek().is_some_and(is_blank) {
            end = self.cursor.line().end;
        }
        Ok(start..end)
    }

    /// Reads `%{ .. %}` and the rest of its last line.
    pub(super) fn code_block(&mut self, close: &str) -> Result<Range<usize>, Remark> {
        let code = self.cursor.enclosed("%{", close)?;
        self.cursor.line();
        Ok(code)
    }

    fn directive(&mut self) -> Result<Option<Range<usize>>, Remark> {
        if self.cursor.sees("%{") {
            return self.code_block("\n%}").map(Some);
        }
        let start = self.cursor.offset();
        self.cursor.bump();
        let word = self.cursor.take(usize::MAX, |byte| byte.is_ascii_alphabetic());
        match word.to_ascii_lowercase().as_str() {
            "top" => return self.top_block(start).map(Some),
            "option" => self.option_line(),
            word if word.starts_with(['s', 'x']) => self.declare(word.starts_with('x'))?,
            // The last eight size the tables of AT&T lex.
            "array" | "pointer" | "a" | "c" | "e" | "k" | "n" | "o" | "p" | "r" => {}
            _ => return Err(self.cursor.error(start, format!("lex has no directive `%{word}`"))),
        }
        self.cursor.line();
        Ok(None)
    }

    fn top_block(&mut self, start: usize) -> Result<Range<usize>, Remark> {
        self.cursor.skip_while(is_blank);
        let open = self.cursor.offset();
        let length = block_length(self.cursor.rest()).filter(|_| self.cursor.sees("{"));
        self.cursor.skip(length.ok_or_else(|| self.cursor.error(start, "`%top` needs `{ .. }`"))?);
        let block = &self.source[open..self.cursor.offset()];
        let close = block.iter().rposition(|&byte| byte == b'}').unwrap_or(block.len());
        Ok(open + 1..open + close)
    }

    fn option_line(&mut self) {
        while self.cursor.peek().is_some_and(|byte| byte != b'\n') {
            if self.cursor.eat("\"") {
                self.cursor.skip_while(|byte| !matches!(byte, b'"' | b'\n'));
                self.cursor.eat("\"");
            } else if let Some(word) = self.cursor.name() {
                self.options.set(&word);
                if word == "prefix" {
                    self.cursor.skip_while(|byte| is_blank(byte) || matches!(byte, b'=' | b'"'));
                    self.options.prefix = self.cursor.name();
                    self.cursor.eat("\"");
                }
            } else {
                self.cursor.bump();
            }
        }
    }

    fn declare(&mut self, exclusive: bool) -> Result<(), Remark> {
        loop {
            let start = self.cursor.skip_while(is_blank).end;
            let Some(name) = self.cursor.name() else {
                if self.cursor.sees("\n") || self.cursor.sees("/*") {
                    return Ok(());
                }
                return Err(self.cursor.error_here("expected the name of a start condition"));
            };
            if self.conditions.iter().any(|condition| condition.name == name) {
                return Err(self.cursor.error(start, format!("`{name}` is declared twice")));
            }
            if self.conditions.len() > MAX_CONDITIONS {
                let message = format!("the file has more than {MAX_CONDITIONS} start conditions");
                return Err(self.cursor.error(start, message));
            }
            self.conditions.push(Condition { name, exclusive });
        }
    }

    fn definition(&mut self) -> Result<(), Remark> {
        let start = self.cursor.offset();
        let Some(name) = self.cursor.name() else {
            return Err(self.cursor.error_here("expected a definition, a `%` directive or `%%`"));
        };
        if self.definitions.texts.contains_key(&name) {
            return Err(self.cursor.error(start, format!("`{name}` is defined twice")));
        }
        self.cursor.skip_while(is_blank);
        if self.cursor.sees("\n") {
            return Err(self.cursor.error(start, format!("`{name}` has no pattern")));
        }
        let mut text = self.cursor.line();
        while ends_pattern(self.source[text.end - 1]) {
            text.end -= 1;
        }
        self.definitions.texts.insert(name, text);
        Ok(())
    }
}

const NO_RULES: &str = "this is not a lex file: it has no `%%` line to start its rules";
