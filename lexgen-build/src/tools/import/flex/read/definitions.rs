//! The file's named patterns.
//!
//! flex pastes a definition's text in where it is used, so the flags in force there give it its
//! meaning. Each meaning is parsed once, on first use.

use std::collections::BTreeMap;
use std::ops::Range;

use super::flags::Flags;
use crate::tools::import::flex::regex::{DefinitionId, Regex};

/// One meaning of a definition.
pub(crate) struct Definition {
    pub(crate) name: String,
    pub(crate) regex: Regex,
}

#[derive(Default)]
pub(super) struct Definitions {
    /// Where each name's text stands.
    pub(super) texts: BTreeMap<String, Range<usize>>,
    /// A definition comes after all that it uses.
    pub(super) parsed: Vec<Definition>,
    meanings: BTreeMap<String, BTreeMap<Flags, DefinitionId>>,
    /// The names being parsed, outermost first.
    pub(super) open: Vec<String>,
    /// How much text has been pasted into patterns so far.
    pub(super) spliced_bytes: usize,
}

impl Definitions {
    pub(super) fn find(&self, name: &str, flags: Flags) -> Option<DefinitionId> {
        self.meanings.get(name)?.get(&flags).copied()
    }

    /// Flags that make no difference to a definition make no second copy of it.
    pub(super) fn add(&mut self, name: &str, flags: Flags, regex: Regex) -> DefinitionId {
        let meanings = self.meanings.entry(name.to_owned()).or_default();
        let same = meanings.values().find(|id| self.parsed[id.0].regex == regex);
        let id = same.copied().unwrap_or_else(|| {
            self.parsed.push(Definition { name: name.to_owned(), regex });
            DefinitionId(self.parsed.len() - 1)
        });
        meanings.insert(flags, id);
        id
    }
}
