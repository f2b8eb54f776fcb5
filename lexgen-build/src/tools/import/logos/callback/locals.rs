//! Finds the names that a callback's own code declares, which hide those around it.

use proc_macro2::{Delimiter, TokenTree};

use crate::diagnostic::Span;
use crate::tools::import::logos::items::imports;
use crate::tools::import::logos::surroundings::Local;
use crate::tools::import::logos::tokens::{
    ends_with, inside, is_punct, is_word, lists, span, word,
};

const DECLARING: [&str; 6] = ["const", "enum", "mod", "struct", "trait", "type"];

pub(super) fn locals(body: &[TokenTree]) -> Vec<Local> {
    let mut found = Vec::new();
    for code in lists(body) {
        for at in 0..code.len() {
            let item = |name| Local { name, is_variable: false, scope: span(&code) };
            if DECLARING.iter().any(|keyword| is_word(&code[at], keyword)) {
                found.extend(code.get(at + 1).and_then(word).map(item));
            } else if is_word(&code[at], "use") {
                found.extend(
                    imports(&code[at + 1..]).into_iter().filter_map(|it| it.name).map(item),
                );
            } else if let Some((pattern, scope)) = binding(&code[..at], &code[at], &code[at + 1..])
            {
                found.extend(variables(pattern, &span(pattern)));
                found.extend(variables(pattern, &scope));
            }
        }
    }
    found
}

/// The variables that `pattern` binds for `scope`: its words in lower case that are in no path.
pub(super) fn variables(pattern: &[TokenTree], scope: &Span) -> Vec<Local> {
    let mut found = Vec::new();
    for part in lists(pattern) {
        let is_in_path = |at: usize| {
            ends_with(&part[..at], "::") || part.get(..at + 3).is_some_and(|it| ends_with(it, "::"))
        };
        let names = (0..part.len()).filter(|&at| !is_in_path(at)).filter_map(|at| word(&part[at]));
        let names = names.filter(|name| !name.starts_with(char::is_uppercase));
        found.extend(names.map(|name| Local { name, is_variable: true, scope: scope.clone() }));
    }
    found
}

/// The pattern that `token` belongs to, and the code for which it binds.
fn binding<'a>(
    before: &'a [TokenTree],
    token: &TokenTree,
    after: &'a [TokenTree],
) -> Option<(&'a [TokenTree], Span)> {
    let follows =
        |words: &[&str]| words.iter().any(|it| before.last().is_some_and(|last| is_word(last, it)));
    if is_word(token, "let") {
        let (pattern, rest) = cut(after, &|it| is_punct(it, '=') || is_punct(it, ';'));
        let is_test = follows(&["if", "while"]) || ends_with(before, "&&");
        let scope = if is_test { guarded(rest) } else { cut(rest, &|it| is_punct(it, ';')).1 };
        Some((pattern, span(scope)))
    } else if is_word(token, "for") {
        let (pattern, rest) = cut(after, &|it| is_word(it, "in"));
        Some((pattern, span(guarded(rest))))
    } else if is_punct(token, '|') && (starts_expression(before) || follows(&["move", "return"])) {
        let (pattern, rest) = cut(after, &|it| is_punct(it, '|'));
        Some((pattern, span(cut(rest, &|it| is_punct(it, ',') || is_punct(it, ';')).0)))
    } else if is_punct(token, '>') && ends_with(before, "=") {
        let is_block = after.first().is_some_and(is_block);
        let result = if is_block { &after[..1] } else { cut(after, &|it| is_punct(it, ',')).0 };
        let pattern = arm_pattern(before);
        Some((pattern, span(pattern).end..span(result).end)).filter(|_| !pattern.is_empty())
    } else {
        None
    }
}

/// `tokens` before the first that `is_end`, and from that on.
fn cut<'a>(
    tokens: &'a [TokenTree],
    is_end: &dyn Fn(&TokenTree) -> bool,
) -> (&'a [TokenTree], &'a [TokenTree]) {
    tokens.split_at(tokens.iter().position(is_end).unwrap_or(tokens.len()))
}

fn is_block(token: &TokenTree) -> bool {
    inside(token, Delimiter::Brace).is_some()
}

/// The block after the head of an `if`, a `while` or a `for`, with any `&&` that leads to it.
fn guarded(rest: &[TokenTree]) -> &[TokenTree] {
    let end = cut(rest, &is_block).0.len();
    let start = (0..end).find(|&at| ends_with(&rest[..at], "&&")).unwrap_or(end);
    &rest[start..rest.len().min(end + 1)]
}

fn starts_expression(before: &[TokenTree]) -> bool {
    before.is_empty() || [",", "=", "=>"].iter().any(|marks| ends_with(before, marks))
}

/// The pattern of the match arm whose `=` ends `before`, without its guard.
fn arm_pattern(before: &[TokenTree]) -> &[TokenTree] {
    let arm = before.rsplit(|token| is_punct(token, ',')).next().unwrap_or_default();
    // An arm before it may end in a block, with no comma.
    let arrow = (1..arm.len()).rfind(|&end| ends_with(&arm[..end], "=>"));
    let arm = arrow.and_then(|end| arm.get(end + 1..)).unwrap_or(arm);
    cut(arm, &|token| is_word(token, "if")).0
}
