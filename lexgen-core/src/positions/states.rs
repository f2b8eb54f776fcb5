//! Sets of positions as the states of a DFA.

use super::tree::{Position, Tree};
use crate::automaton::{Edge, Explored, Item, Items, explore};
use crate::construct::Task;
use crate::limits::Budget;
use crate::support::marks::Marks;
use crate::{Error, PositionId, RuleId, StateId};

impl Tree {
    pub(crate) fn explore(&self, task: &Task, budget: &mut Budget) -> Result<Explored, Error> {
        let firstpos = |pattern: usize| &self.nodes[self.roots[pattern] as usize].first;
        let entries =
            task.entries(|pattern| firstpos(pattern).iter().map(|&id| self.entrance(id)), budget)?;
        let (items, nodes) = (Marks::new(self.owners.len()), Marks::new(self.nodes.len()));
        explore(&mut Sets { tree: self, rules: &task.rules, items, nodes }, &entries, budget)
    }

    /// The item for a position of which nothing has been read.
    #[inline(always)]
    fn entrance(&self, id: PositionId) -> Item {
        let position = self.position(id);
        position.base + position.automaton.start().0
    }

    #[inline(always)]
    fn locate(&self, item: Item) -> (&Position, StateId) {
        let position = self.position(self.owners.as_slice()[item as usize]);
        (position, StateId(item - position.base))
    }
}

struct Sets<'a> {
    tree: &'a Tree,
    rules: &'a [RuleId],
    /// The items in the set being made, and the nodes whose firstpos is.
    items: Marks,
    nodes: Marks,
}

impl Items for Sets<'_> {
    fn edges(
        &mut self,
        set: &[Item],
        edges: &mut Vec<Edge<Item>>,
        _: &mut Budget,
    ) -> Result<(), Error> {
        for &item in set {
            let (position, state) = self.tree.locate(item);
            for edge in position.automaton.edges(state) {
                edges.push(edge.toward(position.base + edge.to.0));
            }
        }
        Ok(())
    }

    /// A position that has been read to its end gives way to its followpos.
    fn close(
        &mut self,
        targets: &[Item],
        set: &mut Vec<Item>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        self.items.clear();
        self.nodes.clear();
        for &item in targets {
            let (position, state) = self.tree.locate(item);
            let goes_on = position.leaf.is_none() || !position.automaton.edges(state).is_empty();
            if goes_on && self.items.insert(item as usize) {
                set.push(item);
            }
            let followers =
                if position.automaton.accepts(state) { &position.followers[..] } else { &[] };
            let mut steps = 1 + followers.len();
            for &node in followers {
                if self.nodes.insert(node as usize) {
                    for &id in &self.tree.nodes[node as usize].first {
                        let follower = self.tree.entrance(id);
                        if self.items.insert(follower as usize) {
                            set.push(follower);
                        }
                        steps += 2;
                    }
                }
            }
            budget.spend(steps)?;
        }
        Ok(())
    }

    fn accepted(&self, set: &[Item], accepted: &mut Vec<u32>) {
        for &item in set {
            if let (Position { leaf: None, pattern, .. }, _) = self.tree.locate(item) {
                accepted.push(*pattern);
            }
        }
    }

    fn rule(&self, item: Item) -> Option<RuleId> {
        self.rules.get(self.tree.locate(item).0.pattern as usize).copied()
    }
}
