use core::{fmt, marker::PhantomData};

use super::{
    Item, Located, Skips, WithSkipped, WithoutSkipped,
    buffer::Buffer,
    common_methods,
    found::Found,
    session::{Next, Session},
};
use crate::{
    engine::Engine,
    item::{Columns, Fault, Input, LexError, LineCounter, Position},
    language::Language,
    tables::{Change, Code, Mode},
    window::NeedMoreInput,
};

/// How many bytes one lexeme of a stream may need, with its look-ahead: 64 MiB.
pub const DEFAULT_BUFFER_LIMIT: usize = 64 << 20;

/// Tokenizes chunks as they come, for sockets and async code.
///
/// [`feed`](Self::feed) it a chunk, take items from [`next_lexeme`](Self::next_lexeme) until it
/// gives `None`, and repeat; after the last chunk call [`finish`](Self::finish) and take the rest.
/// Chunks may end anywhere, inside a character too, and the items do not depend on where.
///
/// ```
/// use lexgen_rt::{Language, PushLexer};
///
/// fn count_items<L: Language>(mut lexer: PushLexer<L>, chunks: &[&[u8]]) -> usize {
///     let (mut count, mut chunks) = (0, chunks.iter());
///     while !lexer.is_done() {
///         match chunks.next() {
///             Some(chunk) => lexer.feed(chunk),
///             None => lexer.finish(),
///         }
///         while lexer.next_lexeme().is_some() {
///             count += 1;
///         }
///     }
///     count
/// }
/// ```
pub struct PushLexer<L: Language, S: Skips = WithoutSkipped> {
    pub(super) session: Session<L>,
    /// The item that the slow path hands over.
    pub(super) slot: Option<Found<L>>,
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
            session: Session::new(language, Engine::new(), state),
            slot: None,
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
        session.keep_skips();
        PushLexer { session, slot: None, buffer, limit, overflowed, done, skips: PhantomData }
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
        // Text is released here, and not when the input runs out: a caller that stops at each
        // message's last token never lets it run out.
        let backlog = self.session.backlog().map(|backlog| backlog.start);
        self.buffer.release(backlog.unwrap_or(self.session.kept_text().start));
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
        self.next_by(|lexer| lexer.advance().unwrap_or(Code::UNKNOWN))
    }

    /// As [`Self::next_lexeme`], with the position.
    #[inline(always)]
    pub(super) fn next_located(
        &mut self,
        advance: impl FnOnce(&mut Self) -> Code,
    ) -> Option<(Position, Item<'_, L, S>)> {
        if let Some((token, span)) = self.session.pop_token() {
            let position = self.buffer.position(span.start)?;
            return Some((
                position,
                self.session.take_token::<S>(token, span, &self.buffer.text()),
            ));
        }
        let code = self.session.pop_other::<S>().unwrap_or_else(|| advance(self));
        let span = if code == Code::UNKNOWN {
            &self.slot.as_ref()?.span
        } else {
            &self.session.engine.span
        };
        Some((self.buffer.position(span.start)?, self.attach_text(code)?))
    }

    /// As [`Self::next_lexeme`], with another slow path.
    #[inline(always)]
    pub(super) fn next_by(
        &mut self,
        advance: impl FnOnce(&mut Self) -> Code,
    ) -> Option<Item<'_, L, S>> {
        // Kept apart from the slow path, this compiles to a few instructions.
        if let Some((token, span)) = self.session.pop_token() {
            return Some(self.session.take_token::<S>(token, span, &self.buffer.text()));
        }
        let code = self.session.pop_other::<S>().unwrap_or_else(|| advance(self));
        self.attach_text(code)
    }

    /// The slow path. It gives a plain lexeme's code, and leaves any other item in the slot.
    #[inline(never)]
    pub(super) fn advance(&mut self) -> Result<Code, NeedMoreInput> {
        if self.overflowed {
            return Ok(Code::UNKNOWN);
        }
        if self.buffer.has_invalid() && self.session.backlog().is_none() {
            self.buffer.catch_up(self.session.kept_text().start);
        }
        let text = self.buffer.text();
        let stepped = self.session.try_step::<S, false>(&text);
        let found = match self.session.advance::<S, false>(&text, stepped) {
            Next::Plain(code) if !self.buffer.line_is_open_at(self.session.engine.span.start) => {
                return Ok(code);
            }
            Next::Plain(code) => Found::plain(code, self.session.engine.span.clone()),
            Next::Other(found) => found,
            Next::End => {
                self.done = true;
                return Ok(Code::UNKNOWN);
            }
            Next::NeedMoreInput => self.overflow().ok_or(NeedMoreInput)?,
        };
        if self.buffer.line_is_open_at(found.span.start) {
            self.session.hold_back(found);
            return Err(NeedMoreInput);
        }
        self.slot = Some(found);
        Ok(Code::UNKNOWN)
    }

    /// The error for the open lexeme, if it has passed the limit.
    fn overflow(&mut self) -> Option<Found<L>> {
        let open = self.session.kept_text().start..self.buffer.end();
        self.overflowed = open.len() > self.limit;
        self.overflowed
            .then(|| Found::error(LexError::new(Fault::BufferLimit { limit: self.limit }, open)))
    }

    #[inline(always)]
    fn attach_text(&mut self, code: Code) -> Option<Item<'_, L, S>> {
        let found = match code {
            Code::UNKNOWN => self.slot.take()?,
            code => Found::plain(code, self.session.engine.span.clone()),
        };
        Some(self.session.item::<S>(found, &self.buffer.text()))
    }

    pub(super) fn count_lines(&mut self, columns: Columns) {
        assert!(!self.buffer.has_dropped_text(), "`located` must come before the first item");
        self.buffer.lines = Some(LineCounter::new(L::Input::ENCODING, columns));
    }

    /// The offset at which the text so far ends, and the most to read: one byte past the limit.
    #[cfg(feature = "std")]
    pub(super) fn room(&self) -> (usize, usize) {
        let end = self.buffer.end();
        (end, self.limit.saturating_sub(end - self.session.kept_text().start).saturating_add(1))
    }

    /// The session, unless the lexer has been fed.
    pub(crate) fn into_unfed_session(self) -> Option<Session<L>> {
        self.buffer.is_unfed().then_some(self.session)
    }

    pub(super) fn current_mode(&self) -> Mode {
        self.session.engine.mode(self.session.language.tables())
    }

    pub(super) fn saved_modes(&self) -> usize {
        self.session.engine.mode_depth()
    }

    pub(super) fn change_mode(&mut self, change: Change) -> bool {
        self.session.engine.change_mode(self.session.language.tables(), change)
    }
}

impl<L: Language, S: Skips> fmt::Debug for PushLexer<L, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PushLexer").field("done", &self.is_done()).finish_non_exhaustive()
    }
}
