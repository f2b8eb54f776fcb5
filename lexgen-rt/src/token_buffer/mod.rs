//! A whole input's tokens in arrays.

#[cfg(feature = "std")]
mod threads;

use alloc::vec::Vec;
use core::{fmt, ops::Range};

use crate::{
    item::{Fault, Input, LexError},
    language::Language,
    lexer::Lexer,
};

/// A whole input's tokens in arrays, for a parser to index. [`Lexer::fill`] fills it.
///
/// A token takes eight bytes and its kind. Values are not kept: take one from the token's text, or
/// [`seek`](Lexer::seek) to its start and read it again.
///
/// ```
/// use lexgen_rt::{Language, Lexer, TokenBuffer};
///
/// fn print<L: Language<Input = str>>(mut lexer: Lexer<'_, L>, buffer: &mut TokenBuffer<L>) {
///     lexer.fill(buffer);
///     for (index, kind) in buffer.kinds().iter().enumerate() {
///         println!("{kind:?} {}", &lexer.source()[buffer.span(index)]);
///     }
///     buffer.errors().iter().for_each(|error| eprintln!("{error}"));
/// }
/// ```
pub struct TokenBuffer<L: Language> {
    /// These two are equally long, and what lies past `len` is room to write in.
    kinds: Vec<L::Kind>,
    spans: Vec<[u32; 2]>,
    len: usize,
    errors: Vec<LexError>,
}

impl<L: Language> TokenBuffer<L> {
    /// An empty buffer.
    pub const fn new() -> Self {
        Self { kinds: Vec::new(), spans: Vec::new(), len: 0, errors: Vec::new() }
    }

    /// How many tokens there are. Errors are not among them.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no tokens.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The kind of each token.
    #[inline]
    pub fn kinds(&self) -> &[L::Kind] {
        &self.kinds[..self.len]
    }

    /// The bytes that a token covers.
    ///
    /// # Panics
    ///
    /// If there is no token of that index.
    #[inline]
    #[track_caller]
    pub fn span(&self, index: usize) -> Range<usize> {
        let [start, end] = self.spans[..self.len][index];
        start as usize..end as usize
    }

    /// The errors, in order.
    pub fn errors(&self) -> &[LexError] {
        &self.errors
    }

    /// The places for the next `count` tokens. New ones hold `filler` for now.
    #[inline]
    fn room(&mut self, count: usize, filler: L::Kind) -> (&mut [L::Kind], &mut [[u32; 2]]) {
        if self.kinds.len() < self.len + count {
            self.kinds.resize(self.len + count, filler);
            self.spans.resize(self.len + count, [0; 2]);
        }
        (&mut self.kinds[self.len..][..count], &mut self.spans[self.len..][..count])
    }
}

impl<L: Language> Lexer<'_, L> {
    /// Replaces the buffer's contents with the rest of the input's items, and reuses its memory.
    ///
    /// Actions and conversions run in order, as for the iterator. Spans have 32 bits, so an input
    /// of 4 GiB or more gives no tokens and one error of the kind `BufferLimit`, and is not read.
    pub fn fill(&mut self, buffer: &mut TokenBuffer<L>) {
        if self.begin_fill(buffer) {
            while self.fill_some(buffer) {}
        }
    }

    /// Empties the buffer, and says whether it can take the input.
    fn begin_fill(&self, buffer: &mut TokenBuffer<L>) -> bool {
        let len = self.source().raw().len();
        buffer.len = 0;
        buffer.errors.clear();
        let fits = u32::try_from(len).is_ok();
        if !fits {
            buffer
                .errors
                .push(LexError::new(Fault::TooLongToBuffer, len - self.rest().raw().len()..len));
        }
        fits
    }

    /// Adds the next item and the plain tokens that wait after it, and says whether there was one.
    #[inline(always)]
    fn fill_some(&mut self, buffer: &mut TokenBuffer<L>) -> bool {
        let (kind, span) = match self.next() {
            Some(Ok(lexeme)) => (L::kind(&lexeme.token), lexeme.span),
            Some(Err(error)) => {
                buffer.errors.push(error);
                return true;
            }
            None => return false,
        };
        let has_peeked = self.has_peeked();
        let queue = &mut self.session.engine.ways.queue;
        let waiting = if has_peeked { &[] } else { queue.waiting() };
        let (kinds, spans) = buffer.room(1 + waiting.len(), kind);
        (kinds[0], spans[0]) = (kind, [span.start as u32, span.end as u32]);
        let mut count = 0;
        for ((entry, kind), span) in waiting.iter().zip(&mut kinds[1..]).zip(&mut spans[1..]) {
            let Some(token) = L::fieldless(entry.code().0 as u32) else {
                break;
            };
            let Range { start, end } = queue.span(entry);
            (*kind, *span) = (L::kind(&token), [start as u32, end as u32]);
            count += 1;
        }
        if count > 0 {
            let last = waiting[count - 1];
            self.session.engine.span = queue.span(&last);
            queue.pop_many(count);
            self.session.engine.note_token(self.session.language.tables(), last.code as u32);
        }
        buffer.len += 1 + count;
        true
    }
}

impl<L: Language> Default for TokenBuffer<L> {
    fn default() -> Self {
        Self::new()
    }
}

impl<L: Language> Clone for TokenBuffer<L> {
    fn clone(&self) -> Self {
        let (kinds, spans) = (self.kinds().to_vec(), self.spans[..self.len].to_vec());
        Self { kinds, spans, len: self.len, errors: self.errors.clone() }
    }
}

impl<L: Language> fmt::Debug for TokenBuffer<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TokenBuffer")
            .field("len", &self.len)
            .field("errors", &self.errors)
            .finish_non_exhaustive()
    }
}
