//! The three routes to a DFA, and the rounds that minimise it.

use lexgen_core::{Derivatives, Nfa, NfaStateId, Pattern, Positions};

use super::Explainer;
use super::notation::{arm_name, cut, set};
use crate::failure::Failure;

/// How many characters of a leaf, and of a derivative, are shown.
const LEAF_LENGTH: usize = 32;
const DERIVATIVE_LENGTH: usize = 80;

impl Explainer<'_> {
    pub(super) fn followpos(&self) -> Result<(), Failure> {
        let positions = Positions::new(&self.arms)?;
        self.title("Positions")?;
        let row = |position| {
            let leaf = positions.leaf(position).map(|leaf| cut(leaf, LEAF_LENGTH));
            let name = arm_name(&self.arms, positions.arm(position)).to_owned();
            let leaf = leaf.unwrap_or_else(|| "#".to_owned());
            vec![format!("{position}"), name, leaf, set(positions.followpos(position))]
        };
        self.terminal
            .table(&["position", "rule", "leaf", "followpos"], positions.ids().map(row))?;

        self.title("Roots")?;
        let row = |arm| {
            let (name, root) = (arm_name(&self.arms, arm), positions.root(arm));
            vec![name.to_owned(), set(root.firstpos()), set(root.lastpos())]
        };
        self.terminal.table(&["rule", "firstpos", "lastpos"], self.arms.ids().map(row))?;

        let working = positions.determinize()?;
        self.title("DFA of positions")?;
        self.moves(working.dfa(), "positions", |state| set(working.items(state)))
    }

    pub(super) fn subsets(&self) -> Result<(), Failure> {
        let nfa = Nfa::new(&self.arms)?;
        self.title("Thompson's NFA")?;
        let mut starts = vec![String::new(); nfa.states().len()];
        for arm in self.arms.ids() {
            starts[nfa.start(arm).index()] = format!("{} →", arm_name(&self.arms, arm));
        }
        let row = |(state, start)| {
            let accepted = nfa.accepts(state).map_or("", |arm| arm_name(&self.arms, arm));
            vec![start, format!("{state}"), accepted.to_owned(), nfa_moves(&nfa, state)]
        };
        self.terminal
            .table(&["", "state", "accepts", "moves"], nfa.states().zip(starts).map(row))?;

        let working = nfa.determinize()?;
        self.title("DFA of subsets")?;
        self.moves(working.dfa(), "NFA states that read or accept", |state| {
            set(working.items(state))
        })
    }

    pub(super) fn derivatives(&self) -> Result<(), Failure> {
        let mut terms = Derivatives::new(&self.arms)?;
        let working = terms.determinize()?;
        self.title("DFA of derivatives")?;
        self.moves(working.dfa(), "derivative", |state| {
            let alive = working.items(state).iter().map(|&(arm, term)| {
                let term = cut(terms.pattern(term), DERIVATIVE_LENGTH);
                let term = if term == "()" { "ε" } else { &term };
                match self.arms.ids().len() {
                    1 => term.to_owned(),
                    _ => format!("{}: {term}", arm_name(&self.arms, arm)),
                }
            });
            alive.collect::<Vec<_>>().join("; ")
        })
    }

    pub(super) fn rounds(&self) -> Result<(), Failure> {
        let dfa = self.construction.build(&self.arms)?;
        self.title("DFA before minimising")?;
        self.moves(&dfa, "", |_| String::new())?;
        self.title("Partition rounds")?;
        dfa.rounds().enumerate().try_for_each(|(round, groups)| {
            let groups: Vec<_> = groups.iter().map(set).collect();
            writeln!(self.terminal, "{round}  {}", groups.join(" "))
        })
    }
}

fn nfa_moves(nfa: &Nfa, state: NfaStateId) -> String {
    let edge = |(bytes, to)| format!("{} → {to}", Pattern::bytes([bytes]));
    let epsilons = nfa.epsilons(state).map(|to| format!("ε → {to}"));
    nfa.edges(state).map(edge).chain(epsilons).collect::<Vec<_>>().join(", ")
}
