//! One walk through the folded table, a byte at a time but for its leaps.

use super::{
    entry::{Bound, Round, STEPS, TURNS},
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
            if cell.ending() != Ending::NONE {
                return Some(Bound { end: (self.at - 1) as u16, ending: cell.ending() });
            }
            if stays {
                self.leap(limit);
            }
        }
        None
    }

    /// Logs a round, or as much of one as lies before `limit`. Short lexemes cost no branch.
    #[inline(always)]
    pub(super) fn round(&mut self, limit: usize, round: &mut Round) {
        round.endings = Default::default();
        for turn in 0..TURNS {
            round.starts[turn] = self.at as u16;
            let rest = self.input.get(self.at..limit).unwrap_or_default();
            let Some(bytes) = rest.first_chunk::<STEPS>() else {
                self.steps(rest, &mut round.endings[turn]);
                return;
            };
            let before = self.state;
            // A state that lasts a whole turn is likely to last longer.
            if !self.steps(bytes, &mut round.endings[turn]) && self.state == before {
                self.leap(limit);
            }
        }
    }

    /// Says whether a lexeme ended.
    #[inline(always)]
    fn steps(&mut self, bytes: &[u8], endings: &mut [Ending; STEPS]) -> bool {
        let mut any = 0;
        for (&byte, ending) in bytes.iter().zip(endings) {
            let cell = self.cells.step(self.state, byte);
            (self.state, *ending) = (cell.state(), cell.ending());
            any |= ending.0;
        }
        self.at += bytes.len();
        any != 0
    }

    /// Passes bytes on which the state stays, perhaps a little beyond `limit`.
    #[inline(always)]
    fn leap(&mut self, limit: usize) {
        let set = self.cells.loops(self.state);
        while let Some(bytes) = self.input[self.at..].first_chunk() {
            let len = self.simd.leap(set, bytes);
            self.at += len;
            if len < LEAP || self.at >= limit {
                break;
            }
        }
    }
}
