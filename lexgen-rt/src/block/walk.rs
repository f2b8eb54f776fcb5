//! One walk through the folded table, a byte at a time but for its leaps.

use super::{
    entry::Bound,
    simd::{LEAP, Simd},
};
use crate::folded::{Cell, Cells, Ending, FoldedState};

/// After this many steps in one lexeme, a leap is likely to pay.
const STRIDE: usize = 8;
/// The room that [`Walk::bounds`] needs.
pub(super) const ROOM: usize = 256;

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

    /// Lists the bounds up to `limit` after the first of `bounds`, as far as there is room, and
    /// gives the index of the last. Short lexemes cost no branch.
    #[inline(always)]
    pub(super) fn bounds(&mut self, limit: usize, bounds: &mut [Bound; ROOM]) -> usize {
        let (input, mut next) = (&self.input[..limit], 1);
        while next < ROOM - STRIDE && self.at < limit {
            let (rest, before) = (&input[self.at..], next);
            if let Some(stride) = rest.first_chunk::<STRIDE>() {
                next = self.steps(stride, bounds, next);
                if next == before {
                    self.leap(limit);
                }
            } else {
                next = self.steps(rest, bounds, next);
            }
        }
        next - 1
    }

    #[inline(always)]
    fn steps(&mut self, bytes: &[u8], bounds: &mut [Bound; ROOM], mut next: usize) -> usize {
        for &byte in bytes {
            let cell = self.cells.step(self.state, byte);
            // Always writing, and counting only some, needs no branch.
            bounds[next % ROOM] = Bound { end: self.at as u16, ending: cell.ending() };
            next += usize::from(cell.ending() != Ending::NONE);
            (self.state, self.at) = (cell.state(), self.at + 1);
        }
        next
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
