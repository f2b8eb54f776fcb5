//! Sets of positions as the states of a DFA.

use super::tree::{Position, Tree};
use crate::automaton::{Edge, Explored, Item, Items, explore};
use crate::error::Error;
use crate::ids::{PositionId, RuleId, StateId};
use crate::limits::Budget;
use crate::pattern_set::PatternSet;
use crate::support::lists::Lists;
use crate::support::visited::VisitedSet;

impl Tree {
    pub(crate) fn explore(
        &self,
        pattern_set: &PatternSet,
        budget: &mut Budget,
    ) -> Result<Explored, Error> {
        let (mut firstpos, mut followers, mut entrances) = (Lists::new(), Lists::new(), Vec::new());
        for node in &self.nodes {
            entrances.clear();
            entrances.extend(node.first.iter().map(|&id| self.entrance(id)));
            firstpos.push(&entrances);
        }
        for position in &self.positions {
            followers.push(&position.followers);
        }
        let first = |pattern: usize| firstpos.get(self.roots[pattern] as usize).iter().copied();
        let entries = pattern_set.entries(first, budget)?;
        let (items, nodes) =
            (VisitedSet::new(self.owners.len()), VisitedSet::new(self.nodes.len()));
        let mut sets =
            Sets { tree: self, rules: &pattern_set.rules, firstpos, followers, items, nodes };
        explore(&mut sets, &entries, budget)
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
    /// The items that each node starts with, and the followers of each position. States come
    /// breadth first, so these are read all over, and only packed do they stay in the cache.
    firstpos: Lists,
    followers: Lists,
    /// The items in the set being made, and the nodes whose firstpos is.
    items: VisitedSet,
    nodes: VisitedSet,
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
            let index = self.tree.owners.as_slice()[item as usize].index() - 1;
            let followers =
                if position.automaton.accepts(state) { self.followers.get(index) } else { &[] };
            let mut steps = 1 + followers.len();
            for &node in followers {
                if self.nodes.insert(node as usize) {
                    for &follower in self.firstpos.get(node as usize) {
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
