//! The drivers that run lexgen's scanners.
//!
//! A module written by `lexgen-build` hands out this crate's three lexers, which give the same
//! items for the same input:
//!
//! | Lexer | Input | Made by |
//! |---|---|---|
//! | [`Lexer`] | a slice | `lex(source)` |
//! | [`ReaderLexer`] | any `io::Read` | `lex_reader(file)` |
//! | [`PushLexer`] | chunks, fed as they come | `lex_push()` |
//!
//! Each item is a [`Lexeme`] or a [`LexError`], and lexing goes on after an error.
//! A [`TokenBuffer`] holds a whole input's tokens in arrays, and can be filled on several threads.
//! [`Scanner`] makes the same lexers from rules known only at run time, and a [`Document`] keeps
//! the tokens of a text up to date as it is edited.
//!
//! # Features
//!
//! - `std` (default): readers, threads, and vector instructions chosen at run time. Without it the crate
//!   needs only `alloc`.
//! - `forbid-unsafe`: no unsafe code at all, and so no vector instructions. It turns `std` on.

#![no_std]
#![cfg_attr(feature = "forbid-unsafe", forbid(unsafe_code))]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

// Layers, lowest first: a module imports only from the paragraphs above its own.

mod chunks;
mod sync;

mod item;

mod captures;
mod tables;

mod window;

// The three ways to find a lexeme, and the choice among them.
mod lanes;
mod walk;

mod step;

mod ways;

mod engine;

mod language;

mod lexer;

mod editor;
mod scanner;
mod token_buffer;

#[doc(hidden)]
pub use ways::{Driver, Work};

pub use editor::{ChangedItems, Chunks, Document, DocumentItem, EditError};
pub use item::MAX_MODE_DEPTH;
pub use item::{Columns, ErrorKind, Input, LexError, Lexeme, Locator, Position};
pub use language::{Action, Language};
pub use lexer::{
    Checkpoint, DEFAULT_BUFFER_LIMIT, Lexer, Located, PushLexer, ReaderLexer, Skips, WithSkipped,
    WithoutSkipped,
};
pub use scanner::{ModeId, Scanner, TokenId};
pub use tables::ImageError;
pub use token_buffer::TokenBuffer;

/// What generated modules and the `lexgen` command call. Checked-in modules depend on it: see
/// `docs/contributing.md` before you change it.
#[doc(hidden)]
pub mod __private {
    pub use crate::captures::private::*;
    pub use crate::item::Cause;
    pub use crate::language::glue::*;
    pub use crate::tables::{Image, Tables};
    pub use crate::walk::{TraceAction, TraceStep};
}
