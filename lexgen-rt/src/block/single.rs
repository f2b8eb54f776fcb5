//! Finds one lexeme with the folded table, where a whole block would be wasted.

use super::{
    Stretch,
    entry::{Bound, Entry},
    simd::{Simd, Task},
    walk::Walk,
};
use crate::{
    automaton::Code,
    folded::{Ending, Folded, ModeTag},
};

pub(super) struct Single<'a>(pub(super) &'a Folded, pub(super) &'a Stretch<'a>);

impl Task for Single<'_> {
    type Output = Entry;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Entry {
        let Self(table, stretch) = self;
        let (input, state) = (stretch.input, table.start(stretch.mode, stretch.after));
        let mut walk = Walk { simd, cells: &table.cells, input, at: 0, state };
        let (mut start, mut before) = (0, ModeTag::of(stretch.mode));
        loop {
            let Bound { end, ending } = match walk.next_bound(stretch.len) {
                Some(bound) => bound,
                None => {
                    let (end, ending) = (walk.at as u16, table.last_ending(walk.state));
                    if !stretch.ends_input || end == start || ending == Ending::NONE {
                        return Entry { start, before, end, ..Entry::LAST };
                    }
                    Bound { end, ending }
                }
            };
            let (code, after) = (table.packing.code(ending), table.packing.tag(ending));
            if code != Code::SKIP || stretch.keeps_skips {
                let mut entry = Entry { start, before, after, end, code: code.0 as i16 };
                entry.review(table, input);
                return entry;
            }
            (start, before) = (end, after);
        }
    }
}
