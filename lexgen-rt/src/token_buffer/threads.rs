//! Filling a token buffer on several threads.
//!
//! The input is cut into shares. Any thread may make the blocks of a share, from a guess at the
//! mode and as if a lexeme began there. The calling thread lexes as it always does, but is handed
//! these blocks in place of making its own. It trusts a block only once it is in step with it, and
//! it alone runs user code, so a wrong guess costs only time.

use alloc::{collections::VecDeque, vec::Vec};
use core::ops::Range;
use std::{
    sync::{Condvar, Mutex, MutexGuard, PoisonError},
    thread,
};

use super::TokenBuffer;
use crate::{
    item::{Encoding, Input},
    lanes::{self, Block, Stretch, Vector},
    language::Language,
    lexer::Lexer,
    tables::{Mode, StartKind, Tables},
};

/// How far a share's blocks run into the next share, for the two to meet.
const OVERLAP: usize = 512;
/// The bytes in a share: enough that waking a thread for it costs little.
const SHARE: usize = 8 * lanes::LARGEST;
/// A thread is started for each so many shares.
const SHARES_A_THREAD: usize = 2;
/// How many shares each thread may be ahead of the lexer, which bounds the memory.
const LEAD: usize = 4;
/// The calling thread does a quarter of the work alone, so more would gain nothing.
const MOST_THREADS: usize = 8;

impl<L: Language> Lexer<'_, L> {
    /// As [`fill`](Self::fill), with the same result, on up to that many threads with this one.
    ///
    /// Other threads only run the automaton. Actions and conversions run on this one, in order. No
    /// thread is started for less than about a megabyte, or without lanes, which need the layout
    /// `Fast` and AVX2 or NEON; if one cannot be started, the others do its work.
    pub fn fill_on(&mut self, buffer: &mut TokenBuffer<L>, threads: usize) {
        self.fill_in_shares(buffer, threads, SHARE);
    }

    /// As [`Self::fill_on`], with shares of this many bytes, for tests.
    #[doc(hidden)]
    pub fn fill_in_shares(&mut self, buffer: &mut TokenBuffer<L>, threads: usize, share: usize) {
        let (input, first) = (self.source().raw(), self.session.kept_text().end);
        let count = (input.len() - first).div_ceil(share);
        let threads = threads.min(count / SHARES_A_THREAD).min(MOST_THREADS);
        let tables = self.session.language.tables();
        let mode = self.session.engine.mode(tables);
        let has_lanes = tables.needs.lanes && threads > 1 && mode.0 < tables.header.modes;
        let Some(vector) = Vector::detect().filter(|_| has_lanes) else { return self.fill(buffer) };
        if !self.begin_fill(buffer) {
            return;
        }
        let work = Work { vector, tables, input, mode, first, share, count, lead: LEAD * threads };
        work.run(threads, &mut |next_share| {
            let (mut supplied, mut has_more) = (first, true);
            while has_more {
                let engine = &mut self.session.engine;
                while supplied < input.len()
                    && supplied <= engine.span.end.saturating_add(2 * lanes::LARGEST)
                {
                    // One long lexeme may have passed many shares.
                    let passed = engine.span.end;
                    let blocks = next_share().into_iter().filter(|block| block.span.end > passed);
                    engine.ways.queue.supply_mut().ready.splice(..0, blocks.rev());
                    supplied = supplied.saturating_add(share);
                }
                has_more = self.fill_some(buffer);
            }
            self.session.engine.ways.queue.supply_mut().ready.clear();
        });
    }
}

struct Work<'a> {
    vector: Vector,
    tables: &'a Tables,
    input: &'a [u8],
    /// The guess at the mode in which a share starts.
    mode: Mode,
    /// Where the first share starts, how long each is, and how many there are.
    first: usize,
    share: usize,
    count: usize,
    /// How many shares may be claimed and not yet taken.
    lead: usize,
}

#[derive(Default)]
struct Progress {
    /// How many shares the lexer has taken.
    taken: usize,
    /// The shares after those that some thread has claimed, with their blocks once they are made.
    claimed: VecDeque<Option<Vec<Block>>>,
    is_over: bool,
}

#[derive(Default)]
struct Board {
    progress: Mutex<Progress>,
    changed: Condvar,
}

/// Sends the other threads home, also if user code panics.
struct Dismiss<'a>(&'a Board);

impl Drop for Dismiss<'_> {
    fn drop(&mut self) {
        self.0.lock().is_over = true;
        self.0.changed.notify_all();
    }
}

impl Board {
    fn lock(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Gives the blocks of the next share.
type NextShare<'a> = dyn FnMut() -> Vec<Block> + 'a;

impl Work<'_> {
    /// Runs `lex` on this thread while the others make blocks for it.
    fn run(&self, threads: usize, lex: &mut dyn FnMut(&mut NextShare<'_>)) {
        let board = Board::default();
        thread::scope(|scope| {
            let _dismiss = Dismiss(&board);
            for _ in 1..threads {
                let help = || {
                    drop(
                        self.work_until(&board, &mut Block::default(), |progress| progress.is_over),
                    )
                };
                if thread::Builder::new().spawn_scoped(scope, help).is_err() {
                    break;
                }
            }
            let mut scratch = Block::default();
            lex(&mut || {
                let is_made =
                    |progress: &Progress| matches!(progress.claimed.front(), Some(Some(_)));
                let mut progress = self.work_until(&board, &mut scratch, is_made);
                progress.taken += 1;
                board.changed.notify_all();
                progress.claimed.pop_front().flatten().unwrap_or_default()
            });
        });
    }

    /// Makes shares, or waits if none may be claimed, until `is_done`.
    fn work_until<'b>(
        &self,
        board: &'b Board,
        scratch: &mut Block,
        is_done: impl Fn(&Progress) -> bool,
    ) -> MutexGuard<'b, Progress> {
        let mut progress = board.lock();
        while !is_done(&progress) {
            let index = progress.taken + progress.claimed.len();
            if index == self.count || progress.claimed.len() == self.lead {
                progress = board.changed.wait(progress).unwrap_or_else(PoisonError::into_inner);
                continue;
            }
            progress.claimed.push_back(None);
            drop(progress);
            let start = self.first + index * self.share;
            let blocks =
                self.blocks(start..self.input.len().min(start + self.share + OVERLAP), scratch);
            progress = board.lock();
            let place = index - progress.taken;
            progress.claimed[place] = Some(blocks);
            board.changed.notify_all();
        }
        progress
    }

    /// The blocks of one share. Each goes on from the last one's last lexeme, if it had one.
    fn blocks(&self, share: Range<usize>, block: &mut Block) -> Vec<Block> {
        let (mut blocks, mut start, mut mode) = (Vec::new(), share.start, self.mode);
        // A line mostly starts outside a string.
        let line =
            self.input[share.clone()].iter().take(OVERLAP / 2).position(|&byte| byte == b'\n');
        start += line.map_or(0, |len| len + 1);
        loop {
            // Anchors hold otherwise where the input starts, so the lexer does that part itself.
            start = start.max(Encoding::BYTE_ORDER_MARK.len() + 1);
            let left =
                share.end.min(self.input.len().saturating_sub(lanes::MARGIN)).saturating_sub(start);
            if left < lanes::SMALLEST {
                return blocks;
            }
            let len =
                if left <= lanes::LARGEST + lanes::LARGEST / 4 { left } else { lanes::LARGEST };
            let (input, after) = (&self.input[start..], StartKind::after(self.input[start - 1]));
            let stretch = Stretch { input, start, len, mode, after, keeps_skips: false };
            block.fill(self.vector, self.tables, &stretch);
            blocks.push(block.trimmed());
            (start, mode) = match block.entries().last() {
                Some(last) if len < left && block.span.len() > len / 2 => {
                    (block.span.end, lanes::mode_of(self.tables, last.before))
                }
                _ => (start + len, self.mode),
            };
        }
    }
}
