//! Numbers names in order of first appearance.

use std::collections::HashMap;

/// The one kind of map that a build script compiles. Each other kind would be compiled anew, and
/// add to every user's build time.
#[derive(Default)]
pub(crate) struct NameIndex {
    numbers: HashMap<String, usize>,
    names: Vec<String>,
}

impl NameIndex {
    /// The number of `name`, which is the next one if it is new.
    pub(crate) fn insert(&mut self, name: &str) -> usize {
        self.get(name).unwrap_or_else(|| {
            self.numbers.insert(name.to_owned(), self.names.len());
            self.names.push(name.to_owned());
            self.names.len() - 1
        })
    }

    pub(crate) fn get(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }
}
