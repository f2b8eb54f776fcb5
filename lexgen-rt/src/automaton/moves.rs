//! The transition table, in each of its layouts.

use alloc::{boxed::Box, vec};

use super::State;

/// A table that gives the move of a state on a byte class.
pub(crate) trait Step {
    fn step(&self, state: State, class: u8) -> State;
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

/// The arrays of a packed layout, as the image holds them.
pub(super) struct Arrays<'a> {
    pub(super) default: &'a [u32],
    pub(super) base: &'a [u32],
    pub(super) next: &'a [u32],
    pub(super) check: &'a [u32],
}

impl Moves {
    pub(super) fn dense(next: &[u32], classes: usize) -> Self {
        let fill = |state: usize, row: &mut [u32]| {
            row.copy_from_slice(&next[state * classes..][..classes]);
        };
        Self::from_rows(next.len() / classes, classes, fill)
    }

    /// The dense form of a packed table.
    pub(super) fn unpacked(arrays: &Arrays<'_>, classes: usize) -> Self {
        fn fill(arrays: &Arrays<'_>, state: usize, row: &mut [u32]) {
            match arrays.default[state] {
                0 => row.fill(0),
                default => fill(arrays, default as usize, row),
            }
            let base = (arrays.base[state] as usize).min(arrays.next.len());
            let cells = arrays.next[base..].iter().zip(&arrays.check[base..]);
            for (target, (&next, &check)) in row.iter_mut().zip(cells) {
                *target = if check as usize == state { next } else { *target };
            }
        }
        Self::from_rows(arrays.base.len(), classes, |state, row| fill(arrays, state, row))
    }

    fn from_rows(states: usize, classes: usize, fill: impl Fn(usize, &mut [u32])) -> Self {
        if states <= 1 << 16 {
            Self::Dense16(Dense::new(states, classes, fill))
        } else {
            Self::Dense32(Dense::new(states, classes, fill))
        }
    }

    pub(super) fn packed(arrays: &Arrays<'_>) -> Self {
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
    fn new(states: usize, classes: usize, fill: impl Fn(usize, &mut [u32])) -> Self {
        let mut cells = vec![C::default(); states * classes].into_boxed_slice();
        let mut row = vec![0; classes];
        for state in 1..states {
            fill(state, &mut row);
            for (class, &target) in row.iter().enumerate() {
                cells[class * states + state] = C::narrow(target);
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
    fn new(arrays: &Arrays<'_>) -> Self {
        let pair = |(first, &second): (u32, &u32)| [C::narrow(first), C::narrow(second)];
        let bases = arrays.base.iter().map(|&base| base.min(arrays.next.len() as u32));
        Self {
            rows: bases.zip(arrays.default).map(pair).collect(),
            cells: arrays.check.iter().copied().zip(arrays.next).map(pair).collect(),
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
}
