//! Finds the next lexeme without the exact driver, in the cheapest way that pays.
//!
//! | Way | When |
//! |---|---|
//! | The [`queue`] of a block | Wherever the lexer is in step with one; the [`pace`] says when to make one |
//! | A [`Single`] search of the folded table | For a lexer's first tokens, and while it is out of step |
//! | A search of the [`compact`] tables | In the other layouts, and until folding is worth its time |
//!
//! None of them backs up: where a lexeme needs that, its code is unknown. No user code runs here.

mod compact;
mod driver;
mod head;
mod pace;
mod queue;

use alloc::{boxed::Box, collections::VecDeque, sync::Arc};

pub use driver::Driver;
pub(crate) use queue::Queue;

use crate::{
    automaton::{Code, Mode, StartKind},
    block::{self, Block, Entry, Instructions, Order, Single},
    folded::{Folded, ModeTag},
    tables::Tables,
    window::Window,
};
use pace::Pace;

/// How far a single search may read, and how far where an earlier one has read in vain. Failing
/// searches thus cost a constant for each lexeme, and the exact driver's memo does the rest.
const SEARCH: usize = block::LARGEST;
const WARY_SEARCH: usize = 64;
/// How far a block runs into one that another thread has made, for the two to meet.
pub(crate) const OVERLAP: usize = 512;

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
    /// Where the input proper starts.
    pub(crate) origin: usize,
    /// Kept text is the front of this very lexeme, so no skip may be passed over.
    pub(crate) has_kept: bool,
}

impl Site<'_> {
    #[inline(always)]
    fn after(&self) -> StartKind {
        self.window.after(self.at, self.origin)
    }
}

/// The next lexeme. Only skips lie between the site and its start.
///
/// If the code is unknown, only `start` and `before` hold.
pub(crate) struct Hint {
    pub(crate) code: Code,
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// The mode in which it was read and, if the code is plain, the mode that it leaves.
    pub(crate) before: Mode,
    pub(crate) after: Mode,
}

impl Hint {
    #[inline(always)]
    fn of(entry: Entry, base: usize) -> Self {
        let (start, end) = (base + usize::from(entry.start), base + usize::from(entry.end));
        Self {
            code: entry.code(),
            start,
            end,
            before: entry.before.mode(),
            after: entry.after.mode(),
        }
    }

    #[inline(always)]
    fn unknown(site: &Site<'_>) -> Self {
        Self {
            code: Code::UNKNOWN,
            start: site.at,
            end: site.at,
            before: site.mode,
            after: site.mode,
        }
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
            pace: Pace::new(),
            wary_until,
            ready: None,
            steps: 0,
            ..*self
        }
    }

    /// The next lexeme. If it came from the queue in the block's own mode, and its code is known,
    /// the queue is open after it.
    #[inline(always)]
    pub(crate) fn hint(&mut self, tables: &Tables, mut site: Site<'_>) -> Hint {
        let automaton = &tables.automaton;
        let Some((instructions, table)) = self.folded(tables) else {
            let hint = compact::single(
                automaton,
                &site,
                self.limit(&site),
                self.keeps_skips || site.has_kept,
            );
            self.note_search(site.at, &hint);
            tables.note_progress(hint.end - site.at, site.window.end() - hint.end);
            return hint;
        };
        if site.mode.index() >= automaton.mode_count() {
            return Hint::unknown(&site);
        }
        loop {
            if let Some(hint) = self.queued(table, &mut site) {
                return hint;
            }
            let left = site.window.end() - site.at;
            if left == 0 {
                return Hint::unknown(&site);
            }
            if !(self.pace.is_due(self.queue.block(), site.at, left)
                && self.refill(instructions, table, site))
            {
                break;
            }
        }
        let Site { window, at, mode, has_kept, .. } = site;
        let Some(state) = table.start(mode, site.after()) else { return Hint::unknown(&site) };
        let (input, limit, mode) = (window.from(at), self.limit(&site), ModeTag::of(mode));
        let (ends_input, keeps_skips) =
            (window.ends_input_at(at + limit), self.keeps_skips || has_kept);
        let single = Single { table, input, limit, ends_input, state, mode, keeps_skips };
        let hint = Hint::of(single.find(instructions), at);
        self.note_search(at, &hint);
        self.pace.note_missed(self.queue.block(), at, hint.end - at);
        hint
    }

    /// What the block says of the site. At the block's end, this moves the site past its last skips.
    #[inline(always)]
    fn queued(&mut self, table: &Folded, site: &mut Site<'_>) -> Option<Hint> {
        let (entry, tag) = self.queue.seek(site.at, !site.has_kept)?;
        let block = self.queue.block()?;
        let hint = Hint::of(entry, block.span.start);
        if tag != ModeTag::of(site.mode) {
            let first_bytes = site.window.from(site.at).get(..=hint.start - site.at)?;
            let is_alike = hint.code != Code::UNKNOWN
                && table.likeness.holds([tag.mode(), site.mode], first_bytes);
            return is_alike.then(|| {
                self.pace.note_in_step();
                Hint { before: site.mode, after: site.mode, ..hint }
            });
        }
        self.pace.note_in_step();
        if hint.code != Code::UNKNOWN {
            self.queue.open_after_cursor();
        } else if hint.start != block.span.end {
            self.pace.note_missed(Some(block), hint.start, hint.end - hint.start);
        } else {
            (site.at, site.mode) = (hint.start, hint.before);
            self.pace.note_end_of(block);
            return None;
        }
        Some(hint)
    }

    #[inline(always)]
    fn folded<'t>(&self, tables: &'t Tables) -> Option<(Instructions, &'t Arc<Folded>)> {
        if self.driver == Driver::Fastest { tables.folded() } else { self.forced(tables) }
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

    /// How far a search for one lexeme may read.
    #[inline(always)]
    fn limit(&self, site: &Site<'_>) -> usize {
        let limit = match site.at < self.wary_until {
            false => SEARCH,
            // The kept lexeme has most likely failed as a whole, and would again from here.
            true if site.has_kept => 0,
            true => WARY_SEARCH,
        };
        limit.min(site.window.end() - site.at)
    }

    #[inline(always)]
    fn note_search(&mut self, from: usize, found: &Hint) {
        self.steps += (found.end - from) as u64;
        if found.code == Code::UNKNOWN {
            self.wary_until = self.wary_until.max(found.end);
        }
    }

    /// Gives the queue a block that holds the site, unless that would not pay.
    #[inline(never)]
    fn refill(&mut self, instructions: Instructions, table: &Folded, site: Site<'_>) -> bool {
        let (last, Site { window, at, mode, .. }) = (self.queue.block(), site);
        let has_seen_all =
            |last: &Block| at == last.span.end && last.span.start + last.ordered >= window.end();
        let Some(state) =
            table.start(mode, site.after()).filter(|_| !last.is_some_and(has_seen_all))
        else {
            return false;
        };
        let Some(size) = self.pace.next_size(last, at) else {
            self.queue.clear();
            return false;
        };
        let input = window.from(at);
        // A little more is better than a scrap for the next block.
        let mut len = if input.len() <= size + size / 4 { input.len() } else { size };
        self.pace.note_in_step();
        if let Some(ready) = &mut self.ready {
            while let Some(block) = ready.pop_front() {
                if block.span.start > at {
                    len = len.min(block.span.start - at + OVERLAP);
                    ready.push_front(block);
                    break;
                } else if block.span.end > at {
                    self.steps += block.ordered as u64;
                    self.queue.refill(|place| *place = block);
                    return true;
                }
            }
        }
        let guess = block::guess(table, last, mode).unwrap_or(state);
        if self.driver == Driver::Short {
            len = len.min(block::SHORT);
        }
        let (keeps_skips, ends_input) = (self.keeps_skips, window.ends_input_at(at + len));
        let order = Order {
            table,
            instructions,
            start: at,
            input,
            len,
            ends_input,
            mode,
            state,
            guess,
            keeps_skips,
        };
        self.queue.refill(|block| block.fill(&order));
        self.steps += (len + self.queue.block().map_or(0, |block| block.mended)) as u64;
        true
    }

    /// From now on, skips are lexemes too. The queue must be closed.
    pub(crate) fn keep_skips(&mut self) {
        self.keeps_skips = true;
        self.queue.clear();
    }

    /// The blocks that other threads have made for this lexer.
    #[cfg(feature = "std")]
    pub(crate) fn ready(&mut self) -> &mut VecDeque<Block> {
        self.ready.get_or_insert_default()
    }
}
