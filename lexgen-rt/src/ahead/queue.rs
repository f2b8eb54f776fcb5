//! Lexemes found ahead, as the lexer's inlined fast path reads them.

use core::ops::Range;

use super::scratch::Scratch;
use crate::tables::Code;

/// One lexeme. It is two neighbouring bounds as the lanes store them, hence the unused field.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(super) struct Entry {
    pub(super) start: u16,
    pub(super) unused: u16,
    pub(super) end: u16,
    pub(super) code: Code,
}

pub(crate) struct Queue {
    /// Its entries are `len` lexemes, then one that is [`Code::SLOW`], so popping needs no count.
    pub(super) scratch: Scratch,
    len: usize,
    /// The next entry to pop; out of range while the queue is closed or paused.
    head: usize,
    /// Where the head is, or was, while it is out of range.
    parked: usize,
    is_paused: bool,
    /// The offset from which entries count.
    base: usize,
}

const SHUT: usize = usize::MAX;

impl Queue {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self {
            scratch: Scratch::default(),
            len: 0,
            head: SHUT,
            parked: 0,
            is_paused: false,
            base: 0,
        }
    }

    #[inline(always)]
    pub(crate) fn front(&self) -> Option<(Code, Range<usize>)> {
        self.scratch.entries.get(self.head).map(|entry| self.unpack(entry))
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) {
        self.head += 1;
    }

    /// Hides the front until [`Self::resume`], so that the fast path need not check for a peeked item.
    #[inline]
    pub(crate) fn pause(&mut self) {
        if self.head != SHUT {
            (self.parked, self.head, self.is_paused) = (self.head, SHUT, true);
        }
    }

    #[inline(always)]
    pub(crate) fn resume(&mut self) {
        if core::mem::take(&mut self.is_paused) {
            self.head = self.parked;
        }
    }

    /// The end of the last lexeme popped, unless the queue is closed.
    #[inline(always)]
    pub(crate) fn position(&self) -> Option<usize> {
        let head = if self.is_paused { self.parked } else { self.head };
        self.scratch.entries.get(head - 1).map(|entry| self.unpack(entry).1.end)
    }

    /// Closes the queue, and gives what was its [`position`](Self::position).
    #[inline(always)]
    pub(crate) fn close(&mut self) -> Option<usize> {
        let position = self.position()?;
        self.pause();
        self.is_paused = false;
        Some(position)
    }

    /// Lets the lexer pop from `head`, which follows an entry that it already has.
    #[inline(always)]
    pub(super) fn open(&mut self, head: usize) {
        self.head = head;
    }

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> Option<(Code, Range<usize>)> {
        self.scratch.entries[..self.len].get(index).map(|entry| self.unpack(entry))
    }

    #[inline(always)]
    fn unpack(&self, entry: &Entry) -> (Code, Range<usize>) {
        (entry.code, self.base + usize::from(entry.start)..self.base + usize::from(entry.end))
    }

    /// The first entry that starts at or after `at`; most often it is the one last sought or
    /// popped, or the next.
    #[inline(always)]
    pub(super) fn seek(&mut self, at: usize) -> usize {
        let (entries, at) = (&self.scratch.entries[..self.len], at.saturating_sub(self.base));
        let is_before = |entry: &Entry| usize::from(entry.start) < at;
        let near = self.parked + usize::from(entries.get(self.parked).is_some_and(is_before));
        let is_first = entries.get(near.wrapping_sub(1)).map_or(near == 0, is_before)
            && !entries.get(near).is_some_and(is_before);
        self.parked = if is_first { near } else { entries.partition_point(is_before) };
        self.parked
    }

    /// Empties the closed queue, and gives buffers of at least `len` to fill.
    #[inline]
    pub(super) fn room(&mut self, len: usize) -> &mut Scratch {
        self.len = 0;
        self.scratch.reserve(len);
        &mut self.scratch
    }

    /// Takes the first `len` entries as lexemes, counted from `base`.
    #[inline]
    pub(super) fn publish(&mut self, base: usize, len: usize) {
        self.scratch.entries[len].code = Code::SLOW;
        (self.base, self.len, self.parked) = (base, len, 0);
    }
}

impl Drop for Queue {
    #[inline]
    fn drop(&mut self) {
        if !self.scratch.entries.is_empty() {
            self.scratch.trade();
        }
    }
}
