//! Lexemes found ahead, as the lexer's inlined fast path reads them.

use core::ops::Range;

use super::head::Head;
use crate::{
    automaton::{Code, Mode},
    block::{Block, Entry},
    folded::ModeTag,
};

/// A block, read from front to back.
///
/// While the queue is *open*, the lexer pops it without telling the engine, so the last entry
/// popped says where the lexer is and in which mode. A *paused* queue says so too, but looks empty.
#[derive(Clone)]
pub(crate) struct Queue {
    head: Head,
    /// The offset from which entries count.
    base: usize,
    /// Where the head was when the queue was last open, or the entry last sought.
    cursor: u32,
    is_paused: bool,
}

impl Queue {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { head: Head::new(), base: 0, cursor: 1, is_paused: false }
    }

    /// The next lexeme. Its code is unknown if there is none, or the queue is not open.
    #[inline(always)]
    pub(crate) fn front(&self) -> &Entry {
        self.head.front()
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) {
        self.head.pop();
    }

    #[inline(always)]
    pub(crate) fn span(&self, entry: &Entry) -> Range<usize> {
        self.base + usize::from(entry.start)..self.base + usize::from(entry.end)
    }

    /// The front and all after it, if the queue is open.
    #[inline(always)]
    pub(crate) fn waiting(&self) -> &[Entry] {
        self.head.index().map_or(&[], |index| &self.head.entries()[index..])
    }

    /// Pops `count` of those [`waiting`](Self::waiting).
    #[inline]
    pub(crate) fn pop_many(&mut self, count: usize) {
        if let Some(index) = self.head.index() {
            self.head.open(index + count);
        }
    }

    /// Hides the front until [`Self::resume`], so that the fast path need not check for a peeked item.
    #[inline(always)]
    pub(crate) fn pause(&mut self) {
        if let Some(index) = self.head.index() {
            (self.cursor, self.is_paused) = (index as u32, true);
            self.head.shut();
        }
    }

    #[inline(always)]
    pub(crate) fn resume(&mut self) {
        if core::mem::take(&mut self.is_paused) {
            self.head.open(self.cursor as usize);
        }
    }

    /// Where the last lexeme popped ends and the mode after it, unless the queue is closed.
    #[inline(always)]
    pub(crate) fn position(&self) -> Option<(usize, Mode)> {
        let paused = || self.is_paused.then(|| &self.head.entries()[self.cursor as usize - 1]);
        let last = self.head.last().or_else(paused)?;
        Some((self.base + usize::from(last.end), last.after.mode()))
    }

    /// Closes the queue, and gives what was its [`position`](Self::position).
    #[inline(always)]
    pub(crate) fn close(&mut self) -> Option<(usize, Mode)> {
        let position = self.position()?;
        self.pause();
        self.is_paused = false;
        Some(position)
    }

    #[inline(always)]
    pub(super) fn block(&self) -> Option<&Block> {
        self.head.block()
    }

    /// The entry that comes next from `at`, if the block began a lexeme there, and the mode in which
    /// it did. With `may_skip` the entry may lie after some skips.
    ///
    /// The lexer trusts a block only from such a place, and only if that mode is as good as its
    /// own. So nothing that was guessed can change the items.
    #[inline(always)]
    pub(super) fn seek(&mut self, at: usize, may_skip: bool) -> Option<(Entry, ModeTag)> {
        let block = self.head.block()?;
        let offset = at.checked_sub(self.base).filter(|_| at <= block.span.end)? as u16;
        let (entries, near) = (block.entries(), self.cursor as usize);
        let is_passed = |entry: &Entry| entry.end <= offset;
        // Most often it is the entry at the cursor, or the next.
        let near = near + usize::from(is_passed(&entries[near]));
        let is_near = is_passed(&entries[near - 1]) && !is_passed(&entries[near]);
        let index = if is_near { near } else { search(entries, near, offset) };
        self.cursor = index as u32;
        let (previous, entry) = (entries[index - 1], entries[index]);
        let follows = may_skip && previous.end == offset;
        let tag = if follows { previous.after } else { entry.before };
        (follows || entry.start == offset).then_some((entry, tag))
    }

    /// Lets the lexer pop what follows the entry that [`Self::seek`] gave, whose code is known.
    #[inline(always)]
    pub(super) fn open_after_cursor(&mut self) {
        debug_assert!(self.head.entries()[self.cursor as usize].code() != Code::UNKNOWN);
        self.head.open(self.cursor as usize + 1);
    }

    /// Gives the closed queue another block.
    pub(super) fn refill(&mut self, fill: impl FnOnce(&mut Block)) {
        self.head.refill(fill);
        (self.base, self.cursor) = (self.block().map_or(0, |block| block.span.start), 1);
    }

    pub(super) fn clear(&mut self) {
        self.head.clear();
    }
}

/// The first entry that ends after `offset`. It is mostly within a statement of `near`.
#[inline(never)]
fn search(entries: &[Entry], near: usize, offset: u16) -> usize {
    const CLOSE: usize = 32;
    let is_passed = |entry: &Entry| entry.end <= offset;
    let (first, last) = (near.saturating_sub(CLOSE), (near + CLOSE).min(entries.len() - 1));
    let is_close = is_passed(&entries[first]) && !is_passed(&entries[last]);
    let range = if is_close { first..last } else { 0..entries.len() };
    range.start + entries[range].partition_point(is_passed)
}
