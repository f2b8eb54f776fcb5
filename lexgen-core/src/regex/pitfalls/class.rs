//! The pitfalls of a class in brackets.

use regex_syntax::ast::{self, ClassSet, ClassSetItem, Flag};

use super::escape::Among;
use super::members::{Members, items};
use super::{Pitfall, Search, is_accent, offsets};
use crate::regex::syntax::references;

/// Whether a set is one side of `--`, `&&` or `~~`, where brackets are expected.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Members,
    Operand,
}

impl Search<'_> {
    pub(super) fn class(&mut self, class: &ast::ClassBracketed) {
        let (source, span) = (self.source, offsets(&class.span));
        let written = source.slice(&class.span);
        if self.flags.has(Flag::IgnoreWhitespace) && has_one_space_at_an_end(written) {
            self.add(Pitfall::IgnoredSpace, span.clone());
        }
        let mut before_accents = written.split(is_accent).rev().skip(1);
        if before_accents.any(|before| before.ends_with(char::is_alphabetic)) {
            self.add(Pitfall::SplitAccent, span.clone());
        }
        if let Some(name) = listed_name(written) {
            let is_posix = ast::ClassAsciiKind::from_name(&name.to_ascii_lowercase()).is_some();
            let pitfall = if is_posix { Pitfall::BarePosixClass } else { Pitfall::BareNamedClass };
            self.add(pitfall, span.clone());
        }
        // Elsewhere `--/` is a range, which has the `.` too.
        let start = span.start + 1 + usize::from(class.negated);
        if let [b'-', b'-', b'/'..=b'9', ..] = source.text.as_bytes()[start..] {
            self.add(Pitfall::LeadingHyphens, start..start + 3);
        }
        self.set(&class.kind, Role::Members);
    }

    /// Recursion is as deep as the class, whose depth is limited.
    fn set(&mut self, set: &ClassSet, role: Role) {
        if let ClassSet::BinaryOp(operation) = set {
            self.operator(operation);
            self.set(&operation.lhs, Role::Operand);
            self.set(&operation.rhs, Role::Operand);
        }
        for item in items(set).unwrap_or_default() {
            match item {
                ClassSetItem::Literal(literal) => self.escape(literal, Among::Members),
                ClassSetItem::Range(range) => self.escape(&range.end, Among::Members),
                ClassSetItem::Bracketed(class) => self.nested(class, role),
                _ => {}
            }
        }
    }

    fn operator(&mut self, operation: &ast::ClassSetBinaryOp) {
        let (left, right) = (&operation.lhs, &operation.rhs);
        let span = left.span().end.offset..right.span().start.offset;
        if left.span().is_empty() || right.span().is_empty() {
            return self.add(Pitfall::LoneSetOperator, span);
        }
        let (Some(left), Some(right)) = (Members::of(left), Members::of(right)) else { return };
        let names_definition = || !references(self.source.slice(&operation.span)).is_empty();
        if !left.with_both_cases().meets(right) && !names_definition() {
            self.add(Pitfall::IdleSetOperator, span);
        }
    }

    fn nested(&mut self, class: &ast::ClassBracketed, role: Role) {
        let (source, span) = (self.source, offsets(&class.span));
        let written = source.slice(&class.span);
        if has_posix_shape(written) {
            self.add(Pitfall::UnknownPosixClass, span);
        } else if role == Role::Members
            && written.starts_with('[')
            && was_meant_as_bracket(class, &source.text[span.end..])
        {
            self.add(Pitfall::NestedClass, span.start..span.start + 1);
        }
        self.set(&class.kind, Role::Members);
    }
}

/// Whether the `[` of a nested class pairs with a `]` among its members, or what comes `after` the
/// class reads as if the outer one had ended there.
fn was_meant_as_bracket(class: &ast::ClassBracketed, after: &str) -> bool {
    let lists = |c| {
        let mut items = items(&class.kind).unwrap_or_default().iter();
        items.any(|item| matches!(item, ClassSetItem::Literal(literal) if literal.c == c))
    };
    let is_punctuation = Members::of(&class.kind).is_some_and(|it| !it.has_alphanumeric());
    let is_repeated = ["*]", "+]", r"*\]", r"+\]"].iter().any(|end| after.starts_with(end));
    let goes_on = after.starts_with(['*', '+', '?', '|', ')']);
    !class.negated && (lists(']') && !lists('[') || is_repeated || is_punctuation && goes_on)
}

/// The `alpha` of `[:alpha:]` or `[_:alpha:]`. Only a name explains a second colon in one class.
fn listed_name(class: &str) -> Option<&str> {
    let parts = Vec::from_iter(class[1..].split(':'));
    parts.windows(3).find_map(|around| {
        let name = around[1].trim_start_matches('^');
        let is_name = name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_ascii_alphabetic() || "_= ".contains(c));
        (is_name && !around[0].ends_with('[')).then_some(name)
    })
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
