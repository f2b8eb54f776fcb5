//! The *folded table*: the automaton with its restarts folded in.
//!
//! Where a state has no move on a byte, its cell has the start state's move on that byte, and an
//! [`Ending`] that says what the lexeme before it gives. So one loop, with no branch on the input,
//! can cut a whole text into lexemes. What it cannot decide from one byte of look-ahead gets the
//! code [`Code::UNKNOWN`], and is left to the exact driver.
//!
//! The table is derived at run time because it is many times the size of the packed automaton, and
//! would otherwise swell every binary and slow every build.

mod cells;
mod derive;
mod ending;
mod loops;
mod modes;
mod outcomes;

use alloc::vec::Vec;

pub(crate) use cells::{Cell, Cells, FoldedState};
pub(crate) use ending::{Ending, ModeTag, Packing};
pub(crate) use loops::LoopSet;

use crate::automaton::{Automaton, Code, Mode, StartKind};

pub(crate) struct Folded {
    pub(crate) cells: Cells,
    pub(crate) packing: Packing,
    /// For each mode and each [`StartKind`], the state between two lexemes.
    starts: Vec<[FoldedState; 4]>,
    /// For each state, what the end of input ends.
    last_endings: Vec<Ending>,
    /// The plain codes of rules that have a `max_len`, with that limit.
    limits: Vec<(Code, usize)>,
    /// No lexeme of this many bytes or fewer is too long.
    pub(crate) lowest_limit: usize,
}

impl Folded {
    /// `None` if the automaton is too big.
    pub(crate) fn derive(automaton: &Automaton) -> Option<Self> {
        derive::fold(automaton)
    }

    #[inline]
    pub(crate) fn start(&self, mode: Mode, after: StartKind) -> Option<FoldedState> {
        Some(self.starts.get(mode.index())?[after as usize])
    }

    /// What the input's last lexeme gives, if the input ends in `state`.
    #[inline]
    pub(crate) fn last_ending(&self, state: FoldedState) -> Ending {
        self.last_endings[state.index()]
    }

    /// Whether a lexeme of `len` bytes may pass a `max_len`, so that its code does not hold.
    #[inline]
    pub(crate) fn may_be_too_long(&self, code: Code, len: usize) -> bool {
        len > self.lowest_limit && self.limits.iter().any(|&(of, limit)| of == code && len > limit)
    }
}
