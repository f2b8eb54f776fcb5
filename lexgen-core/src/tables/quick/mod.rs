//! The tables of the runtime's two quick ways, the [`step`] scanner and the [`lanes`].
//!
//! Both are derived from the DFA alone, so rules that match alike run alike however they are
//! spelled. Both have a cap on their size, and may say "unknown" of any lexeme, which the runtime
//! then leaves to a slower way. So nothing here is needed for the right tokens, only for speed.

mod endings;
mod hash;
mod keywords;
mod lanes;
mod moves;
mod step;

pub(super) use self::endings::Conversions;
use self::endings::{Endings, Reviews};
use self::hash::WordTable;
use self::keywords::Keywords;
use self::lanes::LaneTables;
use self::moves::Reduced;
use self::step::StepTables;
use super::{ByteClasses, Layout};
use crate::dfa::Dfa;

pub(super) struct Quick {
    pub(super) step: StepTables,
    pub(super) lanes: LaneTables,
    pub(super) words: WordTable,
    pub(super) reviews: Vec<u8>,
}

impl Quick {
    pub(super) fn new(
        dfa: &Dfa,
        layout: Layout,
        classes: &ByteClasses,
        conversions: Conversions<'_>,
    ) -> Self {
        let endings = Endings::new(dfa, conversions);
        let keywords = Keywords::find(dfa, &endings);
        // Without a hash, the keywords stay in the automaton.
        let (words, keywords) =
            WordTable::new(&keywords).map(|it| (it, keywords)).unwrap_or_default();
        let reduced = Reduced::new(dfa, classes, &keywords, &endings);
        let mut reviews = Reviews::default();
        let step = StepTables::new(&reduced, layout, &mut reviews);
        let lanes = (layout == Layout::Fast).then(|| LaneTables::new(&reduced, &mut reviews));
        Self {
            step,
            lanes: lanes.flatten().unwrap_or_default(),
            words,
            reviews: reviews.to_bytes(),
        }
    }
}
