//! Syntax that is valid here, but means something else in other dialects of regex.
//!
//! Each test asks for a sign that the other meaning was intended, so that sound regexes pass.

mod class;
mod escape;
mod members;
mod tilde;

use std::ops::{Range, RangeInclusive};

use regex_syntax::ast::{self, Ast, Flag, RepetitionKind};

use super::Flags;
use super::syntax::Source;
use crate::error::Place;

/// A part of a regex that probably does not mean what its author thinks. For lexgen-build.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pitfall {
    /// `[:alpha:]` outside a class, which lists `:` and four letters.
    BarePosixClass,
    /// `[:letter:]`, which JFlex and ICU have as a named class.
    BareNamedClass,
    /// `[[:letter:]]`, `[[=e=]]` or `[[.hyphen.]]`, which list their characters too.
    UnknownPosixClass,
    /// `a*+` or `a{1,3}+`, which repeats a repeat.
    Possessive,
    /// `(?R)`, which sets a flag that is on already.
    Recursion,
    /// `--`, `&&` or `~~` with nothing on one side, as in `[*+--]`.
    LoneSetOperator,
    /// The same between sets that share nothing, as in `[+--/]`.
    IdleSetOperator,
    /// The `--/` of `[--/]`, which is no range.
    LeadingHyphens,
    /// The inner `[` of `[^[\]]*]`, which opens a class.
    NestedClass,
    /// `\u104A0` or `\x20AC`, whose last digits are characters of their own.
    ShortEscape,
    /// `~[\r\n]`, which is a negation in ANTLR.
    Tilde,
    /// `(?x)[ \t]`, whose space is ignored.
    IgnoredSpace,
    /// `[é]` or `é+` where the accent is a character of its own, as macOS may save it.
    SplitAccent,
}

const COMBINING_ACCENTS: RangeInclusive<char> = '\u{300}'..='\u{36F}';

/// Adds the pitfalls of `ast` itself, and of its members if it is a class.
pub(super) fn find(ast: &Ast, source: Source<'_>, flags: Flags, found: &mut Vec<(Pitfall, Place)>) {
    let mut search = Search { source, flags, found };
    match ast {
        Ast::Literal(literal) => search.escape(literal, escape::Among::Parts),
        Ast::Concat(sequence) => search.tildes(&sequence.asts, tilde::Stands::Alone),
        Ast::Repetition(repeat) => search.repeat(repeat),
        Ast::Flags(set) if source.slice(&set.span) == "(?R)" && flags.has(Flag::CRLF) => {
            search.add(Pitfall::Recursion, offsets(&set.span));
        }
        Ast::ClassBracketed(class) => search.class(class),
        _ => {}
    }
}

struct Search<'a> {
    source: Source<'a>,
    flags: Flags,
    found: &'a mut Vec<(Pitfall, Place)>,
}

impl Search<'_> {
    fn add(&mut self, pitfall: Pitfall, span: Range<usize>) {
        self.found.push((pitfall, Place { source: self.source.id, span }));
    }

    fn repeat(&mut self, repeat: &ast::Repetition) {
        match &*repeat.ast {
            body if self.source.slice(body.span()).starts_with(is_accent) => {
                self.add(Pitfall::SplitAccent, offsets(&repeat.span));
            }
            Ast::Repetition(inner) if repeat.op.kind == RepetitionKind::OneOrMore => {
                self.add(Pitfall::Possessive, inner.op.span.start.offset..repeat.span.end.offset);
            }
            Ast::Group(group) if is_loop(repeat) => self.tildes_in_loop(group),
            _ => {}
        }
    }
}

fn offsets(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

fn is_loop(repeat: &ast::Repetition) -> bool {
    matches!(repeat.op.kind, RepetitionKind::ZeroOrMore | RepetitionKind::OneOrMore)
}

fn is_accent(character: char) -> bool {
    COMBINING_ACCENTS.contains(&character)
}
