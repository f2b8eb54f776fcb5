//! Thompson's NFA, and the subset construction.

mod subset;
mod thompson;

use crate::NfaStateId;
use crate::automaton::Edge;

/// A bare NFA, with one start and one accepting state for each pattern of a task.
#[derive(Clone, Debug)]
pub(crate) struct Network {
    states: Vec<State>,
    starts: Vec<NfaStateId>,
}

#[derive(Clone, Debug)]
struct State {
    /// To the indices of states, as the subset construction wants them.
    edges: Vec<Edge<u32>>,
    epsilons: Vec<u32>,
    /// The index of the pattern that it is part of.
    pattern: u32,
    accepts: bool,
}
