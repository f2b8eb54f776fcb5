//! One walk through the lanes' table, which mends the seams between their parts.

use super::{
    super::LaneState,
    Vector,
    extract::Output,
    rows::{Bound, Cell, LEAP, Rows},
    run::Part,
};
use crate::{chunks::chunk, tables::format::lane};

pub(super) struct Walk<'a> {
    pub(super) vector: Vector,
    pub(super) rows: Rows<'a>,
    /// All that may be read. Offsets count from its start.
    pub(super) input: &'a [u8],
    pub(super) at: usize,
    pub(super) state: LaneState,
}

impl Walk<'_> {
    /// Mends the seam before `part`, whose lane began in `first_state`. This walk has the true state,
    /// and goes on until it agrees with the lane, for from there both go on alike. If they ever
    /// agree, gives the index in `bounds` after which the lane's are right.
    #[inline(always)]
    pub(super) fn mend(
        &mut self,
        part: &Part,
        first_state: LaneState,
        bounds: &[Bound],
        output: &mut Output<'_>,
    ) -> Option<usize> {
        // If the lane is in the walk's state at the seam, all its bounds are right. Testing that
        // first saves walking to the end of a long lexeme.
        if part.bytes.contains(&self.at) && bounds.get(1).is_none_or(|it| self.at <= it.end.into())
        {
            let mut lane = Walk { at: part.bytes.start, state: first_state, ..*self };
            if lane.next_bound(self.at).is_none() && lane.state == self.state {
                return Some(0);
            }
        }
        let mut met = 1;
        loop {
            let bound = self.next_bound(part.bytes.end)?;
            output.push(bound);
            met += bounds[met..].iter().take_while(|other| other.end < bound.end).count();
            if bounds.get(met) == Some(&bound) {
                return Some(met);
            }
        }
    }

    /// Goes on to the next end of a lexeme, unless it comes to `limit` first.
    #[inline(always)]
    fn next_bound(&mut self, limit: usize) -> Option<Bound> {
        let input = &self.input[..limit];
        while let Some(&byte) = input.get(self.at) {
            let cell = self.rows.step(self.state, byte);
            let stays = cell == Cell::new(self.state, lane::NONE);
            (self.state, self.at) = (cell.state(), self.at + 1);
            if cell.ending() > lane::CANCEL && self.stands() {
                return Some(Bound { end: (self.at - 1) as u16, cell });
            }
            if stays {
                self.leap(limit);
            }
        }
        None
    }

    /// Whether the next byte leaves the last step's ending, if it had one, as it is.
    #[inline(always)]
    pub(super) fn stands(&self) -> bool {
        self.rows.step(self.state, self.input[self.at]).ending() != lane::CANCEL
    }

    /// Passes bytes on which the state stays, up to `limit`.
    #[inline(always)]
    fn leap(&mut self, limit: usize) {
        let Some(set) = chunk(self.rows.loops, self.state.0.into()) else { return };
        while let Some(bytes) = self.input[self.at..].first_chunk() {
            let len = self.vector.leap(set, bytes);
            self.at = limit.min(self.at + len);
            if len < LEAP || self.at == limit {
                break;
            }
        }
    }
}
