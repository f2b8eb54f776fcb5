//! flex's regex dialect.

use std::ops::Range;

use super::class::{character, class};
use super::cursor::{Cursor, continues_name, is_blank, starts_name};
use super::definitions::Definitions;
use super::flags::Flags;
use super::options::{Dialect, Options};
use crate::tools::import::flex::regex::{ByteSet, Case, Count, DefinitionId, Kind, Regex};
use crate::tools::import::flex::remark::Remark;

/// How deep groups, repeats and definitions may nest.
const MAX_DEPTH: usize = 100;
/// How much text definitions may paste into a file's patterns.
const MAX_SPLICED_BYTES: usize = 1 << 20;

pub(crate) struct Pattern {
    pub(crate) at_line_start: bool,
    pub(crate) head: Regex,
    /// The `s` of `r/s`. lex defines `r$` as `r/\n`.
    pub(crate) context: Option<Regex>,
}

/// Reads a rule's pattern, up to the blank or line end that follows it.
pub(super) fn pattern(
    source: &[u8],
    cursor: &mut Cursor,
    options: &Options,
    definitions: &mut Definitions,
) -> Result<Pattern, Remark> {
    let flags = Flags { case: options.case, ..Flags::default() };
    let dialect = options.dialect;
    definitions.open.clear();
    Parser { source, cursor, definitions, dialect, flags, depth: 0, in_context: false }.pattern()
}

struct Parser<'a, 's> {
    source: &'a [u8],
    cursor: &'a mut Cursor<'s>,
    definitions: &'a mut Definitions,
    dialect: Dialect,
    flags: Flags,
    depth: usize,
    in_context: bool,
}

impl Parser<'_, '_> {
    fn pattern(mut self) -> Result<Pattern, Remark> {
        self.splice_definitions()?;
        let at_line_start = self.cursor.eat("^");
        let head = self.choice()?;
        self.in_context = self.cursor.eat("/");
        let context = if self.in_context {
            Some(self.choice()?)
        } else {
            self.cursor.eat("$").then(|| Regex::set(ByteSet::of(b'\n')))
        };
        match self.cursor.peek() {
            Some(b')') => Err(self.cursor.error_here("this `)` has no `(`")),
            Some(b'/' | b'$') => {
                Err(self.cursor.error_here("a rule has only one trailing context, `/` or `$`"))
            }
            _ => Ok(Pattern { at_line_start, head, context }),
        }
    }

    fn choice(&mut self) -> Result<Regex, Remark> {
        let mut parts = vec![self.sequence()?];
        while self.cursor.eat("|") {
            parts.push(self.sequence()?);
        }
        self.within_depth(Regex::choice(parts))
    }

    fn sequence(&mut self) -> Result<Regex, Remark> {
        let mut parts = Vec::new();
        while self.at_atom()? {
            let mut part = self.atom()?;
            while let Some(count) = self.count()? {
                if self.dialect != Dialect::Flex && count.braced {
                    // POSIX reads `ab{2}` as `(ab){2}`.
                    parts.push(part);
                    part = Regex::sequence(std::mem::take(&mut parts));
                }
                part = self.within_depth(part.repeat(count.count))?;
            }
            parts.push(part);
        }
        if parts.is_empty() {
            return Err(self.cursor.error_here("a pattern is missing here"));
        }
        Ok(Regex::sequence(parts))
    }

    fn at_atom(&mut self) -> Result<bool, Remark> {
        self.skip_comments()?;
        self.splice_definitions()?;
        Ok(match self.cursor.peek() {
            None | Some(b'|' | b')' | b'/' | b' ' | b'\t' | b'\n') => false,
            Some(b'$') => !self.cursor.peek_at(1).is_some_and(ends_pattern),
            Some(_) => true,
        })
    }

    fn skip_comments(&mut self) -> Result<(), Remark> {
        loop {
            if self.flags.free_spacing {
                self.cursor.skip_while(ends_pattern);
            }
            if self.flags.free_spacing && self.cursor.sees("/*") {
                self.cursor.enclosed("/*", "*/")?;
            } else if self.cursor.sees("(?#") {
                self.cursor.enclosed("(?#", ")")?;
            } else {
                return Ok(());
            }
        }
    }

    fn atom(&mut self) -> Result<Regex, Remark> {
        let start = self.cursor.offset();
        if let Some(name) = self.name_ahead() {
            self.cursor.skip(name.len() + 2);
            let id = self.definition(&name, start)?;
            return Ok(Regex::definition(id, &self.definitions.parsed[id.0].regex));
        }
        match self.cursor.peek() {
            Some(b'(') => self.group(),
            Some(b'"') => self.string(),
            Some(b'[') => class(self.cursor, self.flags.case).map(Regex::set),
            Some(b'.') => {
                self.cursor.bump();
                let all = self.flags.dot_takes_newline;
                Ok(Regex::set(if all { ByteSet::ALL } else { !ByteSet::of(b'\n') }))
            }
            Some(sign @ (b'*' | b'+' | b'?' | b'{' | b'}')) => {
                let sign = char::from(sign);
                let message = format!("`{sign}` is out of place; to match it, write `\\{sign}`");
                Err(self.cursor.error_here(message))
            }
            _ => self.character(start, "this `\\` has nothing to escape"),
        }
    }

    fn character(&mut self, start: usize, if_missing: &str) -> Result<Regex, Remark> {
        let byte = character(self.cursor).ok_or_else(|| self.cursor.error(start, if_missing))?;
        Ok(Regex::set(self.flags.case.set(byte)))
    }

    fn string(&mut self) -> Result<Regex, Remark> {
        let start = self.cursor.offset();
        self.cursor.bump();
        let mut parts = Vec::new();
        while !self.cursor.eat("\"") {
            parts.push(self.character(start, "this string has no closing `\"`")?);
        }
        Ok(Regex::sequence(parts))
    }

    fn group(&mut self) -> Result<Regex, Remark> {
        let (start, outer_flags) = (self.cursor.offset(), self.flags);
        self.cursor.bump();
        if self.cursor.eat("?") {
            self.set_flags()?;
        }
        self.depth = self.deeper()?;
        let inner = self.choice()?;
        self.depth -= 1;
        self.flags = outer_flags;
        match self.cursor.bump_if(|byte| byte == b')') {
            Some(_) => Ok(inner),
            None if self.cursor.sees("/") => Err(self.cursor.error_here(SLASH_IN_GROUP)),
            None => Err(self.cursor.error(start, "this `(` has no `)`")),
        }
    }

    fn set_flags(&mut self) -> Result<(), Remark> {
        let mut on = true;
        loop {
            match self.cursor.bump_if(|byte| b":-isx".contains(&byte)) {
                Some(b':') => return Ok(()),
                Some(b'-') => on = false,
                Some(b'i') => self.flags.case = if on { Case::Ignored } else { Case::Kept },
                Some(b's') => self.flags.dot_takes_newline = on,
                Some(_) => self.flags.free_spacing = on,
                None => return Err(self.cursor.error_here("expected `i`, `s`, `x`, `-` or `:`")),
            }
        }
    }

    fn count(&mut self) -> Result<Option<Operator>, Remark> {
        self.skip_comments()?;
        let count = match self.cursor.peek() {
            Some(b'*') => Count::STAR,
            Some(b'+') => Count::PLUS,
            Some(b'?') => Count::OPTIONAL,
            Some(b'{') if self.cursor.peek_at(1).is_some_and(|byte| byte.is_ascii_digit()) => {
                let start = self.cursor.offset();
                let message = "a repeat is `{n}`, `{n,}` or `{n,m}`, with m at least n";
                let count = bounds(self.cursor).ok_or_else(|| self.cursor.error(start, message))?;
                return Ok(Some(Operator { count, braced: true }));
            }
            _ => return Ok(None),
        };
        self.cursor.bump();
        Ok(Some(Operator { count, braced: false }))
    }

    fn deeper(&self) -> Result<usize, Remark> {
        if self.depth == MAX_DEPTH { Err(self.too_deep()) } else { Ok(self.depth + 1) }
    }

    fn within_depth(&self, regex: Regex) -> Result<Regex, Remark> {
        if regex.facts.depth > MAX_DEPTH { Err(self.too_deep()) } else { Ok(regex) }
    }

    fn too_deep(&self) -> Remark {
        self.cursor.error_here(format!("this pattern nests more than {MAX_DEPTH} deep"))
    }
}

/// Uses of definitions.
impl Parser<'_, '_> {
    /// The name of a `{name}` that comes next.
    fn name_ahead(&self) -> Option<String> {
        self.cursor.peek_at(1).filter(|&byte| self.cursor.sees("{") && starts_name(byte))?;
        let bytes = self.cursor.ahead().skip(1).take_while(|&byte| continues_name(byte));
        let name: String = bytes.map(char::from).collect();
        (self.cursor.peek_at(name.len() + 1) == Some(b'}')).then_some(name)
    }

    fn text_of(&self, name: &str, start: usize) -> Result<Range<usize>, Remark> {
        let span = start..self.cursor.offset().max(start + name.len() + 2).min(self.source.len());
        let text = self.definitions.texts.get(name).cloned();
        text.ok_or_else(|| Remark::new(span, format!("`{name}` is not defined")))
    }

    /// Pastes in the definitions that come next and to which flex adds no parentheses.
    fn splice_definitions(&mut self) -> Result<(), Remark> {
        while let Some(name) = self.name_ahead() {
            let start = self.cursor.offset();
            let text = &self.source[self.text_of(&name, start)?];
            let anchored = text.starts_with(b"^") || text.ends_with(b"$");
            if !(self.dialect == Dialect::Lex || anchored || self.splits_context(&name, start)?) {
                break;
            }
            self.cursor.skip(name.len() + 2);
            self.definitions.spliced_bytes += text.len();
            if self.definitions.spliced_bytes > MAX_SPLICED_BYTES {
                let message = format!("`{name}` uses itself, or expands to more than 1 MiB");
                return Err(self.cursor.error(start, message));
            }
            self.cursor.splice(text);
        }
        Ok(())
    }

    /// flex reads `r/s{name}` as `r/sa|b` when `name` is `a|b`.
    fn splits_context(&mut self, name: &str, start: usize) -> Result<bool, Remark> {
        let last = self.cursor.peek_at(name.len() + 2).is_some_and(ends_pattern);
        if !(self.in_context && last) || self.flags.free_spacing {
            return Ok(false);
        }
        let id = self.definition(name, start)?;
        let regex = &self.definitions.parsed[id.0].regex;
        let ends_in_name =
            regex.parts().last().is_some_and(|part| matches!(part.kind, Kind::Definition(_)));
        Ok(ends_in_name || matches!(regex.kind, Kind::Choice(_)))
    }

    fn definition(&mut self, name: &str, start: usize) -> Result<DefinitionId, Remark> {
        if let Some(id) = self.definitions.find(name, self.flags) {
            return Ok(id);
        }
        if self.definitions.open.iter().any(|open| open == name) {
            return Err(self.cursor.error(start, format!("`{name}` uses itself")));
        }
        let cursor = &mut Cursor::new(self.source, self.text_of(name, start)?);
        let depth = self.deeper()?;
        self.definitions.open.push(name.to_owned());
        let definitions = &mut *self.definitions;
        let regex = Parser { cursor, definitions, depth, in_context: false, ..*self }.choice()?;
        self.definitions.open.pop();
        match cursor.peek() {
            None => Ok(self.definitions.add(name, self.flags, regex)),
            Some(b'/') => Err(cursor.error_here(SLASH_IN_GROUP)),
            Some(b')') => Err(cursor.error_here("this `)` has no `(`")),
            Some(_) => Err(cursor.error_here(
                "a definition is one pattern, with no blank in it and no comment after it",
            )),
        }
    }
}

const SLASH_IN_GROUP: &str =
    "trailing context cannot start in a group or a definition; to match a slash, write `\\/`";

struct Operator {
    count: Count,
    braced: bool,
}

pub(super) fn ends_pattern(byte: u8) -> bool {
    is_blank(byte) || byte == b'\n'
}

/// Reads `{n}`, `{n,}` or `{n,m}`.
fn bounds(cursor: &mut Cursor) -> Option<Count> {
    let number = |cursor: &mut Cursor| {
        cursor.take(usize::MAX, |byte| byte.is_ascii_digit()).parse::<u32>().ok()
    };
    cursor.bump();
    let min = number(cursor)?;
    let max = if !cursor.eat(",") {
        Some(min)
    } else if cursor.sees("}") {
        None
    } else {
        Some(number(cursor).filter(|&max| max >= min)?)
    };
    cursor.eat("}").then_some(Count { min, max })
}
