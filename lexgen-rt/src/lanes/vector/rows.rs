//! The lanes' table, and the forms that lexemes pass through on their way to entries.

use super::super::{Entry, LaneState};
use crate::tables::{
    Tables,
    format::lane::{self, LOOP_LEN},
    half,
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

/// The lanes' table. Each byte's column has a cell for each state that has a loop set, and no cell
/// leads to any other: a [`Tables`] cannot be made otherwise.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    columns: &'a [u8; 256],
    cells: &'a [u8],
    pub(super) loops: &'a [u8],
}

impl<'a> Rows<'a> {
    #[inline(always)]
    pub(super) fn of(tables: &'a Tables) -> Self {
        let (arrays, image) = (&tables.arrays, tables.image());
        Self {
            columns: arrays.lane_columns.bytes(image).first_chunk().expect("the spec has lanes"),
            cells: arrays.lane_cells.bytes(image),
            loops: arrays.lane_loops.bytes(image),
        }
    }

    /// The address of each byte's column. With these a step is two loads and no arithmetic.
    #[inline(always)]
    pub(super) fn addresses(self) -> Addresses {
        let mut addresses: Addresses = [self.cells.as_ptr().cast(); 256];
        for (address, &column) in addresses.iter_mut().zip(self.columns) {
            *address = address.wrapping_add(usize::from(column) * self.states());
        }
        addresses
    }

    #[inline(always)]
    pub(super) fn step(self, state: LaneState, byte: u8) -> Cell {
        let column = usize::from(self.columns[usize::from(byte)]) * self.states();
        Cell(half(self.cells, 2 * (column + usize::from(state.0))))
    }

    #[inline(always)]
    fn states(self) -> usize {
        self.loops.len() / LOOP_LEN
    }
}

pub(super) type Addresses = [*const [u8; 2]; 256];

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
