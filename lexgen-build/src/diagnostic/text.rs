//! Puts the user's text into messages and comments so that it stays text.

use std::path::Path;

/// How much of the user's text a message repeats, in characters.
const QUOTED_LENGTH: usize = 60;

/// `text` on one line, with controls and invisible characters as escapes.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            ' '..='~' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown
}

/// A whole path, [`printable`].
pub(crate) fn printable_path(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

/// The start of `text`, [`printable`].
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(QUOTED_LENGTH) {
        Some((cut, _)) => printable(&text[..cut]) + "…",
        None => printable(text),
    }
}

/// An [`excerpt`] in backticks.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", excerpt(if text.is_empty() { "\"\"" } else { text }))
}

/// An input as a Rust string literal, or as a byte string if it is not UTF-8.
pub(crate) fn example(input: &[u8]) -> String {
    excerpt(&match str::from_utf8(input) {
        Ok(text) => format!("{text:?}"),
        Err(_) => format!("b\"{}\"", input.escape_ascii()),
    })
}

/// "`a`, `b` or `c`".
pub(crate) fn one_of(names: &[&str]) -> String {
    let names: Vec<_> = names.iter().map(|name| quoted(name)).collect();
    match names.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => names.concat(),
    }
}
