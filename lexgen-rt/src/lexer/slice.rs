use alloc::collections::VecDeque;
use core::{fmt, iter::FusedIterator, marker::PhantomData};

use super::{
    Item, Located, Skips, WithSkipped, WithoutSkipped, common_methods,
    session::{Found, Session, Text},
};
use crate::{
    __private::TraceStep,
    Driver, Input, Language,
    engine::{Edge, ModeStack, Place},
    tables::Change,
};

/// Tokenizes a slice: an iterator of `Result<Lexeme, LexError>`, with what a parser needs beside.
pub struct Lexer<'s, L: Language, S: Skips = WithoutSkipped> {
    pub(crate) session: Session<L>,
    pub(super) source: &'s L::Input,
    peeked: Option<Peeked<'s, L, S>>,
    skips: PhantomData<S>,
}

struct Peeked<'s, L: Language, S: Skips> {
    item: Option<Item<'s, L, S>>,
    /// Where the engine was before it read the item; `None` if an earlier lexeme had left it.
    before: Option<Place>,
}

/// A point in the input that a [`Lexer`] can [`rewind`](Lexer::rewind) to, with its mode stack.
pub struct Checkpoint<'s, L: Language, S: Skips = WithoutSkipped> {
    source: &'s L::Input,
    place: Place,
    pending: VecDeque<Found<L>>,
    peeked: Option<Peeked<'s, L, S>>,
}

impl<'s, L: Language> Lexer<'s, L> {
    #[doc(hidden)]
    #[inline]
    pub fn new(language: L, source: &'s L::Input, state: L::State) -> Self {
        Self { session: Session::new(language, state), source, peeked: None, skips: PhantomData }
    }

    /// Yields skipped text too, the byte-order mark included, as lexemes whose token is `None`.
    pub fn with_skipped(mut self) -> Lexer<'s, L, WithSkipped> {
        self.unpeek();
        self.session.engine.yield_skips();
        let optional =
            |crate::Lexeme { token, span, text }| crate::Lexeme { token: Some(token), span, text };
        let peeked = self.peeked.map(|Peeked { item, before }| Peeked {
            item: item.map(|item| item.map(optional)),
            before,
        });
        Lexer { session: self.session, source: self.source, peeked, skips: PhantomData }
    }
}

impl<'s, L: Language, S: Skips> Lexer<'s, L, S> {
    common_methods!(session);

    /// Pairs each item with the line and column at which it starts.
    pub fn located(self) -> Located<Self> {
        Located::new(self, L::Input::ENCODING)
    }

    /// The next item, without passing it.
    ///
    /// Its action and conversion run now. If the mode is changed before the item is taken, its
    /// text is read again in the new mode.
    #[inline]
    pub fn peek(&mut self) -> Option<&Item<'s, L, S>> {
        if self.peeked.is_none() {
            let before = self.session.pending.is_empty().then(|| self.session.engine.place());
            self.peeked = Some(Peeked { item: self.read(), before });
        }
        self.peeked.as_ref()?.item.as_ref()
    }

    /// The whole input.
    pub fn source(&self) -> &'s L::Input {
        self.source
    }

    /// The input after the last lexeme taken. Peeking takes none.
    pub fn rest(&self) -> &'s L::Input {
        let at =
            self.before_peek().map_or_else(|| self.session.engine.place().at, |place| place.at);
        self.source.part(at..self.source.raw().len())
    }

    /// Saves the place in the input and the mode stack, but not the [`state`](Self::state).
    pub fn checkpoint(&self) -> Checkpoint<'s, L, S>
    where
        L::Token<'static>: Clone,
        S::Token<L::Token<'s>>: Clone,
    {
        Checkpoint {
            source: self.source,
            place: self.session.engine.place(),
            pending: self.session.pending.clone(),
            peeked: self.peeked.clone(),
        }
    }

    /// Goes back, or forward, to `checkpoint`. Actions run again for the items read again.
    ///
    /// # Panics
    ///
    /// If the checkpoint was taken on another source.
    pub fn rewind(&mut self, checkpoint: Checkpoint<'s, L, S>) {
        assert!(core::ptr::eq(self.source, checkpoint.source), "checkpoint of another source");
        self.session.engine.rewind(checkpoint.place);
        self.session.pending = checkpoint.pending;
        self.peeked = checkpoint.peeked;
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
    pub fn take_trace(&mut self) -> alloc::vec::Vec<TraceStep> {
        self.session.engine.exact.trace().map(core::mem::take).unwrap_or_default()
    }

    #[inline(always)]
    fn read(&mut self) -> Option<Item<'s, L, S>> {
        let input = Text { text: self.source, base: 0, edge: Edge::End };
        if let Some(found) = self.session.pop::<S>() {
            return self.session.finish::<S>(found, &input);
        }
        self.read_slowly()
    }

    #[inline(never)]
    #[cold]
    fn read_slowly(&mut self) -> Option<Item<'s, L, S>> {
        let input = Text { text: self.source, base: 0, edge: Edge::End };
        let found = self.session.find::<S>(&input).ok()??;
        self.session.finish::<S>(found, &input)
    }

    fn before_peek(&self) -> Option<&Place> {
        self.peeked.as_ref()?.before.as_ref()
    }

    /// Gives the peeked lexeme back to the input.
    fn unpeek(&mut self) {
        if let Some(Peeked { before: Some(place), .. }) =
            self.peeked.take_if(|it| it.before.is_some())
        {
            self.session.engine.rewind(place);
            self.session.pending.clear();
        }
    }

    fn mode_stack(&self) -> &ModeStack {
        self.before_peek().map_or(self.session.engine.modes(), |place| &place.modes)
    }

    fn change_mode(&mut self, change: Change) -> bool {
        self.unpeek();
        self.session.engine.change_mode(change).is_ok()
    }
}

impl<'s, L: Language, S: Skips> Iterator for Lexer<'s, L, S> {
    type Item = Item<'s, L, S>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.peeked.is_some() {
            return self.peeked.take()?.item;
        }
        self.read()
    }
}

impl<L: Language, S: Skips> FusedIterator for Lexer<'_, L, S> {}

impl<'s, L: Language, S: Skips<Token<L::Token<'s>>: Clone>> Clone for Peeked<'s, L, S> {
    fn clone(&self) -> Self {
        Self { item: self.item.clone(), before: self.before.clone() }
    }
}

impl<'s, L, S> Clone for Checkpoint<'s, L, S>
where
    L: Language<Token<'static>: Clone>,
    S: Skips<Token<L::Token<'s>>: Clone>,
{
    fn clone(&self) -> Self {
        let Self { source, place, pending, peeked } = self;
        Self { source, place: place.clone(), pending: pending.clone(), peeked: peeked.clone() }
    }
}

impl<L: Language, S: Skips> fmt::Debug for Lexer<'_, L, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offset = self.source.raw().len() - self.rest().raw().len();
        f.debug_struct("Lexer").field("offset", &offset).finish_non_exhaustive()
    }
}

impl<L: Language, S: Skips> fmt::Debug for Checkpoint<'_, L, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Checkpoint").finish_non_exhaustive()
    }
}
