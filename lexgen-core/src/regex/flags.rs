//! The flags in force at a place in a regex.

use regex_syntax::ast::{self, Flag, FlagsItemKind};

use crate::alphabet::Input;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Flags(u8);

impl Flags {
    /// No flag of the syntax, but it too changes what a definition becomes.
    const KEEPS_GROUPS: u8 = 1 << 7;

    pub(super) fn new(input: Input, ignore_case: bool) -> Self {
        Self(0)
            .with(Flag::MultiLine, true)
            .with(Flag::CRLF, true)
            .with(Flag::Unicode, input == Input::Text)
            .with(Flag::CaseInsensitive, ignore_case)
    }

    pub(super) fn has(self, flag: Flag) -> bool {
        self.0 & (1 << flag as u8) != 0
    }

    pub(super) fn with(self, flag: Flag, on: bool) -> Self {
        Self(self.0 & !(1 << flag as u8) | (u8::from(on) << flag as u8))
    }

    pub(super) fn keeping_groups(self, on: bool) -> Self {
        Self(if on { self.0 | Self::KEEPS_GROUPS } else { self.0 & !Self::KEEPS_GROUPS })
    }

    pub(super) fn keeps_groups(self) -> bool {
        self.0 & Self::KEEPS_GROUPS != 0
    }

    pub(super) fn apply(&mut self, changes: &ast::Flags) {
        let mut on = true;
        for item in &changes.items {
            match item.kind {
                FlagsItemKind::Negation => on = false,
                FlagsItemKind::Flag(flag) => *self = self.with(flag, on),
            }
        }
    }
}
