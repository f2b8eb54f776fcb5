//! ANTLR's negation, `~[..]`, which here is a tilde and then one of the set.
//!
//! What people negate is the delimiters that end a token, and that tells it from `~[a-z]+`.

use regex_syntax::ast::{self, Ast, LiteralKind};

use super::members::Members;
use super::{Pitfall, Search, is_loop};

/// The most delimiters in a set that has no quote or line break. More are a set of operators.
const MAX_DELIMITERS: u32 = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stands {
    Alone,
    /// At the start of a repeated choice, as in `(~[*]|..)*`.
    InLoop,
}

impl Search<'_> {
    pub(super) fn tildes(&mut self, parts: &[Ast], stands: Stands) {
        for pair in parts.windows(2) {
            let Ast::Literal(tilde) = &pair[0] else { continue };
            if tilde.c != '~' || tilde.kind != LiteralKind::Verbatim {
                continue;
            }
            let (set, is_repeated) = match &pair[1] {
                Ast::Repetition(repeat) => (&*repeat.ast, is_loop(repeat)),
                other => (other, stands == Stands::InLoop),
            };
            let is_negation = members(set).is_some_and(|members| {
                let ends_token = members.has_any("\r\n\"'");
                let are_few = !members.has_alphanumeric() && members.count() <= MAX_DELIMITERS;
                match set {
                    Ast::Literal(_) => is_repeated && ends_token,
                    _ => ends_token || is_repeated && are_few,
                }
            });
            if is_negation {
                self.add(Pitfall::Tilde, tilde.span.start.offset..set.span().end.offset);
            }
        }
    }

    pub(super) fn tildes_in_loop(&mut self, group: &ast::Group) {
        for choice in choices(group) {
            if let Ast::Concat(sequence) = choice {
                self.tildes(sequence.asts.get(..2).unwrap_or_default(), Stands::InLoop);
            }
        }
    }
}

fn choices(group: &ast::Group) -> &[Ast] {
    match &*group.ast {
        Ast::Alternation(any) => &any.asts,
        only => std::slice::from_ref(only),
    }
}

/// For a character, a class, or a choice of characters with or without ANTLR's quotes.
fn members(set: &Ast) -> Option<Members> {
    let character = |choice: &Ast| match choice {
        Ast::Literal(only) => Some(only.c),
        Ast::Concat(sequence) => match &sequence.asts[..] {
            [Ast::Literal(a), Ast::Literal(only), Ast::Literal(b)] if [a.c, b.c] == ['\''; 2] => {
                Some(only.c)
            }
            _ => None,
        },
        _ => None,
    };
    match set {
        Ast::ClassBracketed(class) if !class.negated => Members::of(&class.kind),
        Ast::Group(group) => choices(group)
            .iter()
            .try_fold(Members::default(), |all, it| Some(all.with(Members::one(character(it)?)))),
        other => character(other).map(Members::one),
    }
}
