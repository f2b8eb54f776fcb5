//! The tokens of Rust code, as pieces of its own text.
//!
//! A module repeats a spec's code word for word. Printing it from a syntax tree could change its
//! meaning, and would lose its lines.

use proc_macro2::{Span, TokenStream, TokenTree};

/// Parsing recurses over the code, so its length bounds the stack.
pub(super) const MAX_TOKENS: usize = 2000;

/// A name, a literal, a lifetime, a bracket or one character of an operator.
#[derive(Clone, Copy)]
pub(crate) struct Word<'a> {
    pub(crate) text: &'a str,
    /// Its offset in the code.
    pub(crate) start: usize,
    /// Whether a blank must stand in front of it.
    pub(crate) is_spaced: bool,
}

impl Word<'_> {
    pub(crate) fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub(super) fn is_lifetime(&self) -> bool {
        self.text.starts_with('\'') && !self.text.ends_with('\'')
    }
}

/// The words of `code` without its comments, or none if it [is too long](is_too_long) or is not
/// made of Rust's tokens.
pub(crate) fn words(code: &str) -> Vec<Word<'_>> {
    let mut words: Vec<Word<'_>> = Vec::new();
    let mut end = 0;
    for span in token_spans(code).unwrap_or_default() {
        let range = span.byte_range();
        // A doc comment comes as the tokens of an attribute, each with the comment's span.
        let Some(text) = code.get(range.clone()).filter(|_| range.start >= end) else { continue };
        end = range.end;
        match words.last_mut() {
            _ if text.starts_with("//") || text.starts_with("/*") => {}
            Some(quote) if quote.text == "'" => quote.text = &code[quote.start..end],
            last => {
                let is_spaced = last.is_some_and(|last| {
                    // Since edition 2021, `return"a"` is a string with an unknown prefix.
                    let is_prefix = last.text.ends_with(unicode_ident::is_xid_continue)
                        && text.starts_with(['"', '\'', '#']);
                    last.end() < range.start || is_prefix
                });
                words.push(Word { text, start: range.start, is_spaced });
            }
        }
    }
    words
}

/// The words on one line.
pub(crate) fn joined(words: &[Word<'_>]) -> String {
    let mut line = String::new();
    for word in words {
        if word.is_spaced && !line.is_empty() {
            line.push(' ');
        }
        line += word.text;
    }
    line
}

/// Whether `code` has more than [`MAX_TOKENS`]. A pair of brackets counts as one.
pub(super) fn is_too_long(code: &str) -> bool {
    code.len() > MAX_TOKENS && token_spans(code).is_none()
}

/// `None` for code that is too long. It does not recurse, since such code may be very deep.
fn token_spans(code: &str) -> Option<Vec<Span>> {
    let (mut spans, mut room) = (Vec::new(), MAX_TOKENS);
    let mut open = vec![(code.parse::<TokenStream>().unwrap_or_default().into_iter(), None)];
    while let Some((tokens, closer)) = open.last_mut() {
        let token = tokens.next();
        room = room.checked_sub(token.is_some().into())?;
        match token {
            Some(TokenTree::Group(group)) => {
                spans.push(group.span_open());
                let (inside, closer) = (group.stream(), group.span_close());
                // With the group gone, its tokens are moved and not copied.
                drop(group);
                open.push((inside.into_iter(), Some(closer)));
            }
            Some(token) => spans.push(token.span()),
            None => {
                spans.extend(*closer);
                open.pop();
            }
        }
    }
    Some(spans)
}
