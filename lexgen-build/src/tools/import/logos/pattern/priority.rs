//! The priority that logos gives a regex: a weight for each part of its shortest match.

use regex_syntax::ast::{Ast, Flag, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::flags::Flags;

/// From logos 0.14 on, a character and a class both weigh 2. `count` measures a literal.
pub(super) fn current(regex: &Hir, count: fn(&[u8]) -> usize) -> usize {
    let weigh = |part| current(part, count);
    match regex.kind() {
        HirKind::Empty | HirKind::Look(_) => 0,
        HirKind::Literal(literal) => 2 * count(&literal.0),
        HirKind::Class(_) => 2,
        HirKind::Repetition(repeat) => weigh(&repeat.sub).saturating_mul(repeat.min as usize),
        HirKind::Capture(group) => weigh(&group.sub),
        HirKind::Concat(parts) => parts.iter().map(weigh).fold(0, usize::saturating_add),
        HirKind::Alternation(choices) => choices.iter().map(weigh).min().unwrap_or(0),
    }
}

pub(super) fn characters(literal: &[u8]) -> usize {
    str::from_utf8(literal).map_or(literal.len(), |text| text.chars().count())
}

/// Through logos 0.13, a character weighs 2 and a class 1. This goes by the regex as written, since
/// their regex-syntax did not turn `a|b` into a class, nor `[a]` into a character.
pub(super) fn early(regex: &Ast, flags: &mut Flags) -> usize {
    match regex {
        Ast::Empty(_) | Ast::Assertion(_) => 0,
        Ast::Flags(written) => {
            flags.apply(&written.flags);
            0
        }
        Ast::Literal(literal) if !becomes_class(literal.c, flags) => 2,
        Ast::Literal(_)
        | Ast::Dot(_)
        | Ast::ClassUnicode(_)
        | Ast::ClassPerl(_)
        | Ast::ClassBracketed(_) => 1,
        Ast::Repetition(repeat) => early(&repeat.ast, flags).saturating_mul(least(&repeat.op.kind)),
        Ast::Group(group) => {
            let (mut flags, inner) = flags.enter(group);
            early(inner, &mut flags)
        }
        Ast::Concat(all) => {
            all.asts.iter().map(|part| early(part, flags)).fold(0, usize::saturating_add)
        }
        Ast::Alternation(any) => any.asts.iter().map(|one| early(one, flags)).min().unwrap_or(0),
    }
}

/// Whether `character` stands for its other cases too.
fn becomes_class(character: char, flags: &Flags) -> bool {
    let alone = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
    let mut cases = alone.clone();
    cases.case_fold_simple();
    flags.has(Flag::CaseInsensitive)
        && (character.is_ascii() || flags.has(Flag::Unicode))
        && cases != alone
}

fn least(repeat: &RepetitionKind) -> usize {
    use RepetitionRange::{AtLeast, Bounded, Exactly};
    match *repeat {
        RepetitionKind::ZeroOrOne | RepetitionKind::ZeroOrMore => 0,
        RepetitionKind::OneOrMore => 1,
        RepetitionKind::Range(Exactly(least) | AtLeast(least) | Bounded(least, _)) => {
            least as usize
        }
    }
}
