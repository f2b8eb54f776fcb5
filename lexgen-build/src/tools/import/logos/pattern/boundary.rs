//! Tests of word boundaries. logos's look both ways, and lexgen's `\b` only ahead.

use regex_syntax::hir::{Class, Hir, HirKind, Look};

/// Whether each such test is a `\b` at the end, after a word character. There the two agree.
pub(super) fn has_same_boundaries(regex: &Hir) -> bool {
    agrees(regex, false)
}

/// For a `part` that ends the regex.
fn agrees(part: &Hir, after_word: bool) -> bool {
    let has_test = |part: &Hir| part.properties().look_set().contains_word();
    match part.kind() {
        _ if !has_test(part) => true,
        HirKind::Look(Look::WordAscii | Look::WordUnicode) => after_word,
        HirKind::Capture(group) => agrees(&group.sub, after_word),
        HirKind::Alternation(choices) => choices.iter().all(|it| agrees(it, after_word)),
        HirKind::Concat(parts) => parts.split_last().is_some_and(|(last, front)| {
            !front.iter().any(has_test) && agrees(last, front.iter().fold(after_word, ends_in_word))
        }),
        _ => false,
    }
}

/// Whether the last character read is surely one of ASCII's `\w`, after `part`.
fn ends_in_word(before: bool, part: &Hir) -> bool {
    let is_word = |code: u32| u8::try_from(code).is_ok_and(regex_syntax::is_word_byte);
    match part.kind() {
        HirKind::Empty | HirKind::Look(_) => before,
        HirKind::Literal(literal) => literal.0.last().is_some_and(|&last| is_word(last.into())),
        HirKind::Class(Class::Unicode(class)) => {
            class.iter().flat_map(|it| it.start()..=it.end()).all(|c| is_word(c.into()))
        }
        HirKind::Class(Class::Bytes(class)) => {
            class.iter().flat_map(|it| it.start()..=it.end()).all(|byte| is_word(byte.into()))
        }
        HirKind::Repetition(repeat) => {
            (before || repeat.min > 0) && ends_in_word(before, &repeat.sub)
        }
        HirKind::Capture(group) => ends_in_word(before, &group.sub),
        HirKind::Concat(parts) => parts.iter().fold(before, ends_in_word),
        HirKind::Alternation(choices) => choices.iter().all(|it| ends_in_word(before, it)),
    }
}
