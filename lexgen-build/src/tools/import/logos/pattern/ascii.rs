//! What ASCII has to do with a regex.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::repeat::repeated;

/// Whether every part of `regex` matches only ASCII.
pub(super) fn is_ascii(regex: &Hir) -> bool {
    match regex.kind() {
        HirKind::Literal(literal) => literal.0.is_ascii(),
        HirKind::Class(Class::Unicode(class)) => class.is_ascii(),
        HirKind::Class(Class::Bytes(class)) => class.is_ascii(),
        HirKind::Look(_) => !regex.properties().look_set().contains_word(),
        other => other.subs().iter().all(is_ascii),
    }
}

/// `regex` with both cases of each ASCII letter, and of no other: logos's `ignore(ascii_case)`.
pub(super) fn with_both_cases(regex: &Hir) -> Hir {
    let all = |parts: &[Hir]| parts.iter().map(with_both_cases).collect();
    match regex.kind() {
        HirKind::Literal(literal) => match str::from_utf8(&literal.0) {
            Ok(text) => {
                let alone = |c| ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
                Hir::concat(text.chars().map(|c| widened(&alone(c))).collect())
            }
            Err(_) => regex.clone(),
        },
        HirKind::Class(Class::Unicode(class)) => widened(class),
        HirKind::Class(Class::Bytes(class)) => {
            let mut class = class.clone();
            class.case_fold_simple();
            Hir::class(Class::Bytes(class))
        }
        HirKind::Repetition(it) => repeated(with_both_cases(&it.sub), it.min, it.max),
        HirKind::Capture(group) => with_both_cases(&group.sub),
        HirKind::Concat(parts) => Hir::concat(all(parts)),
        HirKind::Alternation(choices) => Hir::alternation(all(choices)),
        HirKind::Empty | HirKind::Look(_) => regex.clone(),
    }
}

fn widened(class: &ClassUnicode) -> Hir {
    let has = |c: char| class.iter().any(|range| (range.start()..=range.end()).contains(&c));
    let letters = ('A'..='Z').chain('a'..='z');
    let letters = letters.filter(|c| has(c.to_ascii_lowercase()) || has(c.to_ascii_uppercase()));
    let mut both = ClassUnicode::new(letters.map(|c| ClassUnicodeRange::new(c, c)));
    both.union(class);
    Hir::class(Class::Unicode(both))
}
