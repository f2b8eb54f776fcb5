//! Nullable, firstpos, lastpos and followpos, in one walk over the patterns.

use std::sync::Arc;

use crate::automaton::{Automaton, Item};
use crate::error::{Error, Limit};
use crate::ids::PositionId;
use crate::limits::Budget;
use crate::nfa::Leaves;
use crate::pattern::{Count, Kind, Pattern};
use crate::pattern_set::PatternSet;

#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    pub(crate) nodes: Vec<Node>,
    /// One for each pattern of the set.
    pub(crate) roots: Vec<u32>,
    pub(crate) positions: Vec<Position>,
    /// The position of each item. An item is a position with a state of its leaf's automaton.
    pub(crate) owners: Vec<PositionId>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operator {
    Leaf(PositionId),
    Seq,
    Or,
    Repeat(Count),
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) operator: Operator,
    pub(crate) children: Vec<u32>,
    pub(crate) nullable: bool,
    pub(crate) first: Vec<PositionId>,
    pub(crate) last: Vec<PositionId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Position {
    /// `None` for an end marker.
    pub(crate) leaf: Option<Pattern>,
    pub(crate) automaton: Arc<Automaton>,
    /// The item for state 0 of the automaton.
    pub(crate) base: Item,
    pub(crate) pattern: u32,
    /// The nodes whose firstpos make up its followpos. Written out, that could be quadratic.
    pub(crate) followers: Vec<u32>,
}

impl Tree {
    pub(crate) fn new(pattern_set: &PatternSet, leaves: &mut Leaves) -> Result<Self, Error> {
        let mut builder = Builder { tree: Self::default(), size: 0, leaves };
        let mut sizes = Vec::new();
        for pattern in &pattern_set.patterns {
            let (before, root) = (builder.size, builder.root(pattern));
            sizes.push(builder.size - before);
            builder.tree.roots.push(root.map_err(|error| pattern_set.blame(error, &sizes))?);
        }
        Ok(builder.tree)
    }

    #[inline(always)]
    pub(crate) fn position(&self, id: PositionId) -> &Position {
        &self.positions.as_slice()[id.index() - 1]
    }
}

struct Builder<'a> {
    tree: Tree,
    /// The positions so far, where one that reads several bytes counts for each state between.
    size: usize,
    leaves: &'a mut Leaves,
}

impl Builder<'_> {
    fn root(&mut self, pattern: &Pattern) -> Result<u32, Error> {
        let children = vec![self.node(pattern)?, self.leaf(None)?];
        self.chain(Operator::Seq, children, 2)
    }

    fn node(&mut self, pattern: &Pattern) -> Result<u32, Error> {
        match pattern.kind() {
            Kind::Seq(parts) => {
                let children = self.each(&mut parts.iter())?;
                self.chain(Operator::Seq, children, parts.len())
            }
            Kind::Or(parts) => {
                self.each(&mut parts.iter()).and_then(|children| self.choice(children))
            }
            Kind::Repeat(body, count) => {
                let copies = self.each(&mut std::iter::repeat_n(body, count.copies()))?;
                if let (None, &[.., looping]) = (count.max, &copies[..]) {
                    self.follow(&self.tree.nodes[looping as usize].last.clone(), looping)?;
                }
                self.chain(Operator::Repeat(*count), copies, count.min as usize)
            }
            Kind::Group(body, _) => self.node(body),
            _ => self.leaf(Some(pattern)),
        }
    }

    fn each(&mut self, parts: &mut dyn Iterator<Item = &Pattern>) -> Result<Vec<u32>, Error> {
        let mut nodes = Vec::new();
        for part in parts {
            nodes.push(self.node(part)?);
        }
        Ok(nodes)
    }

    fn leaf(&mut self, leaf: Option<&Pattern>) -> Result<u32, Error> {
        let automaton = self.leaves.automaton(leaf.unwrap_or(&Pattern::nothing()))?;
        self.size += automaton.len().saturating_sub(2).max(1);
        self.leaves.budget.limits.check(Limit::NfaStates, self.size)?;
        let Tree { positions, owners, roots, .. } = &mut self.tree;
        let (id, base) = (PositionId::new(positions.len() + 1), owners.len() as Item);
        let nullable = automaton.accepts(automaton.start());
        owners.resize(owners.len() + automaton.len(), id);
        let (leaf, pattern) = (leaf.cloned(), roots.len() as u32);
        positions.push(Position { leaf, automaton, base, pattern, followers: Vec::new() });
        self.add(Node {
            operator: Operator::Leaf(id),
            children: vec![],
            nullable,
            first: vec![id],
            last: vec![id],
        })
    }

    fn choice(&mut self, children: Vec<u32>) -> Result<u32, Error> {
        let (mut nullable, mut first, mut last) = (false, Vec::new(), Vec::new());
        for child in children.iter().map(|&child| &self.tree.nodes[child as usize]) {
            nullable |= child.nullable;
            first.extend_from_slice(&child.first);
            last.extend_from_slice(&child.last);
        }
        self.add(Node { operator: Operator::Or, children, nullable, first, last })
    }

    /// The children in turn, of which a match may leave out any tail after the first `needed`.
    fn chain(
        &mut self,
        operator: Operator,
        children: Vec<u32>,
        needed: usize,
    ) -> Result<u32, Error> {
        let (mut first, mut last) = (Vec::new(), Vec::new());
        // Whether the children so far can match nothing, and where their matches can end.
        let (mut is_empty, mut ends) = (true, Vec::new());
        let mut nullable = needed == 0;
        for (count, &index) in (1..).zip(&children) {
            self.follow(&ends, index)?;
            let child = &self.tree.nodes[index as usize];
            if is_empty {
                first.extend_from_slice(&child.first);
            }
            if !child.nullable {
                is_empty = false;
                ends.clear();
            }
            ends.extend_from_slice(&child.last);
            if count == needed {
                (nullable, last) = (is_empty, ends.clone());
            } else if count > needed {
                last.extend_from_slice(&child.last);
            }
        }
        self.add(Node { operator, children, nullable, first, last })
    }

    /// Lets the firstpos of `node` follow each of `positions`.
    fn follow(&mut self, positions: &[PositionId], node: u32) -> Result<(), Error> {
        self.leaves.budget.spend(positions.len())?;
        positions.iter().for_each(|id| self.tree.positions[id.index() - 1].followers.push(node));
        Ok(())
    }

    fn add(&mut self, node: Node) -> Result<u32, Error> {
        self.leaves.budget.spend(Budget::ALLOCATING + node.first.len() + node.last.len())?;
        self.tree.nodes.push(node);
        Ok(self.tree.nodes.len() as u32 - 1)
    }
}
