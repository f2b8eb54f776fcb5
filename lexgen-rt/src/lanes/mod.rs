//! The lanes: several walks at once through a long stretch of input, which give a [`Block`] of
//! lexemes. They are only ever quicker: where the processor or the layout has none, the step scanner
//! does their work.
//!
//! Their table has the restart after each lexeme folded into its moves, so that one loop, with no
//! branch on the input, cuts a whole text. No user code runs here, and nothing depends on a lexer,
//! so other threads can make blocks too.

mod entry;
#[cfg_attr(
    any(
        feature = "forbid-unsafe",
        not(any(
            all(target_arch = "x86_64", target_feature = "sse2"),
            all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
        ))
    ),
    path = "absent.rs"
)]
mod vector;

use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use entry::{Entry, LaneState};
pub(crate) use vector::Vector;

use crate::tables::{Code, Mode, Prior, StartKind, Tables, format::lane};

/// The most bytes that a block is asked to cover, give or take a quarter.
/// Its offsets must fit 16 bits, and its log should stay in the second-level cache.
pub(crate) const LARGEST: usize = 24 << 10;
/// The fewest, which give each lane a part.
pub(crate) const SMALLEST: usize = 400;
/// How many bytes of input must follow them, for the lanes to read into.
pub(crate) const MARGIN: usize = 160;

/// The lexemes of a stretch of input.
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
    common_state: Option<LaneState>,
    #[allow(dead_code, reason = "not every build has lanes")]
    scratch: vector::Scratch,
}

/// Some input that starts with a lexeme.
#[allow(dead_code, reason = "not every build has lanes")]
pub(crate) struct Stretch<'a> {
    /// All the input in memory from there on, and its offset.
    pub(crate) input: &'a [u8],
    pub(crate) start: usize,
    /// How much of it to look at: from [`SMALLEST`] to [`LARGEST`], and [`MARGIN`] short of its end.
    pub(crate) len: usize,
    pub(crate) mode: Mode,
    pub(crate) after: StartKind,
    pub(crate) keeps_skips: bool,
}

impl Block {
    /// First an empty entry that ends where the block starts, then the lexemes, and last an
    /// [`Entry::LAST`] that starts where the block ends. So every lexeme has two neighbours.
    #[inline(always)]
    pub(crate) fn entries(&self) -> &[Entry] {
        &self.entries[..self.len]
    }

    /// Makes this the block of `stretch`. What it was before helps to guess where the lanes start.
    pub(crate) fn fill(&mut self, vector: Vector, tables: &Tables, stretch: &Stretch<'_>) {
        let start = |mode: Mode, field: usize| {
            let index = mode.index() * lane::START_LEN + field;
            LaneState(tables.arrays.lane_starts.at(tables.image(), index) as u8)
        };
        let first = start(stretch.mode, stretch.after as usize);
        // Most entries are tokens of the main mode, even where the block ended in a comment's. But
        // lanes in a mode that the table never leads to from this one would all be wasted.
        let main = self.entries().get(self.len / 2).map(|entry| mode_of(tables, entry.before));
        let may_leave = start(stretch.mode, lane::MAY_LEAVE_AT).0 != 0;
        let guess = match main.filter(|&main| main == stretch.mode || may_leave) {
            Some(main) => self.common_state.unwrap_or(start(main, lane::GUESS_AT)),
            None => start(stretch.mode, lane::GUESS_AT),
        };
        self.len = 0;
        vector.fill(self, tables, stretch, [first, guess]);
    }

    /// A copy without the working memory.
    #[cfg(feature = "std")]
    pub(crate) fn trimmed(&self) -> Self {
        let (entries, span) = (self.entries().to_vec(), self.span.clone());
        Self { entries, span, scratch: vector::Scratch::default(), ..*self }
    }
}

/// The mode in which the lanes read a lexeme that is in `state`.
#[inline(always)]
pub(crate) fn mode_of(tables: &Tables, state: LaneState) -> Mode {
    Mode(tables.arrays.lane_modes.at(tables.image(), state.0.into()) & !u32::from(lane::UNSURE))
}

/// Whether a lexeme in `state` may have been begun on a guess, if the last one's code is unknown.
#[inline]
pub(crate) fn is_unsure(tables: &Tables, state: LaneState) -> bool {
    tables.arrays.lane_modes.at(tables.image(), state.0.into()) & u32::from(lane::UNSURE) != 0
}

/// The prior after `entries`, if one of the last few settles it. The lanes' table does not follow
/// the last token, but a review may count on this, so a lexer whose prior differs stays out.
#[inline(always)]
pub(crate) fn prior_after(tables: &Tables, entries: &[Entry]) -> Option<Prior> {
    const MOST_SKIPS: usize = 3;
    // The first entry is no lexeme.
    let mut codes = entries.get(1..)?.iter().rev().take(MOST_SKIPS + 1).map(Entry::code);
    let mut code = codes.find(|&code| code != Code::SKIP)?;
    if code.is_rule() {
        code = Some(tables.rule(code.rule())).filter(|rule| !rule.has_duties())?.plain()?;
    }
    Some(tables.prior_after(code.token(i32::MAX as u32)?))
}
