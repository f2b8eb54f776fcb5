// Without `std` the type still exists, so that one generated module suits both builds.
#![cfg_attr(not(feature = "std"), allow(dead_code))]

use alloc::vec::Vec;
use core::fmt;

use super::{Located, PushLexer, Skips, WithSkipped, WithoutSkipped, common_methods};
use crate::{automaton::Change, engine::ModeStack, item::Input, language::Language};

/// Tokenizes an `io::Read`, in a buffer that grows only for a long lexeme. The reader needs no
/// buffer of its own.
///
/// It reads only when no item is certain. A read that is `Interrupted` is tried again. Any other
/// failure is an error item, and the next call reads again with nothing lost. After eight such
/// failures in a row the input counts as ended; `WouldBlock` and `TimedOut` do not count.
pub struct ReaderLexer<R, L: Language, S: Skips = WithoutSkipped> {
    pub(super) lexer: PushLexer<L, S>,
    source: Source<R>,
}

struct Source<R> {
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

    fn mode_stack(&self) -> &ModeStack {
        self.lexer.mode_stack()
    }

    fn change_mode(&mut self, change: Change) -> bool {
        self.lexer.change_mode(change)
    }
}

#[cfg(feature = "std")]
mod reading {
    use std::io::{self, ErrorKind, Read};

    use super::{Language, ReaderLexer, Skips};
    use crate::{
        item::{Fault, LexError},
        lexer::{Item, session::Found},
    };

    /// Half of the buffer in steady use: the other half is what the last read left.
    const LARGEST_READ: usize = 64 << 10;
    const MAX_FAILURES: u8 = 8;

    impl<R: Read, L: Language, S: Skips> ReaderLexer<R, L, S> {
        /// The next item, or `None` at the end of input. A lexeme borrows the buffer.
        #[inline(always)]
        pub fn next_lexeme(&mut self) -> Option<Item<'_, L, S>> {
            if let Some(found) = self.lexer.session.pop::<S>() {
                return self.lexer.attach_text(found);
            }
            let found = self.find_slowly()?;
            self.lexer.attach_text(found)
        }

        #[inline(always)]
        pub(in crate::lexer) fn find_slowly(&mut self) -> Option<Found<L>> {
            self.find();
            self.lexer.session.found.take()
        }

        #[cold]
        #[inline(never)]
        fn find(&mut self) {
            while self.lexer.find().is_err() {
                let (end, room) = self.lexer.room();
                if let Err(error) = self.refill(room) {
                    let error = LexError::new(Fault::Io(error.into()), end..end);
                    self.lexer.session.found = Some(Found::error(error));
                    return;
                }
            }
        }

        fn refill(&mut self, room: usize) -> io::Result<()> {
            let super::Source { reader, chunk, failures } = &mut self.source;
            let room = room.min(chunk.len());
            match reader.read(&mut chunk[..room]) {
                Ok(0) => self.lexer.finish(),
                Ok(len) => {
                    *failures = 0;
                    self.lexer.feed(&chunk[..len.min(room)]);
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
                        self.lexer.finish();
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
