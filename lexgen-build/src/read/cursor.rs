//! Looks ahead in RON text, to find where the parser's next value starts and what shape it has.
//!
//! These functions only look and skip. The parser alone decides what is valid.

/// What a value is, as far as its first tokens tell.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    /// `[a, b]`
    List,
    /// `{a: b}`
    Map,
    /// `(a: b)`
    Record,
    /// `Name(a: b)`
    NamedRecord,
    /// `Name(a, b)`
    Call,
    /// A string, a number or a bare name.
    Scalar,
}

/// The shape of the value that `text` starts with.
pub(super) fn shape(text: &str) -> Shape {
    match text.as_bytes().first() {
        Some(b'[') => Shape::List,
        Some(b'{') => Shape::Map,
        Some(b'(') => Shape::Record,
        _ => match after_name(text).and_then(|rest| rest.strip_prefix('(')) {
            None => Shape::Scalar,
            Some(inside) => match after_name(skip_blank(inside)) {
                Some(rest) if rest.starts_with(':') => Shape::NamedRecord,
                _ => Shape::Call,
            },
        },
    }
}

/// The next token after the name that `text` starts with.
pub(super) fn after_name(text: &str) -> Option<&str> {
    let text = text.strip_prefix("r#").unwrap_or(text);
    let rest = text.trim_start_matches(|c: char| c == '_' || c.is_alphanumeric());
    (rest.len() < text.len()).then(|| skip_blank(rest))
}

/// `text` without the white space and comments that it starts with.
pub(super) fn skip_blank(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| {
            c.is_whitespace() || matches!(c, '\u{200e}' | '\u{200f}')
        });
        if text.starts_with("//") {
            text = text.split_once('\n').map_or("", |(_, rest)| rest);
        } else if text.starts_with("/*") {
            text = after_block_comment(text);
        } else {
            return text;
        }
    }
}

/// `text` at its next value or closing bracket.
pub(super) fn skip_separator(text: &str) -> &str {
    let text = skip_blank(text);
    text.strip_prefix([',', ':']).map_or(text, skip_blank)
}

fn after_block_comment(text: &str) -> &str {
    let (mut depth, mut at) = (0_usize, 0);
    while let Some(pair) = text.as_bytes().get(at..at + 2) {
        match pair {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" if depth == 1 => return &text[at + 2..],
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    ""
}
