use super::{Outcome, Rule, RuleId};

/// What to do with a lexeme, in 16 bits: a token's number, or below zero a valued rule's or one of
/// the constants.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Code(pub(crate) u16);

impl Code {
    const FIRST_VALUED: u16 = 0x8000;
    pub(crate) const SKIP: Self = Self(u16::MAX - 1);
    /// Ask the engine.
    pub(crate) const SLOW: Self = Self(u16::MAX);

    pub(super) fn of(rule: &Rule, id: RuleId) -> Self {
        let offset = |first: u16, number: u32| match u16::try_from(number) {
            Ok(number) if number < Self::SKIP.0 - Self::FIRST_VALUED => Self(first + number),
            _ => Self::SLOW,
        };
        match rule.outcome {
            _ if !rule.is_plain() => Self::SLOW,
            Outcome::Token(_) if rule.has_value => offset(Self::FIRST_VALUED, id.0),
            Outcome::Token(token) => offset(0, token),
            Outcome::Skip => Self::SKIP,
            Outcome::Error(_) | Outcome::More => Self::SLOW,
        }
    }

    /// The token's number, or else one past `i32::MAX`, which no token has. That way the range
    /// check in `Language::fieldless` is the only one.
    #[inline(always)]
    pub(crate) fn token(self) -> u32 {
        i32::from(self.0.cast_signed()).cast_unsigned()
    }

    #[inline(always)]
    pub(crate) fn valued_rule(self) -> Option<RuleId> {
        let rule = self.0.checked_sub(Self::FIRST_VALUED)?;
        (self.0 < Self::SKIP.0).then_some(RuleId(rule.into()))
    }
}
