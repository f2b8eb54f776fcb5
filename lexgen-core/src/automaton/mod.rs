//! Bare deterministic automata over bytes, and the passes that need to know nothing of rules.

mod characters;
mod explore;
mod hopcroft;
mod incoming;
mod paths;
mod product;
mod reverse;
mod rounds;
mod sweep;
mod utf8;

pub(crate) use self::characters::Characters;
pub(crate) use self::explore::{Explored, Item, Items, explore};
pub(crate) use self::incoming::Incoming;
pub(crate) use self::paths::{Paths, oddness};
pub(crate) use self::sweep::Sweep;
use crate::ids::StateId;

/// A move on any byte from `first` to `last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edge<T = StateId> {
    pub(crate) first: u8,
    pub(crate) last: u8,
    pub(crate) to: T,
}

impl<T> Edge<T> {
    /// The same bytes, leading elsewhere.
    #[inline(always)]
    pub(crate) fn toward<U>(&self, to: U) -> Edge<U> {
        Edge { first: self.first, last: self.last, to }
    }
}

/// What a state accepts. States with different labels never merge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Label(pub(crate) u32);

impl Label {
    pub(crate) const REJECT: Self = Self(0);
    /// The one other label of an automaton for a plain set of strings.
    pub(crate) const ACCEPT: Self = Self(1);

    pub(crate) fn accept_if(accepts: bool) -> Self {
        Self(accepts.into())
    }
}

/// State 0 is dead. A state's edges are sorted and disjoint, and none leads to the dead state.
///
/// Every pass returns its automaton [pruned](Self::pruned).
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Automaton {
    edges: Vec<Edge>,
    /// Where each state's edges start, and where the last one's end.
    bounds: Vec<usize>,
    labels: Vec<Label>,
    pub(crate) starts: Vec<StateId>,
}

impl Automaton {
    /// The dead state alone.
    pub(crate) fn new() -> Self {
        Self { edges: vec![], bounds: vec![0, 0], labels: vec![Label::REJECT], starts: vec![] }
    }

    /// Adds an edge to the state that the next [`finish_state`](Self::finish_state) makes.
    #[inline(always)]
    pub(crate) fn push_edge(&mut self, edge: Edge) {
        let has_edges = self.edges.len() > self.bounds.as_slice()[self.labels.len()];
        match self.edges.as_mut_slice() {
            _ if edge.to.0 == 0 => {}
            [.., last] if has_edges && last.to.0 == edge.to.0 && last.last + 1 == edge.first => {
                last.last = edge.last;
            }
            _ => self.edges.push(edge),
        }
    }

    pub(crate) fn finish_state(&mut self, label: Label) -> StateId {
        self.bounds.push(self.edges.len());
        self.labels.push(label);
        StateId::new(self.labels.len() - 1)
    }

    /// The number of states, with the dead one.
    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.labels.len()
    }

    /// States and edges together: what one walk over the automaton costs.
    pub(crate) fn size(&self) -> usize {
        self.len() + self.edges.len()
    }

    /// All but the dead state.
    pub(crate) fn states(&self) -> impl ExactSizeIterator<Item = StateId> + use<> {
        (1..self.len()).map(StateId::new)
    }

    /// The first start state, which is the only one of a plain set of strings.
    pub(crate) fn start(&self) -> StateId {
        self.starts[0]
    }

    #[inline(always)]
    pub(crate) fn edges(&self, state: StateId) -> &[Edge] {
        let bounds = self.bounds.as_slice();
        &self.edges.as_slice()[bounds[state.index()]..bounds[state.index() + 1]]
    }

    /// For passes that take any kind of automaton, and know its states by their indices.
    pub(crate) fn numbered_edges(&self, state: u32) -> Vec<Edge<u32>> {
        self.edges(StateId(state)).iter().map(|edge| edge.toward(edge.to.0)).collect()
    }

    #[inline(always)]
    pub(crate) fn label(&self, state: StateId) -> Label {
        self.labels.as_slice()[state.index()]
    }

    #[inline(always)]
    pub(crate) fn accepts(&self, state: StateId) -> bool {
        self.label(state).0 != Label::REJECT.0
    }

    pub(crate) fn next(&self, state: StateId, byte: u8) -> StateId {
        let edges = self.edges(state);
        let edge = edges.get(edges.partition_point(|edge| edge.last < byte));
        edge.filter(|edge| edge.first <= byte).map_or(StateId::DEAD, |edge| edge.to)
    }

    pub(crate) fn walk(&self, state: StateId, bytes: &[u8]) -> StateId {
        bytes.iter().fold(state, |state, &byte| self.next(state, byte))
    }

    /// Gives each live state a new label. If one stops accepting, prune the result.
    pub(crate) fn relabeled(mut self, mut label: impl FnMut(StateId, Label) -> Label) -> Self {
        for state in self.states() {
            self.labels[state.index()] = label(state, self.label(state));
        }
        self
    }

    /// The minimal automaton for what is accepted from `state`.
    pub(crate) fn starting_at(&self, state: StateId) -> Self {
        let is_alive = self.accepts(state) || !self.edges(state).is_empty();
        Self { starts: vec![if is_alive { state } else { StateId::DEAD }], ..self.clone() }
            .minimized()
    }

    /// Copies in the states of `other`, and returns where its start has gone.
    pub(crate) fn append(&mut self, other: &Self) -> StateId {
        let offset = self.len() as u32 - 1;
        let moved = |state: StateId| StateId(if state.0 == 0 { 0 } else { state.0 + offset });
        for state in other.states() {
            self.edges.extend(other.edges(state).iter().map(|edge| edge.toward(moved(edge.to))));
            self.finish_state(other.label(state));
        }
        moved(other.start())
    }

    /// Cuts off the states from which nothing is accepted, so that a scan stops as soon as it is
    /// hopeless. States keep their numbers.
    pub(crate) fn pruned(self) -> Self {
        let nearest = Incoming::new(&self).nearest(|state| self.accepts(state));
        if !nearest[1..].contains(&StateId::DEAD) {
            return self;
        }
        let kept =
            |to: StateId| if nearest[to.index()] == StateId::DEAD { StateId::DEAD } else { to };
        let mut pruned = Self::new();
        for state in self.states() {
            self.edges(state).iter().for_each(|edge| pruned.push_edge(edge.toward(kept(edge.to))));
            pruned.finish_state(self.label(state));
        }
        pruned.starts = self.starts.iter().copied().map(kept).collect();
        pruned
    }

    /// One state for each reachable block, numbered breadth first and in order of bytes. The
    /// numbering depends on behaviour alone, which makes minimal automata comparable.
    pub(crate) fn quotient(&self, block_of: &[u32]) -> Self {
        let mut numbers = vec![StateId::DEAD; self.len()].into_boxed_slice();
        let mut number = |state: StateId, members: &mut Vec<StateId>| {
            let number = &mut numbers[block_of[state.index()] as usize];
            if number.0 == 0 && state.0 != 0 {
                members.push(state);
                *number = StateId::new(members.len());
            }
            *number
        };
        let (mut merged, mut members) = (Self::new(), Vec::new());
        for &start in &self.starts {
            merged.starts.push(number(start, &mut members));
            while let Some(&member) = members.get(merged.len() - 1) {
                for edge in self.edges(member) {
                    merged.push_edge(edge.toward(number(edge.to, &mut members)));
                }
                merged.finish_state(self.label(member));
            }
        }
        merged
    }

    /// Whether the strings that it accepts have a bound on their length.
    pub(crate) fn is_acyclic(&self) -> bool {
        let incoming = Incoming::new(self);
        let mut waiting = vec![0];
        waiting.extend(self.states().map(|state| self.edges(state).len()));
        let mut ready: Vec<_> = self.states().filter(|state| waiting[state.index()] == 0).collect();
        while let Some(state) = ready.pop() {
            for edge in incoming.edges(state) {
                waiting[edge.to.index()] -= 1;
                ready.extend((waiting[edge.to.index()] == 0).then_some(edge.to));
            }
        }
        waiting.iter().all(|&edges| edges == 0)
    }
}
