/// Whether a lexer yields skipped text: [`WithoutSkipped`] or [`WithSkipped`].
pub trait Skips: sealed::Sealed {
    /// What stands in a lexeme's `token` field.
    type Token<T>;

    #[doc(hidden)]
    const ARE_KEPT: bool;

    #[doc(hidden)]
    fn token<T>(token: T) -> Self::Token<T>;
    #[doc(hidden)]
    fn skipped<T>() -> Option<Self::Token<T>>;
}

/// Skipped text gives no item. This is the default.
#[derive(Debug)]
pub enum WithoutSkipped {}

/// Skipped text is a lexeme whose token is `None`, so that every byte is in some item.
#[derive(Debug)]
pub enum WithSkipped {}

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::WithoutSkipped {}
    impl Sealed for super::WithSkipped {}
}

impl Skips for WithoutSkipped {
    type Token<T> = T;
    const ARE_KEPT: bool = false;

    #[inline(always)]
    fn token<T>(token: T) -> T {
        token
    }

    #[inline(always)]
    fn skipped<T>() -> Option<T> {
        None
    }
}

impl Skips for WithSkipped {
    type Token<T> = Option<T>;
    const ARE_KEPT: bool = true;

    #[inline(always)]
    fn token<T>(token: T) -> Option<T> {
        Some(token)
    }

    #[inline(always)]
    fn skipped<T>() -> Option<Option<T>> {
        Some(None)
    }
}
