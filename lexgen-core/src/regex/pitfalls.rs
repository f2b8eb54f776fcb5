//! Syntax that is valid here, but means something else in other dialects of regex.

use std::ops::RangeInclusive;

use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem, Flag, RepetitionKind};

use super::Flags;
use super::syntax::Source;
use crate::error::Place;

/// A part of a regex that probably does not mean what its author thinks. For lexgen-build.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pitfall {
    /// `[:alpha:]` outside a class, which lists `:` and four letters.
    BarePosixClass,
    /// `[[:letter:]]`, `[[=e=]]` or `[[.hyphen.]]`, which list their characters too.
    UnknownPosixClass,
    /// `a*+` or `a{1,3}+`, which repeats a repeat.
    Possessive,
    /// `(?R)`, which sets a flag that is on already.
    Recursion,
    /// `--`, `&&` or `~~` with nothing on one side, as in `[*+--]`.
    LoneSetOperator,
    /// `(?x)[ \t]`, whose space is ignored.
    IgnoredSpace,
    /// `[é]` or `é+` where the accent is a character of its own, as macOS may save it.
    SplitAccent,
}

const COMBINING_ACCENTS: RangeInclusive<char> = '\u{300}'..='\u{36F}';

/// Adds the pitfalls of `ast` itself, and of its members if it is a class.
pub(super) fn find(ast: &Ast, source: Source<'_>, flags: Flags, found: &mut Vec<(Pitfall, Place)>) {
    let mut add = |pitfall, span: &ast::Span| found.push((pitfall, source.place(span)));
    match ast {
        Ast::Repetition(repeat) if source.slice(repeat.ast.span()).starts_with(is_accent) => {
            add(Pitfall::SplitAccent, &repeat.span);
        }
        Ast::Repetition(outer) if outer.op.kind == RepetitionKind::OneOrMore => {
            if let Ast::Repetition(inner) = &*outer.ast {
                add(Pitfall::Possessive, &inner.op.span.with_end(outer.op.span.end));
            }
        }
        Ast::Flags(set) if source.slice(&set.span) == "(?R)" && flags.has(Flag::CRLF) => {
            add(Pitfall::Recursion, &set.span);
        }
        Ast::ClassBracketed(class) => {
            let written = source.slice(&class.span);
            if flags.has(Flag::IgnoreWhitespace) && has_one_space_at_an_end(written) {
                add(Pitfall::IgnoredSpace, &class.span);
            }
            let mut before_accents = written.split(is_accent).rev().skip(1);
            if before_accents.any(|before| before.ends_with(char::is_alphabetic)) {
                add(Pitfall::SplitAccent, &class.span);
            }
            if lists_posix_name(written) {
                add(Pitfall::BarePosixClass, &class.span);
            }
            in_class(&class.kind, source, &mut add);
        }
        _ => {}
    }
}

/// Recursion is as deep as the class, whose depth is limited.
fn in_class(set: &ClassSet, source: Source<'_>, add: &mut dyn FnMut(Pitfall, &ast::Span)) {
    let items = match set {
        ClassSet::BinaryOp(operation) => {
            let (left, right) = (&operation.lhs, &operation.rhs);
            if left.span().is_empty() || right.span().is_empty() {
                add(Pitfall::LoneSetOperator, &ast::Span::new(left.span().end, right.span().start));
            }
            in_class(left, source, add);
            return in_class(right, source, add);
        }
        ClassSet::Item(ClassSetItem::Union(union)) => &union.items[..],
        ClassSet::Item(item) => std::slice::from_ref(item),
    };
    for item in items {
        let ClassSetItem::Bracketed(class) = item else { continue };
        if has_posix_shape(source.slice(&class.span)) {
            add(Pitfall::UnknownPosixClass, &class.span);
        }
        in_class(&class.kind, source, add);
    }
}

/// Whether the class has `:alpha:` or the like among its own members, as `[_:alpha:]` has.
fn lists_posix_name(class: &str) -> bool {
    let parts = Vec::from_iter(class[1..].split(':'));
    parts.windows(3).any(|around| {
        let name = around[1].trim_start_matches('^').to_ascii_lowercase();
        ast::ClassAsciiKind::from_name(&name).is_some() && !around[0].ends_with('[')
    })
}

fn is_accent(character: char) -> bool {
    COMBINING_ACCENTS.contains(&character)
}

fn has_posix_shape(class: &str) -> bool {
    match class.as_bytes() {
        [b'[', b':', name @ .., b':', b']'] => !name.is_empty(),
        [b'[', b'=', _, .., b'=', b']'] | [b'[', b'.', _, .., b'.', b']'] => true,
        _ => false,
    }
}

/// Spaces that lay a class out stand between its members, or at both its ends.
fn has_one_space_at_an_end(class: &str) -> bool {
    let members = class[1..class.len() - 1].trim_start_matches('^');
    let is_at_an_end =
        members.starts_with(' ') || members.ends_with(' ') && !members.ends_with(r"\ ");
    is_at_an_end && members.matches(char::is_whitespace).count() == 1
}
