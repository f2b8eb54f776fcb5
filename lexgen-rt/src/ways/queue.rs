//! The lexemes that the lanes have found, as the lexer's inlined fast path reads them.

use alloc::boxed::Box;
use core::ops::Range;

use super::supply::Supply;
use crate::{
    lanes::{self, Block, Entry},
    tables::{Code, Mode, Tables},
};

/// What the lexer sees while the queue is shut.
static SHUT: Entry = Entry::LAST;

#[cfg(not(feature = "forbid-unsafe"))]
type Front = *const Entry;
#[cfg(feature = "forbid-unsafe")]
type Front = usize;

/// A block, read from front to back.
///
/// While the queue is *open*, the lexer pops it without telling the engine, so the last entry popped
/// says where the lexer is and in which mode. While it is shut, it looks empty.
pub(crate) struct Queue {
    /// At [`SHUT`], or at one of the block's entries after the first. Either way an entry whose code
    /// is unknown lies ahead, so popping needs no count. The block changes only while this is shut.
    front: Front,
    /// The offset from which entries count.
    base: usize,
    lanes: Option<Box<Lanes>>,
}

#[derive(Default)]
struct Lanes {
    block: Block,
    /// The index of the front when the queue was last open, or of the entry last sought.
    cursor: usize,
    supply: Supply,
}

impl Queue {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { front: Self::NO_FRONT, base: 0, lanes: None }
    }

    /// Passes the front, unless its code is unknown, which keeps the pointer inside the block. The
    /// caller has just tested the same code, so the compiler can drop the test.
    #[inline(always)]
    pub(crate) fn pop(&mut self) {
        if self.front().code != Code::UNKNOWN.0 as i16 {
            self.front = self.front.wrapping_add(1);
        }
    }

    #[inline(always)]
    pub(crate) fn span(&self, entry: &Entry) -> Range<usize> {
        self.base + entry.start as usize..self.base + entry.end as usize
    }

    #[inline(always)]
    pub(crate) fn is_open(&self) -> bool {
        self.front != Self::NO_FRONT
    }

    /// Where the last lexeme popped ends and the mode after it, if the queue is open.
    #[inline(always)]
    pub(crate) fn position(&self, tables: &Tables) -> Option<(usize, Mode)> {
        let last = if tables.needs.lanes { self.last()? } else { return None };
        let mode = if tables.needs.starts { lanes::mode_of(tables, last.after) } else { Mode(0) };
        Some((self.base + last.end as usize, mode))
    }

    /// The front and all after it, if the queue is open.
    #[inline(always)]
    pub(crate) fn waiting(&self) -> &[Entry] {
        if self.is_open() { &self.entries()[self.index()..] } else { &[] }
    }

    /// Pops `count` of those [`waiting`](Self::waiting), which are not all.
    #[inline]
    pub(crate) fn pop_many(&mut self, count: usize) {
        self.open(self.index() + count);
    }

    #[inline(always)]
    pub(super) fn shut(&mut self) {
        if self.is_open() {
            let index = self.index();
            self.lanes.iter_mut().for_each(|lanes| lanes.cursor = index);
            self.front = Self::NO_FRONT;
        }
    }

    /// Opens the queue at the entry of this index, which is not the first.
    #[inline(always)]
    pub(super) fn open(&mut self, index: usize) {
        assert!((1..self.entries().len()).contains(&index));
        self.front = self.front_at(index);
    }

    #[inline(always)]
    fn entries(&self) -> &[Entry] {
        self.lanes.as_ref().map_or(&[], |lanes| lanes.block.entries())
    }

    /// The block, if there ever was one, and how far into it the lexer came.
    #[inline(always)]
    pub(super) fn block(&self) -> Option<(&Block, usize)> {
        let Lanes { block, cursor, .. } = &**self.lanes.as_ref()?;
        Some((block, block.entries().get(*cursor).map_or(0, |entry| entry.start.into())))
    }

    #[inline(always)]
    pub(crate) fn supply(&self) -> Option<&Supply> {
        Some(&self.lanes.as_ref()?.supply)
    }

    /// Shuts the queue, and lends what is needed to give it another block.
    pub(super) fn refill<R>(&mut self, work: impl FnOnce(&mut Block, &mut Supply) -> R) -> R {
        self.front = Self::NO_FRONT;
        let lanes = self.lanes.get_or_insert_default();
        let result = work(&mut lanes.block, &mut lanes.supply);
        (self.base, lanes.cursor) = (lanes.block.span.start, 1);
        result
    }

    pub(crate) fn supply_mut(&mut self) -> &mut Supply {
        &mut self.lanes.get_or_insert_default().supply
    }

    /// The index of the first entry that ends after `at`, which is in the block's span; and that
    /// entry after the one before it. It is mostly close to the cursor.
    #[inline(always)]
    pub(super) fn seek(&mut self, at: usize) -> Option<(usize, [Entry; 2])> {
        const CLOSE: usize = 32;
        let Lanes { block, cursor, .. } = &mut **self.lanes.as_mut()?;
        let (entries, offset) = (block.entries(), (at - self.base) as u16);
        let is_passed = |entry: &Entry| entry.end <= offset;
        *cursor = match entries[*cursor - 1..] {
            [ref before, ref here, ..] if is_passed(before) && !is_passed(here) => *cursor,
            [_, ref here, ref next, ..] if is_passed(here) && !is_passed(next) => *cursor + 1,
            _ => {
                let (first, last) =
                    (cursor.saturating_sub(CLOSE), (*cursor + CLOSE).min(entries.len() - 1));
                let is_close = is_passed(&entries[first]) && !is_passed(&entries[last]);
                let range = if is_close { first..last } else { 0..entries.len() };
                range.start + entries[range].partition_point(is_passed)
            }
        };
        Some((*cursor, *entries[*cursor - 1..].first_chunk()?))
    }
}

#[cfg(not(feature = "forbid-unsafe"))]
// SAFETY: the front points only at a constant, or into the block that this value keeps alive.
unsafe impl Send for Queue {}
#[cfg(not(feature = "forbid-unsafe"))]
// SAFETY: as above, and nothing is written through it.
unsafe impl Sync for Queue {}

/// The look-ups through the front.
#[cfg(not(feature = "forbid-unsafe"))]
impl Queue {
    const NO_FRONT: Front = &raw const SHUT;

    /// The next lexeme. Its code is unknown if there is none, or the queue is shut.
    #[inline(always)]
    pub(crate) fn front(&self) -> &Entry {
        // SAFETY: it is `SHUT`, or an entry of a block that has not changed since `open`.
        unsafe { &*self.front }
    }

    #[inline(always)]
    fn last(&self) -> Option<&Entry> {
        // SAFETY: an open queue's front is never the block's first entry.
        if self.is_open() { Some(unsafe { &*self.front.sub(1) }) } else { None }
    }

    #[inline(always)]
    fn front_at(&self, index: usize) -> Front {
        self.entries().as_ptr().wrapping_add(index)
    }

    #[inline(always)]
    fn index(&self) -> usize {
        self.front.addr().wrapping_sub(self.entries().as_ptr().addr()) / size_of::<Entry>()
    }
}

/// A build without unsafe code has no lanes, so its queue is never open.
#[cfg(feature = "forbid-unsafe")]
impl Queue {
    const NO_FRONT: Front = 0;

    pub(crate) fn front(&self) -> &Entry {
        &SHUT
    }

    fn last(&self) -> Option<&Entry> {
        None
    }

    fn front_at(&self, index: usize) -> Front {
        index
    }

    fn index(&self) -> usize {
        self.front
    }
}
