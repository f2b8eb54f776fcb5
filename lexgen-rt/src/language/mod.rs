//! The typed side of a lexer: its tokens, modes and state, and the user's code in its rules.

mod action;
mod exchange;
pub(crate) mod glue;

use core::{fmt::Debug, hash::Hash};

pub use action::Action;
pub(crate) use exchange::{Output, Requests, Scene};

use crate::{
    item::{Cause, Input},
    tables::Tables,
};

/// The types of one spec. Use it as a bound, to write code for any lexer.
///
/// Generated modules and [`Scanner`](crate::Scanner) implement it. Nothing else may, since its
/// hidden items change with the minor version.
///
/// ```
/// use lexgen_rt::{Language, Lexer};
///
/// fn count_errors<L: Language>(lexer: Lexer<'_, L>) -> usize {
///     lexer.filter(Result::is_err).count()
/// }
/// ```
pub trait Language: Sized {
    /// `str` or `[u8]`.
    type Input: Input + ?Sized;
    /// The tokens, whose values may borrow from the input.
    type Token<'s>;
    /// The tokens without their values.
    type Kind: Copy + Debug + Hash + Ord + Send + Sync + 'static;
    /// The modes.
    type Mode: Copy + Debug + Hash + Ord + Send + Sync + 'static;
    /// The spec's `state`, or `()`.
    type State;

    /// Every number that [`Self::token`] takes is below this, which is no more than `i32::MAX`.
    #[doc(hidden)]
    const TOKEN_COUNT: u32;

    /// Whether any rule has a conversion; without, the code for them is not compiled.
    #[doc(hidden)]
    const HAS_VALUES: bool;

    /// Whether any rule has an action; without, the code for them is not compiled.
    #[doc(hidden)]
    const HAS_ACTIONS: bool;

    #[doc(hidden)]
    fn tables<'t>(&self) -> &'t Tables
    where
        Self: 't;

    /// The token of this number, for a rule that has no value or whose value is just `text`.
    #[doc(hidden)]
    fn token<'s>(number: u32, text: &'s Self::Input) -> Self::Token<'s>;

    /// As [`Self::token`] with no text, which is enough to tell its kind. `None` for a number that
    /// is out of range.
    #[doc(hidden)]
    #[inline]
    fn fieldless<'s>(number: u32) -> Option<Self::Token<'s>> {
        (number < Self::TOKEN_COUNT).then(|| Self::token(number, Self::Input::EMPTY))
    }

    /// The token of a rule that has any other value, from the lexeme that begins at `start`. An
    /// `error` rule's value is the `Err`. For a rule with captures, `matched` is its own match:
    /// without what `more` kept, and as it was before any action.
    #[doc(hidden)]
    #[inline]
    fn value<'s>(
        _rule: u32,
        _text: &'s Self::Input,
        _matched: &'s Self::Input,
        _start: usize,
        _state: &mut Self::State,
    ) -> Result<Self::Token<'s>, Cause> {
        Err(glue::no_such_rule())
    }

    /// Runs the action of a rule that has one.
    #[doc(hidden)]
    fn act(_rule: u32, _action: &mut Action<'_, Self>) {}

    /// The group called `name` in the match of a rule that has an action and captures, or `None` if
    /// there is no such group. The inner option says whether it took part.
    #[doc(hidden)]
    fn group<'s>(
        _rule: u32,
        _matched: &'s Self::Input,
        _name: &str,
    ) -> Option<Option<&'s Self::Input>> {
        None
    }

    #[doc(hidden)]
    fn kind(token: &Self::Token<'_>) -> Self::Kind;

    /// The token's number, for a spec that has `after` or `not_after`.
    #[doc(hidden)]
    fn number(_token: &Self::Token<'_>) -> u32 {
        u32::MAX
    }

    /// The identity, which shows that tokens are covariant.
    #[doc(hidden)]
    fn shorten<'s>(token: Self::Token<'static>) -> Self::Token<'s>;

    #[doc(hidden)]
    fn mode(index: u32) -> Self::Mode;

    #[doc(hidden)]
    fn mode_index(mode: Self::Mode) -> u32;
}
