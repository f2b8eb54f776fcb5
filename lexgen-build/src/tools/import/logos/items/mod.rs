//! The items of a file, and what a path means among them.

mod imports;
mod resolve;
mod search;

use std::collections::{HashMap, HashSet};
use std::ops::Index;

use proc_macro2::{Delimiter, TokenTree};

use super::attribute::Attribute;
use super::tokens::{inside, is_punct, parts, path, span};
use crate::diagnostic::Span;
pub(super) use imports::imports;
pub(super) use resolve::{Namespace, Target};

#[derive(Default)]
pub(super) struct Items {
    all: Vec<Item>,
    /// The path of the file's module, from `crate`.
    module: Vec<String>,
    names: HashMap<Vec<Scope>, Names>,
    impls: Vec<Impl>,
    /// The items of all `impl`s and traits, by name.
    members: HashMap<String, Vec<ItemId>>,
    /// The names that a macro's text declares.
    macro_made: HashSet<String>,
    /// The text of each of the file's own macros.
    macros: HashMap<String, Vec<TokenTree>>,
    /// For each field, member or constructor that is not public, the scopes that can see it.
    private_parts: HashMap<String, Vec<Vec<Scope>>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ItemId(usize);

/// A named item that holds others.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Scope {
    Module(String),
    Function(String),
}

pub(super) struct Item {
    pub(super) name: String,
    pub(super) kind: Kind,
    /// What holds it, outermost first.
    pub(super) scopes: Vec<Scope>,
    /// How many of its scopes the code must share that names it.
    reach: usize,
    /// Whether it has a `cfg`.
    is_conditional: bool,
    pub(super) attributes: Vec<Attribute>,
    variants: HashSet<String>,
    /// From its keyword on.
    pub(super) tokens: Vec<TokenTree>,
    /// The index of the `impl` or trait that it is a member of.
    owner: Option<usize>,
    /// The name of the macro in whose definition or call it stands.
    pub(super) in_macro: Option<Span>,
}

#[derive(PartialEq)]
pub(super) enum Kind {
    Module,
    Enum,
    Struct,
    Trait,
    Alias,
    Function,
    Constant,
    Import(Vec<String>),
}

/// The head of an `impl`, or of a trait.
pub(super) struct Impl {
    scopes: Vec<Scope>,
    /// What stands in the angle brackets after `impl`.
    pub(super) parameters: Vec<TokenTree>,
    of_trait: Option<Vec<String>>,
    of_type: Vec<String>,
}

/// What one scope declares.
#[derive(Default)]
struct Names {
    declared: HashMap<String, Vec<ItemId>>,
    globs: Vec<Glob>,
    /// Whether a macro stands there as an item, and so may declare more.
    calls_macro: bool,
}

/// A `use path::*`.
struct Glob {
    path: Vec<String>,
    reach: usize,
    target: Target,
}

impl Scope {
    pub(super) fn name(&self) -> &str {
        let (Self::Module(name) | Self::Function(name)) = self;
        name
    }
}

/// The scopes up to the innermost module.
pub(super) fn module_of(scopes: &[Scope]) -> &[Scope] {
    let last = scopes.iter().rposition(|scope| matches!(scope, Scope::Module(_)));
    &scopes[..last.map_or(0, |last| last + 1)]
}

impl Item {
    /// Its name behind those of its scopes.
    pub(super) fn full_name(&self) -> String {
        self.scopes.iter().map(|scope| format!("{}::", scope.name())).collect::<String>()
            + &self.name
    }

    pub(super) fn name_span(&self) -> Span {
        span(self.tokens.get(1..2).unwrap_or_default())
    }

    /// The tokens between its name and its last.
    pub(super) fn generics(&self) -> &[TokenTree] {
        self.tokens.get(2..self.tokens.len().saturating_sub(1)).unwrap_or_default()
    }

    /// That of a constant.
    pub(super) fn declared_type(&self) -> Option<&[TokenTree]> {
        let head = self.tokens.split(|token| is_punct(token, '=')).next()?;
        head.splitn(2, |token| is_punct(token, ':')).nth(1)
    }

    /// What stands in the braces at its end.
    pub(super) fn body(&self) -> Option<Vec<TokenTree>> {
        inside(self.tokens.last()?, Delimiter::Brace)
    }

    /// Whether it is a `mod name;`.
    fn is_in_other_file(&self) -> bool {
        self.kind == Kind::Module && self.tokens.last().is_some_and(|last| is_punct(last, ';'))
    }

    fn has_variant(&self, name: &str) -> bool {
        self.variants.contains(name)
    }

    pub(super) fn is_visible_in(&self, scopes: &[Scope]) -> bool {
        scopes.starts_with(&self.scopes[..self.reach])
    }
}

impl Index<ItemId> for Items {
    type Output = Item;

    fn index(&self, id: ItemId) -> &Item {
        &self.all[id.0]
    }
}

impl Items {
    /// `module` is the path of the file's module.
    pub(super) fn find(tokens: &[TokenTree], module: &str) -> Self {
        let module = module.split("::").map(str::to_owned).collect();
        let mut items = Self { module, ..Self::default() };
        items.search_file(tokens);
        items.resolve_globs();
        items
    }

    /// The enums that derive `Logos`.
    pub(super) fn lexers(&self) -> Vec<ItemId> {
        let is_lexer = |&id: &ItemId| self[id].kind == Kind::Enum && self.derives(id, "Logos");
        (0..self.all.len()).map(ItemId).filter(is_lexer).collect()
    }

    /// What the scopes themselves declare or import by name, in the order of the file.
    pub(super) fn declared_in(&self, scopes: &[Scope]) -> Vec<ItemId> {
        let declared = self.names.get(scopes).into_iter().flat_map(|it| it.declared.values());
        let mut all = Vec::from_iter(declared.flatten().copied());
        all.sort_by_key(|id| id.0);
        all
    }

    /// The members of this name, of any type.
    pub(super) fn members(&self, name: &str) -> &[ItemId] {
        self.members.get(name).map_or(&[], Vec::as_slice)
    }

    pub(super) fn owner(&self, member: ItemId) -> Option<&Impl> {
        self[member].owner.map(|index| &self.impls[index])
    }

    /// The type that `Self` stands for in `block`.
    pub(super) fn self_type(&self, block: &Impl) -> Target {
        self.resolve(&block.of_type, &block.scopes, Namespace::Types)
    }

    pub(super) fn macro_text_of(&self, name: &str) -> Option<&[TokenTree]> {
        self.macros.get(name).map(Vec::as_slice)
    }

    /// Whether `written` can see a field, member or constructor of this name that `moved` cannot.
    pub(super) fn hides_part(&self, name: &str, written: &[Scope], moved: &[Scope]) -> bool {
        let mut reaches = self.private_parts.get(name).into_iter().flatten();
        reaches.any(|reach| written.starts_with(reach) && !moved.starts_with(reach))
    }

    /// Whether the type derives or implements `Error`.
    pub(super) fn is_error(&self, id: ItemId) -> bool {
        let is_of_error = |block: &&Impl| {
            block.of_trait.as_ref().is_some_and(|path| self.is_trait(path, &block.scopes, "Error"))
        };
        let mut blocks = self.impls.iter().filter(is_of_error);
        self.derives(id, "Error") || blocks.any(|block| self.self_type(block) == Target::Item(id))
    }

    fn derives(&self, id: ItemId, name: &str) -> bool {
        let derives = self[id].attributes.iter().filter(|it| it.name == "derive");
        let mut paths = derives.flat_map(|it| parts(&it.arguments)).map(|part| path(part).0);
        paths.any(|path| self.is_trait(&path, &self[id].scopes, name))
    }

    /// Whether `path` is called `name`, here or where it comes from.
    fn is_trait(&self, path: &[String], scopes: &[Scope], name: &str) -> bool {
        let has_name = |path: &[String]| path.last().is_some_and(|last| last == name);
        has_name(path)
            || matches!(self.resolve(path, scopes, Namespace::Types),
                Target::Logos(path) | Target::Outside(path) if has_name(&path))
    }
}
