//! A rough view of a class's members, which needs no Unicode table.

use regex_syntax::ast::{ClassPerlKind, ClassSet, ClassSetItem};

/// A bit for each ASCII character. That of DEL also stands for all beyond ASCII.
#[derive(Clone, Copy, Default)]
pub(super) struct Members(u128);

impl Members {
    /// None if `set` has more than characters, ranges, `\d`, `\s` and `\w`.
    pub(super) fn of(set: &ClassSet) -> Option<Self> {
        items(set)?.iter().try_fold(Self::default(), |all, item| {
            let beyond = Self::one('\u{80}');
            Some(all.with(match item {
                ClassSetItem::Literal(literal) => Self::one(literal.c),
                ClassSetItem::Range(range) => Self::range(range.start.c, range.end.c),
                ClassSetItem::Perl(class) if !class.negated => beyond.with(match class.kind {
                    ClassPerlKind::Digit => Self::range('0', '9'),
                    ClassPerlKind::Space => Self::range('\t', '\r').with(Self::one(' ')),
                    ClassPerlKind::Word => Self::alphanumeric().with(Self::one('_')),
                }),
                _ => return None,
            }))
        })
    }

    pub(super) fn one(character: char) -> Self {
        Self::range(character, character)
    }

    fn range(first: char, last: char) -> Self {
        let bit = |character: char| u32::from(character).min(127);
        Self((u128::MAX << bit(first)) & (u128::MAX >> (127 - bit(last))))
    }

    fn alphanumeric() -> Self {
        Self::range('0', '9').with(Self::range('A', 'Z')).with(Self::range('a', 'z'))
    }

    pub(super) fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(super) fn with_both_cases(self) -> Self {
        let (upper, lower) = (self.0 & Self::range('A', 'Z').0, self.0 & Self::range('a', 'z').0);
        Self(self.0 | upper << 32 | lower >> 32)
    }

    pub(super) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub(super) fn has_any(self, characters: &str) -> bool {
        characters.chars().any(|character| self.meets(Self::one(character)))
    }

    pub(super) fn has_alphanumeric(self) -> bool {
        self.meets(Self::alphanumeric())
    }

    pub(super) fn count(self) -> u32 {
        self.0.count_ones()
    }
}

/// What `set` lists, unless it is made by an operator.
pub(super) fn items(set: &ClassSet) -> Option<&[ClassSetItem]> {
    match set {
        ClassSet::BinaryOp(_) => None,
        ClassSet::Item(ClassSetItem::Union(union)) => Some(&union.items),
        ClassSet::Item(item) => Some(std::slice::from_ref(item)),
    }
}
