//! Backing up by one byte, without the exact driver.
//!
//! After `1.` the automaton cannot know whether `1` was a lexeme. The table ends it all the same,
//! *tentatively*, and goes into a state that stands for both readings. If the next byte carries the
//! longer reading on, as in `1.5`, its cell has [`Ending::CANCEL`], which takes the ending back.

use alloc::vec::Vec;

use super::{Cell, Ending, FoldedState};

/// The tentative states. They are numbered after all others.
pub(super) struct Tentatives {
    first: usize,
    /// For each, the state of the longer reading and that of the new lexeme.
    readings: Vec<[FoldedState; 2]>,
}

impl Tentatives {
    pub(super) fn after(states: usize) -> Self {
        Self { first: states, readings: Vec::new() }
    }

    /// How many states the table must have room for. Few specs need more than a dozen of these.
    pub(super) fn height(&self) -> usize {
        (self.first + (self.first / 2).min(128)).min(u16::MAX.into())
    }

    /// The state for both readings, if there is room for it.
    pub(super) fn state(&mut self, readings: [FoldedState; 2]) -> Option<FoldedState> {
        let index = self
            .readings
            .iter()
            .position(|&known| known == readings)
            .unwrap_or(self.readings.len());
        if self.first + index == self.height() {
            return None;
        }
        if index == self.readings.len() {
            self.readings.push(readings);
        }
        Some(FoldedState(self.first + index))
    }

    /// Writes their cells in a column that has those of all other states.
    pub(super) fn complete(&self, column: &mut [u32]) {
        for (index, &[longer, new]) in self.readings.iter().enumerate() {
            let goes_on = Cell(column[longer.index()]);
            column[self.first + index] = match goes_on.ending() {
                Ending::NONE => Cell::new(goes_on.state(), Ending::CANCEL).0,
                _ => column[new.index()],
            };
        }
    }
}
