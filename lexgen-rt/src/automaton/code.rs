/// What a lexeme gives, as one small number that fits a table's cell.
///
/// | Number | Meaning |
/// |---|---|
/// | 0 and up | The token of that number |
/// | -1 | [`UNKNOWN`](Self::UNKNOWN) |
/// | -2 | [`SKIP`](Self::SKIP) |
/// | -3, -5, .. | The token that a rule's conversion makes |
/// | -4 | [`STRAY`](Self::STRAY) |
/// | -6, -8, .. | A rule has won that does more than give an item |
///
/// Tokens, skips and conversions are called *plain*: the lexer needs no engine for them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Code(pub(crate) i32);

impl Code {
    /// Only the exact driver can tell.
    pub(crate) const UNKNOWN: Self = Self(-1);
    pub(crate) const SKIP: Self = Self(-2);
    /// One character with which no lexeme starts: an error.
    pub(crate) const STRAY: Self = Self(-4);

    pub(crate) fn of_token(token: u32) -> Self {
        i32::try_from(token).map_or(Self::UNKNOWN, Self)
    }

    #[inline]
    pub(crate) fn of_value(rule: u32) -> Self {
        Self::below(-3, rule)
    }

    #[inline]
    pub(crate) fn of_rule(rule: u32) -> Self {
        Self::below(-6, rule)
    }

    #[inline]
    fn below(first: i64, rule: u32) -> Self {
        i32::try_from(first - 2 * i64::from(rule)).map_or(Self::UNKNOWN, Self)
    }

    /// The token's number, if it is below `count`. No other code is, so this takes one comparison.
    #[inline(always)]
    pub(crate) fn token(self, count: u32) -> Option<u32> {
        Some(self.0.cast_unsigned()).filter(|&number| number < count)
    }

    /// The number of the rule whose conversion makes the token.
    #[inline(always)]
    pub(crate) fn value(self) -> Option<u32> {
        (self.0 <= -3 && self.0 & 1 == 1).then(|| (-3 - self.0).cast_unsigned() / 2)
    }

    /// The number of the rule that does more than give an item.
    #[inline(always)]
    pub(crate) fn rule(self) -> Option<u32> {
        (self.0 <= -6 && self.0 & 1 == 0).then(|| (-6 - self.0).cast_unsigned() / 2)
    }

    #[inline(always)]
    pub(crate) fn is_plain(self) -> bool {
        self != Self::UNKNOWN && self != Self::STRAY && self.rule().is_none()
    }
}
