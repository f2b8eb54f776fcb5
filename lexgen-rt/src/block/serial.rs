//! One plain walk that writes its entries as it goes, for a stretch that is over before lanes and
//! vectors would be set up: a word, a line, or the inside of a string.

use alloc::vec::Vec;

use super::{
    Stretch,
    cut::Tally,
    entry::{Bound, Entry},
    extract::grow,
};
use crate::{
    automaton::Code,
    folded::{Ending, Folded},
};

/// The most bytes for which this is the quickest way.
pub(super) const LONGEST: usize = 63;

#[inline(never)]
pub(super) fn cut(table: &Folded, stretch: &Stretch<'_>, entries: &mut Vec<Entry>) -> Tally {
    let Stretch { input, len, ends_input, mode, after, keeps_skips } = *stretch;
    let (cells, packing, mut state) = (&table.cells, table.packing, table.start(mode, after));
    let entries = &mut grow(entries, 2 + len)[1..];
    let (mut count, mut last) = (0, Bound::first(mode, packing));
    let mut push = |end: usize, ending| {
        let bound = Bound { end: end as u16, ending };
        let entry = Entry::between(last, bound, packing);
        (entries[count], last) = (entry, bound);
        count += usize::from(keeps_skips || entry.code() != Code::SKIP);
    };
    for (at, &byte) in input[..len].iter().enumerate() {
        let cell = cells.step(state, byte);
        state = cell.state();
        if cell.ending().ends_lexeme() && cells.confirms(state, input, at + 1) {
            push(at, cell.ending());
        }
    }
    let ending = table.last_ending(state);
    if ends_input && ending != Ending::NONE {
        push(len, ending);
    }
    Tally {
        count,
        end: last.end,
        next_mode: packing.tag(last.ending),
        mended: 0,
        common_state: None,
    }
}
