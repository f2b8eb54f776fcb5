//! An automaton's edges, turned round.

use super::{Automaton, Edge};
use crate::ids::StateId;

pub(crate) struct Incoming {
    edges: Box<[Edge]>,
    /// Where the edges into each state start, and where the last ones end.
    bounds: Box<[usize]>,
}

impl Incoming {
    pub(crate) fn new(automaton: &Automaton) -> Self {
        let mut bounds = vec![0; automaton.len() + 2].into_boxed_slice();
        for edge in &automaton.edges {
            bounds[edge.to.index() + 2] += 1;
        }
        for index in 1..bounds.len() {
            bounds[index] += bounds[index - 1];
        }
        let mut edges = automaton.edges.clone().into_boxed_slice();
        for state in automaton.states() {
            for edge in automaton.edges(state) {
                let free = &mut bounds[edge.to.index() + 1];
                edges[*free] = edge.toward(state);
                *free += 1;
            }
        }
        Self { edges, bounds }
    }

    /// The edges into `state`, each leading to where it came from.
    #[inline(always)]
    pub(crate) fn edges(&self, state: StateId) -> &[Edge] {
        &self.edges[self.bounds[state.index()]..self.bounds[state.index() + 1]]
    }

    /// For each state, the goal that the fewest bytes lead to, or else the dead state.
    pub(crate) fn nearest(&self, is_goal: impl Fn(StateId) -> bool) -> Box<[StateId]> {
        let mut nearest = vec![StateId::DEAD; self.bounds.len() - 2].into_boxed_slice();
        let mut queue: Vec<_> =
            (1..nearest.len()).map(StateId::new).filter(|&s| is_goal(s)).collect();
        queue.iter().for_each(|&goal| nearest[goal.index()] = goal);
        let mut done = 0;
        while let Some(&state) = queue.get(done) {
            for edge in self.edges(state) {
                if nearest[edge.to.index()].0 == 0 {
                    nearest[edge.to.index()] = nearest[state.index()];
                    queue.push(edge.to);
                }
            }
            done += 1;
        }
        nearest
    }
}
