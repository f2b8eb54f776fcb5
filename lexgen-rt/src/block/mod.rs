//! A *block*: the lexemes of a stretch of input, found ahead with the folded table.
//!
//! 1. [`lanes`] step through several parts of it at once, and log what each step ends.
//! 2. [`extract`] lists the steps that ended a lexeme, the *bounds*, and pairs those into *entries*,
//!    without the skips.
//! 3. [`cut`] mends the seams between parts with a [`walk`].
//!
//! What is too little to leap in goes to the [`short`] lanes.
//!
//! No user code runs here, and nothing depends on a lexer, so other threads can make blocks too.

mod cut;
mod entry;
mod extract;
mod lanes;
mod short;
mod simd;
mod single;
mod walk;

use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use cut::SHORT;
pub(crate) use entry::Entry;
pub(crate) use simd::Instructions;
pub(crate) use single::Single;

use crate::{
    automaton::Mode,
    folded::{Folded, FoldedState, ModeTag},
};
use cut::{Cut, Scratch};
use extract::grow;

/// Offsets in a block must fit 16 bits, and its log should stay in the second-level cache.
pub(crate) const LARGEST: usize = 24 << 10;

#[derive(Default)]
pub(crate) struct Block {
    /// See [`Self::entries`]. The memory beyond is kept for the next use.
    entries: Vec<Entry>,
    len: usize,
    /// The input that its lexemes and skips cover.
    pub(crate) span: Range<usize>,
    /// How many bytes it was to cover, and how many of those a wrong guess made it read again.
    pub(crate) ordered: usize,
    pub(crate) mended: usize,
    common_state: Option<FoldedState>,
    scratch: Scratch,
}

/// What to make a block of.
pub(crate) struct Order<'a> {
    pub(crate) table: &'a Folded,
    pub(crate) instructions: Instructions,
    /// The offset of the block, and all the input in memory from there on.
    pub(crate) start: usize,
    pub(crate) input: &'a [u8],
    /// How much of it to cut, not much more than [`LARGEST`].
    pub(crate) len: usize,
    pub(crate) ends_input: bool,
    pub(crate) mode: Mode,
    pub(crate) state: FoldedState,
    /// The state that all lanes but the first start from.
    pub(crate) guess: FoldedState,
    pub(crate) keeps_skips: bool,
}

impl Block {
    /// First an empty entry that ends where the block starts, then the lexemes, and last an
    /// [`Entry::LAST`] that starts where the block ends. So every lexeme has two neighbours.
    #[inline(always)]
    pub(crate) fn entries(&self) -> &[Entry] {
        &self.entries[..self.len]
    }

    pub(crate) fn fill(&mut self, order: &Order<'_>) {
        let (table, scratch, entries) = (order.table, &mut self.scratch, &mut self.entries);
        let tally = order.instructions.run(Cut { order, scratch, entries });
        let (start, before) = (tally.last.end, table.packing.tag(tally.last.ending));
        grow(entries, tally.count + 2);
        entries[tally.count + 1] = Entry { start, before, ..Entry::LAST };
        entries[0] = Entry { after: ModeTag::of(order.mode), ..Entry::default() };
        if table.needs_review() {
            for entry in &mut entries[1..=tally.count] {
                entry.review(table, order.input);
            }
        }
        self.len = tally.count + 2;
        self.span = order.start..order.start + usize::from(start);
        (self.ordered, self.mended) = (order.len, tally.mended);
        self.common_state = tally.common_state;
    }

    /// A copy without the working memory.
    #[cfg(feature = "std")]
    pub(crate) fn trimmed(&self) -> Self {
        let (entries, span) = (self.entries().to_vec(), self.span.clone());
        Self { entries, span, scratch: Scratch::default(), ..*self }
    }
}

impl Single<'_> {
    #[inline(always)]
    pub(crate) fn find(&self, instructions: Instructions) -> Entry {
        let mut entry = instructions.run(self);
        entry.review(self.table, self.input);
        entry
    }
}

/// The state for lanes to start from, judging by the last block, which `table` also made.
#[inline]
pub(crate) fn guess(table: &Folded, last: Option<&Block>, mode: Mode) -> Option<FoldedState> {
    let Some(last) = last else { return table.guess(mode) };
    // Most entries are tokens of the main mode, even where the block ended in a comment's.
    let middle = last.entries()[last.len / 2].before;
    last.common_state
        .or_else(|| table.guess(if middle == ModeTag::LOST { mode } else { middle.mode() }))
}
