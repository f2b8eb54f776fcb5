//! Just enough of C's lexical rules to find where an action ends, and the words in it.

/// A word, a number, a quoted constant or an operator.
pub(crate) type Token<'t> = &'t [u8];

/// The operators of several characters that matter here, each before those that start it.
const OPERATORS: &[&str] = &[
    "...", "<<=", ">>=", "##", "->", "::", "++", "--", "==", "!=", "<=", ">=", "&&", "||", "+=",
    "-=", "*=", "/=", "%=", "&=", "|=", "^=",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Blank,
    LineEnd,
    Comment,
    UnclosedComment,
    /// A [`Token`].
    Code,
}

/// Cuts `code` into pieces that together are all of it.
pub(super) fn tokens(mut code: &[u8]) -> impl Iterator<Item = (Kind, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, length) = first_token(code)?;
        let (token, rest) = code.split_at(length);
        code = rest;
        Some((kind, token))
    })
}

fn is_word_byte(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}

/// Whether `token` is an identifier or a keyword.
pub(crate) fn is_name(token: Token<'_>) -> bool {
    matches!(token, [b'A'..=b'Z' | b'a'..=b'z' | b'_', ..])
}

/// Whether `token` is a name in capitals, as those of macros and constants are by custom.
pub(crate) fn is_in_capitals(token: Token<'_>) -> bool {
    is_name(token)
        && token.iter().any(u8::is_ascii_uppercase)
        && !token.iter().any(u8::is_ascii_lowercase)
}

/// Whether `token` is among `words`, which have blanks between them.
pub(crate) fn is_among(token: Token<'_>, words: &str) -> bool {
    words.split_ascii_whitespace().any(|word| word.as_bytes() == token)
}

pub(crate) fn text(token: Token<'_>) -> String {
    String::from_utf8_lossy(token).into_owned()
}

fn first_token(code: &[u8]) -> Option<(Kind, usize)> {
    let run = |wanted: fn(&u8) -> bool| code.iter().take_while(|byte| wanted(byte)).count();
    Some(match code {
        [] => return None,
        [b'\n', ..] => (Kind::LineEnd, 1),
        [b'\\', b'\n', ..] => (Kind::Blank, 2),
        [b'/', b'/', ..] => (Kind::Comment, run(|&byte| byte != b'\n')),
        [b'/', b'*', rest @ ..] => match rest.windows(2).position(|pair| pair == b"*/") {
            Some(inside) => (Kind::Comment, inside + 4),
            None => (Kind::UnclosedComment, code.len()),
        },
        [quote @ (b'"' | b'\''), ..] => (Kind::Code, quoted_length(code, *quote)),
        [byte, ..] if byte.is_ascii_whitespace() => (Kind::Blank, 1),
        [byte, ..] if is_word_byte(byte) => (Kind::Code, run(is_word_byte)),
        _ => {
            let operator = OPERATORS.iter().find(|operator| code.starts_with(operator.as_bytes()));
            (Kind::Code, operator.map_or(1, |operator| operator.len()))
        }
    })
}

/// An unclosed constant ends with its line.
fn quoted_length(code: &[u8], quote: u8) -> usize {
    let mut length = 1;
    while let Some(&byte) = code.get(length).filter(|&&byte| byte != b'\n') {
        length += if byte == b'\\' { 2 } else { 1 };
        if byte == quote {
            break;
        }
    }
    length.min(code.len())
}

/// How far it is to the first line end outside braces and comments, if there is one.
pub(crate) fn block_length(code: &[u8]) -> Option<usize> {
    let (mut length, mut depth) = (0, 0_usize);
    for (kind, token) in tokens(code) {
        match token {
            b"{" => depth += 1,
            b"}" => depth = depth.saturating_sub(1),
            _ if kind == Kind::LineEnd && depth == 0 => return Some(length),
            _ => {}
        }
        length += token.len();
    }
    None
}

/// The tokens of `code` that a compiler would see.
pub(crate) fn significant(code: &[u8]) -> Vec<Token<'_>> {
    tokens(code).filter(|(kind, _)| *kind == Kind::Code).map(|(_, token)| token).collect()
}

/// Whether `code` holds more than blanks and comments.
pub(crate) fn has_code(code: &[u8]) -> bool {
    tokens(code).any(|(kind, _)| kind == Kind::Code)
}

/// Whether `code` closes a brace that it did not open.
pub(crate) fn closes_early(code: &[u8]) -> bool {
    let step = |depth: usize, token: &[u8]| match token {
        b"{" => Some(depth + 1),
        b"}" => depth.checked_sub(1),
        _ => Some(depth),
    };
    significant(code).into_iter().try_fold(0, step).is_none()
}

/// What the comments in `code` say, without their marks.
pub(crate) fn comments(code: &[u8]) -> String {
    let mut lines = Vec::new();
    for (_, comment) in tokens(code).filter(|(kind, _)| *kind == Kind::Comment) {
        let comment = String::from_utf8_lossy(&comment[2..]);
        let text = comment.strip_suffix("*/").unwrap_or(&comment);
        let unmarked = |line: &str| line.trim().trim_start_matches('*').trim().to_owned();
        lines.extend(text.lines().map(unmarked));
    }
    lines.join("\n").trim().to_owned()
}
