//! Epsilon closure and the subset construction.

use super::{BareNfa, State};
use crate::automaton::{Automaton, Edge, Explored, Item, Items, explore};
use crate::error::Error;
use crate::ids::RuleId;
use crate::limits::Budget;
use crate::pattern_set::PatternSet;
use crate::support::visited::VisitedSet;

impl BareNfa {
    pub(crate) fn subsets(
        &self,
        pattern_set: &PatternSet,
        budget: &mut Budget,
    ) -> Result<Explored, Error> {
        self.explore(pattern_set, MatchKind::Longest, budget)
    }

    /// The automaton for the matches that have no shorter match as a prefix.
    pub(crate) fn shortest_matches(
        &self,
        pattern_set: &PatternSet,
        budget: &mut Budget,
    ) -> Result<Automaton, Error> {
        Ok(self.explore(pattern_set, MatchKind::Shortest, budget)?.automaton)
    }

    fn explore(
        &self,
        pattern_set: &PatternSet,
        match_kind: MatchKind,
        budget: &mut Budget,
    ) -> Result<Explored, Error> {
        let mut subsets =
            Subsets { closure: Closure::new(self), rules: &pattern_set.rules, match_kind };
        let entries = pattern_set.entries(|pattern| [self.starts[pattern].0], budget)?;
        explore(&mut subsets, &entries, budget)
    }
}

/// Follows epsilon moves, to each state at most once between two calls of `restart`.
#[derive(Debug)]
pub(crate) struct Closure<'a> {
    pub(crate) states: &'a [State],
    seen: VisitedSet,
    pending: Vec<u32>,
}

impl<'a> Closure<'a> {
    pub(crate) fn new(nfa: &'a BareNfa) -> Self {
        Self { states: &nfa.states, seen: VisitedSet::new(nfa.states.len()), pending: vec![] }
    }

    pub(crate) fn restart(&mut self) {
        self.seen.clear();
    }

    /// Adds the important states that `seeds` lead to: those that read or accept. The others make
    /// no difference to what a set does. Returns the steps taken.
    pub(crate) fn extend(&mut self, seeds: &[u32], set: &mut Vec<u32>) -> usize {
        let mut steps = 0;
        self.pending.extend_from_slice(seeds);
        while let Some(index) = self.pending.pop() {
            steps += 1;
            if self.seen.insert(index as usize) {
                let state = &self.states[index as usize];
                if state.accepts || !state.edges.is_empty() {
                    set.push(index);
                }
                if !state.epsilons.is_empty() {
                    self.pending.extend_from_slice(&state.epsilons);
                }
            }
        }
        steps
    }
}

/// Whether a state that accepts has moves.
enum MatchKind {
    Longest,
    Shortest,
}

struct Subsets<'a> {
    closure: Closure<'a>,
    rules: &'a [RuleId],
    match_kind: MatchKind,
}

impl Items for Subsets<'_> {
    fn edges(
        &mut self,
        set: &[Item],
        edges: &mut Vec<Edge<Item>>,
        _: &mut Budget,
    ) -> Result<(), Error> {
        let states = self.closure.states;
        if matches!(self.match_kind, MatchKind::Longest)
            || !set.iter().any(|&item| states[item as usize].accepts)
        {
            for &item in set {
                edges.extend_from_slice(&states[item as usize].edges);
            }
        }
        Ok(())
    }

    fn close(
        &mut self,
        targets: &[Item],
        set: &mut Vec<Item>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        self.closure.restart();
        let steps = self.closure.extend(targets, set);
        budget.spend(steps + set.len())
    }

    fn accepted(&self, set: &[Item], accepted: &mut Vec<u32>) {
        for &item in set {
            let state = &self.closure.states[item as usize];
            if state.accepts {
                accepted.push(state.pattern);
            }
        }
    }

    fn rule(&self, item: Item) -> Option<RuleId> {
        self.rules.get(self.closure.states[item as usize].pattern as usize).copied()
    }
}
