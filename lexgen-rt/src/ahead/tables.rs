//! All that the lexers of one spec share.

use super::lanes::LaneTable;
use crate::{automaton::Automaton, once::Once};

/// An automaton, and the lane table that is derived from it when an input first needs it.
pub struct Tables {
    pub(crate) automaton: Automaton,
    lanes: Once<Option<LaneTable>>,
}

impl Tables {
    pub(crate) fn new(automaton: Automaton) -> Self {
        Self { automaton, lanes: Once::new() }
    }

    #[inline]
    pub(super) fn lanes(&self) -> Option<&LaneTable> {
        let derive = || self.automaton.may_fold.then(|| LaneTable::derive(&self.automaton))?;
        self.lanes.get_or_init(derive).as_ref()
    }
}

/// The arrays of a generated module, decoded at first use.
pub struct LazyTables {
    arrays: &'static [&'static [u8]],
    tables: Once<Tables>,
}

impl LazyTables {
    /// Takes the image's arrays, in order.
    pub const fn new(arrays: &'static [&'static [u8]]) -> Self {
        Self { arrays, tables: Once::new() }
    }

    /// The decoded tables.
    ///
    /// # Panics
    ///
    /// If the generated module was edited so that its arrays no longer agree.
    #[inline]
    pub fn get(&self) -> &Tables {
        self.tables.get_or_init(|| match Automaton::from_image(self.arrays) {
            Ok(automaton) => Tables::new(automaton),
            Err(error) => panic!("the generated lexer module is damaged: {error}"),
        })
    }
}
