use core::ops::{Deref, DerefMut};

use super::{Item, Lexer, PushLexer, Skips};
use crate::{
    item::{Columns, Encoding, Input, LineCounter, Position},
    language::Language,
    tables::Code,
};

/// A lexer whose items come with the line and column at which they start. It dereferences to the
/// lexer, for modes, state and feeding.
///
/// ```
/// # fn columns<L: lexgen_rt::Language>(lexer: lexgen_rt::Lexer<'_, L>) {
/// use lexgen_rt::Columns;
///
/// for (position, item) in lexer.located().with_columns(Columns::Utf16) {
///     if let Err(error) = item {
///         eprintln!("{position}: {error}");
///     }
/// }
/// # }
/// ```
#[derive(Debug)]
pub struct Located<X> {
    lexer: X,
    /// For a slice. A stream counts in its buffer, as it lets go of text.
    lines: LineCounter,
}

impl<X> Located<X> {
    pub(super) fn new(lexer: X, encoding: Encoding) -> Self {
        Self { lexer, lines: LineCounter::new(encoding, Columns::default()) }
    }

    /// The lexer, to go on without positions.
    pub fn into_inner(self) -> X {
        self.lexer
    }
}

impl<X> Deref for Located<X> {
    type Target = X;

    fn deref(&self) -> &X {
        &self.lexer
    }
}

impl<X> DerefMut for Located<X> {
    fn deref_mut(&mut self) -> &mut X {
        &mut self.lexer
    }
}

impl<L: Language, S: Skips> Located<Lexer<'_, L, S>> {
    /// Counts columns in this unit.
    #[must_use]
    pub fn with_columns(self, columns: Columns) -> Self {
        Self { lines: LineCounter::new(L::Input::ENCODING, columns), ..self }
    }
}

impl<'s, L: Language, S: Skips> Iterator for Located<Lexer<'s, L, S>> {
    type Item = (Position, Item<'s, L, S>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let item = self.lexer.next()?;
        let start = item.as_ref().map_or_else(|error| error.span().start, |it| it.span.start);
        Some((self.lines.position(self.lexer.source.raw(), start), item))
    }
}

impl<L: Language, S: Skips> Located<PushLexer<L, S>> {
    /// Counts columns in this unit.
    ///
    /// # Panics
    ///
    /// As [`PushLexer::located`]: call it before taking the first item.
    #[must_use]
    pub fn with_columns(mut self, columns: Columns) -> Self {
        self.lexer.count_lines(columns);
        self
    }

    /// The next item and its position, or `None` if none is certain yet.
    #[inline(always)]
    pub fn next_lexeme(&mut self) -> Option<(Position, Item<'_, L, S>)> {
        self.lexer.next_located(|lexer| lexer.advance().unwrap_or(Code::UNKNOWN))
    }
}

#[cfg(feature = "std")]
impl<R: std::io::Read, L: Language, S: Skips> Located<super::ReaderLexer<R, L, S>> {
    /// Counts columns in this unit.
    ///
    /// # Panics
    ///
    /// As [`PushLexer::located`]: call it before taking the first item.
    #[must_use]
    pub fn with_columns(mut self, columns: Columns) -> Self {
        self.lexer.lexer.count_lines(columns);
        self
    }

    /// The next item and its position, or `None` at the end of input.
    #[inline(always)]
    pub fn next_lexeme(&mut self) -> Option<(Position, Item<'_, L, S>)> {
        let reader = &mut self.lexer;
        reader.lexer.next_located(|lexer| reader.source.advance(lexer))
    }
}
