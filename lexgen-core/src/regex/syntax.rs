//! Regex text to regex-syntax's tree, which has no notion of `{name}`.
//!
//! A reference is parsed as the group `(name)`. That is just as long, so every span stays
//! true, and a group that starts at a `{` of the real text is known to be a reference.
//! Inside a class it is parsed as a Unicode class, in the same way.

use std::ops::Range;

use regex_syntax::ast::{self, Ast, parse::ParserBuilder};

use super::foreign;
use crate::error::{Error, ErrorKind, Limit, Place};
use crate::ids::SourceId;
use crate::limits::Limits;

/// A regex or definition being read.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub(super) text: &'a str,
    pub(super) id: SourceId,
}

/// Text that reads `{name}`.
pub(super) struct Reference<'a> {
    pub(super) name: &'a str,
    span: Range<usize>,
}

impl Source<'_> {
    pub(super) fn place(self, span: &ast::Span) -> Place {
        Place { source: self.id, span: span.start.offset..span.end.offset }
    }

    pub(super) fn error(self, kind: ErrorKind, span: &ast::Span) -> Error {
        Error::from(kind).at(self.place(span))
    }

    pub(super) fn slice(&self, span: &ast::Span) -> &str {
        &self.text[span.start.offset..span.end.offset]
    }

    pub(super) fn parse(
        self,
        limits: &Limits,
        is_defined: impl Fn(&str) -> bool,
    ) -> Result<Ast, Error> {
        let whole = Place { source: self.id, span: 0..self.text.len() };
        limits.check(Limit::SpecSize, self.text.len()).map_err(|error| error.at(whole))?;
        let references = references(self.text);
        let classes = self.class_spans(&references, limits, &is_defined)?;
        let mut text = self.text.to_owned();
        for Reference { name, span } in references {
            let next = classes.partition_point(|class| class.end <= span.start);
            if !classes.get(next).is_some_and(|class| class.contains(&span.start)) {
                text.replace_range(span, &format!("({name})"));
            } else if is_defined(name) {
                text.replace_range(span, &as_class(name));
            }
        }
        self.parse_as(&text, limits)
    }

    /// Finds the bracketed classes by a trial parse, in which no reference opens a repeat.
    fn class_spans(
        self,
        references: &[Reference<'_>],
        limits: &Limits,
        is_defined: &dyn Fn(&str) -> bool,
    ) -> Result<Vec<Range<usize>>, Error> {
        if references.is_empty() || !self.text.contains('[') {
            return Ok(Vec::new());
        }
        let mut text = self.text.to_owned();
        for Reference { name, span } in references {
            if is_defined(name) {
                text.replace_range(span.clone(), &as_class(name));
                continue;
            }
            // It sorts after `{`, so a range that ended there is still in order.
            text.replace_range(span.start..=span.start, "\x7F");
        }
        let Ok(spans) = ast::visit(&self.parse_as(&text, limits)?, ClassSpans(Vec::new()));
        Ok(spans)
    }

    fn parse_as(self, text: &str, limits: &Limits) -> Result<Ast, Error> {
        let nesting = limits.get(Limit::Nesting) as u32;
        let parse = |text: &str| {
            ParserBuilder::new().nest_limit(nesting).build().parse(text).map_err(Box::new)
        };
        parse(text).map_err(|error| {
            if let Some(at) = foreign::swallowing_comment(text, &error, &|text| parse(text).err()) {
                let kind = ErrorKind::Syntax(foreign::COMMENT.into());
                return Error::from(kind).at(Place { source: self.id, span: at..at + 1 });
            }
            match error.kind() {
                ast::ErrorKind::NestLimitExceeded(_) => limits.exceeded(Limit::Nesting),
                ast::ErrorKind::UnsupportedLookAround => ErrorKind::LookAround.into(),
                other => ErrorKind::Syntax(other.to_string()).into(),
            }
            .at(self.place(error.span()))
        })
    }
}

/// A Unicode class that is as long as `{name}`.
fn as_class(name: &str) -> String {
    name.len().checked_sub(2).map_or(r"\pL".to_owned(), |len| format!(r"\p{{{}}}", "_".repeat(len)))
}

struct ClassSpans(Vec<Range<usize>>);

impl ast::Visitor for ClassSpans {
    type Output = Vec<Range<usize>>;
    type Err = std::convert::Infallible;

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        if let Ast::ClassBracketed(class) = ast {
            self.0.push(class.span.start.offset..class.span.end.offset);
        }
        Ok(())
    }

    fn finish(self) -> Result<Self::Output, Self::Err> {
        Ok(self.0)
    }
}

/// Every `{name}` that is not part of an escape.
pub(super) fn references(regex: &str) -> Vec<Reference<'_>> {
    let bytes = regex.as_bytes();
    let mut found = Vec::new();
    let mut at = 0;
    while at < bytes.len() {
        at += match bytes[at..] {
            [b'\\', b'p' | b'P' | b'x' | b'u' | b'U' | b'b', b'{', ..] => 3,
            [b'\\', ..] => 2,
            [b'{', ..] => {
                let name = leading_name(&regex[at + 1..]);
                let close = at + 1 + name.len();
                if !name.is_empty() && bytes.get(close) == Some(&b'}') {
                    found.push(Reference { name, span: at..close + 1 });
                }
                1
            }
            _ => 1,
        };
    }
    found
}

/// The definition name that `text` starts with, which may be empty.
pub(super) fn leading_name(text: &str) -> &str {
    if !text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return "";
    }
    let end = text.find(|c: char| !c.is_alphanumeric() && c != '_' && c != '-');
    &text[..end.unwrap_or(text.len())]
}
