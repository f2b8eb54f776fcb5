//! Decides when to make a block and how large, so that work thrown away stays a fraction of work done.
//!
//! A block is wasted if the lexer stops, leaves it, or is often in another mode than it guessed.

use super::habit;
use crate::block::{self, Block};

/// A new lexer takes this many bytes a lexeme at a time: many want only a token or two.
const WARM_UP: u32 = 12;
/// A clone takes more, as does a lexer that comes to the end of a block that it did not make.
const CLONE_WARM_UP: u32 = 96;
/// With this little left there is no warm-up: a block costs no more than a few single lexemes.
const NO_WARM_UP: usize = 128;
/// Below this many bytes, single lexemes are done before a block is set up.
const SHORTEST_INPUT: usize = 8;
const SMALLEST_BLOCK: u32 = 512;
/// How much larger than the last block's useful part the next may be, until one has been wasted.
const BOLD_GROWTH: u8 = 16;
const CAREFUL_GROWTH: u8 = 3;
/// Out of step with a block, the lexer takes single lexemes for this many bytes before it makes a
/// new one, and longer if much of the old block is left.
const PATIENCE: usize = 48;
/// About how many times as much a byte costs in a single lexeme as in a block.
const SINGLE_COST: usize = 8;
/// A lexeme that a block has read this far without finding its end is better taken alone.
pub(super) const LONG_TAIL: usize = 256;
/// A *back-off* is a run of bytes without blocks. It follows a small block that was wasted, and doubles
/// with each such block in a row, up to this.
const LONGEST_BACK_OFF: u32 = 1 << 16;

#[derive(Clone)]
pub(super) struct Pace {
    /// How many bytes to lex without the queue before making a block.
    wait: u32,
    /// The bytes of the block for which the queue was of no use.
    missed: u32,
    /// The length of the last back-off after a wasted block.
    back_off: u32,
    growth: u8,
    /// Whether the last lexeme came from the block.
    is_in_step: bool,
    /// Whether this lexer made the block. One that it got as a clone says nothing of its habits.
    made_block: bool,
}

impl Pace {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self {
            wait: WARM_UP,
            missed: 0,
            back_off: 0,
            growth: BOLD_GROWTH,
            is_in_step: false,
            made_block: false,
        }
    }

    /// For a clone, which mostly looks a few tokens ahead and is dropped.
    #[inline(always)]
    pub(super) fn of_clone() -> Self {
        Self { wait: CLONE_WARM_UP, ..Self::new() }
    }

    #[inline(always)]
    pub(super) fn note_in_step(&mut self) {
        self.is_in_step = true;
    }

    /// Notes that the lexer has used up `block`.
    #[inline]
    pub(super) fn note_end_of(&mut self, block: &Block) {
        self.is_in_step = false;
        self.wait = match block.ordered.saturating_sub(block.span.len()) {
            _ if !self.made_block => CLONE_WARM_UP,
            tail => u32::from(tail > LONG_TAIL || block.span.is_empty()),
        };
    }

    /// Notes that `len` bytes at `at` were lexed without the queue.
    #[inline(always)]
    pub(super) fn note_missed(&mut self, block: Option<&Block>, at: usize, len: usize) {
        let len = len.clamp(1, block::LARGEST) as u32;
        self.wait = self.wait.saturating_sub(len);
        if block.is_some_and(|block| at < block.span.end) {
            self.missed = self.missed.saturating_add(len);
        }
    }

    /// Whether to make a block, now that the queue has nothing for `at`, with `left` bytes to go.
    #[inline(always)]
    pub(super) fn is_due(&mut self, block: Option<&Block>, at: usize, left: usize) -> bool {
        if core::mem::take(&mut self.is_in_step) {
            let inside = block.filter(|block| block.span.contains(&at));
            self.wait =
                (PATIENCE + inside.map_or(0, |block| block.span.end - at) / SINGLE_COST) as u32;
        }
        let is_new = block.is_none() && self.back_off == 0 && self.wait <= WARM_UP;
        let is_brief = is_new && (left <= NO_WARM_UP || habit::reads_all(left));
        (self.wait == 0 || is_brief) && left >= SHORTEST_INPUT
    }

    /// The size for a block at `at`, which is as far as the lexer got with `last`; or `None` to
    /// back off.
    #[inline]
    pub(super) fn next_size(
        &mut self,
        last: Option<&Block>,
        at: usize,
        left: usize,
    ) -> Option<usize> {
        let missed = core::mem::take(&mut self.missed) as usize;
        let last = last.filter(|_| self.made_block);
        self.made_block = true;
        let Some(last) = last else {
            let takes_all = core::mem::take(&mut self.wait) > 0 && habit::reads_all(left);
            return Some(if takes_all { left } else { SMALLEST_BLOCK as usize });
        };
        let beyond = at.saturating_sub(last.span.start);
        // A lexer that is far beyond the block did not come through it, but sought past it.
        let used =
            if beyond > last.ordered + block::LARGEST { 0 } else { beyond.min(last.ordered) };
        let useful = used.saturating_sub(missed);
        if useful * 3 >= last.ordered {
            self.back_off = 0;
        } else {
            self.growth = CAREFUL_GROWTH;
            if last.ordered <= 2 * SMALLEST_BLOCK as usize {
                self.back_off = (self.back_off * 2).clamp(SMALLEST_BLOCK, LONGEST_BACK_OFF);
                (self.wait, self.made_block) = (self.back_off, false);
                return None;
            }
        }
        Some((useful * usize::from(self.growth)).clamp(SMALLEST_BLOCK as usize, block::LARGEST))
    }
}
