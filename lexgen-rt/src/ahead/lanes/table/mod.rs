//! The automaton with its restarts folded in.

mod fold;

use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

use crate::{
    ahead::entries::Entry,
    automaton::{Automaton, Code, Mode, StartKind, State},
};

/// Lane states are numbered in five runs, so that extraction tells them apart by comparing:
///
/// | Run | A lexeme that ends here is | A lexeme began with this byte |
/// |---|---|---|
/// | 1 | a plain skip | no |
/// | 2 | a plain skip | yes |
/// | 3 | anything else | yes |
/// | 4 | a plain token | no |
/// | 5 | for the engine to deal with | no |
///
/// Every cell and every entry is a state whose whole row lies in `cells`. [`fold`] alone makes
/// tables, and the unchecked loop in [`super::run`] relies on that.
pub(crate) struct LaneTable {
    pub(super) shape: Shape,
    cells: Box<[u16]>,
    /// Runs 2 and 3; never empty.
    pub(super) fresh: Range<u16>,
    /// The start of run 3.
    pub(super) first_unskipped: u16,
    /// For each mode and each [`StartKind`], a state with no moves but restarts.
    entries: Vec<[u16; 4]>,
    /// These two are indexed by `state >> shape.shift()`.
    codes: Vec<Code>,
    exact_states: Vec<State>,
    /// From this index on, every code is [`Code::SLOW`].
    first_slow: usize,
}

pub(super) enum Shape {
    /// A cell for every byte. A state is its row's offset in units of [`Shape::UNIT`] cells, which
    /// an address can scale for free.
    Wide,
    /// For automata too big for that: a column of cells for every byte class. This has the offset
    /// of each byte's column, and a state is its place in a column.
    Narrow { columns: Box<[u32; 256]>, height: usize },
}

impl Shape {
    pub(super) const UNIT: usize = 4;
    const WIDE_STATES: usize = (1 << 16) * Self::UNIT / 256;

    #[inline]
    fn shift(&self) -> u32 {
        match self {
            Self::Wide => LaneTable::WIDE_SHIFT,
            Self::Narrow { .. } => 0,
        }
    }
}

impl LaneTable {
    pub(super) const WIDE_SHIFT: u32 = (256 / Shape::UNIT).ilog2();

    /// `None` if the automaton is too big for 16-bit states.
    pub(crate) fn derive(automaton: &Automaton) -> Option<Self> {
        fold::fold(automaton)
    }

    #[inline]
    pub(super) fn cells(&self) -> &[u16] {
        &self.cells
    }

    #[inline]
    pub(super) fn entry(&self, mode: Mode, after: StartKind) -> Option<u16> {
        Some(self.entries.get(mode.index())?[after as usize])
    }

    /// Whether `state` has a cell for every byte.
    #[inline]
    pub(super) fn has_row(&self, state: u16) -> bool {
        match self.shape {
            Shape::Wide => usize::from(state) * Shape::UNIT + 256 <= self.cells.len(),
            Shape::Narrow { height, .. } => usize::from(state) < height,
        }
    }

    #[inline]
    pub(super) fn step(&self, state: u16, byte: u8) -> u16 {
        let (state, byte) = (usize::from(state), usize::from(byte));
        self.cells[match &self.shape {
            Shape::Wide => state * Shape::UNIT + byte,
            Shape::Narrow { columns, .. } => state + columns[byte] as usize,
        }]
    }

    /// Extraction leaves each lexeme's last state in place of its code; this looks the codes up.
    pub(super) fn decode(&self, entries: &mut [Entry]) {
        match (&self.shape, self.codes.first_chunk::<{ Shape::WIDE_STATES }>()) {
            // With the table's length known, no index needs a check.
            (Shape::Wide, Some(codes)) => entries.iter_mut().for_each(|entry| {
                entry.code = codes[usize::from(entry.code.0) >> Self::WIDE_SHIFT];
            }),
            _ => entries.iter_mut().for_each(|entry| {
                entry.code = self.codes[usize::from(entry.code.0)];
            }),
        }
    }

    /// The first codes of a wide table, if they are so few that vector code does best to hold them
    /// in registers. Later states' are all like the last 64.
    #[inline]
    #[allow(dead_code, reason = "only some processors have a use for it")]
    pub(super) fn few_codes(&self) -> Option<&[[Code; 64]]> {
        let chunks = self.first_slow.div_ceil(64) + 1;
        let (Shape::Wide, ..=8) = (&self.shape, chunks) else { return None };
        self.codes.as_chunks().0.get(..chunks)
    }

    #[inline]
    pub(super) fn exact_state(&self, state: u16) -> State {
        self.exact_states[usize::from(state >> self.shape.shift())]
    }
}
