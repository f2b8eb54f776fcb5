//! Finds the enums that derive `Logos` in a file, and the functions that may be their callbacks.
//!
//! The search goes by tokens, so that nothing else in the file has to parse, and an enum is found
//! inside a function or a macro's call too.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Delimiter, TokenTree};

use super::tokens::{inside, is_punct, is_word, mentions, parts, path, span, word};
use crate::diagnostic::Span;

/// How deep in braces the search goes.
const MAX_DEPTH: usize = 32;

const KEYWORDS: [&str; 5] = ["enum", "struct", "fn", "mod", "impl"];

#[derive(Default)]
pub(super) struct Items {
    pub(super) enums: Vec<Enum>,
    functions: HashMap<String, Vec<Function>>,
    /// The names of the structs and enums.
    types: HashSet<String>,
    /// The names of the types that derive or implement `Error`.
    errors: HashSet<String>,
}

/// A named item that holds others.
#[derive(Clone, PartialEq)]
pub(super) enum Scope {
    Module(String),
    /// The name of the type.
    Impl(String),
    Function(String),
}

pub(super) struct Enum {
    pub(super) name: String,
    pub(super) span: Span,
    /// What holds it, outermost first.
    pub(super) scopes: Vec<Scope>,
    pub(super) attributes: Vec<Attribute>,
    /// From the name to the body.
    pub(super) generics: Vec<TokenTree>,
    pub(super) body: Vec<TokenTree>,
}

pub(super) struct Function {
    pub(super) scopes: Vec<Scope>,
    /// From `fn` through the body.
    pub(super) tokens: Vec<TokenTree>,
}

pub(super) struct Attribute {
    pub(super) name: String,
    /// What stands in its parentheses.
    pub(super) arguments: Vec<TokenTree>,
    pub(super) span: Span,
    /// The condition of the `cfg_attr` that it came in.
    pub(super) condition: Option<Span>,
}

impl Scope {
    pub(super) fn name(&self) -> &str {
        let (Self::Module(name) | Self::Impl(name) | Self::Function(name)) = self;
        name
    }
}

impl Enum {
    /// Its name behind those of its scopes.
    pub(super) fn full_name(&self) -> String {
        self.scopes.iter().map(|scope| format!("{}::", scope.name())).collect::<String>()
            + &self.name
    }
}

impl Items {
    pub(super) fn find(tokens: &[TokenTree]) -> Self {
        let mut items = Self::default();
        items.search(tokens, &[], MAX_DEPTH);
        items
    }

    /// The function that `path` means in `scopes`, if the file has it and no other that fits.
    pub(super) fn function(&self, path: &[String], scopes: &[Scope]) -> Option<&Function> {
        let (name, qualifiers) = path.split_last()?;
        let fits = |function: &&Function| {
            let owner = function.scopes.last();
            match qualifiers.last().map(String::as_str) {
                None | Some("self" | "super") => match owner {
                    Some(Scope::Impl(_)) => false,
                    Some(Scope::Function(_)) => scopes.starts_with(&function.scopes),
                    _ => true,
                },
                Some("crate") => owner.is_none(),
                Some("Self") => matches!(owner, Some(Scope::Impl(_))),
                Some(qualifier) => owner.is_some_and(|owner| owner.name() == qualifier),
            }
        };
        let mut found: Vec<_> = self.functions.get(name)?.iter().filter(fits).collect();
        if found.len() > 1 && qualifiers.is_empty() {
            found.retain(|function| function.scopes == scopes);
        }
        if let [only] = found[..] { Some(only) } else { None }
    }

    /// Whether a type can be the cause of a `LexError`. One from another file is taken to.
    pub(super) fn may_be_error(&self, tokens: &[TokenTree]) -> bool {
        match path(tokens) {
            (path, []) => path.last().is_some_and(|name| {
                let is_primitive = name.starts_with(char::is_lowercase);
                self.errors.contains(name) || !self.types.contains(name) && !is_primitive
            }),
            _ => false,
        }
    }

    fn search(&mut self, tokens: &[TokenTree], scopes: &[Scope], depth: usize) {
        // An item ends with a semicolon, or with its body.
        let ends_item = |token: &TokenTree| match token {
            TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
            _ => is_punct(token, ';'),
        };
        for item in tokens.split_inclusive(ends_item).filter(|_| depth > 0) {
            let body = item.last().and_then(|last| inside(last, Delimiter::Brace));
            let scope = self.add(item, body.as_deref(), scopes);
            if let Some(body) = body {
                self.search(&body, &Vec::from_iter(scopes.iter().cloned().chain(scope)), depth - 1);
            }
        }
    }

    /// Returns the scope that `item` is for the items in its body.
    fn add(
        &mut self,
        item: &[TokenTree],
        body: Option<&[TokenTree]>,
        scopes: &[Scope],
    ) -> Option<Scope> {
        let is_keyword = |token| KEYWORDS.iter().any(|keyword| is_word(token, keyword));
        let tokens = &item[item.iter().position(is_keyword)?..];
        let scopes = scopes.to_vec();
        match (word(&tokens[0])?.as_str(), tokens.get(1).and_then(word), body) {
            (keyword @ ("enum" | "struct"), Some(name), _) => {
                let attributes = attributes(item).0;
                self.errors.extend(derives(&attributes, "Error").then(|| name.clone()));
                self.types.insert(name.clone());
                if keyword == "enum" && derives(&attributes, "Logos") {
                    let (span, body) = (span(&tokens[1..2]), body?.to_vec());
                    let generics = tokens[2..tokens.len() - 1].to_vec();
                    self.enums.push(Enum { name, span, scopes, attributes, generics, body });
                }
                None
            }
            ("fn", Some(name), Some(_)) => {
                let function = Function { scopes, tokens: tokens.to_vec() };
                self.functions.entry(name.clone()).or_default().push(function);
                Some(Scope::Function(name))
            }
            ("mod", name, _) => name.map(Scope::Module),
            ("impl", ..) => {
                let name = implementor(tokens);
                let is_error = |pair: &[_]| is_word(&pair[0], "Error") && is_word(&pair[1], "for");
                self.errors.extend(tokens.windows(2).any(is_error).then(|| name.clone()));
                Some(Scope::Impl(name))
            }
            _ => None,
        }
    }
}

fn derives(attributes: &[Attribute], name: &str) -> bool {
    attributes.iter().any(|it| it.name == "derive" && mentions(&it.arguments, name))
}

/// The name of the type in the head of an `impl`: its last word outside angle brackets.
fn implementor(head: &[TokenTree]) -> String {
    let (mut depth, mut name) = (0, None);
    for token in head.iter().take_while(|token| !is_word(token, "where")) {
        depth += i32::from(is_punct(token, '<')) - i32::from(is_punct(token, '>'));
        name = word(token).filter(|_| depth == 0).or(name);
    }
    name.unwrap_or_default()
}

/// The attributes that `tokens` start with, and the tokens after them.
pub(super) fn attributes(mut tokens: &[TokenTree]) -> (Vec<Attribute>, &[TokenTree]) {
    let mut found = Vec::new();
    loop {
        tokens = match tokens {
            // An inner attribute belongs to what holds the item.
            [hash, bang, _, rest @ ..] if is_punct(hash, '#') && is_punct(bang, '!') => rest,
            [hash, brackets, rest @ ..] if is_punct(hash, '#') => {
                let outer = attribute(&inside(brackets, Delimiter::Bracket).unwrap_or_default());
                if outer.name == "cfg_attr" {
                    let mut parts = parts(&outer.arguments);
                    let condition = parts.next().map(span);
                    let conditional =
                        |part| Attribute { condition: condition.clone(), ..attribute(part) };
                    found.extend(parts.map(conditional));
                } else {
                    found.push(outer);
                }
                rest
            }
            _ => return (found, tokens),
        };
    }
}

fn attribute(tokens: &[TokenTree]) -> Attribute {
    let (name, rest) = path(tokens);
    let arguments = rest.first().and_then(|token| inside(token, Delimiter::Parenthesis));
    Attribute {
        name: name.join("::"),
        arguments: arguments.unwrap_or_default(),
        span: span(tokens),
        condition: None,
    }
}
