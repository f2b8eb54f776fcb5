//! The *folded table*: the automaton with its restarts folded in.
//!
//! Where a state has no move on a byte, its cell has the start state's move on that byte, and an
//! [`Ending`] that says what the lexeme before it gives. So one loop, with no branch on the input,
//! can cut a whole text into lexemes. What it cannot decide from a byte or two of look-ahead gets the
//! code [`Code::UNKNOWN`], and is left to the exact driver.
//!
//! The table is derived at run time because it is many times the size of the packed automaton, and
//! would otherwise swell every binary and slow every build.

mod cells;
mod checks;
mod derive;
mod ending;
mod likeness;
mod loops;
mod modes;
mod nodes;
mod outcomes;
mod tentative;

use alloc::{sync::Arc, vec::Vec};

pub(crate) use cells::{Cell, Cells, FoldedState};
pub(crate) use ending::{Ending, ModeTag, Packing};
pub(crate) use loops::LoopSet;

use crate::automaton::{Automaton, Code, Mode, StartKind};
use checks::Checks;
pub(crate) use checks::FURTHEST_CHECK;
use likeness::Likeness;

pub(crate) struct Folded {
    automaton: Arc<Automaton>,
    pub(crate) cells: Cells,
    pub(crate) packing: Packing,
    /// For each mode and each [`StartKind`], the state between two lexemes.
    starts: Vec<[FoldedState; 4]>,
    /// For each mode, the state for a lane that starts anywhere, perhaps inside a lexeme.
    guesses: Vec<FoldedState>,
    may_leave: Vec<bool>,
    /// For each state, the ending of the open lexeme if the input ends there.
    last_endings: Vec<Ending>,
    /// The plain codes of rules that have a `max_len`, with that limit.
    limits: Vec<(Code, usize)>,
    /// No lexeme of this many bytes or fewer is too long.
    lowest_limit: usize,
    pub(crate) likeness: Likeness,
    checks: Checks,
    /// No code above this needs a check.
    highest_check: Code,
}

impl Folded {
    /// `None` if the automaton is too big.
    pub(crate) fn derive(automaton: &Arc<Automaton>) -> Option<Self> {
        derive::fold(automaton)
    }

    #[inline]
    pub(crate) fn start(&self, mode: Mode, after: StartKind) -> FoldedState {
        self.starts[mode.index()][after as usize]
    }

    /// What the input's last lexeme gives, if the input ends in `state`.
    #[inline]
    pub(crate) fn last_ending(&self, state: FoldedState) -> Ending {
        self.last_endings[state.index()]
    }

    #[inline]
    pub(crate) fn guess(&self, mode: Mode) -> FoldedState {
        self.guesses[mode.index()]
    }

    /// Whether the table may leave `mode` by a `begin` or a `pop`. It steers only guesses.
    #[inline]
    pub(crate) fn may_leave(&self, mode: Mode) -> bool {
        self.may_leave[mode.index()]
    }

    /// Whether the spec has a `max_len` or a check, so that some lexeme [`Self::is_doubtful`].
    #[inline]
    pub(crate) fn needs_review(&self) -> bool {
        self.is_doubtful(Code(i16::MIN.into()), u16::MAX.into())
    }

    /// Whether a lexeme of `len` bytes must be reviewed before its code can be trusted.
    #[inline(always)]
    pub(crate) fn is_doubtful(&self, code: Code, len: usize) -> bool {
        len > self.lowest_limit || code.0 <= self.highest_check.0
    }

    /// The true code of the first `len` bytes of `text`. A [check](checks) is run and replaced by
    /// its result. The code is unknown if they may pass a `max_len`, which counts characters.
    pub(crate) fn review(&self, code: Code, text: &[u8], len: usize) -> Code {
        let code = self.checks.resolve(&self.automaton, code, text, len);
        let is_too_long = self.limits.iter().any(|&(of, limit)| of == code && len > limit);
        if is_too_long { Code::UNKNOWN } else { code }
    }
}
