//! Where two modes read alike, so that a block made in one can serve the other.
//!
//! Modes that a parser or an action switches between mostly differ in a rule or two. The automaton
//! is minimal, so if a byte leads both modes' start states to one state, every lexeme that begins
//! with that byte is the same in both.

use alloc::vec::Vec;

use super::modes::ModeFacts;
use crate::automaton::{Automaton, Mode, StartKind, State};

/// How many bytes of skips it is worth looking through.
const LONGEST_GAP: usize = 32;

/// For each mode, the state after each first byte. A mode has none if a lexeme's first byte does not
/// tell all: it has a start anchor, or the table changes modes or merges lexemes in it.
pub(crate) struct Likeness(Vec<Vec<State>>);

impl Likeness {
    pub(super) fn new(automaton: &Automaton, facts: &[ModeFacts]) -> Self {
        let first_moves = |(mode, ModeFacts { has_begin, has_more, is_begun_by_more, .. }): (
            Mode,
            &ModeFacts,
        )| {
            let start = automaton.start(mode, StartKind::Other);
            let is_anchored =
                StartKind::ALL.iter().any(|&after| automaton.start(mode, after) != start);
            if facts.len() == 1 || is_anchored || *has_begin || *has_more || *is_begun_by_more {
                return Vec::new();
            }
            (0..=u8::MAX).map(|byte| automaton.step(start, byte)).collect()
        };
        Self((0..).map(Mode).zip(facts).map(first_moves).collect())
    }

    /// Whether both modes give the same lexemes, for any that begin at one of `bytes`.
    #[inline(always)]
    pub(crate) fn holds(&self, [first, second]: [Mode; 2], bytes: &[u8]) -> bool {
        let moves = |mode: Mode| self.0.get(mode.index())?.first_chunk::<256>();
        let (Some(first), Some(second)) = (moves(first), moves(second)) else { return false };
        bytes.len() <= LONGEST_GAP
            && bytes.iter().all(|&byte| first[usize::from(byte)] == second[usize::from(byte)])
    }
}
