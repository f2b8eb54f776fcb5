//! The tree of a `use`, as a list of paths.

use proc_macro2::{Delimiter, TokenTree};

use crate::tools::import::logos::tokens::{inside, is_punct, is_word, parts, path, word};

/// How deep in braces a tree is read.
const MAX_DEPTH: usize = 16;

pub(in crate::tools::import::logos) struct Import {
    pub(super) path: Vec<String>,
    /// None for a `*`.
    pub(in crate::tools::import::logos) name: Option<String>,
}

/// `tree` is what follows `use` or `extern crate`.
pub(in crate::tools::import::logos) fn imports(tree: &[TokenTree]) -> Vec<Import> {
    let mut found = Vec::new();
    branch(tree, &[], MAX_DEPTH, &mut found);
    found
}

fn branch(tree: &[TokenTree], prefix: &[String], depth: usize, found: &mut Vec<Import>) {
    let (segments, rest) = path(tree);
    let mut path = [prefix, &segments].concat();
    if !prefix.is_empty() {
        path.pop_if(|last| last == "self");
    }
    match &rest[rest.iter().take_while(|token| is_punct(token, ':')).count()..] {
        [star, ..] if is_punct(star, '*') => found.push(Import { path, name: None }),
        [keyword, name, ..] if is_word(keyword, "as") => {
            found.extend(word(name).map(|name| Import { path, name: Some(name) }));
        }
        [group @ TokenTree::Group(_), ..] => {
            let list = inside(group, Delimiter::Brace).filter(|_| depth > 0).unwrap_or_default();
            parts(&list).for_each(|part| branch(part, &path, depth - 1, found));
        }
        _ => found.extend(path.last().cloned().map(|name| Import { path, name: Some(name) })),
    }
}
