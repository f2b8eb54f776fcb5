//! What the three ways of finding a lexeme answer.

use super::{RuleId, format::code};

/// What a lexeme gives, as one number that fits a table's cell.
///
/// | Number | Meaning |
/// |---|---|
/// | 0 and up | The token of that number |
/// | -1 to -4 | The constants below |
/// | -5, -7, .. | The token that a rule's conversion makes |
/// | -6, -8, .. | A rule has won, and may do more than give an item |
///
/// Tokens, skips and conversions are called *plain*: nothing is left to conclude.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Code(pub(crate) i32);

/// A match, without any text that was kept before it. Only skips lie between it and the last.
#[derive(Clone, Copy)]
pub(crate) struct Cut {
    pub(crate) code: Code,
    pub(crate) start: usize,
    /// If the code is unknown, how far the search went.
    pub(crate) end: usize,
}

impl Code {
    /// A slower way must tell.
    pub(crate) const UNKNOWN: Self = Self(code::UNKNOWN);
    pub(crate) const SKIP: Self = Self(code::SKIP);
    /// No rule matches here: an error.
    pub(crate) const STRAY: Self = Self(code::STRAY);
    /// The input has ended, with nothing more to give.
    pub(crate) const END: Self = Self(-4);
    /// The step scanner has not been asked. No rule has a number so large.
    pub(crate) const UNTRIED: Self = Self(i32::MIN);

    #[inline(always)]
    pub(crate) fn of_value(rule: RuleId) -> Self {
        Self(code::FIRST_VALUE.wrapping_sub((rule.0 << 1) as i32))
    }

    #[inline(always)]
    pub(crate) fn of_rule(rule: RuleId) -> Self {
        Self(code::FIRST_RULE.wrapping_sub((rule.0 << 1) as i32))
    }

    /// The token's number, if it is below `count`. No other code is, so this takes one comparison.
    #[inline(always)]
    pub(crate) fn token(self, count: u32) -> Option<u32> {
        if (self.0 as u32) < count { Some(self.0 as u32) } else { None }
    }

    #[inline(always)]
    pub(crate) fn is_value(self) -> bool {
        self.0 <= code::FIRST_VALUE && self.0 & 1 == 1
    }

    /// The rule, for a conversion's code or a rule's.
    #[inline(always)]
    pub(crate) fn rule(self) -> RuleId {
        RuleId(code::FIRST_VALUE.wrapping_sub(self.0) as u32 / 2)
    }

    #[inline(always)]
    pub(crate) fn is_rule(self) -> bool {
        self.0 <= code::FIRST_RULE && self.0 & 1 == 0
    }
}
