//! Finds the next lexeme without the exact driver, in the cheapest way that pays.
//!
//! Wherever the lexer is in step with a block, it takes lexemes from that block's [`queue`]. For its
//! first tokens, and while it is out of step, it searches for one lexeme at a time. The [`pace`]
//! says when to make a new block.
//!
//! Where a lexeme needs the exact driver, as to back up far, its code is unknown.
//! No user code runs here.

mod driver;
mod habit;
mod head;
mod pace;
mod queue;

use alloc::{boxed::Box, collections::VecDeque, sync::Arc};
use core::ops::Range;

pub use driver::Driver;
pub(crate) use queue::Queue;

use crate::{
    automaton::{Code, Mode},
    block::{self, Block, Cutter, Entry, Instructions, Stretch},
    folded::{Folded, ModeTag},
    tables::Tables,
    window::Window,
};
use pace::Pace;

/// How far a search for one lexeme may read.
const SEARCH: usize = block::LARGEST;
/// The same, in text that an earlier search has read in vain. Failing searches thus cost a constant
/// for each lexeme, and the exact driver, which takes over, keeps the time linear.
const WARY_SEARCH: usize = 64;
/// How far a block runs into one that another thread has made, for the two to meet.
pub(crate) const OVERLAP: usize = 512;

/// What one lexer has read ahead, and how it decides to read more.
pub(crate) struct Ahead {
    pub(crate) queue: Queue,
    pace: Pace,
    /// The furthest that a single search has read in vain.
    wary_until: usize,
    /// Blocks that other threads have made, in order.
    #[allow(clippy::box_collection, reason = "it is rare, and a lexer should be small")]
    ready: Option<Box<VecDeque<Block>>>,
    pub(crate) driver: Driver,
    keeps_skips: bool,
    /// How many bytes have been read, for tests.
    pub(crate) steps: u64,
}

/// Where a match begins.
#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    pub(crate) window: &'a Window<'a>,
    pub(crate) at: usize,
    pub(crate) mode: Mode,
    /// Where the input starts, after any skipped byte-order mark.
    pub(crate) origin: usize,
    /// Kept text is the front of this very lexeme, so no skip may be passed over.
    pub(crate) has_kept: bool,
}

impl<'a> Site<'a> {
    /// The input from here, up to `most` bytes of it.
    #[inline(always)]
    fn stretch(&self, most: usize, keeps_skips: bool) -> Stretch<'a> {
        let Self { window, at, mode, origin, .. } = *self;
        let (input, after) = (window.from(at), window.after(at, origin));
        let len = most.min(input.len());
        Stretch { input, len, ends_input: window.ends_input_at(at + len), mode, after, keeps_skips }
    }
}

/// The next lexeme. Only skips lie between the site and its start.
///
/// If its code is unknown, only its start and the mode before it hold. The mode after it holds only
/// if its code is plain.
#[derive(Clone, Copy)]
pub(crate) struct Hint {
    pub(crate) entry: Entry,
    /// The offset from which the entry counts.
    base: usize,
}

impl Hint {
    #[inline(always)]
    pub(crate) fn span(self) -> Range<usize> {
        self.base + usize::from(self.entry.start)..self.base + usize::from(self.entry.end)
    }
}

impl Ahead {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self {
            queue: Queue::new(),
            pace: Pace::new(),
            wary_until: 0,
            ready: None,
            driver: Driver::Fastest,
            keeps_skips: false,
            steps: 0,
        }
    }

    /// For a clone of the lexer, which stands at `at` and will most likely soon stop.
    #[inline(always)]
    pub(crate) fn fork(&self, at: usize) -> Self {
        let wary_until = self.wary_until.max(at.saturating_add(SEARCH));
        Self {
            queue: self.queue.clone(),
            pace: Pace::of_clone(),
            wary_until,
            ready: None,
            steps: 0,
            ..*self
        }
    }

    /// Closes the queue. If it was open or paused, gives the lexer's offset and mode, which for a
    /// queue popped empty are those after the block's last skips.
    #[inline(always)]
    pub(crate) fn close(&mut self) -> Option<(usize, Mode)> {
        let spent = self.queue.spent();
        let position = self.queue.close();
        if let (Some(_), Some(block)) = (spent, self.queue.block()) {
            self.pace.note_end_of(block);
        }
        spent.or(position)
    }

    /// The next lexeme, from a site with input left. If it came from the queue and its code is
    /// known, the queue goes on after it. `None` if the queue is now open on a new block, before it.
    #[inline(always)]
    pub(crate) fn hint(&mut self, tables: &Tables, site: &mut Site<'_>) -> Option<Hint> {
        if let Some(hint) = self.queued(tables, site) {
            return Some(hint);
        }
        if self.pace.is_due(self.queue.block(), site.at, site.window.end() - site.at)
            && self.refill(tables, site)
        {
            if !site.has_kept && self.queue.open_at_start(site.at, site.mode) {
                return None;
            }
            return Some(self.hint_within(tables, site));
        }
        Some(self.single(tables, site))
    }

    /// As [`Self::hint`], with a new block that the lexer cannot simply pop: text is kept, or
    /// another thread made it.
    #[inline(never)]
    fn hint_within(&mut self, tables: &Tables, site: &mut Site<'_>) -> Hint {
        self.queued(tables, site).unwrap_or_else(|| self.single(tables, site))
    }

    /// What the block says of the site. At the block's end, this moves the site past its last skips.
    ///
    /// A block is trusted only from a place at which it began a lexeme, and only in a mode that
    /// reads as that one. So nothing that was guessed can change the items.
    #[inline(always)]
    fn queued(&mut self, tables: &Tables, site: &mut Site<'_>) -> Option<Hint> {
        let ([previous, hint], tag) = (self.queue.seek(site.at)?, ModeTag::of(site.mode));
        let (span, follows) = (hint.span(), !site.has_kept && previous.span().end == site.at);
        if !(follows && previous.entry.after == tag
            || (span.start, hint.entry.before) == (site.at, tag))
        {
            return follows.then(|| self.step_aside(tables, site)).flatten();
        }
        self.pace.note_in_step();
        if hint.entry.code() != Code::UNKNOWN {
            self.queue.open_after_cursor();
        } else if hint.entry.end != Entry::LAST.end {
            self.pace.note_missed(self.queue.block(), span.start, span.len());
        } else {
            (site.at, site.mode) = (span.start, hint.entry.before.mode());
            self.pace.note_end_of(self.queue.block()?);
            return None;
        }
        Some(hint)
    }

    /// Passes and gives the entry at the cursor, if `mode` reads it as the block's own mode did.
    /// The entry before it must end at `at`.
    #[inline(always)]
    pub(crate) fn aside(
        &mut self,
        tables: &Tables,
        window: &Window<'_>,
        at: usize,
        mode: Mode,
    ) -> Option<Hint> {
        let ((_, table), (mut hint, tag)) = (tables.folded()?, self.queue.at_cursor());
        let first_bytes = window.from(at).get(..=hint.span().start - at)?;
        // Where the block's mode has a stray, this one may have a fallback.
        if matches!(hint.entry.code(), Code::UNKNOWN | Code::STRAY)
            || !table.likeness.holds([tag.mode(), mode], first_bytes)
        {
            return None;
        }
        self.pace.note_in_step();
        self.queue.advance_cursor();
        self.queue.follow(mode);
        (hint.entry.before, hint.entry.after) = (ModeTag::of(mode), ModeTag::of(mode));
        Some(hint)
    }

    /// As [`Self::aside`], for the rare time that the queue is not aside already.
    #[inline(never)]
    fn step_aside(&mut self, tables: &Tables, site: &Site<'_>) -> Option<Hint> {
        self.aside(tables, site.window, site.at, site.mode)
    }

    /// Searches for one lexeme, without a block.
    #[inline(always)]
    fn single(&mut self, tables: &Tables, site: &Site<'_>) -> Hint {
        let limit = match site.at < self.wary_until {
            false => SEARCH,
            // The kept lexeme has most likely failed as a whole, and would again from here.
            true if site.has_kept => 0,
            true => WARY_SEARCH,
        };
        let (cutter, stretch) =
            (self.cutter(tables), site.stretch(limit, self.keeps_skips || site.has_kept));
        let entry = cutter.single(&stretch);
        let len = usize::from(entry.end);
        if entry.code() == Code::UNKNOWN {
            self.wary_until = self.wary_until.max(site.at + len);
        }
        if let Cutter::Compact(_) = cutter {
            tables.note_progress(len, stretch.input.len());
        }
        self.steps += len as u64;
        self.pace.note_missed(self.queue.block(), site.at, len);
        Hint { entry, base: site.at }
    }

    #[inline(always)]
    fn cutter<'t>(&self, tables: &'t Tables) -> Cutter<'t> {
        let folded =
            if self.driver == Driver::Fastest { tables.folded() } else { self.forced(tables) };
        folded.map_or_else(
            || Cutter::Compact(tables.quickest()),
            |(best, table)| Cutter::Folded(table, best),
        )
    }

    /// The folded table, derived now if need be, unless the driver or the layout has none.
    #[inline(never)]
    pub(crate) fn forced<'t>(&self, tables: &'t Tables) -> Option<(Instructions, &'t Arc<Folded>)> {
        if self.driver == Driver::Exact {
            return None;
        }
        if tables.folded().is_none() {
            tables.fold();
        }
        let (best, table) = tables.folded()?;
        Some((if self.driver == Driver::Portable { Instructions::PORTABLE } else { best }, table))
    }

    /// Gives the queue a block that holds the site, unless that would not pay.
    #[inline(never)]
    fn refill(&mut self, tables: &Tables, site: &Site<'_>) -> bool {
        let (last, at, end) = (self.queue.block(), site.at, site.window.end());
        let has_seen_all =
            |last: &Block| at == last.span.end && last.span.start + last.ordered >= end;
        if last.is_some_and(|last| has_seen_all(last) && end - at <= pace::LONG_TAIL) {
            return false;
        }
        let Some(size) = self.pace.next_size(last, at, end - at) else {
            self.queue.clear();
            return false;
        };
        // A little more is better than a scrap for the next block.
        let mut len = if end - at <= size + size / 4 { end - at } else { size };
        self.pace.note_in_step();
        if self.ready.is_some() && self.adopt(at, &mut len) {
            return true;
        }
        if self.driver == Driver::Short {
            len = len.min(block::SHORT);
        }
        if tables.folded().is_none() {
            tables.note_progress(len, end - at);
        }
        let (cutter, is_forced) = (self.cutter(tables), self.driver != Driver::Fastest);
        let guess = cutter.guess(self.queue.block(), site.mode);
        self.queue.refill(|block| {
            let len = if is_forced { len } else { len.min(block.affordable(end - at)) };
            block.fill(cutter, at, &site.stretch(len, self.keeps_skips), guess);
            self.steps += (len + block.mended) as u64;
        });
        true
    }

    /// Gives the queue a ready block that holds `at`. If there is none, this shortens `len` so that
    /// a block of it ends soon after the next ready one starts.
    #[inline(never)]
    fn adopt(&mut self, at: usize, len: &mut usize) -> bool {
        let ready = self.ready.get_or_insert_default();
        while let Some(block) = ready.pop_front() {
            if block.span.start > at {
                *len = (block.span.start - at + OVERLAP).min(*len);
                ready.push_front(block);
                break;
            } else if block.span.end > at {
                self.steps += block.ordered as u64;
                self.queue.refill(|place| *place = block);
                return true;
            }
        }
        false
    }

    /// From now on, skips are lexemes too. The queue must be closed.
    pub(crate) fn keep_skips(&mut self) {
        (self.keeps_skips, self.ready) = (true, None);
        self.queue.clear();
    }

    /// The blocks that other threads have made for this lexer.
    #[cfg(feature = "std")]
    pub(crate) fn ready(&mut self) -> &mut VecDeque<Block> {
        self.ready.get_or_insert_default()
    }
}
