//! Marks what a macro may add to an enum or change in it. No macro is expanded.

use proc_macro2::TokenTree;

use super::items::Item;
use super::mark::Mark;
use super::tokens::{is_punct, span};

pub(super) const WRITE_OUT: &str = "import a copy of the file with the macro's output written out";

/// The attributes that are known to leave an enum as it is.
const INERT: &str = "allow cfg clippy deny deprecated doc expect forbid logos must_use \
                     non_exhaustive repr rustfmt warn";

/// The enum's variants, without those that a macro repeats.
pub(super) fn written_out(item: &Item, marks: &mut Vec<Mark>) -> Vec<TokenTree> {
    if let Some(name) = &item.in_macro {
        let cause = "the enum stands in a macro, which may add rules to it or move it";
        marks.push(Mark::new(name, cause, WRITE_OUT));
    }
    // An attribute macro runs first if it stands first. A derive's own attributes stand behind it.
    let before_derive = item.attributes.iter().take_while(|it| it.name != "derive");
    let is_inert =
        |name: &str| INERT.split_whitespace().any(|it| name.split("::").next() == Some(it));
    let unread = item.attributes.iter().filter(|it| it.name == "cfg_attr");
    for attribute in before_derive.filter(|it| !is_inert(&it.name)).chain(unread) {
        let cause = "this attribute may change the enum before logos reads it";
        marks.push(Mark::new(&attribute.span, cause, WRITE_OUT));
    }
    let (body, mut kept) = (item.body().unwrap_or_default(), Vec::new());
    let mut rest = &body[..];
    while let [first, after @ ..] = rest {
        let length = repetition_length(rest);
        if let Some(length) = length {
            let cause = "what this repetition declares is not ported: a macro fills it in";
            marks.push(Mark::new(&span(&rest[..length]), cause, WRITE_OUT));
        } else {
            kept.push(first.clone());
        }
        rest = length.map_or(after, |length| &rest[length..]);
    }
    kept
}

/// That of the `$(..)*` or `$(..),+` that `tokens` start with.
fn repetition_length(tokens: &[TokenTree]) -> Option<usize> {
    let [dollar, TokenTree::Group(_), rest @ ..] = tokens else { return None };
    let is_operator = |token| "*+?".chars().any(|operator| is_punct(token, operator));
    rest.iter().take(2).position(is_operator).filter(|_| is_punct(dollar, '$')).map(|at| at + 3)
}
