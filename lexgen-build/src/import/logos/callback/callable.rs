//! A callback's closure or function, taken apart.

use proc_macro2::TokenTree;
use syn::{Expr, FnArg, ItemFn, Pat, ReturnType, Type};

use super::obstacle::Obstacle;
use super::returns::{Inference, Returns};
use crate::import::logos::derive::Derive;
use crate::import::logos::items::{Enum, Items, Scope};
use crate::import::logos::tokens::{is_punct, list, mentions, parse, path, word};

/// The file around a callback.
pub(in crate::import::logos) struct Surroundings<'a> {
    pub(in crate::import::logos) source: &'a str,
    pub(in crate::import::logos) items: &'a Items,
    pub(in crate::import::logos) item: &'a Enum,
    pub(in crate::import::logos) derive: &'a Derive,
}

/// The place where code was written.
#[derive(Default)]
pub(super) struct Place {
    pub(super) scopes: Vec<Scope>,
    /// The name of the lexer there.
    pub(super) lexer: Option<String>,
    /// The lifetimes that its function declares. The closure that replaces it can declare none.
    pub(super) lifetimes: Vec<String>,
}

pub(super) struct Callable {
    pub(super) place: Place,
    /// Those beside the lexer, with their types.
    pub(super) parameters: Vec<Vec<TokenTree>>,
    pub(super) output: Option<Type>,
    pub(super) returns: Option<Returns>,
    pub(super) body: Vec<TokenTree>,
}

impl Callable {
    /// From a callback as an attribute has it.
    pub(super) fn new(callback: &[TokenTree], around: &Surroundings<'_>) -> Result<Self, Obstacle> {
        match (callback, path(callback)) {
            ([a, lexer, b, body @ ..], _) if is_punct(a, '|') && is_punct(b, '|') => {
                Self::closure(word(lexer), body, around)
            }
            (_, (path, [])) => Self::function(&path, &around.item.scopes, around),
            (_, (path, _)) if !path.is_empty() => Err(Obstacle::Generic),
            _ => Err(Obstacle::TooLong),
        }
    }

    fn closure(
        lexer: Option<String>,
        body: &[TokenTree],
        around: &Surroundings<'_>,
    ) -> Result<Self, Obstacle> {
        let Enum { name, scopes, .. } = around.item;
        let function = |path: &[String]| {
            let function: ItemFn = parse(&around.items.function(path, scopes)?.tokens)?;
            Some(Returns::of_signature(&function.sig.output, name))
        };
        let expr: Expr = parse(body).ok_or(Obstacle::TooLong)?;
        let returns = Inference { enum_name: name, function: &function }.of(&expr);
        // logos calls the source's lifetime `'s` there.
        let (lexer, lifetimes) = (lexer.filter(|name| name != "_"), vec!["s".to_owned()]);
        let place = Place { scopes: scopes.clone(), lexer, lifetimes };
        Ok(Self { place, parameters: Vec::new(), output: None, returns, body: body.to_vec() })
    }

    /// The function that `path` means in `scopes`.
    pub(super) fn function(
        path: &[String],
        scopes: &[Scope],
        around: &Surroundings<'_>,
    ) -> Result<Self, Obstacle> {
        let found = around.items.function(path, scopes);
        let found = found.ok_or_else(|| Obstacle::NotInFile(path.join("::")))?;
        let ItemFn { sig, .. } = parse(&found.tokens).ok_or(Obstacle::TooLong)?;
        if sig.generics.params.len() > sig.generics.lifetimes().count() {
            return Err(Obstacle::Generic);
        }
        // The lexer is the parameter that says so, or else the first: its type may have an alias.
        let mut parameters = Vec::from_iter(sig.inputs.iter());
        let lexer = parameters.iter().position(|parameter| mentions(&list(parameter), "Lexer"));
        let lexer = (!parameters.is_empty()).then(|| parameters.remove(lexer.unwrap_or(0)));
        let Some(FnArg::Typed(lexer)) = lexer else { return Err(Obstacle::HandsOnLexer) };
        let lexer =
            if let Pat::Ident(it) = &*lexer.pat { Some(it.ident.to_string()) } else { None };
        let lifetimes = sig.generics.lifetimes().map(|it| it.lifetime.ident.to_string()).collect();
        Ok(Self {
            place: Place { scopes: found.scopes.clone(), lexer, lifetimes },
            parameters: parameters.iter().map(list).collect(),
            returns: Some(Returns::of_signature(&sig.output, &around.item.name)),
            output: if let ReturnType::Type(_, it) = sig.output { Some(*it) } else { None },
            body: found.tokens[found.tokens.len() - 1..].to_vec(),
        })
    }
}
