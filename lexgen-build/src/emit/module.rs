//! The names and types that the items of a module share.

use lexgen_core::Input;

use super::format::verbatim;
use super::naming::Naming;
use super::origin::Origins;
use super::text::generics;
use crate::check::{Checked, INPUT_LIFETIME, TokenType, Type, after_kept_text, joined, words};

/// Its paths and types are pieces of a draft.
pub(super) struct Module<'a> {
    pub(super) spec: &'a Checked,
    pub(super) naming: &'a Naming,
    pub(super) origins: Origins<'a>,
    /// The path of lexgen-rt.
    pub(super) rt: String,
    /// `str` or `[u8]`.
    pub(super) input: &'static str,
    /// What stands before the name of a token's variant.
    pub(super) token_path: String,
    /// The type of a token, with its lifetimes.
    pub(super) token: String,
    pub(super) token_lifetimes: &'a [String],
    pub(super) state: Option<String>,
    pub(super) state_lifetimes: &'a [String],
    /// For each rule, whether its lexeme can be more than its match.
    pub(super) after_kept_text: Vec<bool>,
}

impl<'a> Module<'a> {
    pub(super) fn new(spec: &'a Checked, naming: &'a Naming) -> Self {
        Self::with_paths(spec, naming, &str::to_owned)
    }

    /// The same, for items in a module inside this one, which has `use super::*`.
    pub(super) fn child(&self) -> Self {
        Self::with_paths(self.spec, self.naming, &seen_from_child)
    }

    fn with_paths(spec: &'a Checked, naming: &'a Naming, respell: &dyn Fn(&str) -> String) -> Self {
        let origins = Origins::new(&spec.source);
        let marked = |cause: &str, of_type: &Type, field| {
            let comment = origins.comment(&of_type.span, field);
            verbatim(&format!("{cause}{comment} {}", respell(&of_type.text)))
        };
        let (token_path, token, token_lifetimes) = match &spec.token_type {
            TokenType::Generated { name, lifetimes, .. } => {
                let name = name.clone().unwrap_or_else(|| naming.type_name("Token"));
                (name.clone(), name + &generics(&[lifetimes]), lifetimes)
            }
            TokenType::Own { path, of_type, borrower } => {
                // If the enum takes no lifetime, the mistake is most likely in that token's value.
                let borrower = borrower.map(|index| &spec.tokens[index]);
                let cause = borrower.map(|token| origins.comment(&token.span, &token.name) + " ");
                let token = marked(&cause.unwrap_or_default(), of_type, "token_type");
                (verbatim(&respell(path)), token, &of_type.lifetimes)
            }
        };
        let state = spec.state.as_ref().map(|state| &state.of_type);
        Self {
            spec,
            naming,
            rt: verbatim(&respell(&joined(&words(&naming.runtime_path)))),
            input: match spec.rules.input() {
                Input::Text => "str",
                Input::Bytes => "[u8]",
            },
            token_path,
            token,
            token_lifetimes,
            state: state.map(|state| marked("", state, "state")),
            state_lifetimes: state.map_or(&[], |state| &state.lifetimes),
            after_kept_text: after_kept_text(&spec.rules),
            origins,
        }
    }

    /// The name of a generated type, which gives way to that of the token enum.
    pub(super) fn named(&self, name: &str) -> String {
        let name = self.naming.type_name(name);
        let is_taken = match &self.spec.token_type {
            TokenType::Generated { .. } => self.token_path == name,
            TokenType::Own { path, .. } => *path == name,
        };
        if is_taken { name + "_" } else { name }
    }

    /// The type that stands for the spec, with its lifetimes.
    pub(super) fn language(&self) -> String {
        self.named("Spec") + &generics(&[self.state_lifetimes])
    }

    /// The lifetimes that tokens have from the state.
    pub(super) fn lent_lifetimes(&self) -> Vec<String> {
        self.token_lifetimes.iter().filter(|name| *name != INPUT_LIFETIME).cloned().collect()
    }

    /// Whether the module names types of the user's in its own, which may be private.
    pub(super) fn has_user_types(&self) -> bool {
        self.state.is_some() || matches!(self.spec.token_type, TokenType::Own { .. })
    }
}

/// `code`, with each path that starts at `self` or `super` leading one module further out.
fn seen_from_child(code: &str) -> String {
    let (mut respelled, mut copied) = (String::new(), 0);
    for word in words(code).iter().filter(|word| matches!(word.text, "self" | "super")) {
        if !code[..word.start].trim_end().ends_with("::") {
            respelled += &code[copied..word.start];
            respelled += if word.text == "self" { "super" } else { "super::super" };
            copied = word.end();
        }
    }
    respelled + &code[copied..]
}
