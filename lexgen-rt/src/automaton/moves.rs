//! The transition table, in each of its layouts.

use alloc::{boxed::Box, vec};

use super::{State, array::Array, format::Arrays};

/// A table that gives the move of a state on a byte class.
pub(crate) trait Step {
    fn step(&self, state: State, class: u8) -> State;

    /// The moves of `state` on every class.
    fn row(&self, state: State, row: &mut [State]) {
        row.iter_mut().zip(0..=u8::MAX).for_each(|(next, class)| *next = self.step(state, class));
    }
}

/// The layouts, in cells as narrow as the states allow. Row displacement is four arrays with no
/// default states.
pub(crate) enum Moves {
    Dense16(Dense<u16>),
    Dense32(Dense<u32>),
    Packed16(Packed<u16>),
    Packed32(Packed<u32>),
}

/// Evaluates `$body` with `$moves` bound to the tables' own kind of [`Step`].
macro_rules! with_moves {
    ($automaton:expr, |$moves:ident| $body:expr) => {
        match &$automaton.moves {
            $crate::automaton::Moves::Dense16($moves) => $body,
            $crate::automaton::Moves::Dense32($moves) => $body,
            $crate::automaton::Moves::Packed16($moves) => $body,
            $crate::automaton::Moves::Packed32($moves) => $body,
        }
    };
}
pub(crate) use with_moves;

impl Moves {
    pub(super) fn dense(next: Array<'_>, classes: usize) -> Self {
        let states = next.len() / classes;
        let row = |state: usize, row: &mut [State]| {
            row.iter_mut()
                .zip(state * classes..)
                .for_each(|(cell, index)| *cell = State(next.at(index)));
        };
        if states <= 1 << 16 {
            Self::Dense16(Dense::new(states, classes, row))
        } else {
            Self::Dense32(Dense::new(states, classes, row))
        }
    }

    /// The dense form, which is quicker, if this is packed and has at most so many cells.
    pub(super) fn unpacked(&self, classes: usize, most_cells: usize) -> Option<Self> {
        let Self::Packed16(packed) = self else { return None };
        let (states, row) =
            (packed.rows.len(), |state, row: &mut [State]| packed.row(State(state as u32), row));
        (states * classes <= most_cells).then(|| Self::Dense16(Dense::new(states, classes, row)))
    }

    pub(super) fn packed(arrays: &Arrays<Array<'_>>) -> Self {
        if arrays.base.len().max(arrays.next.len() + 1) <= 1 << 16 {
            Self::Packed16(Packed::new(arrays))
        } else {
            Self::Packed32(Packed::new(arrays))
        }
    }
}

pub(crate) trait Cell: Copy + Default + Into<u32> {
    fn narrow(value: u32) -> Self;
}

impl Cell for u16 {
    fn narrow(value: u32) -> Self {
        value as u16
    }
}

impl Cell for u32 {
    fn narrow(value: u32) -> Self {
        value
    }
}

pub(crate) struct Dense<C> {
    /// One column of states for each class, so that the multiplication does not wait on the state.
    cells: Box<[C]>,
    states: usize,
}

impl<C: Cell> Dense<C> {
    fn new(states: usize, classes: usize, fill: impl Fn(usize, &mut [State])) -> Self {
        let mut cells = vec![C::default(); states * classes].into_boxed_slice();
        let mut row = [State::DEAD; 256];
        for state in 1..states {
            fill(state, &mut row[..classes]);
            for (class, next) in row[..classes].iter().enumerate() {
                cells[class * states + state] = C::narrow(next.0);
            }
        }
        Self { cells, states }
    }
}

impl<C: Cell> Step for Dense<C> {
    #[inline]
    fn step(&self, state: State, class: u8) -> State {
        State(self.cells[usize::from(class) * self.states + state.index()].into())
    }
}

pub(crate) struct Packed<C> {
    /// `[base, default]` for each state.
    rows: Box<[[C; 2]]>,
    /// `[check, next]` for each cell.
    cells: Box<[[C; 2]]>,
}

impl<C: Cell> Packed<C> {
    fn new(arrays: &Arrays<Array<'_>>) -> Self {
        let Arrays { default, base, next, check, .. } = arrays;
        let default = |state| if default.len() == 0 { 0 } else { default.at(state) };
        let row = |state| [base.at(state).min(next.len() as u32), default(state)].map(C::narrow);
        let cell = |index| [check.at(index), next.at(index)].map(C::narrow);
        Self {
            rows: (0..base.len()).map(row).collect(),
            cells: (0..next.len()).map(cell).collect(),
        }
    }
}

impl<C: Cell> Step for Packed<C> {
    #[inline]
    fn step(&self, mut state: State, class: u8) -> State {
        while state != State::DEAD {
            let [base, default] = self.rows[state.index()];
            match self.cells.get(base.into() as usize + usize::from(class)) {
                Some(&[check, next]) if check.into() == state.0 => return State(next.into()),
                _ => state = State(default.into()),
            }
        }
        State::DEAD
    }

    /// The default state's row, and over it the state's own cells. Chains of defaults are short.
    fn row(&self, state: State, row: &mut [State]) {
        if state == State::DEAD {
            return row.fill(State::DEAD);
        }
        let [base, default] = self.rows[state.index()];
        self.row(State(default.into()), row);
        for (target, &[check, next]) in row.iter_mut().zip(&self.cells[base.into() as usize..]) {
            *target = if check.into() == state.0 { State(next.into()) } else { *target };
        }
    }
}
