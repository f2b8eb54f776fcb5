//! Shortest strings, as examples for people: of several bytes, the most legible is taken.

use super::{Automaton, Edge};
use crate::ids::StateId;
use crate::support::order;

/// Letters and digits make the plainest examples, and control characters the worst.
const PREFERRED: [(u8, u8); 6] =
    [(b'a', b'z'), (b'0', b'9'), (b'A', b'Z'), (b'!', b'~'), (b' ', b' '), (b'\n', b'\n')];

/// A rank by which legible bytes come first.
pub(crate) fn oddness(byte: u8) -> usize {
    let rank = PREFERRED.iter().position(|&(low, high)| low <= byte && byte <= high);
    rank.unwrap_or(PREFERRED.len()) << 8 | usize::from(byte)
}

/// The most legible byte of an edge.
fn plainest(edge: &Edge) -> u8 {
    let best = PREFERRED.iter().find(|&&(low, high)| low <= edge.last && edge.first <= high);
    best.map_or(edge.first, |&(low, _)| edge.first.max(low))
}

/// A shortest non-empty string to each state that has one, from any of some sources.
pub(crate) struct Paths {
    /// The states that were reached, nearest first.
    pub(crate) order: Vec<StateId>,
    arrivals: Vec<Option<Arrival>>,
}

/// The last move of the string to a state.
#[derive(Clone, Copy)]
struct Arrival {
    from: StateId,
    byte: u8,
    is_first: bool,
}

impl Paths {
    pub(crate) fn new(automaton: &Automaton, sources: &[StateId]) -> Self {
        Self::through(automaton, sources, &|_| true)
    }

    /// Goes on only from the states that are `passable`.
    pub(crate) fn through(
        automaton: &Automaton,
        sources: &[StateId],
        passable: &dyn Fn(StateId) -> bool,
    ) -> Self {
        let mut paths = Self { order: Vec::new(), arrivals: vec![None; automaton.len()] };
        sources.iter().for_each(|&source| paths.leave(source, automaton.edges(source), true));
        let mut done = 0;
        while let Some(&state) = paths.order.get(done) {
            if passable(state) {
                paths.leave(state, automaton.edges(state), false);
            }
            done += 1;
        }
        paths
    }

    fn leave(&mut self, from: StateId, edges: &[Edge], is_first: bool) {
        let (known, arrivals) = (self.order.len(), self.arrivals.as_mut_slice());
        for edge in edges {
            match &mut arrivals[edge.to.index()] {
                Some(arrival) if arrival.from.0 != from.0 => {}
                Some(arrival) => {
                    arrival.byte =
                        std::cmp::min_by_key(arrival.byte, plainest(edge), |&byte| oddness(byte))
                }
                free => {
                    *free = Some(Arrival { from, byte: plainest(edge), is_first });
                    self.order.push(edge.to);
                }
            }
        }
        order::sort(&mut self.order[known..], |state| {
            arrivals[state.index()].map_or(0, |arrival| oddness(arrival.byte))
        });
    }

    /// The source and the string for a state, if it was reached.
    pub(crate) fn to(&self, mut state: StateId) -> Option<(StateId, Vec<u8>)> {
        let mut bytes = Vec::new();
        loop {
            let arrival = self.arrivals[state.index()]?;
            bytes.push(arrival.byte);
            state = arrival.from;
            if arrival.is_first {
                bytes.reverse();
                return Some((state, bytes));
            }
        }
    }

    /// The string for the nearest state that is wanted.
    pub(crate) fn first(&self, is_wanted: impl Fn(StateId) -> bool) -> Option<Vec<u8>> {
        Some(self.to(*self.order.iter().find(|&&state| is_wanted(state))?)?.1)
    }
}

impl Automaton {
    pub(crate) fn shortest(&self) -> Option<Vec<u8>> {
        if self.accepts(self.start()) { Some(Vec::new()) } else { self.shortest_non_empty() }
    }

    pub(crate) fn shortest_non_empty(&self) -> Option<Vec<u8>> {
        Paths::new(self, &[self.start()]).first(|state| self.accepts(state))
    }

    /// Whether, in an automaton for text, the state lies between the bytes of one character.
    pub(crate) fn is_mid_character(&self, state: StateId) -> bool {
        self.edges(state).first().is_some_and(|edge| edge.first & 0xC0 == 0x80)
    }
}
