//! One plain walk that writes its entries as it goes, for a stretch that is over before lanes and
//! vectors would be set up: a word, a line, or the inside of a string.

use alloc::vec::Vec;

use super::{Stretch, cut::Tally, entry::Entry, extract::grow};
use crate::{
    automaton::Code,
    folded::{Ending, Folded, ModeTag},
};

/// The most bytes for which this is the quickest way.
pub(super) const LONGEST: usize = 63;

#[inline(never)]
pub(super) fn cut(table: &Folded, stretch: &Stretch<'_>, entries: &mut Vec<Entry>) -> Tally {
    let Stretch { input, len, ends_input, mode, after, keeps_skips } = *stretch;
    let (cells, packing, mut state) = (&table.cells, table.packing, table.start(mode, after));
    let entries = &mut grow(entries, 2 + len)[1..];
    let (mut count, mut start, mut before) = (0, 0, ModeTag::of(mode));
    let mut push = |end: usize, ending| {
        let (code, after, end) = (packing.code(ending), packing.tag(ending), end as u16);
        entries[count] = Entry { start, before, after, end, code: code.0 as i16 };
        count += usize::from(keeps_skips || code != Code::SKIP);
        (start, before) = (end, after);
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
    Tally { count, end: start, next_mode: before, mended: 0, common_state: None }
}
