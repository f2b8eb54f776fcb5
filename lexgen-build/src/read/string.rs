//! String literals: their values, and the way back from a value to its place in the spec.

use crate::diagnostic::text::{excerpt, quoted};
use crate::diagnostic::{Report, Source, Span};

/// A string of the spec.
#[derive(Clone)]
pub(crate) struct Text {
    pub(crate) value: String,
    /// The whole literal, with its quotes.
    pub(crate) span: Span,
}

impl Text {
    /// Where `part`, a range of the value, is written in the spec.
    pub(crate) fn locate(&self, part: &Span, source: &Source) -> Span {
        let literal = &source.text[self.span.clone()];
        let body = literal.find('"').map_or(0, |quote| quote + 1);
        let origin = self.span.start + body;
        if literal.starts_with('r') {
            return origin + part.start..origin + part.end;
        }
        let (mut written, mut read, mut start) = (0, 0, 0);
        while read < self.value.len() && (read < part.end || read <= part.start) {
            let piece = Piece::at(&literal[body + written..]);
            if read <= part.start {
                start = written;
            }
            written += piece.written;
            read += piece.meant;
        }
        if part.start >= self.value.len() {
            start = written;
        }
        origin + start..origin + written
    }
}

/// One character or escape of a plain string.
struct Piece {
    /// Its bytes in the spec.
    written: usize,
    /// Its bytes in the string's value.
    meant: usize,
    is_valid: bool,
}

impl Piece {
    fn at(text: &str) -> Self {
        let piece = |written, meant, is_valid| Self { written, meant, is_valid };
        let first_length = |text: &str| text.chars().next().map_or(0, char::len_utf8);
        let Some(escape) = text.strip_prefix('\\') else {
            return piece(first_length(text), first_length(text), true);
        };
        match escape.as_bytes() {
            [b'\n', ..] => {
                let rest = escape.trim_start_matches([' ', '\t', '\n', '\r']);
                piece(text.len() - rest.len(), 0, true)
            }
            [b'x', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => {
                piece(4, 1, true)
            }
            [b'\'' | b'"' | b'\\' | b'n' | b'r' | b't' | b'0', ..] => piece(2, 1, true),
            _ => match code_point(escape) {
                Some((digits, meant)) => piece(r"\u{}".len() + digits, meant.len_utf8(), true),
                None => piece(1 + first_length(escape), 0, false),
            },
        }
    }
}

/// The number of digits of the `u{..}` that `escape` starts with, and its character.
fn code_point(escape: &str) -> Option<(usize, char)> {
    let inside = escape.strip_prefix("u{")?;
    let digits = inside.bytes().take_while(u8::is_ascii_hexdigit).count();
    let value = u32::from_str_radix(&inside[..digits], 16).ok()?;
    let is_closed = digits <= 6 && inside[digits..].starts_with('}');
    Some((digits, char::from_u32(value).filter(|_| is_closed)?))
}

/// A copy of `text`, with the same offsets, in which no escape is wrong.
///
/// The parser stops at its first error. It reads this copy for the structure, and each string is
/// then read from the original, so that one run finds every `"\d"`.
pub(super) fn mask_escapes(text: &str) -> String {
    let mut masked = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('\\') {
        masked.push_str(before);
        let shapes_the_string = after.starts_with(['\\', '"', '\'']);
        masked.push(if shapes_the_string { '\\' } else { '?' });
        let (escaped, after) = after.split_at(usize::from(shapes_the_string));
        masked.push_str(escaped);
        rest = after;
    }
    masked + rest
}

/// Reads the string literal at `span`.
pub(super) fn read(span: &Span, report: &mut Report) -> Option<Text> {
    let value = ron::from_str(&report.source.text[span.clone()]);
    let value = value.map_err(|_| bad_escape(span, report)).ok()?;
    let span = span.clone();
    Some(Text { value, span })
}

/// Reads the byte string literal at `span`.
pub(super) fn read_bytes(span: &Span, report: &mut Report) -> Option<Vec<u8>> {
    struct Bytes;
    impl serde::de::Visitor<'_> for Bytes {
        type Value = Vec<u8>;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("a byte string")
        }

        fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Vec<u8>, E> {
            Ok(bytes.to_vec())
        }
    }
    let mut parser = ron::Deserializer::from_str(&report.source.text[span.clone()]).ok()?;
    let bytes = serde::Deserializer::deserialize_bytes(&mut parser, Bytes);
    bytes.map_err(|_| bad_escape(span, report)).ok()
}

fn bad_escape(span: &Span, report: &mut Report) {
    let literal = report.source.text[span.clone()].to_owned();
    let mut at = 0;
    while at < literal.len() {
        let Piece { written, is_valid, .. } = Piece::at(&literal[at..]);
        if !is_valid {
            let escape = quoted(&literal[at..at + written]);
            let place = span.start + at..span.start + at + written;
            report
                .error(&place, &format!("{escape} is not an escape in a plain string"))
                .advise(&raw_string_advice(&literal));
            return;
        }
        at += written;
    }
    report
        .error(span, "the escapes of this string do not spell UTF-8 text")
        .advise(r#"write a byte as `r"\xFF"` in a regex or `b"\xFF"` in a literal, a character as `\u{FF}`"#);
}

fn raw_string_advice(literal: &str) -> String {
    // Where a backslash is already doubled, or guards a quote, an `r` in front is not enough.
    if literal.contains(r"\\") || literal.contains(r#"\""#) || !literal.starts_with('"') {
        return r##"double the backslash, or use a raw string: `r"..."` or `r#"..."#`"##.to_owned();
    }
    format!("use a raw string, `r{}`, or double the backslash", excerpt(literal))
}
