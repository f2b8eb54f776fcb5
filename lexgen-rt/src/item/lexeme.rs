use core::ops::Range;

/// A token, with the text it matched and its place in the input.
///
/// ```
/// use lexgen_rt::Lexeme;
///
/// fn describe<T: std::fmt::Debug>(lexeme: &Lexeme<'_, T>) -> String {
///     format!("{:?} {:?} at {:?}", lexeme.token, lexeme.text(), lexeme.span)
/// }
/// ```
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Lexeme<'s, T, I: ?Sized = str> {
    /// The token.
    pub token: T,
    /// The bytes it covers, counted from the start of the input.
    pub span: Range<usize>,
    pub(crate) text: &'s I,
}

impl<'s, T, I: ?Sized> Lexeme<'s, T, I> {
    /// The input that [`span`](Self::span) covers.
    #[inline]
    pub fn text(&self) -> &'s I {
        self.text
    }
}

impl<T: Clone, I: ?Sized> Clone for Lexeme<'_, T, I> {
    fn clone(&self) -> Self {
        Self { token: self.token.clone(), span: self.span.clone(), text: self.text }
    }
}
