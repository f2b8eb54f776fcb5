//! Lexemes found ahead, as the lexer's inlined fast path reads them.

use core::ops::Range;

use super::{Hint, head::Head};
use crate::{
    automaton::{Code, Mode},
    block::{Block, Entry},
    folded::ModeTag,
};

/// A block, read from front to back.
///
/// While the queue is *open*, the lexer pops it without telling the engine, so the last entry
/// popped says where the lexer is and in which mode. Otherwise it looks empty to the lexer.
#[derive(Clone)]
pub(crate) struct Queue {
    head: Head,
    /// The offset from which entries count.
    base: usize,
    /// An entry's index: where the head was when the queue was last open, or what `seek` found.
    cursor: u32,
    standby: Standby,
}

/// Why a queue is not open.
#[derive(Clone, Copy, PartialEq)]
enum Standby {
    /// The engine is in charge. While the queue is open, this is only a placeholder.
    Closed,
    /// It would be open at the cursor, but the lexer has peeked items to give first.
    Paused,
    /// It would be open at the cursor, but the lexer is in another mode than the block.
    Aside,
}

impl Queue {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { head: Head::new(), base: 0, cursor: 1, standby: Standby::Closed }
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
            (self.cursor, self.standby) = (index as u32, Standby::Paused);
            self.head.shut();
        }
    }

    #[inline(always)]
    pub(crate) fn resume(&mut self) {
        self.resume_before(0);
    }

    /// Resumes, with the last `count` lexemes that were passed put back. Says whether it was paused.
    #[inline(always)]
    pub(crate) fn resume_before(&mut self, count: usize) -> bool {
        let is_paused = self.standby == Standby::Paused;
        if is_paused {
            self.standby = Standby::Closed;
            self.head.open(self.cursor as usize - count);
        }
        is_paused
    }

    /// The last entry passed and the next, if the queue is open or paused.
    #[inline(always)]
    pub(crate) fn upcoming(&self) -> Option<(Entry, Entry)> {
        let index = self
            .head
            .index()
            .or((self.standby == Standby::Paused).then_some(self.cursor as usize))?;
        let &[last, next] = self.head.entries()[index - 1..].first_chunk()?;
        Some((last, next))
    }

    /// Passes the [`upcoming`](Self::upcoming) entry, whose code is known, and pauses.
    #[inline(always)]
    pub(crate) fn pass_paused(&mut self) {
        self.pause();
        self.advance_cursor();
    }

    /// Where the last lexeme popped ends and the mode after it, if the queue is open or paused.
    #[inline(always)]
    pub(crate) fn position(&self) -> Option<(usize, Mode)> {
        let paused = || {
            (self.standby == Standby::Paused)
                .then(|| &self.head.entries()[self.cursor as usize - 1])
        };
        let last = self.head.last().or_else(paused)?;
        Some((self.base + usize::from(last.end), last.after.mode()))
    }

    /// Closes the queue, and gives what was its [`position`](Self::position).
    #[inline(always)]
    pub(crate) fn close(&mut self) -> Option<(usize, Mode)> {
        let position = self.position();
        self.pause();
        self.standby = Standby::Closed;
        position
    }

    /// Where the block ends and the mode there, if the queue is open and has been popped empty.
    #[inline(always)]
    pub(super) fn spent(&self) -> Option<(usize, Mode)> {
        let front = self.front();
        (front.end == Entry::LAST.end && self.head.last().is_some())
            .then(|| (self.base + usize::from(front.start), front.before.mode()))
    }

    #[inline(always)]
    pub(crate) fn is_aside(&self) -> bool {
        self.standby == Standby::Aside
    }

    /// For a lexer that stands just before the cursor and is now in `mode`. The queue opens if that
    /// is the block's mode there, and is [`Standby::Aside`] if not.
    #[inline(always)]
    pub(crate) fn follow(&mut self, mode: Mode) {
        if self.head.entries()[self.cursor as usize - 1].after.mode() == mode {
            self.standby = Standby::Closed;
            self.head.open(self.cursor as usize);
        } else {
            self.standby = Standby::Aside;
        }
    }

    /// The entry at the cursor, and the mode in which the block read on towards it.
    #[inline(always)]
    pub(super) fn at_cursor(&self) -> (Hint, ModeTag) {
        let (entries, index) = (self.head.entries(), self.cursor as usize);
        (Hint { entry: entries[index], base: self.base }, entries[index - 1].after)
    }

    /// Moves the cursor past an entry whose code is known.
    #[inline(always)]
    pub(super) fn advance_cursor(&mut self) {
        self.cursor += 1;
    }

    #[inline(always)]
    pub(super) fn block(&self) -> Option<&Block> {
        self.head.block()
    }

    /// Moves the cursor to the first entry that ends after `at`, if the block reaches that far. Gives
    /// that entry and the one before it.
    #[inline(always)]
    pub(super) fn seek(&mut self, at: usize) -> Option<[Hint; 2]> {
        let block = self.head.block()?;
        let offset = at.checked_sub(self.base).filter(|_| at <= block.span.end)? as u16;
        let (entries, near) = (block.entries(), self.cursor as usize);
        let is_passed = |entry: &Entry| entry.end <= offset;
        // Most often it is the entry at the cursor, or the next.
        let index = match entries[near - 1..] {
            [ref before, ref at_cursor, ..] if is_passed(before) && !is_passed(at_cursor) => near,
            [_, ref at_cursor, ref next, ..] if is_passed(at_cursor) && !is_passed(next) => {
                near + 1
            }
            _ => search(entries, near, offset),
        };
        self.cursor = index as u32;
        let base = self.base;
        Some([Hint { entry: entries[index - 1], base }, Hint { entry: entries[index], base }])
    }

    /// Lets the lexer pop what follows the entry at the cursor, whose code is known.
    #[inline(always)]
    pub(super) fn open_after_cursor(&mut self) {
        debug_assert!(self.head.entries()[self.cursor as usize].code() != Code::UNKNOWN);
        self.head.open(self.cursor as usize + 1);
    }

    /// Opens the queue before its block's first lexeme, if that starts at `at` in `mode`.
    #[inline(always)]
    pub(super) fn open_at_start(&mut self, at: usize, mode: Mode) -> bool {
        let is_in_step = self.base == at && self.head.entries()[0].after == ModeTag::of(mode);
        if is_in_step {
            self.head.open(1);
        }
        is_in_step
    }

    /// Gives the closed queue another block.
    #[inline]
    pub(super) fn refill(&mut self, fill: impl FnOnce(&mut Block)) {
        self.head.refill(fill);
        (self.base, self.cursor) = (self.block().map_or(0, |block| block.span.start), 1);
    }

    pub(super) fn clear(&mut self) {
        self.standby = Standby::Closed;
        self.head.clear();
    }
}

/// The first entry that ends after `offset`. It is mostly close to the index `near`.
#[inline(never)]
fn search(entries: &[Entry], near: usize, offset: u16) -> usize {
    const CLOSE: usize = 32;
    let is_passed = |entry: &Entry| entry.end <= offset;
    let (first, last) = (near.saturating_sub(CLOSE), (near + CLOSE).min(entries.len() - 1));
    let is_close = is_passed(&entries[first]) && !is_passed(&entries[last]);
    let range = if is_close { first..last } else { 0..entries.len() };
    range.start + entries[range].partition_point(is_passed)
}
