//! The flags in force at a place in a regex.

use regex_syntax::ast::{self, Ast, Flag};

/// Those that are on.
#[derive(Clone, Default)]
pub(super) struct Flags(Vec<Flag>);

impl Flags {
    pub(super) fn has(&self, flag: Flag) -> bool {
        self.0.contains(&flag)
    }

    pub(super) fn set(&mut self, flag: Flag, is_on: bool) {
        self.0.retain(|other| *other != flag);
        self.0.extend(is_on.then_some(flag));
    }

    /// Takes on what `(?i-u)` says.
    pub(super) fn apply(&mut self, written: &ast::Flags) {
        for item in &written.items {
            if let ast::FlagsItemKind::Flag(flag) = item.kind {
                self.set(flag, written.flag_state(flag) == Some(true));
            }
        }
    }

    /// The flags at the start of `group`, and what it holds.
    pub(super) fn enter<'a>(&self, group: &'a ast::Group) -> (Self, &'a Ast) {
        let mut inner = self.clone();
        group.flags().into_iter().for_each(|written| inner.apply(written));
        (inner, &group.ast)
    }
}
