//! Characters and classes to sets.
//!
//! regex-syntax supplies the Unicode tables. The sets are worked out here because, with Unicode
//! off, a class may still name characters beside its bytes.

use std::collections::HashMap;
use std::sync::LazyLock;

use regex_syntax::ast::{
    self, Ast, ClassSet, ClassSetBinaryOpKind, ClassSetItem, Flag, HexLiteralKind, LiteralKind,
};
use regex_syntax::hir::{self, Hir, HirKind, translate::TranslatorBuilder};

use super::Flags;
use super::sets::{self, RAW, pattern};
use super::syntax::Source;
use crate::alphabet::{Ranges, Unit};
use crate::error::{Error, ErrorKind};
use crate::limits::{Budget, Limits};
use crate::pattern::Pattern;

/// What a range costs, here and later as part of an automaton.
const STEPS_PER_RANGE: usize = 16;

/// The sets of the definitions that a class names, by the offsets of their references, in order.
pub(super) type Defined = [(usize, Ranges)];

/// Makes each distinct class once, so that its automaton is built once too.
#[derive(Debug)]
pub(super) struct Classes {
    characters: HashMap<(char, Flags), Pattern>,
    classes: HashMap<(String, Flags), Pattern>,
    budget: Budget,
}

impl Classes {
    pub(super) fn new(limits: &Limits) -> Self {
        Self { characters: HashMap::new(), classes: HashMap::new(), budget: Budget::new(limits) }
    }

    pub(super) fn literal(&mut self, text: &str, flags: Flags) -> Pattern {
        Pattern::seq(text.chars().map(|c| self.character(c, flags)))
    }

    /// The set that the definition `name`, which is `pattern`, stands for in a class.
    pub(super) fn set_of(&mut self, name: &str, pattern: &Pattern) -> Result<Ranges, Error> {
        let set = sets::of_definition(name, pattern, &mut self.budget)?;
        self.budget.spend(set.as_slice().len()).map(|()| set)
    }

    fn character(&mut self, c: char, flags: Flags) -> Pattern {
        let make = || Pattern::class(Unit::Char, fold(Ranges::span(c.into(), c.into()), flags));
        self.characters.entry((c, flags)).or_insert_with(make).clone()
    }

    pub(super) fn lower(
        &mut self,
        leaf: &Ast,
        source: Source<'_>,
        flags: Flags,
        defined: &Defined,
    ) -> Result<Pattern, Error> {
        let item = match leaf {
            Ast::Literal(literal) if is_byte(literal, flags) => {
                return Ok(Pattern::bytes([literal.c as u8..=literal.c as u8]));
            }
            Ast::Literal(literal) => return Ok(self.character(literal.c, flags)),
            Ast::ClassUnicode(class) => ClassSetItem::Unicode((**class).clone()),
            Ast::ClassPerl(class) => ClassSetItem::Perl((**class).clone()),
            Ast::ClassBracketed(class) => ClassSetItem::Bracketed(class.clone()),
            _ => return Ok(dot(flags)),
        };
        let key = (source.slice(leaf.span()).to_owned(), flags);
        if let Some(known) = self.classes.get(&key) {
            return Ok(known.clone());
        }
        let of_chars = flags.has(Flag::Unicode) || names_characters(&item, flags, defined);
        let budget = &mut self.budget;
        let class = pattern(&Evaluation { source, flags, defined, of_chars, budget }.item(&item)?);
        self.classes.insert(key, class.clone());
        Ok(class)
    }
}

struct Evaluation<'a> {
    source: Source<'a>,
    flags: Flags,
    defined: &'a Defined,
    /// Whether negation is among all characters, rather than all bytes.
    of_chars: bool,
    budget: &'a mut Budget,
}

impl Evaluation<'_> {
    fn item(&mut self, item: &ClassSetItem) -> Result<Ranges, Error> {
        let (set, negated) = match item {
            ClassSetItem::Empty(_) => return Ok(Ranges::default()),
            ClassSetItem::Literal(literal) => return Ok(self.range(literal, literal)),
            ClassSetItem::Range(range) => return Ok(self.range(&range.start, &range.end)),
            ClassSetItem::Union(union) => {
                let mut all = Vec::new();
                for item in &union.items {
                    all.extend_from_slice(self.item(item)?.as_slice());
                }
                return Ok(Ranges::new(all));
            }
            ClassSetItem::Bracketed(class) => (self.set(&class.kind)?, class.negated),
            ClassSetItem::Ascii(class) => {
                let plain = ast::ClassAscii { negated: false, ..class.clone() };
                (self.look_up(ClassSetItem::Ascii(plain), true)?, class.negated)
            }
            ClassSetItem::Perl(class) => {
                let plain = ClassSetItem::Perl(ast::ClassPerl { negated: false, ..class.clone() });
                (self.look_up(plain, self.flags.has(Flag::Unicode))?, class.negated)
            }
            ClassSetItem::Unicode(class) => {
                if let Some(set) = definition(class, self.defined) {
                    return Ok(set.clone());
                }
                let mut plain = class.clone();
                plain.negated ^= class.is_negated();
                (self.look_up(ClassSetItem::Unicode(plain), true)?, class.is_negated())
            }
        };
        let set = self.folded(set)?;
        if negated { self.negate(&set) } else { Ok(set) }
    }

    fn set(&mut self, set: &ClassSet) -> Result<Ranges, Error> {
        let op = match set {
            ClassSet::Item(item) => return self.item(item),
            ClassSet::BinaryOp(op) => op,
        };
        let (left, right) = (self.set(&op.lhs)?, self.set(&op.rhs)?);
        let (left, right) = (self.folded(left)?, self.folded(right)?);
        Ok(match op.kind {
            ClassSetBinaryOpKind::Intersection => left.intersection(&right),
            ClassSetBinaryOpKind::Difference => left.without(&right),
            ClassSetBinaryOpKind::SymmetricDifference => {
                left.without(&right).union(&right.without(&left))
            }
        })
    }

    fn folded(&mut self, set: Ranges) -> Result<Ranges, Error> {
        let folds_unicode = self.flags.has(Flag::CaseInsensitive) && !set.is_ascii();
        let folded = if folds_unicode { set.intersection(&CASED) } else { Ranges::default() };
        let cased: u32 = folded.as_slice().iter().map(|(first, last)| last - first + 1).sum();
        self.budget.spend((set.as_slice().len() + cased as usize) * STEPS_PER_RANGE)?;
        Ok(fold(set, self.flags))
    }

    fn range(&self, first: &ast::Literal, last: &ast::Literal) -> Ranges {
        let (low, high) = (u32::from(first.c), u32::from(last.c));
        if is_byte(last, self.flags) {
            return Ranges::new(vec![(low, 0x7F), (RAW + low.max(0x80), RAW + high)]);
        }
        Ranges::span(low, high)
    }

    fn negate(&self, set: &Ranges) -> Result<Ranges, Error> {
        if self.of_chars && set.as_slice().last().is_some_and(|range| range.1 >= RAW) {
            let reason = "a negated class cannot hold both bytes and characters beyond ASCII";
            return Err(ErrorKind::Syntax(reason.into()).into());
        }
        Ok(universe(self.of_chars).without(set))
    }

    /// The members of a named class.
    fn look_up(&self, item: ClassSetItem, unicode: bool) -> Result<Ranges, Error> {
        let span = *item.span();
        let class = ast::ClassBracketed { span, negated: false, kind: ClassSet::Item(item) };
        let mut translator = TranslatorBuilder::new().unicode(unicode).build();
        match translator.translate("", &Ast::class_bracketed(class)) {
            Ok(hir) => Ok(members(&hir)),
            Err(error) => {
                let reason = super::foreign::missing_class(self.source.slice(&span));
                let reason = reason.unwrap_or_else(|| error.kind().to_string());
                Err(self.source.error(ErrorKind::Syntax(reason), &span))
            }
        }
    }
}

/// Whether the literal stands for a byte beyond ASCII, rather than for a character.
fn is_byte(literal: &ast::Literal, flags: Flags) -> bool {
    use {HexLiteralKind::X, LiteralKind::HexBrace, LiteralKind::HexFixed};
    matches!(literal.kind, HexFixed(X) | HexBrace(X))
        && matches!(literal.c, '\u{80}'..='\u{FF}')
        && !flags.has(Flag::Unicode)
}

/// The set of the definition that was parsed as `class`, if one was.
fn definition<'a>(class: &ast::ClassUnicode, defined: &'a Defined) -> Option<&'a Ranges> {
    let index = defined.binary_search_by_key(&class.span.start.offset, |(at, _)| *at).ok()?;
    Some(&defined[index].1)
}

fn names_characters(item: &ClassSetItem, flags: Flags, defined: &Defined) -> bool {
    fn in_set(set: &ClassSet, flags: Flags, defined: &Defined) -> bool {
        match set {
            ClassSet::Item(item) => names_characters(item, flags, defined),
            ClassSet::BinaryOp(op) => {
                in_set(&op.lhs, flags, defined) || in_set(&op.rhs, flags, defined)
            }
        }
    }
    match item {
        ClassSetItem::Literal(last) | ClassSetItem::Range(ast::ClassSetRange { end: last, .. }) => {
            !last.c.is_ascii() && !is_byte(last, flags)
        }
        ClassSetItem::Unicode(class) => definition(class, defined)
            .is_none_or(|set| !set.intersection(&Ranges::scalars()).is_ascii()),
        ClassSetItem::Bracketed(class) => in_set(&class.kind, flags, defined),
        ClassSetItem::Union(union) => {
            union.items.iter().any(|item| names_characters(item, flags, defined))
        }
        _ => false,
    }
}

fn universe(of_chars: bool) -> Ranges {
    if of_chars {
        Ranges::scalars()
    } else {
        Ranges::new(vec![(0, 0x7F), (RAW + 0x80, RAW + 0xFF)])
    }
}

fn dot(flags: Flags) -> Pattern {
    let line_ends = match (flags.has(Flag::DotMatchesNewLine), flags.has(Flag::CRLF)) {
        (true, _) => vec![],
        (false, true) => vec![(0x0A, 0x0A), (0x0D, 0x0D)],
        (false, false) => vec![(0x0A, 0x0A)],
    };
    pattern(&universe(flags.has(Flag::Unicode)).without(&Ranges::new(line_ends)))
}

fn members(hir: &Hir) -> Ranges {
    Ranges::new(match hir.kind() {
        HirKind::Class(hir::Class::Unicode(class)) => char_ranges(class),
        HirKind::Class(hir::Class::Bytes(class)) => {
            class.iter().map(|range| (range.start().into(), range.end().into())).collect()
        }
        HirKind::Literal(only) => {
            String::from_utf8_lossy(&only.0).chars().map(|c| (c.into(), c.into())).collect()
        }
        _ => Vec::new(),
    })
}

fn char_ranges(class: &hir::ClassUnicode) -> Vec<(u32, u32)> {
    class.iter().map(|range| (range.start().into(), range.end().into())).collect()
}

/// Every character that has another case. regex-syntax folds a set one member at a time, so it
/// is given only these.
static CASED: LazyLock<Ranges> = LazyLock::new(|| {
    let class = regex_syntax::parse(r"\p{Changes_When_Casemapped}");
    members(&class.expect("regex-syntax has its Unicode tables"))
});

/// Adds the other cases of each member if the flags ask for it. With Unicode off, ASCII and the
/// rest stay apart: `k` does not bring in the Kelvin sign.
fn fold(set: Ranges, flags: Flags) -> Ranges {
    if !flags.has(Flag::CaseInsensitive) {
        return set;
    }
    if flags.has(Flag::Unicode) {
        return set.union(&all_cases(&set));
    }
    let ascii = Ranges::span(0, 0x7F);
    let within = all_cases(&set.intersection(&ascii)).intersection(&ascii);
    set.union(&within).union(&all_cases(&set.without(&ascii)).without(&ascii))
}

fn all_cases(set: &Ranges) -> Ranges {
    let cased = set.intersection(&CASED);
    let mut class = hir::ClassUnicode::new(cased.as_slice().iter().filter_map(|&(first, last)| {
        Some(hir::ClassUnicodeRange::new(char::from_u32(first)?, char::from_u32(last)?))
    }));
    class.case_fold_simple();
    Ranges::new(char_ranges(&class))
}
