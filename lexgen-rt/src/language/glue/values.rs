//! How generated code makes a rule's value, and keeps the error if that fails.

use alloc::format;
use core::{convert::Infallible, fmt, ops::Range, str::FromStr};

use crate::item::Cause;

/// All that a `convert` may take: the text (or its groups), the state and the span.
type Arguments<'call, I, S> = (I, &'call mut S, Range<usize>);

// A closure's parameters get their types only from a bound that names them. So each number of
// parameters has its own function.

/// Calls a closure that takes the text.
#[inline]
pub fn convert<T, I, S, R: Converted<T>>(
    (text, ..): Arguments<'_, I, S>,
    code: impl FnOnce(I) -> R,
) -> Result<T, Failure<R::Error>> {
    code(text).into_result().map_err(Failure)
}

/// Calls a closure that takes the text and the state.
#[inline]
pub fn convert_with_state<T, I, S, R: Converted<T>>(
    (text, state, _): Arguments<'_, I, S>,
    code: impl FnOnce(I, &mut S) -> R,
) -> Result<T, Failure<R::Error>> {
    code(text, state).into_result().map_err(Failure)
}

/// Calls a closure that takes the text, the state and the span.
#[inline]
pub fn convert_with_span<T, I, S, R: Converted<T>>(
    (text, state, span): Arguments<'_, I, S>,
    code: impl FnOnce(I, &mut S, Range<usize>) -> R,
) -> Result<T, Failure<R::Error>> {
    code(text, state, span).into_result().map_err(Failure)
}

/// Calls a function, with as many of the arguments as it takes.
#[inline]
pub fn convert_by_function<'call, T, I, S, R: Converted<T>, Rest>(
    arguments: Arguments<'call, I, S>,
    code: impl Conversion<'call, I, S, R, Rest>,
) -> Result<T, Failure<R::Error>> {
    code.call(arguments).into_result().map_err(Failure)
}

/// A function that `convert` may name. `Rest` is its parameters after the text, which the
/// compiler infers, and which keep the implementations apart.
#[diagnostic::on_unimplemented(
    message = "this function does not fit `convert`",
    note = "it may take `(text: {I})`, `(text, state: &mut {S})` or `(text, state, span: Range<usize>)`",
    note = "call any other function from a closure: `|text, state| ..`"
)]
pub trait Conversion<'call, I, S, R, Rest> {
    /// Calls the function.
    fn call(self, arguments: Arguments<'call, I, S>) -> R;
}

impl<F: FnOnce(I) -> R, I, S, R> Conversion<'_, I, S, R, ()> for F {
    #[inline]
    fn call(self, (text, ..): Arguments<'_, I, S>) -> R {
        self(text)
    }
}

impl<'call, F, I, S: Lend<'call, P>, R, P> Conversion<'call, I, S, R, (P,)> for F
where
    F: FnOnce(I, P) -> R,
{
    #[inline]
    fn call(self, (text, state, _): Arguments<'call, I, S>) -> R {
        self(text, state.lend())
    }
}

impl<'call, F, I, S: Lend<'call, P>, R, P> Conversion<'call, I, S, R, (P, Range<usize>)> for F
where
    F: FnOnce(I, P, Range<usize>) -> R,
{
    #[inline]
    fn call(self, (text, state, span): Arguments<'call, I, S>) -> R {
        self(text, state.lend(), span)
    }
}

/// A state that a function can take as a `P`: the coercions that a plain call would make.
pub trait Lend<'call, P> {
    /// The argument.
    fn lend(&'call mut self) -> P;
}

macro_rules! lend {
    ($($state:ty => $parameter:ty,)*) => {$(
        #[allow(clippy::extra_unused_lifetimes)]
        impl<'call, 'state, T: ?Sized> Lend<'call, $parameter> for $state {
            #[inline]
            fn lend(&'call mut self) -> $parameter {
                self
            }
        }
    )*};
}

lend! {
    T => &'call mut T,
    T => &'call T,
    &'state mut T => &'call mut T,
    &'state mut T => &'call T,
    &'state T => &'state T,
}

/// A value that has no `convert`.
#[inline]
pub fn parse<T: FromStr>(text: &str) -> Result<T, Failure<T::Err>> {
    text.parse().map_err(Failure)
}

/// A lexeme of a `Bytes` spec as text, for `FromStr` and `&str` values.
pub fn utf8(bytes: &[u8]) -> Result<&str, Cause> {
    Ok(core::str::from_utf8(bytes)?)
}

/// What a `convert` may return for a value of type `T`.
#[diagnostic::on_unimplemented(
    message = "`convert` returns `{Self}`, but the rule's `value` is `{T}`",
    note = "return the value itself, an `Option` of it or a `Result` of it"
)]
pub trait Converted<T> {
    /// Why there is no value.
    type Error;
    /// The value.
    fn into_result(self) -> Result<T, Self::Error>;
}

impl<T> Converted<T> for T {
    type Error = Infallible;
    fn into_result(self) -> Result<T, Infallible> {
        Ok(self)
    }
}

impl<T> Converted<T> for Option<T> {
    type Error = &'static str;
    fn into_result(self) -> Result<T, &'static str> {
        self.ok_or("the conversion gave nothing")
    }
}

impl<T, E> Converted<T> for Result<T, E> {
    type Error = E;
    fn into_result(self) -> Self {
        self
    }
}

/// A conversion's error. `into_cause` keeps it if it can be boxed as an error; otherwise method
/// lookup falls through to [`Describe`].
pub struct Failure<E>(pub E);

impl<E: Into<Cause>> Failure<E> {
    /// The error itself.
    pub fn into_cause(self) -> Cause {
        self.0.into()
    }
}

/// For errors such as `()`, which are not `Error`s.
pub trait Describe {
    /// The error's `Debug` text, or failing that its type's name.
    fn into_cause(self) -> Cause;
}

impl<E: fmt::Debug> Describe for Failure<E> {
    fn into_cause(self) -> Cause {
        format!("{:?}", self.0).into()
    }
}

impl<E> Describe for &Failure<E> {
    fn into_cause(self) -> Cause {
        core::any::type_name::<E>().into()
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::{Describe, Failure};

    #[test]
    fn any_error_type_gives_a_cause() {
        struct Mute;

        assert!(Failure(core::fmt::Error).into_cause().is::<core::fmt::Error>());
        assert_eq!(Failure(Some(7)).into_cause().to_string(), "Some(7)");
        assert!(Failure(Mute).into_cause().to_string().ends_with("::Mute"));
    }
}
