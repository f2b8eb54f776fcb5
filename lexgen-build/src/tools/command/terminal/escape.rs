//! Keeps the user's text from acting on a terminal.

use std::fmt::Write;

/// Controls, and characters that are invisible or that reorder or join their neighbours.
fn is_hidden(c: char) -> bool {
    !matches!(c, ' '..='~') && c.escape_debug().len() > 1
}

/// A message on one line.
pub(crate) fn message(text: &str) -> String {
    escaped(text.as_bytes(), &[])
}

/// Input in quotes, with Rust's escapes. A byte that is not UTF-8 is `\xNN`.
pub(crate) fn quoted(text: &[u8]) -> String {
    format!("\"{}\"", escaped(text, &['"', '\\']))
}

fn escaped(text: &[u8], also: &[char]) -> String {
    let mut shown = String::with_capacity(text.len());
    for chunk in text.utf8_chunks() {
        for c in chunk.valid().chars() {
            if is_hidden(c) || also.contains(&c) {
                shown.extend(c.escape_debug());
            } else {
                shown.push(c);
            }
        }
        for byte in chunk.invalid() {
            _ = write!(shown, "\\x{byte:02X}");
        }
    }
    shown
}

/// A JSON string. A sequence that is not UTF-8 is U+FFFD.
pub(crate) fn json(text: &[u8]) -> String {
    let mut shown = String::with_capacity(text.len() + 2);
    shown.push('"');
    for c in String::from_utf8_lossy(text).chars() {
        match c {
            '"' | '\\' | '\n' | '\r' | '\t' => shown.extend(c.escape_debug()),
            _ if is_hidden(c) => {
                for unit in c.encode_utf16(&mut [0; 2]) {
                    _ = write!(shown, "\\u{unit:04x}");
                }
            }
            _ => shown.push(c),
        }
    }
    shown + "\""
}
