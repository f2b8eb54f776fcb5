//! The cells of the folded table, and the look-ups in them that are unchecked.

use alloc::{boxed::Box, vec::Vec};

use super::{Ending, LoopSet};

/// A state of a folded table. It is meaningful, and in range, only for the table that gave it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct FoldedState(pub(super) usize);

impl FoldedState {
    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0
    }
}

/// A move: the next state in the high half, and an [`Ending`] in the low.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Cell(pub(super) u32);

impl Cell {
    #[inline(always)]
    pub(crate) fn new(state: FoldedState, ending: Ending) -> Self {
        Self((state.0 as u32) << 16 | u32::from(ending.0.cast_unsigned()))
    }

    #[inline(always)]
    pub(crate) fn state(self) -> FoldedState {
        FoldedState((self.0 >> 16) as usize)
    }

    #[inline(always)]
    pub(crate) fn ending(self) -> Ending {
        Ending(self.0 as i16)
    }
}

/// A column of cells for each class of bytes, with a cell for each state.
///
/// A step looks up the byte's column first, which does not wait on the step before it.
pub(crate) struct Cells {
    #[cfg(not(feature = "forbid-unsafe"))]
    of_byte: [*const u32; 256],
    #[cfg(feature = "forbid-unsafe")]
    of_byte: [u32; 256],
    #[cfg_attr(
        not(feature = "forbid-unsafe"),
        expect(dead_code, reason = "`of_byte` points here")
    )]
    cells: Vec<u32>,
    loops: Box<[LoopSet]>,
    first_tentative: usize,
}

impl Cells {
    /// `cells` is the columns end to end, and `numbers` says which column each byte has. Each
    /// column, like `loops`, has one element for each state.
    pub(super) fn new(
        cells: Vec<u32>,
        numbers: &[u16; 256],
        loops: Box<[LoopSet]>,
        first_tentative: usize,
    ) -> Self {
        let highest = cells.iter().fold(0, |highest, &cell| highest.max(cell));
        assert!(Cell(highest).state().index() < loops.len(), "a move leaves the table");
        let of_byte = numbers.map(|number| {
            let start = usize::from(number) * loops.len();
            #[cfg(not(feature = "forbid-unsafe"))]
            return cells[start..][..loops.len()].as_ptr();
            #[cfg(feature = "forbid-unsafe")]
            return start as u32;
        });
        Self { of_byte, cells, loops, first_tentative }
    }

    /// Whether the ending on the move into `state`, if there was one, is sure to stand. One that is
    /// [tentative](super::tentative) depends on the byte at `next`.
    #[inline(always)]
    pub(crate) fn confirms(&self, state: FoldedState, input: &[u8], next: usize) -> bool {
        state.index() < self.first_tentative
            || input
                .get(next)
                .is_some_and(|&byte| self.step(state, byte).ending() != Ending::CANCEL)
    }
}

#[cfg(not(feature = "forbid-unsafe"))]
impl Cells {
    #[inline(always)]
    pub(crate) fn step(&self, state: FoldedState, byte: u8) -> Cell {
        debug_assert!(state.index() < self.loops.len());
        // SAFETY: `new` checked that each column has a cell for each state.
        Cell(unsafe { *self.of_byte[usize::from(byte)].add(state.index()) })
    }

    #[inline(always)]
    pub(crate) fn loops(&self, state: FoldedState) -> &LoopSet {
        debug_assert!(state.index() < self.loops.len());
        // SAFETY: `new` checked that each state has a set.
        unsafe { self.loops.get_unchecked(state.index()) }
    }
}

#[cfg(not(feature = "forbid-unsafe"))]
// SAFETY: the pointers lead into this value's own cells, which never change.
unsafe impl Send for Cells {}
#[cfg(not(feature = "forbid-unsafe"))]
// SAFETY: as above.
unsafe impl Sync for Cells {}

#[cfg(feature = "forbid-unsafe")]
impl Cells {
    #[inline(always)]
    pub(crate) fn step(&self, state: FoldedState, byte: u8) -> Cell {
        Cell(self.cells[self.of_byte[usize::from(byte)] as usize + state.index()])
    }

    #[inline(always)]
    pub(crate) fn loops(&self, state: FoldedState) -> &LoopSet {
        &self.loops[state.index()]
    }
}
