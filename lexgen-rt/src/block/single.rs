//! Finds one lexeme with the folded table, where a whole block would be wasted.

use super::{
    entry::{Bound, Entry},
    simd::{Simd, Task},
    walk::Walk,
};
use crate::{
    automaton::Code,
    folded::{Ending, Folded, FoldedState, ModeTag},
};

/// The search for the first lexeme of `input`, after any skips.
pub(crate) struct Single<'a> {
    pub(crate) table: &'a Folded,
    pub(crate) input: &'a [u8],
    /// Where to give up.
    pub(crate) limit: usize,
    pub(crate) ends_input: bool,
    pub(crate) state: FoldedState,
    pub(crate) mode: ModeTag,
    pub(crate) keeps_skips: bool,
}

impl Task for &Single<'_> {
    /// The lexeme. If its code is unknown, its end says how far the search went.
    type Output = Entry;

    #[inline(always)]
    fn run(self, simd: impl Simd) -> Entry {
        let Single { table, input, limit, state, .. } = *self;
        let mut walk = Walk { simd, cells: &table.cells, input, at: 0, state };
        let mut entry = Entry { before: self.mode, ..Entry::LAST };
        loop {
            let Bound { end, ending } = walk.next_bound(limit).unwrap_or_else(|| {
                let is_last =
                    self.ends_input && walk.at == input.len() && walk.at != entry.start.into();
                let ending = if is_last { table.last_ending(walk.state) } else { Ending::NONE };
                Bound { end: walk.at as u16, ending }
            });
            let (code, after) = (table.packing.code(ending), table.packing.tag(ending));
            if ending == Ending::NONE {
                return Entry { end, ..entry };
            }
            if code != Code::SKIP || self.keeps_skips {
                return Entry { end, after, code: code.0 as i16, ..entry };
            }
            (entry.start, entry.before) = (end, after);
        }
    }
}
