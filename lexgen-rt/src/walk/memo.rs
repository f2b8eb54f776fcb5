//! Keeps rescanning linear, after Reps, "Maximal-munch tokenization in linear time".
//!
//! What a scan finds from some state at some offset does not depend on how it got there. So a scan
//! that ran far past its lexeme leaves its result at checkpoints along the way, and a later scan
//! that comes to one of them in the same state stops there.

use super::{
    Meter, Scan,
    notes::{Note, Notes, Topic},
};
use crate::{tables::Tables, window::Window};

/// How far a scan may run past its lexeme and leave no record. Ordinary input stays within it.
pub(crate) const FREE_RESCAN: usize = 64;
const CHECKPOINT_GAP: usize = 32;

pub(super) fn next_checkpoint(offset: usize) -> usize {
    (offset / CHECKPOINT_GAP + 1) * CHECKPOINT_GAP
}

pub(super) fn is_checkpoint(offset: usize) -> bool {
    offset % CHECKPOINT_GAP == 0
}

#[derive(Default)]
pub(super) struct Memo {
    pub(super) notes: Notes,
    last_checkpoint: usize,
    /// The furthest that any scan has run past its lexeme.
    furthest: usize,
}

impl Memo {
    #[inline]
    pub(super) fn covers(&self, offset: usize) -> bool {
        offset < self.last_checkpoint
    }

    /// Gives `scan` its final mark, if an earlier scan has been where it is now.
    pub(super) fn finishes(&mut self, scan: &mut Scan) -> bool {
        let note = is_checkpoint(scan.forward)
            .then(|| self.notes.get(scan.forward, Topic::Scan(scan.state)))
            .flatten();
        if let Some(&mut Note::Mark(mark)) = note {
            scan.mark = mark;
        }
        note.is_some()
    }

    /// Retraces a finished scan, whose lexeme ends at `end`, if another has overshot the same text.
    #[cold]
    pub(super) fn record(
        &mut self,
        tables: &Tables,
        window: &Window<'_>,
        scan: &Scan,
        end: usize,
        meter: &mut Meter,
    ) {
        // One comment that never closes is common, and no later scan needs its record.
        let is_first_here = scan.begin >= self.furthest;
        self.furthest = self.furthest.max(scan.forward);
        if is_first_here {
            return;
        }
        let (mut at, mut state) = (scan.begin, scan.start);
        while next_checkpoint(at) <= scan.forward {
            state = tables.walk(state, window.between(at, next_checkpoint(at)));
            at = next_checkpoint(at);
            if at > end {
                let note = if scan.mark.end > at { Note::Mark(scan.mark) } else { Note::Hopeless };
                self.notes.insert(at, Topic::Scan(state), note);
            }
        }
        self.last_checkpoint = self.last_checkpoint.max(at);
        meter.steps += (at - scan.begin) as u64;
    }
}
