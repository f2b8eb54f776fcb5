//! The general walk's steps, for `lexgen trace`.

use super::{Match, Scan};
use crate::tables::{State, Tables};

/// The driver as it looks at one byte, and what it then does. States are numbered as in the image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TraceStep {
    /// The mode, by its place in the spec.
    pub mode: u32,
    /// The current state.
    pub state: u32,
    /// The begin pointer.
    pub begin: usize,
    /// The forward pointer: the offset of the byte looked at.
    pub forward: usize,
    /// The last final state and the marked position.
    pub mark: Option<(u32, usize)>,
    /// What happens.
    pub action: TraceAction,
}

/// What the driver does at a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TraceAction {
    /// Takes the byte and goes to this state.
    Move(u32),
    /// Is blocked, and retracts to the end of a lexeme.
    Accept {
        /// The rule, by its place in the spec.
        rule: u32,
        /// The lexeme's end.
        end: usize,
    },
    /// Is blocked with no mark.
    NoMatch,
}

impl TraceAction {
    pub(super) fn of(found: Option<Match>) -> Self {
        found.map_or(Self::NoMatch, |found| Self::Accept { rule: found.rule.0, end: found.end })
    }
}

impl Scan {
    pub(super) fn traced(&self, tables: &Tables, action: TraceAction) -> TraceStep {
        let Self { begin, forward, state, mark, .. } = *self;
        let mark = (mark.state != State::DEAD).then_some((mark.state.0, mark.end));
        TraceStep {
            mode: tables.mode_of(self.situation).0,
            state: state.0,
            begin,
            forward,
            mark,
            action,
        }
    }
}
