//! The lexers that users hold: thin typed shells around the engine.

mod buffer;
mod checkpoint;
mod found;
mod items;
mod located;
mod peek;
mod peeked;
mod push;
mod reader;
mod session;
mod shared;
mod skips;
mod slice;
mod windowed;

pub use checkpoint::Checkpoint;
pub use located::Located;
pub use push::{DEFAULT_BUFFER_LIMIT, PushLexer};
pub use reader::ReaderLexer;
pub(crate) use session::Session;
pub use skips::{Skips, WithSkipped, WithoutSkipped};
pub use slice::Lexer;

use crate::{
    item::{LexError, Lexeme},
    language::Language,
};

/// What a lexer of language `L` yields.
type Item<'s, L, S> = Result<
    Lexeme<'s, <S as Skips>::Token<<L as Language>::Token<'s>>, <L as Language>::Input>,
    LexError,
>;

/// The methods that all three lexers have. Each lexer supplies `current_mode`, `saved_modes` and
/// `change_mode`.
macro_rules! common_methods {
    ($($session:ident).+) => {
        /// The mode in which the next item will be read.
        #[inline]
        pub fn mode(&self) -> L::Mode {
            L::mode(self.current_mode().0)
        }

        /// How many modes are saved.
        #[inline]
        pub fn mode_depth(&self) -> usize {
            self.saved_modes()
        }

        /// Switches to `mode`, as a rule's `begin` does.
        #[inline]
        pub fn set_mode(&mut self, mode: L::Mode) {
            let mode = $crate::tables::Mode(L::mode_index(mode));
            if mode != self.current_mode() {
                self.change_mode($crate::tables::Change::Begin(mode));
            }
        }

        /// Saves the current mode and switches to `mode`. Past
        /// [`MAX_MODE_DEPTH`](crate::MAX_MODE_DEPTH) it changes nothing and returns `false`.
        pub fn push_mode(&mut self, mode: L::Mode) -> bool {
            let mode = $crate::tables::Mode(L::mode_index(mode));
            self.change_mode($crate::tables::Change::Push { mode, saved: None })
        }

        /// Returns to the last saved mode. With none saved it changes nothing and returns `false`.
        pub fn pop_mode(&mut self) -> bool {
            self.change_mode($crate::tables::Change::Pop)
        }

        /// The state that actions work on.
        pub fn state(&self) -> &L::State {
            &self.$($session).+.state
        }

        /// The state that actions work on, to change.
        pub fn state_mut(&mut self) -> &mut L::State {
            &mut self.$($session).+.state
        }

        /// Ends lexing and gives the state back.
        pub fn into_state(self) -> L::State {
            self.$($session).+.state
        }

        /// Forces one driver, for tests and measurements.
        #[doc(hidden)]
        #[must_use]
        pub fn with_driver(mut self, driver: $crate::ways::Driver) -> Self {
            let session = &mut self.$($session).+;
            session.engine.settle(session.language.tables());
            session.engine.ways.force(driver);
            self
        }

        /// How many bytes the automata have read so far, rereading included.
        #[doc(hidden)]
        pub fn steps(&self) -> u64 {
            self.work().total()
        }

        /// The same, for each way.
        #[doc(hidden)]
        pub fn work(&self) -> $crate::ways::Work {
            self.$($session).+.engine.work()
        }
    };
}
use common_methods;
