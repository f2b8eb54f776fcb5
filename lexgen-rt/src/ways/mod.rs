//! Chooses among the three ways to find a lexeme. The items never depend on the choice.
//!
//! The step scanner is the default, and the general walk takes what it cannot settle. The lanes start
//! once the step scanner has read a certain distance, if enough input is left. They go on for as long
//! as their blocks pay, and each block that does not doubles that distance, at least to what it read.

mod driver;
mod queue;
mod supply;

use core::ops::Range;

pub use driver::{Driver, Work};
use queue::Queue;

use crate::{
    lanes::{self, Block, Entry, Stretch, Vector},
    tables::{Code, Mode, Prior, Tables},
    walk::FREE_RESCAN,
    window::Window,
};

/// The distance before the first block: a lexer that stops sooner never touches the heap.
const PATIENCE: u32 = 256;
/// With less input left, the step scanner is done before a block's memory is set up. With 8 KiB here,
/// Lua's headers fell from 1.07 times logos's speed to 0.72.
const LEAST_LEFT: usize = 2048;
/// A lexeme that the lanes got wrong costs about what they gain on so many bytes. With 16, the
/// benchmark's `push-pop` gained a quarter and `set-mode` lost a fifth, in one noisy run.
const MISS_COST: usize = 48;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Way {
    Walk,
    /// It may read so many bytes.
    Step {
        reach: usize,
    },
    /// The queue is now open.
    Lanes,
}

/// Where a match begins.
#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    pub(crate) window: Window<'a>,
    pub(crate) at: usize,
    pub(crate) mode: Mode,
    pub(crate) prior: Prior,
    /// Where the input starts, after any skipped byte-order mark.
    pub(crate) origin: usize,
    pub(crate) has_kept_text: bool,
    pub(crate) keeps_skips: bool,
}

/// What one lexer has chosen, and what it chooses by.
pub(crate) struct Ways {
    pub(crate) queue: Queue,
    /// Before this offset the step scanner goes on with no new choice. It is 0 on any other way.
    pub(crate) due: usize,
    /// How many bytes the step scanner has read.
    pub(crate) stepped: u64,
    /// The furthest that it has read in vain.
    wary_until: usize,
    /// How many it reads before the lanes start.
    patience: u32,
    driver: Driver,
    pub(crate) uses_vectors: bool,
}

impl Ways {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self {
            queue: Queue::new(),
            due: PATIENCE as usize,
            // Unoptimised, each instruction is a call.
            uses_vectors: !cfg!(debug_assertions),
            stepped: 0,
            wary_until: 0,
            patience: PATIENCE,
            driver: Driver::Fastest,
        }
    }

    /// For a clone of the lexer, which stands at `at`. It starts without lanes, as a new one does.
    #[inline(always)]
    pub(crate) fn fork(&self, at: usize) -> Self {
        let is_ordinary = self.queue.is_open() && self.wary_until <= at;
        let due = if is_ordinary { at + PATIENCE as usize } else { self.due };
        Self { queue: Queue::new(), due, stepped: 0, ..*self }
    }

    pub(crate) fn force(&mut self, driver: Driver) {
        (self.driver, self.uses_vectors) = (driver, driver != Driver::Portable);
        self.patience = if driver == Driver::Vector { 0 } else { self.patience };
    }

    /// Has the next lexeme begin with a new choice. The engine must know where the lexer is.
    #[inline(always)]
    pub(crate) fn interrupt(&mut self) {
        self.queue.shut();
        self.due = 0;
    }

    /// Forgets the blocks, which lack the skips that are now wanted.
    pub(crate) fn forget_block(&mut self) {
        if self.queue.supply().is_some() {
            let supply = self.queue.supply_mut();
            (supply.is_live, supply.ready) = (false, Default::default());
        }
    }

    /// Notes that the step scanner read from `start` to `end`. Were it to do so in vain from
    /// each lexeme on the way, the time would not stay linear.
    #[inline(always)]
    pub(crate) fn note_reading(&mut self, start: usize, end: usize, code: Code) {
        if code == Code::UNKNOWN && end - start > FREE_RESCAN {
            self.wary_until = self.wary_until.max(end);
        }
    }

    /// Leaves every long lexeme to the general walk.
    pub(crate) fn stay_wary(&mut self) {
        (self.wary_until, self.due) = (usize::MAX, 0);
    }

    /// The way for the lexeme at `site`, which no search of the general walk is waiting for.
    #[inline(always)]
    pub(crate) fn choose(&mut self, tables: &Tables, site: &Site<'_>) -> Way {
        if self.driver == Driver::Exact {
            return Way::Walk;
        }
        let mut due = site.window.end() + 1;
        if tables.needs.lanes && matches!(self.driver, Driver::Fastest | Driver::Vector) {
            match self.try_lanes(tables, site) {
                Ok(()) => return Way::Lanes,
                Err(again) => due = due.min(again),
            }
        }
        if site.at < self.wary_until {
            return Way::Step { reach: 2 * FREE_RESCAN };
        }
        self.due = due;
        Way::Step { reach: usize::MAX }
    }

    /// Opens the queue at `site`, or else gives the later offset at which to try again.
    #[inline(never)]
    fn try_lanes(&mut self, tables: &Tables, site: &Site<'_>) -> Result<(), usize> {
        let at = site.at;
        if site.has_kept_text {
            return Err(at + 1);
        }
        let live = self.queue.supply().filter(|supply| supply.is_live);
        if let (Some((block, used)), Some(supply)) = (self.queue.block(), live) {
            let (Range { start, end }, cost) = (block.span.clone(), supply.misses * MISS_COST);
            if block.span.contains(&at) && cost <= used + 8 * MISS_COST {
                return self.enter(tables, site);
            } else if (start.saturating_sub(LEAST_LEFT)..start).contains(&at) {
                return Err(start);
            } else if at == end && 2 * block.span.len() < block.ordered {
                // What the block could not finish is no waste if it turns out to be one long lexeme.
                return Err(at + 1);
            }
            let unfinished = if used == block.span.len() { at.saturating_sub(end) } else { 0 };
            let useful = (used + unfinished).min(block.ordered).saturating_sub(cost);
            let has_paid = self.has_paid(block, useful);
            self.leave_block(if has_paid { Ok(useful) } else { Err(block.ordered + block.mended) });
        }
        let ready = self.queue.supply().and_then(|supply| Some(supply.ready.last()?.span.start));
        if ready.is_some_and(|start| start <= at)
            && self.queue.refill(|block, supply| supply.adopt(block, at))
        {
            self.queue.supply_mut().lanes_from = self.stepped;
            return self.enter(tables, site);
        }
        let lanes_from =
            self.queue.supply().map_or(self.patience.into(), |supply| supply.lanes_from);
        let (window, wait) = (&site.window, lanes_from.saturating_sub(self.stepped) as usize);
        let len = (window.end() - at).saturating_sub(lanes::MARGIN);
        let least = if self.driver == Driver::Vector { lanes::SMALLEST } else { LEAST_LEFT };
        match ready {
            Some(start) if start > at && (wait > 0 || start - at < LEAST_LEFT) => {
                return Err(start);
            }
            _ if len < least || site.mode.0 >= tables.header.modes => return Err(usize::MAX),
            // Only the step scanner looks for a byte-order mark.
            _ if wait > 0 || at == 0 && window.bytes[0] == 0xEF => return Err(at + wait.max(1)),
            _ => {}
        }
        let vector = Vector::detect().ok_or(usize::MAX)?;
        let (input, after) = (window.from(at), window.after(at, site.origin));
        let stretch = Stretch {
            input,
            start: at,
            len,
            mode: site.mode,
            after,
            keeps_skips: site.keeps_skips,
        };
        self.queue.refill(|block, supply| supply.make(block, vector, tables, stretch));
        self.queue.supply_mut().lanes_from = self.stepped;
        self.enter(tables, site)
    }

    /// Whether the lanes were quicker than the step scanner, given how many bytes were of use.
    fn has_paid(&self, block: &Block, useful: usize) -> bool {
        2 * useful >= block.ordered
            && (self.driver == Driver::Vector || block.mended <= block.ordered * 3 / 4)
    }

    /// Takes the bytes that the block served, or else those that it read in vain.
    fn leave_block(&mut self, bytes: Result<usize, usize>) {
        let supply = self.queue.supply_mut();
        supply.is_live = false;
        match bytes {
            Ok(served) => {
                (supply.served, self.patience) = (supply.served.saturating_add(served), PATIENCE);
            }
            Err(wasted) => {
                (supply.served, self.patience) =
                    (0, self.patience.saturating_mul(2).max(wasted as u32));
                supply.lanes_from += u64::from(self.patience);
            }
        }
    }

    /// Opens the queue, if the block has a lexeme that starts at `site`.
    ///
    /// A block is trusted only from a place at which it began a lexeme in the lexer's mode, so nothing
    /// that was guessed can change the items.
    #[inline(always)]
    fn enter(&mut self, tables: &Tables, site: &Site<'_>) -> Result<(), usize> {
        let (index, [last, next]) = self.queue.seek(site.at).ok_or(site.at + 1)?;
        let (follows, Entry { before, .. }) = (self.queue.span(&last).end == site.at, next);
        let state = if follows { last.after } else { before };
        let is_guess =
            follows && index > 1 && last.code() == Code::UNKNOWN && lanes::is_unsure(tables, state);
        if (follows || self.queue.span(&next).start == site.at)
            && lanes::mode_of(tables, state) == site.mode
            && !is_guess
            && (!tables.needs.priors
                || self.foreseen_prior(tables, index).is_none_or(|it| it == site.prior))
            && next.code() != Code::UNKNOWN
        {
            self.queue.open(index);
            return Ok(());
        }
        self.queue.supply_mut().misses += 1;
        Err(site.at + 1)
    }

    /// The prior that reviews have counted on at the entry of this index.
    fn foreseen_prior(&self, tables: &Tables, index: usize) -> Option<Prior> {
        lanes::prior_after(tables, &self.queue.block()?.0.entries()[..index])
    }

    pub(crate) fn work(&self, walk: u64) -> Work {
        Work { step: self.stepped, lanes: self.queue.supply().map_or(0, |it| it.work), walk }
    }
}
