//! Spells a name so that it means in the generated module what it meant where it was written.
//!
//! That module stands beside the enum, and has `use super::*`.

use proc_macro2::TokenTree;

use super::obstacle::Obstacle;
use crate::tools::import::logos::items::{Item, Kind, Namespace, Scope, Target, module_of};
use crate::tools::import::logos::surroundings::{Place, Surroundings};
use crate::tools::import::logos::tokens::{flattened, is_too_long, is_word, mentions, word};

/// The generated module's own names, which hide those that it takes from its parent.
const GENERATED: &str = "Action Document ErrorKind LexError Lexeme Lexer Mode PushLexer \
    ReaderLexer Spec TokenKind lex lex_push lex_push_with lex_reader lex_reader_with lex_with";

/// How the generated module names an item of its parent.
pub(super) fn from_parent(name: &str) -> String {
    let is_hidden = GENERATED.split_whitespace().any(|generated| generated == name);
    if is_hidden { format!("super::{name}") } else { name.to_owned() }
}

/// The names of code that moves from `place` to the generated module.
pub(super) struct Names<'a> {
    pub(super) around: &'a Surroundings<'a>,
    pub(super) place: &'a Place,
}

impl Names<'_> {
    /// What `path` means, of which it is not known whether it is a type or a value.
    pub(super) fn target(&self, path: &[String]) -> Target {
        self.target_in(path, self.place)
    }

    /// How many segments at the start of `path` must change, and to what.
    pub(super) fn moved(&self, path: &[String]) -> Result<Option<(usize, String)>, Obstacle> {
        if let Target::Item(id) = self.target(path) {
            self.check_visible(&self.around.items[id])?;
        }
        let is_relative = |segment: &&String| *segment == "self" || *segment == "super";
        let length = path.len().min(path.iter().take_while(is_relative).count() + 1);
        let head = &path[..length];
        let target = |place| match length == path.len() {
            true => self.target_in(head, place),
            false => self.around.resolve(head, place, Namespace::Types),
        };
        let (meant, home) = (target(self.place), self.around.home());
        let spelling = match head {
            [name] if name.is_empty() || name == "crate" => return Ok(None),
            [name] if name == "Self" => self.spell(&meant, name)?,
            [name] if !is_relative(&name) && meant == target(&home) && self.is_sure(&meant) => {
                from_parent(name)
            }
            [first, ..] if is_relative(&first) && self.is_at_home() => {
                format!("super::{}", head.join("::").trim_start_matches("self::"))
            }
            _ => self.spell(&meant, &head.join("::"))?,
        };
        Ok((spelling != head.join("::")).then_some((length, spelling)))
    }

    /// The `use`s that give `body` the traits that were in scope where it was written.
    pub(super) fn trait_imports(&self, body: &[TokenTree]) -> Result<String, Obstacle> {
        let (items, home) = (self.around.items, self.around.home());
        if self.is_at_home() {
            return Ok(String::new());
        }
        let at_home = items.outside_globs(&home.scopes);
        if items.outside_globs(&self.place.scopes).iter().any(|glob| !at_home.contains(glob)) {
            return Err(Obstacle::Glob);
        }
        let mut imports = String::new();
        for id in items.declared_in(&self.place.scopes) {
            let name = [items[id].name.clone()];
            let target = match &items[id].kind {
                Kind::Import(path) => items.resolve(path, &self.place.scopes, Namespace::Types),
                _ => Target::Item(id),
            };
            let may_be_needed = match &target {
                Target::Item(id) => items[*id].kind == Kind::Trait && has_method(&items[*id], body),
                Target::Outside(path) => path.last().is_some_and(|it| is_in_camel_case(it)),
                _ => false,
            };
            if may_be_needed && target != self.around.resolve(&name, &home, Namespace::Types) {
                let path = self.spell(&target, &name[0])?;
                imports += &format!(" #[allow(unused_imports)] use {path} as _;");
            }
        }
        Ok(imports)
    }

    /// Refuses a field, method or constructor that the generated module could not see.
    pub(super) fn check_part(&self, name: &str) -> Result<(), Obstacle> {
        match self.around.items.hides_part(name, &self.place.scopes, &self.around.item().scopes) {
            true => Err(Obstacle::Private(name.to_owned())),
            false => Ok(()),
        }
    }

    /// Refuses one of the file's macros if the names in its text would need rewriting.
    pub(super) fn check_macro(&self, name: &str) -> Result<(), Obstacle> {
        let Some(text) = self.around.items.macro_text_of(name) else { return Ok(()) };
        let is_at_stake = |word: String| {
            let target = self.target(std::slice::from_ref(&word));
            matches!(target, Target::Logos(_)) || from_parent(&word) != word && word != "lex"
        };
        let mut words = flattened(text).filter_map(|token| word(&token));
        match self.is_at_home() && !is_too_long(text) && !words.any(is_at_stake) {
            true => Ok(()),
            false => Err(Obstacle::Macro),
        }
    }

    fn target_in(&self, path: &[String], place: &Place) -> Target {
        let is_type = path.last().is_some_and(|last| last.starts_with(char::is_uppercase));
        let as_type = is_type.then(|| self.around.resolve(path, place, Namespace::Types));
        let as_type = as_type.filter(|it| matches!(it, Target::Item(_)));
        as_type.unwrap_or_else(|| self.around.resolve(path, place, Namespace::Values))
    }

    fn is_at_home(&self) -> bool {
        self.around.item().scopes.starts_with(&self.place.scopes)
            && module_of(&self.place.scopes) == module_of(&self.around.item().scopes)
    }

    /// Two names that cannot be resolved are the same only in one module.
    fn is_sure(&self, target: &Target) -> bool {
        *target != Target::Unknown || self.is_at_home()
    }

    fn check_visible(&self, item: &Item) -> Result<(), Obstacle> {
        let home = &self.around.item().scopes;
        let is_in_function = matches!(item.scopes.last(), Some(Scope::Function(_)));
        match item.is_visible_in(home) && (!is_in_function || home.starts_with(&item.scopes)) {
            true => Ok(()),
            false => Err(Obstacle::Private(item.name.clone())),
        }
    }

    /// A path to `target`, which the code called `written`.
    fn spell(&self, target: &Target, written: &str) -> Result<String, Obstacle> {
        let items = self.around.items;
        let home = module_of(&self.around.item().scopes);
        let to_file = || vec!["super"; home.len() + 1].join("::");
        Ok(match target {
            Target::File => to_file(),
            &Target::Item(id) => {
                let item = &items[id];
                self.check_visible(item)?;
                match module_of(&item.scopes) {
                    module if module == home => from_parent(&item.name),
                    module if home.starts_with(module) => {
                        "super::".repeat(home.len() - module.len() + 1) + &item.name
                    }
                    module => {
                        format!("{}::{}", self.spell(&items.module(module), written)?, item.name)
                    }
                }
            }
            Target::Variant(id, name) => {
                format!("{}::{name}", self.spell(&Target::Item(*id), written)?)
            }
            Target::Outside(path) if path[0] == "self" || path[0] == "super" => {
                format!("{}::{}", to_file(), path.join("::").trim_start_matches("self::"))
            }
            Target::Outside(path) if path.len() > 1 => path.join("::"),
            // The enum's module has its own item in the place of the prelude's.
            Target::Outside(path) if path[0] == "Result" => "core::result::Result".to_owned(),
            _ => return Err(Obstacle::Unresolved(written.to_owned())),
        })
    }
}

fn is_in_camel_case(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
}

/// Whether `code` mentions one of the trait's methods.
fn has_method(of_trait: &Item, code: &[TokenTree]) -> bool {
    let body = of_trait.body().unwrap_or_default();
    let mut methods =
        body.windows(2).filter(|it| is_word(&it[0], "fn")).filter_map(|it| word(&it[1]));
    methods.any(|method| mentions(code, &method))
}
