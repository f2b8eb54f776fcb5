use core::{fmt, marker::PhantomData};

use super::{
    Item, Located, Skips, WithSkipped, WithoutSkipped,
    buffer::Buffer,
    common_methods,
    session::{Found, Session},
};
use crate::{
    automaton::Change,
    engine::ModeStack,
    item::{Columns, Fault, Input, LexError, LineCounter, Position},
    language::Language,
    window::NeedMoreInput,
};

/// How many bytes one lexeme of a stream may need, with its look-ahead: 64 MiB.
pub const DEFAULT_BUFFER_LIMIT: usize = 64 << 20;

/// Tokenizes chunks as they come, for sockets and async code.
///
/// [`feed`](Self::feed) it a chunk, take items from [`next_lexeme`](Self::next_lexeme) until it
/// gives `None`, and repeat; after the last chunk call [`finish`](Self::finish) and take the rest.
/// Chunks may end anywhere, inside a character too, and the items do not depend on where.
pub struct PushLexer<L: Language, S: Skips = WithoutSkipped> {
    pub(super) session: Session<L>,
    buffer: Buffer<L::Input>,
    limit: usize,
    /// The limit has been passed and reported.
    overflowed: bool,
    done: bool,
    skips: PhantomData<S>,
}

impl<L: Language> PushLexer<L> {
    #[doc(hidden)]
    pub fn new(language: L, state: L::State) -> Self {
        Self {
            session: Session::new(language, state),
            buffer: Buffer::new(),
            limit: DEFAULT_BUFFER_LIMIT,
            overflowed: false,
            done: false,
            skips: PhantomData,
        }
    }

    /// Yields skipped text too, the byte-order mark included, as lexemes whose token is `None`.
    pub fn with_skipped(self) -> PushLexer<L, WithSkipped> {
        let Self { mut session, buffer, limit, overflowed, done, .. } = self;
        session.engine.yield_skips();
        PushLexer { session, buffer, limit, overflowed, done, skips: PhantomData }
    }
}

impl<L: Language, S: Skips> PushLexer<L, S> {
    common_methods!(session);

    /// Pairs each item with the line and column at which it starts.
    ///
    /// # Panics
    ///
    /// If the lexer has already let go of some input, whose lines can no longer be counted. Call
    /// it before taking the first item.
    pub fn located(mut self) -> Located<Self> {
        self.count_lines(Columns::default());
        Located::new(self, L::Input::ENCODING)
    }

    /// Sets how many bytes one lexeme may need, with its look-ahead; see [`DEFAULT_BUFFER_LIMIT`].
    ///
    /// A lexeme that is still open past the limit gives an error, and lexing stops there. Setting
    /// the limit again takes it up with nothing lost.
    pub fn set_buffer_limit(&mut self, bytes: usize) {
        (self.limit, self.overflowed) = (bytes, false);
    }

    /// Adds the next bytes of the input. They are kept until they are lexed, so stop feeding once
    /// the lexer [`is_done`](Self::is_done).
    ///
    /// # Panics
    ///
    /// After [`finish`](Self::finish).
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) {
        assert!(!self.buffer.ended, "`feed` after `finish`");
        self.buffer.feed(chunk.as_ref());
    }

    /// Marks the end of the input, which makes the remaining items certain.
    pub fn finish(&mut self) {
        self.buffer.finish();
    }

    /// Whether no more items will come: all have been taken after [`finish`](Self::finish), or the
    /// buffer limit was passed.
    pub fn is_done(&self) -> bool {
        self.done || self.overflowed
    }

    /// The next item, or `None` if none is certain yet.
    #[inline(always)]
    pub fn next_lexeme(&mut self) -> Option<Item<'_, L, S>> {
        // Kept apart from the slow path, this compiles to a few instructions.
        if let Some(found) = self.session.pop::<S>() {
            return self.attach_text(found);
        }
        let found = self.find_slowly()?;
        self.attach_text(found)
    }

    #[inline(always)]
    pub(super) fn find_slowly(&mut self) -> Option<Found<L>> {
        self.find().ok()?;
        self.session.found.take()
    }

    /// As [`Session::find`], within the buffer's limit.
    #[cold]
    #[inline(never)]
    pub(super) fn find(&mut self) -> Result<(), NeedMoreInput> {
        if self.overflowed {
            return Ok(());
        }
        if self.session.pending.is_empty() {
            self.buffer.catch_up(self.session.engine.kept());
        }
        if self.session.find::<S>(&self.buffer.text()).is_ok() {
            let has_no_line = |found: &mut Found<L>| self.buffer.line_is_open_at(found.span.start);
            if let Some(found) = self.session.found.take_if(has_no_line) {
                self.session.pending.push_front(found);
                return Err(NeedMoreInput);
            }
            self.done = self.session.found.is_none();
            return Ok(());
        }
        let open = self.session.engine.kept()..self.buffer.end();
        if open.len() > self.limit {
            self.overflowed = true;
            let fault = Fault::BufferLimit { limit: self.limit };
            self.session.found = Some(Found::error(LexError::new(fault, open)));
            return Ok(());
        }
        self.buffer.release(open.start);
        Err(NeedMoreInput)
    }

    #[inline(always)]
    pub(super) fn attach_text(&mut self, found: Found<L>) -> Option<Item<'_, L, S>> {
        self.session.finish::<S>(found, &self.buffer.text())
    }

    #[inline(always)]
    pub(super) fn attach_position(
        &mut self,
        found: Found<L>,
    ) -> Option<(Position, Item<'_, L, S>)> {
        Some((self.buffer.position(found.span.start)?, self.attach_text(found)?))
    }

    pub(super) fn count_lines(&mut self, columns: Columns) {
        assert!(!self.buffer.has_dropped_text(), "`located` must come before the first item");
        self.buffer.lines = Some(LineCounter::new(L::Input::ENCODING, columns));
    }

    /// The offset at which the text so far ends, and how many more bytes just pass the limit.
    #[cfg(feature = "std")]
    pub(super) fn room(&self) -> (usize, usize) {
        let end = self.buffer.end();
        (end, self.limit.saturating_sub(end - self.session.engine.kept()).saturating_add(1))
    }

    pub(super) fn mode_stack(&self) -> &ModeStack {
        self.session.engine.modes()
    }

    pub(super) fn change_mode(&mut self, change: Change) -> bool {
        self.session.engine.change_mode(change).is_ok()
    }
}

impl<L: Language, S: Skips> fmt::Debug for PushLexer<L, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PushLexer").field("done", &self.is_done()).finish_non_exhaustive()
    }
}
