//! Helpers for slices of Rust tokens.

use proc_macro2::{Delimiter, TokenTree};
use quote::ToTokens;
use syn::parse::Parse;

use crate::diagnostic::Span;

/// The longest code that is parsed or carried over. syn recurses, so length bounds its stack.
const MAX_TOKENS: usize = 1500;

pub(super) fn list(code: impl ToTokens) -> Vec<TokenTree> {
    code.into_token_stream().into_iter().collect()
}

/// Where `tokens` stand in the file.
pub(super) fn span(tokens: &[TokenTree]) -> Span {
    let range = |token: Option<&TokenTree>| token.map_or(0..0, |token| token.span().byte_range());
    range(tokens.first()).start..range(tokens.last()).end
}

pub(super) fn is_punct(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

pub(super) fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

pub(super) fn word(token: &TokenTree) -> Option<String> {
    if let TokenTree::Ident(ident) = token { Some(ident.to_string()) } else { None }
}

/// Whether `tokens` end with these marks.
pub(super) fn ends_with(tokens: &[TokenTree], marks: &str) -> bool {
    let mut last_first = tokens.iter().rev();
    marks.chars().rev().all(|mark| last_first.next().is_some_and(|token| is_punct(token, mark)))
}

/// Whether a word after `before` is a field or a method, and not the end of a range.
pub(super) fn is_member(before: &[TokenTree]) -> bool {
    ends_with(before, ".") && !ends_with(before, "..")
}

/// Whether brackets after `before` are an attribute's.
pub(super) fn is_attribute(before: &[TokenTree]) -> bool {
    ends_with(before, "#") || ends_with(before, "#!")
}

/// What `token` encloses, if it is a pair of these brackets.
pub(super) fn inside(token: &TokenTree, delimiter: Delimiter) -> Option<Vec<TokenTree>> {
    match token {
        TokenTree::Group(group) if group.delimiter() == delimiter => Some(list(group.stream())),
        _ => None,
    }
}

/// What `token` encloses, if it is any pair of brackets.
pub(super) fn contents(token: &TokenTree) -> Option<Vec<TokenTree>> {
    if let TokenTree::Group(group) = token { Some(list(group.stream())) } else { None }
}

/// What stands in the angle brackets that `tokens` may start with, and the tokens after them.
pub(super) fn in_angles(tokens: &[TokenTree]) -> (&[TokenTree], &[TokenTree]) {
    let mut depth = 0;
    let end = (0..tokens.len()).find(|&at| {
        let closes = is_punct(&tokens[at], '>') && !ends_with(&tokens[..at], "-");
        depth += i32::from(is_punct(&tokens[at], '<')) - i32::from(closes);
        depth <= 0
    });
    end.filter(|&end| end > 0).map_or((&[], tokens), |end| (&tokens[1..end], &tokens[end + 1..]))
}

/// The names of the lifetimes among `tokens`, but for `static`.
pub(super) fn lifetimes(tokens: &[TokenTree]) -> Vec<String> {
    let names = tokens.windows(2).filter(|it| is_punct(&it[0], '\'')).filter_map(|it| word(&it[1]));
    names.filter(|name| name != "static").collect()
}

/// The parts of a list. As in logos, only round, square and curly brackets hide a comma.
pub(super) fn parts(tokens: &[TokenTree]) -> impl Iterator<Item = &[TokenTree]> {
    tokens.split(|token| is_punct(token, ',')).filter(|part| !part.is_empty())
}

/// The segments of the path that `tokens` start with, and the tokens after it. A leading `::` is an
/// empty segment.
pub(super) fn path(mut tokens: &[TokenTree]) -> (Vec<String>, &[TokenTree]) {
    let mut segments = Vec::new();
    if matches!(tokens, [_, _, TokenTree::Ident(_), ..] if ends_with(&tokens[..2], "::")) {
        segments.push(String::new());
        tokens = &tokens[2..];
    }
    while let [TokenTree::Ident(segment), rest @ ..] = tokens {
        segments.push(segment.to_string());
        match rest {
            [a, b, TokenTree::Ident(_), ..] if is_punct(a, ':') && is_punct(b, ':') => {
                tokens = &rest[2..];
            }
            _ => return (segments, rest),
        }
    }
    (segments, tokens)
}

/// Every token at any depth, in no special order.
pub(super) fn flattened(tokens: &[TokenTree]) -> impl Iterator<Item = TokenTree> + use<> {
    let mut pending = tokens.to_vec();
    std::iter::from_fn(move || {
        let token = pending.pop()?;
        if let TokenTree::Group(group) = &token {
            pending.extend(group.stream());
        }
        Some(token)
    })
}

/// `tokens`, and what each pair of brackets in them encloses.
pub(super) fn lists(tokens: &[TokenTree]) -> impl Iterator<Item = Vec<TokenTree>> + use<> {
    flattened(tokens).filter_map(|token| contents(&token)).chain([tokens.to_vec()])
}

/// The expression after each `return` in `code`.
pub(super) fn returned(code: &[TokenTree]) -> Vec<Vec<TokenTree>> {
    let mut found = Vec::new();
    for tokens in lists(code) {
        for after in tokens.split(|token| is_word(token, "return")).skip(1) {
            let mut parts = after.split(|token| is_punct(token, ';') || is_punct(token, ','));
            found.extend(parts.next().map(<[_]>::to_vec));
        }
    }
    found
}

pub(super) fn mentions(tokens: &[TokenTree], word: &str) -> bool {
    flattened(tokens).any(|token| is_word(&token, word))
}

pub(super) fn is_too_long(tokens: &[TokenTree]) -> bool {
    flattened(tokens).nth(MAX_TOKENS).is_some()
}

/// `tokens` as a `T`, unless they are something else or too long.
pub(super) fn parse<T: Parse>(tokens: &[TokenTree]) -> Option<T> {
    if is_too_long(tokens) { None } else { syn::parse2(tokens.iter().cloned().collect()).ok() }
}
