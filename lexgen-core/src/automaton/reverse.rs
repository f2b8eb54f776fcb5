//! The automaton for a set of strings read backwards.

use super::{Automaton, Edge, Incoming, Item, Items, explore};
use crate::error::Error;
use crate::ids::StateId;
use crate::limits::Budget;

struct Reversal {
    incoming: Incoming,
    start: StateId,
}

impl Automaton {
    pub(crate) fn reversed(&self, budget: &mut Budget) -> Result<Self, Error> {
        let ends = self.states().filter(|&state| self.accepts(state)).map(|state| state.0);
        let mut reversal = Reversal { incoming: Incoming::new(self), start: self.start() };
        Ok(explore(&mut reversal, &[ends.collect()], budget)?.automaton.minimized())
    }
}

impl Items for Reversal {
    fn edges(
        &mut self,
        set: &[Item],
        edges: &mut Vec<Edge<Item>>,
        _: &mut Budget,
    ) -> Result<(), Error> {
        for &item in set {
            let incoming = self.incoming.edges(StateId(item));
            edges.extend(incoming.iter().map(|edge| edge.toward(edge.to.0)));
        }
        Ok(())
    }

    fn accepted(&self, set: &[Item], accepted: &mut Vec<u32>) {
        accepted.extend(set.binary_search(&self.start.0).ok().map(|_| 0));
    }
}
