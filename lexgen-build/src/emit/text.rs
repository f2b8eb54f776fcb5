//! Small pieces of Rust, as text. One that is made of lines ends with a line break.

use crate::diagnostic::text::printable;

/// For a public item that holds nothing of the spec's: a crate need not use it, nor export it.
pub(super) const ALLOW_UNUSED: &str = "#[allow(dead_code, unreachable_pub)]";

/// For any other public item. Clippy would judge the spec's names and types by it.
pub(super) fn allow(more_lints: &str) -> String {
    format!(
        "#[allow(dead_code, unreachable_pub, {more_lints}, clippy::all, clippy::pedantic, clippy::nursery)]"
    )
}

/// The lines of a doc comment.
pub(super) fn doc(indent: &str, text: &str) -> String {
    let mut lines = String::new();
    for line in text.lines() {
        // The compiler refuses some characters in a comment, and takes their escapes in a string.
        let line = match printable(line) == line {
            true => format!("/// {line}"),
            false => format!("#[doc = {:?}]", format!(" {line}")),
        };
        lines += &format!("{indent}{}\n", line.trim_end());
    }
    lines
}

/// `<'a, T>`, or nothing if there are no parts.
pub(super) fn generics(parts: &[&[String]]) -> String {
    match parts.concat().join(", ").as_str() {
        "" => String::new(),
        list => format!("<{list}>"),
    }
}

/// The lines that `line` gives for `items`, each with its index.
pub(super) fn lines<T>(items: &[T], line: &dyn Fn(usize, &T) -> String) -> String {
    items.iter().enumerate().map(|(index, item)| line(index, item)).collect()
}

/// A literal for a table, on many lines.
pub(super) fn byte_string(bytes: &[u8]) -> String {
    const BYTES_PER_LINE: usize = 22;
    const HEX_DIGITS: &[u8; 16] = b"0123456789ABCDEF";

    let mut literal = String::from("b\"");
    for line in bytes.chunks(BYTES_PER_LINE) {
        literal.push_str("\\\n        ");
        // `format!` for each byte would be several times slower in an unoptimised build script.
        for &byte in line {
            literal.push_str("\\x");
            literal.push(HEX_DIGITS[usize::from(byte >> 4)].into());
            literal.push(HEX_DIGITS[usize::from(byte & 15)].into());
        }
    }
    literal + "\""
}
