//! What the features add, and no build script compiles.
//!
//! `command` is the `lexgen` binary, a crate of its own that uses the library as any other would.
//! The importers are part of the library, since they share its messages and its checks.

pub(crate) mod import;
