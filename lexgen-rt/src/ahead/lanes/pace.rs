//! Decides how much input the lanes get, so that work thrown away stays a fraction of work done.

use core::ops::Range;

/// Below this many bytes the exact driver is done before a block is set up.
const SHORTEST_INPUT: usize = 24;
const SMALLEST_BLOCK: usize = 192;
/// Offsets in a block must fit 16 bits, and its states should stay near the first-level cache.
const LARGEST_BLOCK: usize = 16_128;
/// While a block disagrees with it, the exact driver goes on for at least this many bytes, and
/// for about as long as running the rest of the block again would take.
const PATIENCE: usize = 48;
const EXACT_COST: usize = 16;
const LONGEST_REST: usize = 1 << 16;

pub(crate) struct Pace {
    /// The size that the last block was allowed, and the input that it had.
    allowed: usize,
    last: Range<usize>,
    /// The bytes of the last block that the exact driver had to look at.
    handed_over: usize,
    lost_since: Option<usize>,
    /// The length of the last rest, and where it ends.
    rest: usize,
    resume_at: usize,
}

impl Pace {
    #[inline]
    pub(super) fn new() -> Self {
        let allowed = LARGEST_BLOCK;
        Self { allowed, last: 0..0, handed_over: 0, lost_since: None, rest: 0, resume_at: 0 }
    }

    pub(crate) fn start_small(&mut self) {
        self.allowed = SMALLEST_BLOCK;
    }

    #[inline]
    pub(super) fn is_worthwhile(&self, at: usize, end: usize) -> bool {
        at >= self.resume_at && end - at >= SHORTEST_INPUT
    }

    #[inline]
    pub(super) fn in_step(&mut self, at: usize) {
        if let Some(lost) = self.lost_since.take() {
            self.handed_over += at.saturating_sub(lost);
        }
    }

    /// Notes that the block is wrong at `at`, and says whether to wait for it to come right.
    pub(super) fn waits_for_step(&mut self, at: usize) -> bool {
        let patience = PATIENCE + self.last.end.saturating_sub(at) / EXACT_COST;
        at.abs_diff(*self.lost_since.get_or_insert(at)) < patience
    }

    #[inline]
    pub(super) fn handed_over(&mut self, len: usize) {
        self.handed_over += len;
    }

    pub(super) fn rest_until(&mut self, offset: usize) {
        self.resume_at = self.resume_at.max(offset);
    }

    /// The size of a block at `at`, which is as far as the lexer got with the last.
    #[inline]
    pub(super) fn next_block(&mut self, at: usize, end: usize) -> Option<usize> {
        self.in_step(at);
        let last = core::mem::take(&mut self.last);
        let used = at.clamp(last.start, last.end) - last.start;
        let useful = used.saturating_sub(core::mem::take(&mut self.handed_over));
        match last.len() {
            0 => {}
            last if useful * 3 >= last => {
                self.allowed =
                    (self.allowed.min(last * 2) * 2).clamp(SMALLEST_BLOCK, LARGEST_BLOCK);
                self.rest = 0;
            }
            last if last > SMALLEST_BLOCK => self.allowed = (last / 4).max(SMALLEST_BLOCK),
            _ => {
                self.rest = (self.rest * 2).clamp(SMALLEST_BLOCK, LONGEST_REST);
                self.rest_until(at + self.rest);
            }
        }
        if !self.is_worthwhile(at, end) {
            return None;
        }
        self.last = at..end.min(at + self.allowed);
        Some(self.last.len())
    }
}
