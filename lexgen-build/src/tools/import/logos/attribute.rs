//! Attributes, with each `cfg_attr` unfolded.

use proc_macro2::{Delimiter, TokenTree};

use super::tokens::{inside, is_punct, parts, path, span};
use crate::diagnostic::Span;

/// A `cfg_attr` that stands deeper in others is left folded.
const MAX_CONDITIONS: usize = 32;

pub(super) struct Attribute {
    pub(super) name: String,
    /// What stands in its parentheses.
    pub(super) arguments: Vec<TokenTree>,
    pub(super) span: Span,
    /// Those of the `cfg_attr`s that it came in.
    pub(super) conditions: Vec<Span>,
}

/// The attributes that `tokens` start with, and the tokens after them.
pub(super) fn attributes(mut tokens: &[TokenTree]) -> (Vec<Attribute>, &[TokenTree]) {
    let mut found = Vec::new();
    loop {
        tokens = match tokens {
            // An inner attribute belongs to what holds the item.
            [hash, bang, _, rest @ ..] if is_punct(hash, '#') && is_punct(bang, '!') => rest,
            [hash, brackets, rest @ ..] if is_punct(hash, '#') => {
                unfold(&inside(brackets, Delimiter::Bracket).unwrap_or_default(), &[], &mut found);
                rest
            }
            _ => return (found, tokens),
        };
    }
}

fn unfold(tokens: &[TokenTree], conditions: &[Span], found: &mut Vec<Attribute>) {
    let (name, rest) = path(tokens);
    let arguments = rest.first().and_then(|token| inside(token, Delimiter::Parenthesis));
    let (name, arguments) = (name.join("::"), arguments.unwrap_or_default());
    if name == "cfg_attr" && conditions.len() < MAX_CONDITIONS {
        let mut parts = parts(&arguments);
        let conditions = Vec::from_iter(conditions.iter().cloned().chain(parts.next().map(span)));
        parts.for_each(|part| unfold(part, &conditions, found));
    } else {
        let conditions = conditions.to_vec();
        found.push(Attribute { name, arguments, span: span(tokens), conditions });
    }
}
