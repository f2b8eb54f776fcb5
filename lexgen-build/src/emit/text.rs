//! Small pieces of a draft.

use super::format::verbatim;
use crate::diagnostic::text::printable;

/// The attributes of every item at a module's top level. `include!` takes none for a whole file.
///
/// A crate need not use an item, nor export it, and Clippy would judge the spec's names and types
/// by it. rustfmt would lay out the spec's code anew, and by settings that only the user knows.
pub(super) fn attributes(more_lints: &str) -> String {
    let lints = format!(
        "dead_code, unreachable_pub, {more_lints}, clippy::all, clippy::pedantic, clippy::nursery"
    );
    format!("#[rustfmt::skip]\n#[{}]", verbatim(&format!("allow({lints})")))
}

/// The lines of a doc comment.
pub(super) fn doc(text: &str) -> String {
    let mut lines = String::new();
    for line in text.lines() {
        // The compiler refuses some characters in a comment, and takes their escapes in a string.
        let line = match printable(line) == line {
            true => format!("/// {line}"),
            false => format!("#[doc = {}]", verbatim(&format!("{:?}", format!(" {line}")))),
        };
        lines += &format!("{}\n", line.trim_end());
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

/// A literal for a table, as short as escapes allow. Its line breaks are no part of its value.
pub(super) fn byte_string(bytes: &[u8]) -> String {
    const LINE_WIDTH: usize = 500;
    const HEX_DIGITS: &[u8; 16] = b"0123456789ABCDEF";

    let (mut literal, mut line_end) = (String::from("b\""), 0);
    // `format!` for each byte would be several times slower in an unoptimised build script.
    for &byte in bytes {
        let starts_line = literal.len() >= line_end;
        if starts_line {
            literal.push_str("\\\n");
            line_end = literal.len() + LINE_WIDTH;
        }
        match byte {
            0 => literal.push_str("\\0"),
            b'\t' => literal.push_str("\\t"),
            b'\n' => literal.push_str("\\n"),
            b'\r' => literal.push_str("\\r"),
            b'"' => literal.push_str("\\\""),
            b'\\' => literal.push_str("\\\\"),
            b'!'..=b'~' => literal.push(byte.into()),
            // The compiler skips blanks at the start of a line.
            b' ' if !starts_line => literal.push(' '),
            _ => {
                literal.push_str("\\x");
                literal.push(HEX_DIGITS[usize::from(byte >> 4)].into());
                literal.push(HEX_DIGITS[usize::from(byte & 15)].into());
            }
        }
    }
    verbatim(&(literal + "\""))
}
