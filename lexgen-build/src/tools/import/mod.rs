//! Turns other generators' lexers into specs. Each importer builds a `write::Spec`.

mod write;

mod flex;
mod logos;

pub use flex::import_lex;
pub use logos::{LogosOptions, LogosVersion, import_logos};
