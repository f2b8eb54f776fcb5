//! One walk through the folded table, a byte at a time but for its leaps.

use super::{
    entry::Bound,
    simd::{LEAP, Simd},
};
use crate::folded::{Cell, Cells, Ending, FoldedState};

pub(super) struct Walk<'a, S> {
    pub(super) simd: S,
    pub(super) cells: &'a Cells,
    /// All that may be read. Offsets count from its start.
    pub(super) input: &'a [u8],
    pub(super) at: usize,
    pub(super) state: FoldedState,
}

impl<S: Simd> Walk<'_, S> {
    /// Goes on to the next end of a lexeme, unless it comes to `limit` first.
    #[inline(always)]
    pub(super) fn next_bound(&mut self, limit: usize) -> Option<Bound> {
        let input = &self.input[..limit];
        while let Some(&byte) = input.get(self.at) {
            let cell = self.cells.step(self.state, byte);
            let stays = cell == Cell::new(self.state, Ending::NONE);
            (self.state, self.at) = (cell.state(), self.at + 1);
            if cell.ending().ends_lexeme() && self.stands() {
                return Some(Bound { end: (self.at - 1) as u16, ending: cell.ending() });
            }
            if stays {
                self.leap(limit);
            }
        }
        None
    }

    /// Whether the last step's ending, if it had one, is sure not to be taken back.
    #[inline(always)]
    pub(super) fn stands(&self) -> bool {
        self.cells.confirms(self.state, self.input, self.at)
    }

    /// Overwrites a lane's log of the next bytes with the true endings, until both end a lexeme in
    /// the same way: from there on the lane was right. Says whether that happened.
    #[inline(always)]
    pub(super) fn overwrite(&mut self, log: &mut [Ending]) -> bool {
        let (start, limit) = (self.at, self.at + log.len());
        loop {
            let (from, bound) = (self.at - start, self.next_bound(limit));
            let end = bound.map_or(log.len(), |bound| usize::from(bound.end) - start);
            log[from..end].fill(Ending::NONE);
            let Some(Bound { ending, .. }) = bound else { return false };
            let is_same = core::mem::replace(&mut log[end], ending) == ending;
            if is_same && log.get(end + 1).is_some_and(|&next| next != Ending::CANCEL) {
                return true;
            }
        }
    }

    /// Passes bytes on which the state stays, up to `limit`.
    #[inline(always)]
    fn leap(&mut self, limit: usize) {
        let set = self.cells.loops(self.state);
        while let Some(bytes) = self.input[self.at..].first_chunk() {
            let len = self.simd.leap(set, bytes);
            self.at = limit.min(self.at + len);
            if len < LEAP || self.at == limit {
                break;
            }
        }
    }
}
