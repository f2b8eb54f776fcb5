//! The lanes' table, and the forms that lexemes pass through on their way to entries.

use super::super::{Entry, LaneState};
use crate::tables::{
    Tables,
    format::lane::{self, LOOP_LEN, ROW_LEN},
};

/// The plain steps in a *turn*, which a leap then follows.
pub(super) const STEPS: usize = 4;
/// The turns in a *round*, after which the lanes look whether one of them is done.
pub(super) const TURNS: usize = 4;
/// The steps in a round.
pub(super) const ROUND: usize = STEPS * TURNS;
/// The most bytes that one leap reads.
pub(super) const LEAP: usize = 32;
/// How many entries are made at once.
pub(super) const BATCH: usize = 8;

/// The ending of a skip.
pub(super) const SKIPPED: u8 = (crate::tables::Code::SKIP.0 + lane::BIAS) as u8;

/// A move: the next state in the high byte, and in the low what the lexeme before it gives.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(transparent)]
pub(super) struct Cell(pub(super) u16);

impl Cell {
    #[inline(always)]
    pub(super) fn new(state: LaneState, ending: u8) -> Self {
        Self(u16::from_le_bytes([ending, state.0]))
    }

    #[inline(always)]
    pub(super) fn state(self) -> LaneState {
        LaneState((self.0 >> 8) as u8)
    }

    #[inline(always)]
    pub(super) fn ending(self) -> u8 {
        self.0 as u8
    }
}

/// The bytes on which a state stays, as two tables for a byte shuffle: one for each half of a byte.
pub(super) type LoopSet = [u8; LOOP_LEN];

/// A row of cells and a loop set for each state. No cell leads to a state that has none: a
/// [`Tables`] cannot be made otherwise.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub(super) cells: &'a [[u8; 2]],
    pub(super) loops: &'a [LoopSet],
}

impl<'a> Rows<'a> {
    #[inline(always)]
    pub(super) fn of(tables: &'a Tables) -> Self {
        let bytes = tables.arrays.lane_rows.bytes(tables.image());
        let (cells, loops) = bytes.split_at(bytes.len() / (ROW_LEN + LOOP_LEN) * ROW_LEN);
        Self { cells: cells.as_chunks().0, loops: &loops.as_chunks().0[..cells.len() / ROW_LEN] }
    }

    #[inline(always)]
    pub(super) fn step(self, state: LaneState, byte: u8) -> Cell {
        Cell(u16::from_le_bytes(self.cells[usize::from(state.0) << 8 | usize::from(byte)]))
    }
}

/// What one lane logs in one round. Bytes that it leapt over leave no trace.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(super) struct Round {
    pub(super) cells: [Cell; ROUND],
    /// The low bits of the address of each turn's first byte.
    pub(super) starts: [u16; TURNS],
}

/// The place at which a lexeme ends, and the move on the byte there.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(C, align(4))]
pub(super) struct Bound {
    pub(super) end: u16,
    pub(super) cell: Cell,
}

impl Bound {
    /// The lexeme from here to `next`.
    #[inline(always)]
    pub(super) fn until(self, next: Self) -> Entry {
        Entry {
            start: self.end,
            after: next.cell.state(),
            before: self.cell.state(),
            end: next.end,
            code: i16::from(next.cell.ending()) - lane::BIAS as i16,
        }
    }
}
