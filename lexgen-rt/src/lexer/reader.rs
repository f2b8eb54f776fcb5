// Without `std` the type still exists, so that one generated module suits both builds.
#![cfg_attr(not(feature = "std"), allow(dead_code))]

use alloc::vec::Vec;
use core::fmt;

use super::{Located, PushLexer, Skips, WithSkipped, WithoutSkipped, common_methods};
use crate::{
    item::Input,
    language::Language,
    tables::{Change, Mode},
};

/// Tokenizes an `io::Read`, in a buffer that grows only for a long lexeme. The reader needs no
/// buffer of its own.
///
/// It reads only when no item is certain. A read that is `Interrupted` is tried again. Any other
/// failure is an error item, and the next call reads again with nothing lost. After eight such
/// failures in a row the input counts as ended; `WouldBlock` and `TimedOut` do not count.
///
/// Such an item has the kind `Io`, and its `cause` is the reader's own error. In text, each
/// sequence that is not UTF-8 is an error of the kind `Encoding`.
///
/// ```
/// use lexgen_rt::{Language, LexError, ReaderLexer};
///
/// fn longest<L: Language>(mut lexer: ReaderLexer<std::fs::File, L>) -> Result<usize, LexError> {
///     let mut longest = 0;
///     while let Some(item) = lexer.next_lexeme() {
///         longest = longest.max(item?.span.len());
///     }
///     Ok(longest)
/// }
/// ```
pub struct ReaderLexer<R, L: Language, S: Skips = WithoutSkipped> {
    pub(super) lexer: PushLexer<L, S>,
    pub(super) source: Source<R>,
}

pub(super) struct Source<R> {
    reader: R,
    /// Where a read lands. It doubles while reads fill it, so a short input stays cheap.
    chunk: Vec<u8>,
    failures: u8,
}

impl<R, L: Language> ReaderLexer<R, L> {
    #[doc(hidden)]
    pub fn new(language: L, reader: R, state: L::State) -> Self {
        let source = Source { reader, chunk: alloc::vec![0; 4 << 10], failures: 0 };
        Self { lexer: PushLexer::new(language, state), source }
    }

    /// Yields skipped text too, the byte-order mark included, as lexemes whose token is `None`.
    pub fn with_skipped(self) -> ReaderLexer<R, L, WithSkipped> {
        ReaderLexer { lexer: self.lexer.with_skipped(), source: self.source }
    }
}

impl<R, L: Language, S: Skips> ReaderLexer<R, L, S> {
    common_methods!(lexer.session);

    /// Pairs each item with the line and column at which it starts.
    ///
    /// # Panics
    ///
    /// As [`PushLexer::located`]: call it before taking the first item.
    pub fn located(mut self) -> Located<Self> {
        self.lexer.count_lines(crate::item::Columns::default());
        Located::new(self, L::Input::ENCODING)
    }

    /// As [`PushLexer::set_buffer_limit`].
    pub fn set_buffer_limit(&mut self, bytes: usize) {
        self.lexer.set_buffer_limit(bytes);
    }

    /// Runs the general walk alone, for [`Self::take_match`]. Call it before taking an item.
    #[doc(hidden)]
    pub fn watch_matches(&mut self) {
        self.lexer.session.engine.walk.start_watching();
        self.lexer.session.engine.ways.interrupt();
    }

    /// The rule that matched last and where its match starts, if one has since the last call.
    #[doc(hidden)]
    pub fn take_match(&mut self) -> Option<(usize, usize)> {
        let (rule, start) = self.lexer.session.engine.walk.watch()?.take()?;
        Some((rule.0 as usize, start))
    }

    fn current_mode(&self) -> Mode {
        self.lexer.current_mode()
    }

    fn saved_modes(&self) -> usize {
        self.lexer.saved_modes()
    }

    fn change_mode(&mut self, change: Change) -> bool {
        self.lexer.change_mode(change)
    }
}

#[cfg(feature = "std")]
mod reading {
    use std::io::{self, ErrorKind, Read};

    use super::{Language, PushLexer, ReaderLexer, Skips, Source};
    use crate::{
        item::{LexError, Report},
        lexer::{Item, found::Found},
        tables::Code,
    };

    /// The buffer then holds about twice this, with what is left of the read before.
    const LARGEST_READ: usize = 64 << 10;
    const MAX_FAILURES: u8 = 8;

    impl<R: Read, L: Language, S: Skips> ReaderLexer<R, L, S> {
        /// The next item, or `None` at the end of input. A lexeme borrows the buffer.
        #[inline(always)]
        pub fn next_lexeme(&mut self) -> Option<Item<'_, L, S>> {
            self.lexer.next_by(|lexer| self.source.advance(lexer))
        }
    }

    impl<R: Read> Source<R> {
        /// As [`PushLexer::advance`], reading for as long as that needs.
        #[inline(always)]
        pub(in crate::lexer) fn advance<L: Language, S: Skips>(
            &mut self,
            lexer: &mut PushLexer<L, S>,
        ) -> Code {
            lexer.advance().unwrap_or_else(|_| self.read_on(lexer))
        }

        #[inline(never)]
        fn read_on<L: Language, S: Skips>(&mut self, lexer: &mut PushLexer<L, S>) -> Code {
            loop {
                let (end, room) = lexer.room();
                if let Err(error) = self.refill(lexer, room) {
                    lexer.slot =
                        Some(Found::error(LexError::new(Report::Io(error.into()), end..end)));
                    return Code::UNKNOWN;
                }
                if let Ok(code) = lexer.advance() {
                    return code;
                }
            }
        }

        fn refill<L: Language, S: Skips>(
            &mut self,
            lexer: &mut PushLexer<L, S>,
            room: usize,
        ) -> io::Result<()> {
            let Self { reader, chunk, failures } = self;
            let room = room.min(chunk.len());
            match reader.read(&mut chunk[..room]) {
                Ok(0) => lexer.finish(),
                Ok(len) => {
                    *failures = 0;
                    lexer.feed(&chunk[..len.min(room)]);
                    if len == chunk.len() && len < LARGEST_READ {
                        chunk.resize(len * 2, 0);
                    }
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => {
                    let passes =
                        matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut);
                    *failures += u8::from(!passes);
                    if *failures == MAX_FAILURES {
                        lexer.finish();
                    }
                    return Err(error);
                }
            }
            Ok(())
        }
    }
}

impl<R, L: Language, S: Skips> fmt::Debug for ReaderLexer<R, L, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReaderLexer").finish_non_exhaustive()
    }
}
