//! Turns other generators' lexers into specs. Each importer builds a `write::Spec`.

mod flex;
mod write;

pub use flex::import_lex;
