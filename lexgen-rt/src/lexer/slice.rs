use alloc::vec::Vec;
use core::{fmt, iter::FusedIterator, marker::PhantomData, ops::Range};

use super::{
    Item, Located, Skips, WithSkipped, WithoutSkipped, common_methods,
    peeked::PeekedItems,
    session::{Next, Session},
};
use crate::{
    engine::{Engine, Margins, Place},
    item::{Encoding, Input, LexError, Lexeme},
    language::Language,
    tables::Code,
    walk::TraceStep,
    ways::Driver,
    window::{Edge, Text},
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
    skips: PhantomData<S>,
}

impl<'s, L: Language> Lexer<'s, L> {
    #[doc(hidden)]
    #[inline(always)]
    pub fn new(language: L, source: &'s L::Input, state: L::State) -> Self {
        Self::from_parts(Session::new(language, Engine::new(), state), source, PeekedItems::new())
    }

    /// Yields skipped text too, the byte-order mark included, as lexemes whose token is `None`.
    pub fn with_skipped(mut self) -> Lexer<'s, L, WithSkipped> {
        self.unpeek();
        self.session.keep_skips();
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
        Self { session, source, peeked, slot: None, skips: PhantomData }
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
        let at =
            self.peeked.before().map_or_else(|| self.session.kept_text().end, |place| place.at);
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
        // Items that were only peeked at do not count as the last token.
        let prior = self.peeked.get(0).map(|first| first.before.modes.prior);
        self.unpeek();
        let session = &mut self.session;
        let mut place = Place::clean(offset, session.place().modes);
        place.modes.prior = prior.unwrap_or(place.modes.prior);
        place.skipped_bom = offset > 0
            && bytes.starts_with(Encoding::BYTE_ORDER_MARK)
            && session.language.tables().skips_bom;
        session.engine.rewind(place);
        (session.backlog, self.peeked) = (None, PeekedItems::new());
    }

    /// Runs the general walk alone, and records its steps for [`Self::take_trace`].
    #[doc(hidden)]
    #[must_use]
    pub fn traced(mut self) -> Self {
        self.session.engine.walk.start_tracing();
        self.with_driver(Driver::Exact)
    }

    /// The steps since the last call.
    #[doc(hidden)]
    pub fn take_trace(&mut self) -> Vec<TraceStep> {
        self.session.engine.walk.trace().map(core::mem::take).unwrap_or_default()
    }

    #[inline(always)]
    pub(super) fn text(&self) -> Text<'s, L::Input> {
        Text { text: self.source, base: 0, edge: Edge::End }
    }

    /// The next item: the first of those peeked at if `takes_peeked`, and else the one after them.
    #[inline(always)]
    pub(super) fn read(&mut self, takes_peeked: bool) -> Option<Item<'s, L, S>> {
        // Each kind of item is made in one place, so that a parser's wrapper stays small enough to
        // be inlined in turn.
        let popped = if takes_peeked { None } else { self.session.pop_token() };
        let (token, span) = if let Some(popped) = popped {
            popped
        } else {
            let text = self.text();
            let other = if takes_peeked { None } else { self.session.pop_other::<S>() };
            let code = other.unwrap_or_else(
                #[inline(always)]
                || {
                    out_of_the_way();
                    self.find(takes_peeked)
                },
            );
            let span = self.session.engine.span.start..self.session.engine.span.end;
            match code.token(L::TOKEN_COUNT) {
                Some(token) => (token, span),
                None if Session::<L>::is_item::<S>(code) => {
                    return Some(self.session.plain_item::<S>(code, Margins::NONE, span, &text));
                }
                None if code.0 == Code::END.0 => return None,
                None => return self.slot.take(),
            }
        };
        Some(self.session.take_token::<S>(token, span, &self.text()))
    }

    /// Gives the code of the next lexeme if that is all that its item needs. Any other item is left
    /// in the slot: returning it would make the compiler keep every item in memory and not in
    /// registers, those from the queue too.
    #[inline(never)]
    fn find(&mut self, takes_peeked: bool) -> Code {
        if takes_peeked {
            self.take_peeked();
            return Code::UNKNOWN;
        }
        let (code, end) = self.session.try_step::<S, true>(&self.text());
        let is_done = Session::<L>::is_item::<S>(code) || code.0 == Code::END.0;
        if is_done { code } else { self.advance(code, end) }
    }

    /// The rest of [`Self::find`], which needs a larger frame.
    #[inline(never)]
    fn advance(&mut self, code: Code, end: usize) -> Code {
        let text = self.text();
        match self.session.advance::<S, true>(&text, (code, end)) {
            Next::Plain(code) => code,
            Next::Other(found) => {
                self.session.engine.span = found.span.clone();
                self.slot = Some(self.session.item::<S>(found, &text));
                Code::UNKNOWN
            }
            Next::End | Next::NeedMoreInput => Code::END,
        }
    }
}

/// Has the compiler lay out a branch that makes a call apart from the loop that pops the queue.
#[cold]
#[inline(always)]
fn out_of_the_way() {}

pub(super) fn span_of<T, I: ?Sized>(item: &Result<Lexeme<'_, T, I>, LexError>) -> Range<usize> {
    item.as_ref().map_or_else(LexError::span, |lexeme| lexeme.span.clone())
}

impl<'s, L: Language, S: Skips> Iterator for Lexer<'s, L, S> {
    type Item = Item<'s, L, S>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.read(self.has_peeked())
    }
}

impl<L: Language, S: Skips> FusedIterator for Lexer<'_, L, S> {}

impl<L: Language, S: Skips> fmt::Debug for Lexer<'_, L, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offset = self.source.raw().len() - self.rest().raw().len();
        f.debug_struct("Lexer").field("offset", &offset).finish_non_exhaustive()
    }
}
