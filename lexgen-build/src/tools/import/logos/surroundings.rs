//! The file around a lexer, and the places in it where code stands.

use std::collections::HashMap;

use super::derive::Derive;
use super::items::{Item, ItemId, Items, Namespace, Scope, Target};
use crate::diagnostic::Span;

pub(super) struct Surroundings<'a> {
    pub(super) source: &'a str,
    pub(super) items: &'a Items,
    /// The enum.
    pub(super) lexer: ItemId,
    pub(super) derive: &'a Derive,
}

/// The place where code was written.
pub(super) struct Place {
    pub(super) scopes: Vec<Scope>,
    /// What `Self` is there.
    pub(super) self_type: Target,
    /// The name of logos's `Lexer` there.
    pub(super) lexer: Option<String>,
    /// The lifetimes that are declared there. The closure that replaces the code can declare none.
    pub(super) lifetimes: Vec<String>,
    pub(super) locals: Vec<Local>,
    /// The type that stands for each type parameter, as the spec writes it.
    pub(super) substitutes: HashMap<String, String>,
}

/// A name that the code itself declares.
pub(super) struct Local {
    pub(super) name: String,
    /// A variable hides no module, so `logos::skip` is sound beside `let logos`.
    pub(super) is_variable: bool,
    /// The code in which it holds.
    pub(super) scope: Span,
}

impl Place {
    /// Whether the path at `offset` starts with a name of the code's own.
    pub(super) fn is_local(&self, path: &[String], offset: usize) -> bool {
        let mut named = self.locals.iter().filter(|local| local.name == path[0]);
        named.any(|local| local.scope.contains(&offset) && (path.len() == 1 || !local.is_variable))
    }
}

impl Surroundings<'_> {
    pub(super) fn item(&self) -> &Item {
        &self.items[self.lexer]
    }

    /// That of the enum's attributes, and so of the generated module.
    pub(super) fn home(&self) -> Place {
        self.place_of(self.lexer)
    }

    pub(super) fn place_of(&self, id: ItemId) -> Place {
        let owner = self.items.owner(id);
        let self_type = owner.map_or(Target::Item(id), |block| self.items.self_type(block));
        let (lexer, lifetimes, locals, substitutes) = Default::default();
        Place {
            scopes: self.items[id].scopes.clone(),
            self_type,
            lexer,
            lifetimes,
            locals,
            substitutes,
        }
    }

    pub(super) fn resolve(&self, path: &[String], place: &Place, namespace: Namespace) -> Target {
        match path {
            [first, rest @ ..] if first == "Self" => {
                rest.iter().fold(place.self_type.clone(), |it, name| self.items.child(it, name))
            }
            _ => self.items.resolve(path, &place.scopes, namespace),
        }
    }
}
