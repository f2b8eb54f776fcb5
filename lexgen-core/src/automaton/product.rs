//! Two automata run side by side.

use super::{Automaton, Edge, Item, Items, Label, explore};
use crate::error::Error;
use crate::ids::StateId;
use crate::limits::Budget;

/// Which automata must be alive for the pair to be.
#[derive(Clone, Copy, PartialEq)]
enum Needs {
    Either,
    Left,
    Both,
}

/// An item is twice a state of the left automaton, or one more than twice a state of the right.
struct Product<'a> {
    sides: [&'a Automaton; 2],
    needs: Needs,
    label: &'a dyn Fn(StateId, StateId) -> Label,
}

impl Automaton {
    pub(crate) fn union(&self, other: &Self, budget: &mut Budget) -> Result<Self, Error> {
        self.either(other, &|a, b| self.accepts(a) || other.accepts(b), budget)
    }

    /// Runs both for as long as either lives, and accepts in the pairs of states that are `wanted`.
    pub(crate) fn either(
        &self,
        other: &Self,
        wanted: &dyn Fn(StateId, StateId) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let label = &|a, b| Label::accept_if(wanted(a, b));
        Product { sides: [self, other], needs: Needs::Either, label }.build(budget)
    }

    pub(crate) fn intersection(&self, other: &Self, budget: &mut Budget) -> Result<Self, Error> {
        let label = &|a, b| Label::accept_if(self.accepts(a) && other.accepts(b));
        Product { sides: [self, other], needs: Needs::Both, label }.build(budget)
    }

    pub(crate) fn difference(&self, other: &Self, budget: &mut Budget) -> Result<Self, Error> {
        self.alongside(
            other,
            &|a, b| Label::accept_if(self.accepts(a) && !other.accepts(b)),
            budget,
        )
    }

    /// Runs `other` along for as long as this automaton lives, and labels each pair of states.
    pub(crate) fn alongside(
        &self,
        other: &Self,
        label: &dyn Fn(StateId, StateId) -> Label,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        Product { sides: [self, other], needs: Needs::Left, label }.build(budget)
    }
}

impl Product<'_> {
    fn build(mut self, budget: &mut Budget) -> Result<Automaton, Error> {
        let start = vec![self.sides[0].start().0 * 2, self.sides[1].start().0 * 2 + 1];
        let found = explore(&mut self, &[start], budget)?;
        let label =
            |_, list: Label| Label(*found.accepted.get(list.0 as usize).first().unwrap_or(&0));
        Ok(found.automaton.relabeled(label).minimized())
    }
}

fn pair(set: &[Item]) -> [StateId; 2] {
    let mut pair = [StateId::DEAD; 2];
    set.iter().for_each(|&item| pair[item as usize % 2] = StateId(item / 2));
    pair
}

impl Items for Product<'_> {
    fn edges(
        &mut self,
        set: &[Item],
        edges: &mut Vec<Edge<Item>>,
        _: &mut Budget,
    ) -> Result<(), Error> {
        for &item in set {
            let own = self.sides[item as usize % 2].edges(StateId(item / 2));
            edges.extend(own.iter().map(|edge| edge.toward(edge.to.0 * 2 + item % 2)));
        }
        Ok(())
    }

    fn close(
        &mut self,
        targets: &[Item],
        set: &mut Vec<Item>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let [left, right] = pair(targets).map(|state| state != StateId::DEAD);
        if self.needs == Needs::Either || left && (right || self.needs == Needs::Left) {
            set.extend(targets.iter().filter(|&&item| item / 2 != StateId::DEAD.0));
        }
        budget.spend(targets.len())
    }

    fn accepted(&self, set: &[Item], accepted: &mut Vec<u32>) {
        let [left, right] = pair(set);
        let label = (self.label)(left, right);
        accepted.extend((label != Label::REJECT).then_some(label.0));
    }
}
