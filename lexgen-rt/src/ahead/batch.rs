//! The exact driver's loop for a row of plain lexemes.
//!
//! It keeps no mark: where the automaton blocks in a state that gives a plain lexeme, that is the
//! longest match. Any other state ends the batch.

use super::{Hint, Queue, Site, entries::Entry};
use crate::{
    automaton::{Code, Mode, StartKind, State, Step, with_moves},
    exact::Mark,
    window::Edge,
};

/// Batches grow between these numbers of lexemes for as long as the lexer takes all of each.
const FEWEST: usize = 8;
const MOST: usize = 512;
/// How many bytes a batch may read for each lexeme that it may hold.
const BYTES_EACH: usize = 64;

pub(super) struct Batch {
    allowed: usize,
    stop: Option<Stop>,
    pub(super) steps: u64,
}

/// How the last batch ended.
#[derive(Clone, Copy)]
struct Stop {
    mode: Mode,
    /// Where its last entry ends, and where the skips after that do.
    queued: usize,
    skipped: usize,
    /// Where the automaton blocked in the next lexeme, which is not plain.
    blocked: Option<Mark>,
}

impl Batch {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { allowed: FEWEST, stop: None, steps: 0 }
    }

    pub(super) fn forget(&mut self) {
        self.stop = None;
    }

    #[inline(always)]
    pub(super) fn hint(&mut self, site: &Site<'_>, queue: &mut Queue, keeps_skips: bool) -> Hint {
        if let Some(hint) = self.after_queue(site) {
            return hint;
        }
        self.run(site, queue, keeps_skips);
        match queue.get(0) {
            Some((code, span)) => {
                queue.open_after(0);
                Hint::Plain(code, span)
            }
            None => self.after_queue(site).unwrap_or(Hint::Unknown),
        }
    }

    /// What the last batch saw beyond its entries, if the site is there.
    #[inline(always)]
    fn after_queue(&self, site: &Site<'_>) -> Option<Hint> {
        let stop = self.stop.as_ref().filter(|stop| stop.mode == site.mode)?;
        if site.at == stop.skipped {
            stop.blocked.map(Hint::Scanned)
        } else {
            (site.at == stop.queued).then_some(Hint::Skips { until: stop.skipped })
        }
    }

    #[inline(never)]
    fn run(&mut self, site: &Site<'_>, queue: &mut Queue, keeps_skips: bool) {
        let was_used = self.stop.is_some_and(|stop| site.at >= stop.queued);
        self.allowed = if was_used { MOST.min(self.allowed * 2) } else { FEWEST };
        queue.refill(site.at, self.allowed + 1, |scratch| {
            let entries = &mut scratch.entries[..self.allowed];
            let (count, stop, read) =
                with_moves!(site.automaton, |moves| fill(site, moves, entries, keeps_skips));
            self.stop = Some(stop);
            self.steps += read as u64;
            count
        });
    }
}

/// Gives the number of entries, how it stopped and how many bytes it read.
#[inline(never)]
fn fill(
    site: &Site<'_>,
    moves: &impl Step,
    entries: &mut [Entry],
    keeps_skips: bool,
) -> (usize, Stop, usize) {
    let Site { automaton, window, at, mode, .. } = *site;
    let rest = window.from(at);
    let bytes = &rest[..rest.len().min(entries.len() * BYTES_EACH)];
    let ends_input = bytes.len() == rest.len() && window.edge != Edge::More;
    let (classes, codes) = (&*automaton.classes, automaton.codes());
    let step = |state, byte: u8| moves.step(state, classes[usize::from(byte)]);
    let starts = StartKind::ALL.map(|after| automaton.start(mode, after));
    let tracks_lines = automaton.tracks_lines(mode);
    let left_out = if keeps_skips { Code::SLOW } else { Code::SKIP };

    let (mut count, mut begin, mut forward, mut state) = (0, 0, 0, site.start());
    let blocked = loop {
        while let Some(&byte) = bytes.get(forward) {
            let next = step(state, byte);
            if next == State::DEAD {
                break;
            }
            forward += 1;
            if next == state {
                // Within a loop on one state, no look-up waits for the one before it.
                while bytes.get(forward).is_some_and(|&byte| step(next, byte) == next) {
                    forward += 1;
                }
            }
            state = next;
        }
        if forward == begin || (forward == bytes.len() && !ends_input) {
            break None;
        }
        let code = codes[state.index()];
        if code == Code::SLOW {
            break Some(Mark { state, end: at + forward });
        }
        let Some(entry) = entries.get_mut(count) else { break None };
        *entry = Entry { start: begin as u16, unused: 0, end: forward as u16, code };
        count += usize::from(code != left_out);
        begin = forward;
        state = match bytes.get(begin) {
            Some(&next) if tracks_lines => {
                starts[StartKind::after(bytes[begin - 1]).before(next) as usize]
            }
            _ => starts[StartKind::Other as usize],
        };
    };
    let queued = at + entries[..count].last().map_or(0, |entry| entry.end.into());
    (count, Stop { mode, queued, skipped: at + begin, blocked }, forward)
}
