//! Finds the items of a file.
//!
//! The search goes by tokens, so that nothing else in the file has to parse, and an enum is found
//! inside a function or a macro too.

use proc_macro2::{Delimiter, TokenTree};

use super::imports::{Import, imports};
use super::{Glob, Impl, Item, ItemId, Items, Kind, Scope, Target, module_of};
use crate::diagnostic::Span;
use crate::tools::import::logos::attribute::{Attribute, attributes};
use crate::tools::import::logos::tokens::{
    contents, in_angles, inside, is_punct, is_word, parts, path, word,
};

/// How deep in brackets the search goes.
const MAX_DEPTH: usize = 32;

/// The words that are followed by a new name.
const DECLARING: [&str; 9] =
    ["mod", "enum", "struct", "trait", "type", "fn", "const", "static", "as"];

/// Where the search is.
#[derive(Clone, Copy)]
struct Site<'a> {
    scopes: &'a [Scope],
    owner: Option<usize>,
    depth: usize,
}

impl Items {
    pub(super) fn search_file(&mut self, tokens: &[TokenTree]) {
        self.search(tokens, Site { scopes: &[], owner: None, depth: MAX_DEPTH });
    }

    fn search(&mut self, tokens: &[TokenTree], site: Site<'_>) {
        let Some(depth) = site.depth.checked_sub(1) else { return };
        split_into_items(tokens).for_each(|item| self.item(item, Site { depth, ..site }));
    }

    fn item(&mut self, tokens: &[TokenTree], site: Site<'_>) {
        let (attributes, rest) = attributes(tokens);
        let (reach, rest) = visibility(rest, site.scopes);
        let tokens = without_qualifiers(rest);
        let body = tokens.last().and_then(|last| inside(last, Delimiter::Brace));
        let body = body.unwrap_or_default();
        let [keyword, name] = [0, 1].map(|at| tokens.get(at).and_then(word).unwrap_or_default());
        let inner = |scope| [site.scopes, &[scope]].concat();
        let kind = match (keyword.as_str(), path(tokens).1) {
            (_, [bang, call @ ..]) if is_punct(bang, '!') && !keyword.is_empty() => {
                return self.macro_item(&tokens[0], call, site);
            }
            ("use", _) => return self.import(&tokens[1..], &attributes, reach, site),
            ("extern", _) if name == "crate" => {
                return self.import(&tokens[2..], &attributes, reach, site);
            }
            ("impl", _) => return self.block(implementation(tokens, site.scopes), &body, site),
            ("trait", _) => {
                let (scopes, path) = (site.scopes.to_vec(), vec![name.clone()]);
                let (of_trait, parameters) = (Some(path.clone()), Vec::new());
                self.block(Impl { scopes, parameters, of_trait, of_type: path }, &body, site);
                Kind::Trait
            }
            ("mod", _) => {
                self.search(&body, Site { scopes: &inner(Scope::Module(name.clone())), ..site });
                Kind::Module
            }
            ("fn" | "const" | "static", _) => {
                let scopes = &inner(Scope::Function(name.clone()));
                self.search(&body, Site { scopes, owner: None, ..site });
                if keyword == "fn" { Kind::Function } else { Kind::Constant }
            }
            ("struct" | "union", _) if !name.is_empty() => {
                self.fields(&name, tokens, site.scopes);
                Kind::Struct
            }
            ("enum", _) => Kind::Enum,
            ("type", _) => Kind::Alias,
            _ => return self.search(&body, site),
        };
        let name = if name == "mut" { tokens.get(2).and_then(word) } else { Some(name) };
        let item = new_item(name.unwrap_or_default(), kind, tokens, site);
        let is_conditional = attributes.iter().any(|it| it.name == "cfg");
        self.declare(Item { reach, is_conditional, attributes, ..item });
    }

    fn declare(&mut self, item: Item) {
        let (id, name) = (ItemId(self.all.len()), item.name.clone());
        if let Some(owner) = item.owner {
            if self.impls[owner].of_trait.is_none() {
                self.note_part(&name, &item.scopes[..item.reach]);
            }
            self.members.entry(name).or_default().push(id);
        } else {
            let names = self.names.entry(item.scopes.clone()).or_default();
            names.declared.entry(name).or_default().push(id);
        }
        self.all.push(item);
    }

    fn import(&mut self, tree: &[TokenTree], above: &[Attribute], reach: usize, site: Site<'_>) {
        for Import { path, name } in imports(tree) {
            if let Some(name) = name {
                let is_conditional = above.iter().any(|it| it.name == "cfg");
                let item = new_item(name, Kind::Import(path), &[], site);
                self.declare(Item { reach, is_conditional, ..item });
            } else {
                let glob = Glob { path, reach, target: Target::Outside(Vec::new()) };
                self.names.entry(site.scopes.to_vec()).or_default().globs.push(glob);
            }
        }
    }

    fn block(&mut self, head: Impl, body: &[TokenTree], site: Site<'_>) {
        self.impls.push(head);
        self.search(body, Site { owner: Some(self.impls.len() - 1), ..site });
    }

    fn fields(&mut self, name: &str, tokens: &[TokenTree], scopes: &[Scope]) {
        let fields = tokens.iter().rev().find_map(contents).unwrap_or_default();
        let are_named = tokens.last().is_some_and(|last| !is_punct(last, ';'));
        for field in parts(&fields) {
            let (reach, rest) = visibility(attributes(field).1, scopes);
            match rest {
                [TokenTree::Ident(field), colon, ..] if are_named && is_punct(colon, ':') => {
                    self.note_part(&field.to_string(), &scopes[..reach]);
                }
                _ if are_named => {}
                _ => self.note_part(name, &scopes[..reach]),
            }
        }
    }

    fn note_part(&mut self, name: &str, reach: &[Scope]) {
        if !reach.is_empty() {
            self.private_parts.entry(name.to_owned()).or_default().push(reach.to_vec());
        }
    }

    /// A macro's definition or call. `rest` is what follows the `!`.
    fn macro_item(&mut self, name: &TokenTree, rest: &[TokenTree], site: Site<'_>) {
        let defined = rest.first().filter(|_| is_word(name, "macro_rules"));
        match defined {
            Some(defined) => {
                self.macros.entry(defined.to_string()).or_default().extend_from_slice(&rest[1..])
            }
            None => self.names.entry(site.scopes.to_vec()).or_default().calls_macro = true,
        }
        self.macro_text(rest, &defined.unwrap_or(name).span().byte_range(), site);
    }

    /// What a macro makes of its text is unknown. So only enums are taken, to be marked.
    fn macro_text(&mut self, tokens: &[TokenTree], name: &Span, site: Site<'_>) {
        let Some(depth) = site.depth.checked_sub(1) else { return };
        for pair in tokens.windows(2) {
            if DECLARING.iter().any(|keyword| is_word(&pair[0], keyword)) {
                self.macro_made.extend(word(&pair[1]));
            }
        }
        for item in split_into_items(tokens) {
            if let Some(at) = item.iter().position(|token| is_word(token, "enum")) {
                // Metavariables may stand among the attributes.
                let attributes =
                    item[..at].windows(2).flat_map(|pair| attributes(pair).0).collect();
                let own = item.get(at + 1).map(ToString::to_string).unwrap_or_default();
                let item = new_item(own, Kind::Enum, &item[at..], site);
                self.declare(Item { attributes, in_macro: Some(name.clone()), ..item });
            }
            for inner in item.iter().filter_map(contents) {
                self.macro_text(&inner, name, Site { depth, ..site });
            }
        }
    }
}

fn new_item(name: String, kind: Kind, tokens: &[TokenTree], site: Site<'_>) -> Item {
    let (scopes, tokens, owner) = (site.scopes.to_vec(), tokens.to_vec(), site.owner);
    let body = tokens.last().filter(|_| kind == Kind::Enum).and_then(contents).unwrap_or_default();
    let variants = parts(&body).filter_map(|it| word(attributes(it).1.first()?)).collect();
    let (reach, attributes, is_conditional, in_macro) = Default::default();
    Item {
        name,
        kind,
        scopes,
        reach,
        is_conditional,
        attributes,
        variants,
        tokens,
        owner,
        in_macro,
    }
}

/// An item ends with a semicolon, or with its body.
fn split_into_items(tokens: &[TokenTree]) -> impl Iterator<Item = &[TokenTree]> {
    tokens.split_inclusive(|token| match token {
        TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
        _ => is_punct(token, ';'),
    })
}

/// The reach of what `tokens` declare in `scopes`, and the tokens after its `pub`.
fn visibility<'a>(tokens: &'a [TokenTree], scopes: &[Scope]) -> (usize, &'a [TokenTree]) {
    let own = module_of(scopes).len();
    let Some((_, rest)) = tokens.split_first().filter(|(first, _)| is_word(first, "pub")) else {
        return (own, tokens);
    };
    let limit = rest.first().and_then(|limit| inside(limit, Delimiter::Parenthesis));
    match limit.and_then(|limit| word(limit.first()?)).as_deref() {
        Some("crate") => (0, &rest[1..]),
        Some("super") => (own.saturating_sub(1), &rest[1..]),
        Some("self" | "in") => (own, &rest[1..]),
        _ => (0, rest),
    }
}

/// `tokens` from `fn`, `impl` or `trait` on, if only words such as `const` stand before that.
fn without_qualifiers(tokens: &[TokenTree]) -> &[TokenTree] {
    let is_one_of = |token, words: &[&str]| words.iter().any(|word| is_word(token, word));
    let is_qualifier = |token| {
        is_one_of(token, &["const", "async", "unsafe", "extern"])
            || matches!(token, TokenTree::Literal(_))
    };
    match &tokens[tokens.iter().take_while(|&token| is_qualifier(token)).count()..] {
        rest @ [keyword, ..] if is_one_of(keyword, &["fn", "impl", "trait"]) => rest,
        _ => tokens,
    }
}

fn implementation(tokens: &[TokenTree], scopes: &[Scope]) -> Impl {
    let (parameters, head) = in_angles(&tokens[1..]);
    let (first, rest) = path(head);
    let (of_trait, of_type) = match in_angles(rest).1 {
        [keyword, rest @ ..] if is_word(keyword, "for") => (Some(first), path(rest).0),
        _ => (None, first),
    };
    Impl { scopes: scopes.to_vec(), parameters: parameters.to_vec(), of_trait, of_type }
}
