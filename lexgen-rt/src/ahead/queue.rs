//! Lexemes found ahead, as the lexer's inlined fast path reads them.

use core::ops::Range;

use super::{
    entries::{Entries, Entry},
    scratch::Scratch,
};
use crate::automaton::Code;

/// The queue is open, closed, or paused: open to the engine and closed to the fast path.
pub(crate) struct Queue {
    entries: Entries,
    /// The offset from which entries count.
    base: usize,
    /// Where the head was when the queue was last open, or the entry last sought.
    parked: usize,
    is_paused: bool,
}

impl Queue {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { entries: Entries::new(), base: 0, parked: 0, is_paused: false }
    }

    /// The next lexeme. Its code is [`Code::SLOW`] if there is none, or the queue is not open.
    #[inline(always)]
    pub(crate) fn front(&self) -> (Code, Range<usize>) {
        self.unpack(self.entries.front())
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) {
        self.entries.pop();
    }

    /// Hides the front until [`Self::resume`], so that the fast path need not check for a peeked item.
    #[inline(always)]
    pub(crate) fn pause(&mut self) {
        if let Some(passed) = self.entries.passed() {
            (self.parked, self.is_paused) = (passed, true);
            self.entries.shut();
        }
    }

    #[inline(always)]
    pub(crate) fn resume(&mut self) {
        if core::mem::take(&mut self.is_paused) {
            self.entries.open(self.parked);
        }
    }

    /// The end of the last lexeme popped, unless the queue is closed.
    #[inline(always)]
    pub(crate) fn position(&self) -> Option<usize> {
        let passed = if self.is_paused { self.parked } else { self.entries.passed()? };
        self.get(passed - 1).map(|(_, span)| span.end)
    }

    /// Closes the queue, and gives what was its [`position`](Self::position).
    #[inline(always)]
    pub(crate) fn close(&mut self) -> Option<usize> {
        self.pause();
        let position = self.position();
        self.is_paused = false;
        position
    }

    /// Lets the lexer pop what follows the entry at `index`, which it already has.
    #[inline(always)]
    pub(super) fn open_after(&mut self, index: usize) {
        self.entries.open(index + 1);
    }

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> Option<(Code, Range<usize>)> {
        self.entries.lexemes().get(index).map(|entry| self.unpack(entry))
    }

    /// The lane state after each byte, if lanes filled the queue.
    #[inline(always)]
    pub(super) fn states(&self) -> &[u16] {
        self.entries.states()
    }

    #[inline(always)]
    fn unpack(&self, entry: &Entry) -> (Code, Range<usize>) {
        (entry.code, self.base + usize::from(entry.start)..self.base + usize::from(entry.end))
    }

    /// The first entry that starts at or after `at`; most often it is the parked one, or the next.
    #[inline(always)]
    pub(super) fn seek(&mut self, at: usize) -> usize {
        let (entries, at) = (self.entries.lexemes(), at.saturating_sub(self.base));
        let is_before = |entry: &Entry| usize::from(entry.start) < at;
        let near = self.parked + usize::from(entries.get(self.parked).is_some_and(is_before));
        let is_first = entries.get(near.wrapping_sub(1)).map_or(near == 0, is_before)
            && !entries.get(near).is_some_and(is_before);
        self.parked = if is_first { near } else { entries.partition_point(is_before) };
        self.parked
    }

    /// Fills the closed queue anew, as [`Entries::refill`], with lexemes that count from `base`.
    #[inline(always)]
    pub(super) fn refill(
        &mut self,
        base: usize,
        room: usize,
        fill: impl FnOnce(&mut Scratch) -> usize,
    ) {
        (self.base, self.parked) = (base, 0);
        self.entries.refill(room, fill);
    }
}
