use alloc::vec::Vec;
use core::{fmt, iter::FusedIterator, marker::PhantomData, ops::Range};

use super::{
    Item, Located, Skips, WithSkipped, WithoutSkipped, common_methods,
    peeked::PeekedItems,
    session::{Next, Session, Text, foreign_tables},
};
use crate::{
    ahead::Driver,
    automaton::Code,
    engine::{Engine, Margins, Place},
    exact::TraceStep,
    item::{Encoding, Input, LexError, Lexeme},
    language::Language,
    window::Edge,
};

/// Tokenizes a slice: an iterator of `Result<Lexeme, LexError>`, with what a parser needs beside.
///
/// ```
/// use lexgen_rt::{Language, Lexer};
///
/// /// The text of each token that an error follows.
/// fn before_errors<'s, L: Language<Input = str>>(mut lexer: Lexer<'s, L>) -> Vec<&'s str> {
///     let mut texts = Vec::new();
///     while let Some(item) = lexer.next() {
///         if item.is_ok() && lexer.peek().is_some_and(|next| next.is_err()) {
///             texts.push(lexer.slice());
///         }
///     }
///     texts
/// }
/// ```
pub struct Lexer<'s, L: Language, S: Skips = WithoutSkipped> {
    pub(crate) session: Session<L>,
    pub(super) source: &'s L::Input,
    pub(super) peeked: PeekedItems<'s, L, S>,
    /// The item that the slow path hands over, or a copy of one in the queue for `peek` to lend.
    pub(super) slot: Option<Item<'s, L, S>>,
    /// Whether the slot has the queue's front, whose conversion `peek` has run.
    pub(super) has_front: bool,
    skips: PhantomData<S>,
}

impl<'s, L: Language> Lexer<'s, L> {
    #[doc(hidden)]
    #[inline]
    pub fn new(language: L, source: &'s L::Input, state: L::State) -> Self {
        Self::from_parts(Session::new(language, Engine::new(), state), source, PeekedItems::NONE)
    }

    /// Yields skipped text too, the byte-order mark included, as lexemes whose token is `None`.
    pub fn with_skipped(mut self) -> Lexer<'s, L, WithSkipped> {
        self.unpeek();
        self.session.engine.settle();
        self.session.engine.ahead.keep_skips();
        Lexer::from_parts(self.session, self.source, self.peeked.with_skipped())
    }
}

impl<'s, L: Language, S: Skips> Lexer<'s, L, S> {
    common_methods!(session);

    #[inline(always)]
    pub(super) fn from_parts(
        session: Session<L>,
        source: &'s L::Input,
        peeked: PeekedItems<'s, L, S>,
    ) -> Self {
        Self { session, source, peeked, slot: None, has_front: false, skips: PhantomData }
    }

    /// Pairs each item with the line and column at which it starts.
    pub fn located(self) -> Located<Self> {
        Located::new(self, L::Input::ENCODING)
    }

    /// The whole input.
    #[inline]
    pub fn source(&self) -> &'s L::Input {
        self.source
    }

    /// The span of the last item taken, or `0..0` before the first. Peeking takes none.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.session.engine.span.clone()
    }

    /// The input that [`span`](Self::span) covers.
    #[inline]
    pub fn slice(&self) -> &'s L::Input {
        self.source.part(self.span())
    }

    /// The input after the last lexeme taken. Peeking takes none.
    #[inline]
    pub fn rest(&self) -> &'s L::Input {
        let at = self
            .before_peek()
            .map_or_else(|| self.session.engine.kept_text().end, |place| place.at);
        self.source.part(at..self.source.raw().len())
    }

    /// Goes on from the byte at `offset`, with the modes and the state as they are. Spans and
    /// anchors stay true to the whole input. Kept text and items not yet taken are forgotten.
    ///
    /// # Panics
    ///
    /// If `offset` is past the end of the input, or inside a character.
    #[track_caller]
    pub fn seek(&mut self, offset: usize) {
        let bytes = self.source.raw();
        assert!(
            L::Input::ENCODING.is_boundary(bytes, offset),
            "cannot seek to {offset}: it is inside a character, or past the input's {} bytes",
            bytes.len(),
        );
        self.unpeek();
        let session = &mut self.session;
        let mut place = Place::clean(offset, session.engine.place().modes);
        place.skipped_bom = offset > 0
            && bytes.starts_with(Encoding::BYTE_ORDER_MARK)
            && session.language.tables().automaton.skips_bom;
        session.engine.rewind(place);
        (session.backlog, self.peeked) = (None, PeekedItems::NONE);
    }

    /// Runs the exact driver alone, and records its steps for [`Self::take_trace`].
    #[doc(hidden)]
    #[must_use]
    pub fn traced(mut self) -> Self {
        self.session.engine.exact.start_tracing();
        self.with_driver(Driver::Exact)
    }

    /// The steps since the last call.
    #[doc(hidden)]
    pub fn take_trace(&mut self) -> Vec<TraceStep> {
        self.session.engine.exact.trace().map(core::mem::take).unwrap_or_default()
    }

    #[inline(always)]
    pub(super) fn text(&self) -> Text<'s, L::Input> {
        Text { text: self.source, base: 0, edge: Edge::End }
    }

    /// The next item: from the queue if it has one ready, or else by the slow path `advance`, which
    /// answers as [`Self::advance`] does.
    #[inline(always)]
    pub(super) fn next_by(
        &mut self,
        advance: impl FnOnce(&mut Self) -> Code,
    ) -> Option<Item<'s, L, S>> {
        // Each kind of item is made in one place, so that a parser's wrapper stays small enough to
        // be inlined in turn.
        let (token, span) = if let Some(popped) = self.session.pop_token() {
            popped
        } else {
            let (code, span) = match self.session.pop_other::<S>() {
                Some((_, span)) if self.has_front => {
                    self.has_front = false;
                    (Code::UNKNOWN, span)
                }
                Some(popped) => popped,
                None => (advance(self), self.span()),
            };
            match code.token(L::TOKEN_COUNT) {
                Some(token) => (token, span),
                None if Session::<L>::is_other::<S>(code) => {
                    let text = self.text();
                    return Some(self.session.plain_item::<S>(code, Margins::NONE, span, &text));
                }
                None => return self.slot.take(),
            }
        };
        let text = self.text();
        Some(self.session.take_token::<S>(token, span, &text))
    }

    #[inline(never)]
    fn next_slowly(&mut self) -> Code {
        if self.peeked.is_empty() { self.advance() } else { self.take_peeked() }
    }

    /// The slow path. It gives a plain lexeme's code, or else [`Code::UNKNOWN`] with the item in
    /// the slot. Returning the item would make the compiler keep every item in memory and not in
    /// registers, those of the fast path too.
    #[inline(never)]
    pub(super) fn advance(&mut self) -> Code {
        let (last, text) = (self.span(), self.text());
        let item = match self.session.advance::<S>(&text) {
            Next::Plain(code) if code.0 < 0 || code.token(L::TOKEN_COUNT).is_some() => return code,
            Next::Plain(_) => Err(LexError::new(foreign_tables(), self.span())),
            Next::Other(found) => {
                self.session.engine.span = found.span.clone();
                self.session.item::<S>(found, &text)
            }
            Next::End | Next::NeedMoreInput => {
                (self.session.engine.span, self.slot) = (last, None);
                return Code::UNKNOWN;
            }
        };
        self.slot = Some(item);
        Code::UNKNOWN
    }
}

pub(super) fn span_of<T, I: ?Sized>(item: &Result<Lexeme<'_, T, I>, LexError>) -> Range<usize> {
    item.as_ref().map_or_else(LexError::span, |lexeme| lexeme.span.clone())
}

impl<'s, L: Language, S: Skips> Iterator for Lexer<'s, L, S> {
    type Item = Item<'s, L, S>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.next_by(Self::next_slowly)
    }
}

impl<L: Language, S: Skips> FusedIterator for Lexer<'_, L, S> {}

impl<L: Language, S: Skips> fmt::Debug for Lexer<'_, L, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offset = self.source.raw().len() - self.rest().raw().len();
        f.debug_struct("Lexer").field("offset", &offset).finish_non_exhaustive()
    }
}
