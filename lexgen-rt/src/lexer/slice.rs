use alloc::collections::VecDeque;
use core::{fmt, iter::FusedIterator, marker::PhantomData};

use super::{
    Item, Located, Skips, WithSkipped, WithoutSkipped, common_methods,
    session::{Found, Session, Text},
};
use crate::{
    ahead::Driver,
    automaton::Change,
    engine::{ModeStack, Place},
    exact::TraceStep,
    item::Input,
    language::Language,
    window::Edge,
};

/// Tokenizes a slice: an iterator of `Result<Lexeme, LexError>`, with what a parser needs beside.
pub struct Lexer<'s, L: Language, S: Skips = WithoutSkipped> {
    pub(crate) session: Session<L>,
    pub(super) source: &'s L::Input,
    /// An item that has been read and not taken. The queue is paused meanwhile.
    peeked: Option<Peeked<'s, L, S>>,
    /// The item that the slow path hands over, or a copy of the queue's front for `peek` to lend.
    slot: Option<Item<'s, L, S>>,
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
        Self {
            session: Session::new(language, state),
            source,
            peeked: None,
            slot: None,
            skips: PhantomData,
        }
    }

    /// Yields skipped text too, the byte-order mark included, as lexemes whose token is `None`.
    pub fn with_skipped(mut self) -> Lexer<'s, L, WithSkipped> {
        self.unpeek();
        self.session.engine.yield_skips();
        let optional = |crate::item::Lexeme { token, span, text }| crate::item::Lexeme {
            token: Some(token),
            span,
            text,
        };
        let peeked = self.peeked.map(|Peeked { item, before }| Peeked {
            item: item.map(|item| item.map(optional)),
            before,
        });
        Lexer { session: self.session, source: self.source, peeked, slot: None, skips: PhantomData }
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
    /// text is read again in the new mode, and they run again.
    #[inline]
    pub fn peek(&mut self) -> Option<&Item<'s, L, S>> {
        if let Some(found) = self.session.front() {
            self.slot = self.session.finish::<S>(found, &self.text());
            return self.slot.as_ref();
        }
        if self.peeked.is_none() {
            self.read_ahead();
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
        // `Token<'static>: Clone` is all that is needed, but Rust 1.89 then mistakes `'s` for it.
        for<'any> L::Token<'any>: Clone,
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
    fn text(&self) -> Text<'s, L::Input> {
        Text { text: self.source, base: 0, edge: Edge::End }
    }

    #[inline(never)]
    fn read_ahead(&mut self) {
        let before = (!self.session.has_pending::<S>()).then(|| self.session.engine.place());
        self.peeked = Some(Peeked { item: self.next(), before });
        self.session.engine.ahead.queue.pause();
    }

    /// Leaves the next item in the slot. Were it returned, callers would keep every item in memory,
    /// those of the fast path too.
    #[cold]
    #[inline(never)]
    fn find(&mut self) {
        // `take` would copy the whole field, even when it is empty.
        self.slot = if let Some(peeked) = self.peeked.take_if(|_| true) {
            self.session.engine.ahead.queue.resume();
            peeked.item
        } else {
            let found = self.session.find::<S>(&self.text()).ok().and(self.session.found.take());
            found.and_then(|found| self.session.finish::<S>(found, &self.text()))
        };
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
        // A change that fails must not give the peeked lexeme back, or its action would run twice.
        if self.before_peek().is_some_and(|place| place.modes.clone().apply(change).is_err()) {
            return false;
        }
        self.unpeek();
        self.session.engine.change_mode(change).is_ok()
    }
}

impl<'s, L: Language, S: Skips> Iterator for Lexer<'s, L, S> {
    type Item = Item<'s, L, S>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if let Some(found) = self.session.pop::<S>() {
            return self.session.finish::<S>(found, &self.text());
        }
        self.find();
        self.slot.take()
    }
}

impl<L: Language, S: Skips> FusedIterator for Lexer<'_, L, S> {}

/// The copy has its own state. To go back to an earlier place, a [`Checkpoint`] is quicker.
impl<'s, L, S> Clone for Lexer<'s, L, S>
where
    L: for<'any> Language<Token<'any>: Clone, State: Clone> + Clone,
    S: Skips<Token<L::Token<'s>>: Clone>,
{
    fn clone(&self) -> Self {
        let mut session = Session::new(self.session.language.clone(), self.state().clone());
        session.engine.ahead.start_small();
        if S::skipped::<()>().is_some() {
            session.engine.yield_skips();
        }
        let mut copy = Self { session, peeked: None, slot: None, ..*self };
        copy.rewind(self.checkpoint());
        copy
    }
}

impl<'s, L: Language, S: Skips<Token<L::Token<'s>>: Clone>> Clone for Peeked<'s, L, S> {
    fn clone(&self) -> Self {
        Self { item: self.item.clone(), before: self.before.clone() }
    }
}

impl<'s, L, S> Clone for Checkpoint<'s, L, S>
where
    L: for<'any> Language<Token<'any>: Clone>,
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
