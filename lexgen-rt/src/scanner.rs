use core::{fmt, marker::PhantomData};

use crate::{
    item::Input,
    language::Language,
    lexer::{Lexer, PushLexer},
    tables::{Flaw, ImageError, Tables},
};

/// A scanner for rules known only at run time, made from the tables that `lexgen-core` or
/// `lexgen-build` compiled in memory.
///
/// It runs the same drivers as generated code. It cannot run Rust, so a rule with a value or an
/// action gives its declared outcome.
///
/// ```
/// use lexgen_rt::Scanner;
///
/// /// The name of each token of `text`. `image` and `names` come from a `lexgen_build::Spec`.
/// fn token_names<'n>(
///     image: &[u8],
///     names: &'n [String],
///     text: &str,
/// ) -> Result<Vec<&'n str>, Box<dyn std::error::Error>> {
///     let scanner = Scanner::<str>::from_bytes(image)?;
///     scanner.lex(text).map(|item| Ok(names[item?.token.index()].as_str())).collect()
/// }
/// ```
pub struct Scanner<I: ?Sized = str> {
    tables: Tables,
    input: PhantomData<fn(&I)>,
}

/// A token of a [`Scanner`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenId(u32);

impl TokenId {
    /// The token's place among the spec's token names, in order of first appearance.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A mode of a [`Scanner`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModeId(u32);

impl ModeId {
    /// The mode's place among the spec's modes; `initial` is 0.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl<I: Input + ?Sized> Scanner<I> {
    /// Reads tables written by the same version of lexgen. They are no format for storage.
    ///
    /// # Errors
    ///
    /// If the bytes are damaged, or the tables are for the other kind of input.
    pub fn from_bytes(image: &[u8]) -> Result<Self, ImageError> {
        let mut tables = Tables::from_bytes(image)?;
        if tables.encoding != I::ENCODING {
            return Err(ImageError(Flaw::MadeFor(tables.encoding)));
        }
        tables.forget_user_code();
        Ok(Self { tables, input: PhantomData })
    }

    /// The mode at this place among the spec's modes.
    pub fn mode(&self, index: usize) -> Option<ModeId> {
        (index < self.tables.header.modes as usize).then_some(ModeId(index as u32))
    }

    /// Tokenizes a slice.
    pub fn lex<'s>(&self, source: &'s I) -> Lexer<'s, &Self> {
        Lexer::new(self, source, ())
    }

    /// Tokenizes a reader, in a buffer that stays small.
    #[cfg(feature = "std")]
    pub fn lex_reader<R: std::io::Read>(&self, reader: R) -> crate::lexer::ReaderLexer<R, &Self> {
        crate::lexer::ReaderLexer::new(self, reader, ())
    }

    /// Tokenizes chunks as they are fed.
    pub fn lex_push(&self) -> PushLexer<&Self> {
        PushLexer::new(self, ())
    }
}

impl<I: ?Sized> fmt::Debug for Scanner<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scanner").finish_non_exhaustive()
    }
}

impl<I: Input + ?Sized> Language for &Scanner<I> {
    type Input = I;
    type Token<'s> = TokenId;
    type Kind = TokenId;
    type Mode = ModeId;
    type State = ();

    const TOKEN_COUNT: u32 = i32::MAX as u32;
    const HAS_VALUES: bool = false;
    const HAS_ACTIONS: bool = false;

    #[inline(always)]
    fn tables<'t>(&self) -> &'t Tables
    where
        Self: 't,
    {
        &self.tables
    }

    #[inline]
    fn token<'s>(number: u32, _: &'s I) -> Self::Token<'s> {
        TokenId(number)
    }

    fn kind(token: &TokenId) -> TokenId {
        *token
    }

    fn shorten<'s>(token: Self::Token<'static>) -> Self::Token<'s> {
        token
    }

    fn mode(index: u32) -> ModeId {
        ModeId(index)
    }

    fn mode_index(mode: ModeId) -> u32 {
        mode.0
    }
}
