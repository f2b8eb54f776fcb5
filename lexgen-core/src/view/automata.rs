//! Drawings of NFAs and DFAs.

use std::collections::{HashMap, VecDeque};

use super::{Direction, Graph, Role, Scope, anchor, arm_name, set_label};
use crate::arms::Arms;
use crate::arms::anchors::StartKind;
use crate::automaton::{Characters, Edge, Incoming};
use crate::construct::Nfa;
use crate::dfa::Dfa;
use crate::ids::{ArmId, ModeId, NfaStateId, StateId};

impl Graph {
    /// Draws an NFA. Each mode points at the starts of its arms.
    pub fn nfa(nfa: &Nfa, scope: Scope) -> Self {
        let arms = nfa.arms();
        let mut drawing =
            Drawing::new(arms, |state| Vec::from_iter(nfa.accepts(NfaStateId(state))));
        for (mode, name) in arms.rules().modes().filter(|&(mode, _)| scope.has_mode(mode)) {
            let own = arms
                .ids()
                .filter(|&arm| scope.has_arm(arms, arm) && Scope::Mode(mode).has_arm(arms, arm));
            let start = |id| {
                let arm = arms.get(id);
                let rule = &arms.rules().rules()[arm.rule.index()];
                let after = rule.after.as_ref().map(|names| format!("after {}", names.join(", ")));
                let not_after = (!rule.not_after.is_empty())
                    .then(|| format!("not after {}", rule.not_after.join(", ")));
                (nfa.start(id).0, start_label(arm.start, after.into_iter().chain(not_after)))
            };
            drawing.enter(name, own.map(start).collect());
        }
        let edge = |(bytes, to): (std::ops::RangeInclusive<u8>, NfaStateId)| Edge {
            first: *bytes.start(),
            last: *bytes.end(),
            to: to.0,
        };
        drawing.finish(&|state| nfa.edges(NfaStateId(state)).map(edge).collect(), &|state| {
            nfa.epsilons(NfaStateId(state)).map(|to| to.0).collect()
        })
    }

    /// Draws a DFA, without its helpers.
    pub fn dfa(dfa: &Dfa, scope: Scope) -> Self {
        let arms = dfa.arms();
        let is_goal = |state| dfa.accepts(state).iter().any(|&arm| scope.has_arm(arms, arm));
        let goals = Incoming::new(&dfa.automaton).nearest(is_goal);
        let is_shown = |state: u32| goals[state as usize] != StateId::DEAD;
        let mut drawing = Drawing::new(arms, |state| dfa.accepts(StateId(state)).to_vec());
        for (mode, name) in arms.rules().modes().filter(|&(mode, _)| scope.has_mode(mode)) {
            let mut starts = mode_starts(dfa, mode);
            starts.retain(|&(state, _)| is_shown(state));
            drawing.enter(name, starts);
        }
        let edges = |state| {
            dfa.automaton
                .numbered_edges(state)
                .into_iter()
                .filter(|edge| is_shown(edge.to))
                .collect()
        };
        drawing.finish(&edges, &|_| Vec::new())
    }
}

/// The start states of a mode, with their labels. A last token that changes none gets no arrow.
fn mode_starts(dfa: &Dfa, mode: ModeId) -> Vec<(u32, String)> {
    let mut distinct = vec![(dfa.starts(mode), Vec::new())];
    for token in dfa.rules().tokens() {
        let starts = dfa.starts_after(mode, token);
        match distinct.iter().position(|(known, _)| *known == starts) {
            Some(0) => {}
            Some(index) => distinct[index].1.push(token.as_str()),
            None => distinct.push((starts, vec![token.as_str()])),
        }
    }
    let mut all = Vec::new();
    for (starts, tokens) in distinct {
        let after = (!tokens.is_empty()).then(|| format!("after {}", tokens.join(", ")));
        let mut own: Vec<_> = starts.iter().zip(StartKind::ALL).rev().collect();
        own.dedup_by_key(|&mut (state, _)| state);
        all.extend(
            own.into_iter().map(|(state, kind)| (state.0, start_label(kind, after.clone()))),
        );
    }
    all
}

fn start_label(kind: StartKind, conditions: impl IntoIterator<Item = String>) -> String {
    let anchor = Some(anchor(kind).to_owned()).filter(|anchor| !anchor.is_empty());
    Vec::from_iter(anchor.into_iter().chain(conditions)).join(" ")
}

/// Draws the states that can be reached, breadth first. They are given by their indices.
struct Drawing<'a, F> {
    graph: Graph,
    arms: &'a Arms,
    accepts: F,
    nodes: HashMap<u32, usize>,
    pending: VecDeque<u32>,
}

impl<'a, F: Fn(u32) -> Vec<ArmId>> Drawing<'a, F> {
    fn new(arms: &'a Arms, accepts: F) -> Self {
        Self {
            graph: Graph::new(Direction::Across),
            arms,
            accepts,
            nodes: HashMap::new(),
            pending: VecDeque::new(),
        }
    }

    fn enter(&mut self, mode: &str, starts: Vec<(u32, String)>) {
        if !starts.is_empty() {
            let title = self.graph.add(Role::Title, [mode.to_owned()]);
            starts.into_iter().for_each(|(state, label)| self.link(title, state, &label));
        }
    }

    fn link(&mut self, from: usize, state: u32, label: &str) {
        let to = *self.nodes.entry(state).or_insert_with(|| {
            let mut names: Vec<_> =
                (self.accepts)(state).into_iter().map(|arm| arm_name(self.arms, arm)).collect();
            names.dedup();
            let role = if names.is_empty() { Role::State } else { Role::Accepting };
            self.pending.push_back(state);
            self.graph.add(role, [state.to_string()].into_iter().chain(names))
        });
        self.graph.link(from, to, label);
    }

    fn finish(
        mut self,
        edges: &dyn Fn(u32) -> Vec<Edge<u32>>,
        epsilons: &dyn Fn(u32) -> Vec<u32>,
    ) -> Graph {
        let mut characters = Characters::new(self.arms.rules().input(), edges);
        while let Some(state) = self.pending.pop_front() {
            let from = self.nodes[&state];
            for (to, set) in characters.moves(state) {
                self.link(from, to, &set_label(&set, characters.unit()));
            }
            epsilons(state).into_iter().for_each(|to| self.link(from, to, "ε"));
        }
        self.graph
    }
}
