//! Thompson's NFA and the subset construction, for a set of patterns.
//!
//! [`Leaves`] is here because the two need each other: an NFA embeds the automata of its leaves,
//! and a leaf such as `Not(p)` is made from the NFA of `p`.

mod leaves;
mod subset;
mod thompson;

pub(crate) use self::leaves::Leaves;
pub(crate) use self::subset::Closure;
use crate::automaton::Edge;
use crate::ids::NfaStateId;

/// A bare NFA, with one start and one accepting state for each pattern of a set.
#[derive(Clone, Debug)]
pub(crate) struct BareNfa {
    pub(crate) states: Vec<State>,
    pub(crate) starts: Vec<NfaStateId>,
}

#[derive(Clone, Debug)]
pub(crate) struct State {
    /// To the indices of states, as the subset construction wants them.
    pub(crate) edges: Vec<Edge<u32>>,
    pub(crate) epsilons: Vec<u32>,
    /// The index of the pattern that it is part of.
    pub(crate) pattern: u32,
    pub(crate) accepts: bool,
}
