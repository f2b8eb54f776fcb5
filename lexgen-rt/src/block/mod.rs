//! A *block*: the lexemes of a stretch of input, found ahead with the folded table.
//!
//! 1. [`lanes`] step through several parts of it at once, and log what each step ends.
//! 2. [`extract`] lists the steps that ended a lexeme, the *bounds*, and pairs those into *entries*,
//!    without the skips.
//! 3. [`cut`] mends the seams between parts with a [`walk`].
//!
//! A short stretch, and the last bytes of the input, go to the [`short`] lanes, which do not leap.
//! A very short one takes a [`serial`] walk.
//!
//! Without a folded table, one loop over the [`compact`] tables makes the same entries.
//!
//! No user code runs here, and nothing depends on a lexer, so other threads can make blocks too.

mod compact;
mod cut;
mod entry;
mod extract;
mod lanes;
mod serial;
mod short;
mod simd;
mod single;
mod walk;

use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use cut::SHORT;
pub(crate) use entry::Entry;
pub(crate) use simd::Instructions;

use crate::{
    automaton::{Automaton, Mode, StartKind},
    folded::{Folded, FoldedState, ModeTag},
};
use cut::{Cut, Scratch};
use extract::grow;
use single::Single;

/// The most bytes that a block is asked to cover.
/// Its offsets must fit 16 bits, and its log should stay in the second-level cache.
pub(crate) const LARGEST: usize = 24 << 10;

#[derive(Default)]
pub(crate) struct Block {
    /// See [`Self::entries`]. The memory beyond is kept for the next use.
    entries: Vec<Entry>,
    len: usize,
    /// The input that its lexemes and skips cover.
    pub(crate) span: Range<usize>,
    /// How many bytes it was asked to cover. The span falls short by the last, unfinished lexeme.
    pub(crate) ordered: usize,
    /// How many of those a wrong guess made it read again.
    pub(crate) mended: usize,
    /// The state that the input was really in at most of the lanes' seams, if there is one.
    common_state: Option<FoldedState>,
    scratch: Scratch,
    /// How many bytes all the blocks made in this memory have covered: see [`Self::affordable`].
    served: usize,
}

/// Some input that starts with a lexeme.
pub(crate) struct Stretch<'a> {
    /// All the input in memory from there on.
    pub(crate) input: &'a [u8],
    /// How much of it to look at, not much more than [`LARGEST`], and whether the input ends there.
    pub(crate) len: usize,
    pub(crate) ends_input: bool,
    /// A mode of the tables, which [`ModeTag`] can stand for.
    pub(crate) mode: Mode,
    pub(crate) after: StartKind,
    pub(crate) keeps_skips: bool,
}

/// What cuts input into lexemes.
#[derive(Clone, Copy)]
pub(crate) enum Cutter<'a> {
    Folded(&'a Folded, Instructions),
    Compact(&'a Automaton),
}

/// What the last block says of the next: the state for its lanes to start from.
#[derive(Clone, Copy)]
pub(crate) struct LaneStart(Option<FoldedState>);

impl Cutter<'_> {
    /// The first lexeme after any skips. If its code is unknown, its end says how far the search went.
    #[inline(always)]
    pub(crate) fn single(self, stretch: &Stretch<'_>) -> Entry {
        match self {
            Self::Folded(table, instructions) => instructions.run(Single(table, stretch)),
            Self::Compact(automaton) => compact::single(automaton, stretch),
        }
    }

    /// Where to start the lanes of the block after `last`, which was made from the same tables.
    #[inline]
    pub(crate) fn guess(self, last: Option<&Block>, mode: Mode) -> LaneStart {
        let (Self::Folded(table, _), Some(last)) = (self, last) else { return LaneStart(None) };
        // Most entries are tokens of the main mode, even where the block ended in a comment's. But
        // lanes in a mode that the table never leads to from this one would all be wasted.
        let main = last.entries()[last.len / 2].before;
        let is_reached =
            main == ModeTag::of(mode) || (main != ModeTag::LOST && table.may_leave(mode));
        LaneStart(is_reached.then(|| last.common_state.unwrap_or_else(|| table.guess(main.mode()))))
    }
}

impl Block {
    /// First an empty entry that ends where the block starts, then the lexemes, and last an
    /// [`Entry::LAST`] that starts where the block ends. So every lexeme has two neighbours.
    #[inline(always)]
    pub(crate) fn entries(&self) -> &[Entry] {
        &self.entries[..self.len]
    }

    /// The address of the first entry.
    #[cfg(not(feature = "forbid-unsafe"))]
    #[inline(always)]
    pub(crate) fn address(&self) -> usize {
        self.entries.as_ptr().addr()
    }

    /// How large a block this memory should take, with `left` bytes of input to come.
    ///
    /// The first touch of a page costs as much as lexing it, and a block needs five times its size.
    /// So memory grows only as it proves to be of use.
    #[inline]
    pub(crate) fn affordable(&self, left: usize) -> usize {
        (self.served.saturating_add(left) / 16).max(2 * SHORT)
    }

    /// Makes this the block of `stretch`, which lies at the offset `start`.
    #[inline]
    pub(crate) fn fill(
        &mut self,
        cutter: Cutter<'_>,
        start: usize,
        stretch: &Stretch<'_>,
        guess: LaneStart,
    ) {
        let (scratch, entries) = (&mut self.scratch, &mut self.entries);
        (self.ordered, self.mended, self.common_state) = (stretch.len, 0, None);
        self.served = self.served.saturating_add(stretch.len);
        let (count, end, before) = match cutter {
            Cutter::Compact(automaton) => {
                let (count, last) = compact::block(automaton, stretch, entries);
                (count, last.start, last.before)
            }
            Cutter::Folded(table, instructions) => {
                let tally = if stretch.len <= serial::LONGEST {
                    serial::cut(table, stretch, entries)
                } else {
                    let guess = guess.0.unwrap_or_else(|| table.guess(stretch.mode));
                    instructions.run(Cut { table, stretch, guess, scratch, entries })
                };
                (self.mended, self.common_state) = (tally.mended, tally.common_state);
                if table.needs_review() {
                    entries
                        .iter_mut()
                        .skip(1)
                        .take(tally.count)
                        .for_each(|entry| entry.review(table, stretch.input));
                }
                (tally.count, tally.end, tally.next_mode)
            }
        };
        let entries = grow(entries, count + 2);
        entries[0] = Entry { after: ModeTag::of(stretch.mode), ..Entry::default() };
        entries[count + 1] = Entry { start: end, before, ..Entry::LAST };
        (self.len, self.span) = (count + 2, start..start + usize::from(end));
    }

    /// A copy without the working memory.
    #[cfg(feature = "std")]
    pub(crate) fn trimmed(&self) -> Self {
        let (entries, span) = (self.entries().to_vec(), self.span.clone());
        Self { entries, span, scratch: Scratch::default(), ..*self }
    }
}
