//! Ties the lifetimes of a value's type to the input.

use std::str::FromStr;

use proc_macro2::{Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};

use super::code::is_too_long;

/// A form in which two spellings of one type are equal.
pub(crate) fn normal_form(value_type: &str) -> String {
    with_source_lifetime(value_type).to_string().replace(' ', "")
}

/// Whether a type borrows from the input.
pub(crate) fn borrows(value_type: &str) -> bool {
    let rewritten = with_source_lifetime(value_type).to_string();
    rewritten.replace("'static", "").contains("'s")
}

/// A type in which every lifetime but `'static`, written or left out after `&`, is `'s`.
pub(crate) fn with_source_lifetime(value_type: &str) -> TokenStream {
    let tokens = TokenStream::from_str(value_type).ok();
    rewrite_lifetimes(tokens.filter(|tokens| !is_too_long(tokens)).unwrap_or_default())
}

fn rewrite_lifetimes(tokens: TokenStream) -> TokenStream {
    let is = |token: Option<&TokenTree>, mark| matches!(token, Some(TokenTree::Punct(p)) if p.as_char() == mark);
    let source = || TokenTree::from(Ident::new("s", Span::call_site()));
    let tokens: Vec<_> = tokens.into_iter().collect();
    let mut result = TokenStream::new();
    for (at, token) in tokens.iter().enumerate() {
        let previous = tokens[..at].last();
        match token {
            // The references of a function's signature have lifetimes of their own.
            TokenTree::Ident(name)
                if ["fn", "for", "Fn", "FnMut", "FnOnce"].iter().any(|word| name == word) =>
            {
                result.extend(tokens[at..].iter().cloned());
                break;
            }
            TokenTree::Ident(name) if is(previous, '\'') && name != "static" => {
                result.extend([source()])
            }
            TokenTree::Group(group) => {
                let group = Group::new(group.delimiter(), rewrite_lifetimes(group.stream()));
                result.extend([TokenTree::from(group)]);
            }
            _ if is(Some(token), '&') && !is(tokens.get(at + 1), '\'') => {
                let marks = [Punct::new('&', Spacing::Alone), Punct::new('\'', Spacing::Joint)];
                result.extend(marks.map(TokenTree::from).into_iter().chain([source()]));
            }
            _ => result.extend([token.clone()]),
        }
    }
    result
}
