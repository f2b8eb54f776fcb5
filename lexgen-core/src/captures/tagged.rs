//! The subset construction with tags, after Laurikari and Trofimovich.
//!
//! A state is a list of *threads*, best first: the NFA states that the last symbol led to, each
//! with its version of every slot. Tags are passed only once the next symbol has chosen the way,
//! so a loop whose end is plain from that symbol updates no register.

use std::collections::HashMap;

use super::nfa::{State, TaggedNfa};
use super::registers::{HERE, Origin, Registers, Updates};
use super::symbols::Symbols;
use crate::error::{Error, Limit};
use crate::ids::{NfaStateId, StateId};
use crate::limits::Budget;
use crate::support::interner::Interner;
use crate::support::visited::VisitedSet;

/// What a cell of a row costs, here and in writing the image.
const STEPS_PER_CELL: usize = 4;

/// State 0 is dead and state 1 is the start.
pub(super) struct TaggedDfa {
    pub(super) rows: Vec<Row>,
    /// Distinct. The first is [`NONE`].
    pub(super) transitions: Vec<Transition>,
    pub(super) slots: usize,
    pub(super) registers: usize,
}

/// The index of the transition to the dead state.
pub(super) const NONE: usize = 0;

/// One state's transitions, by their indices.
pub(super) struct Row {
    pub(super) on_symbol: Vec<usize>,
    /// Leaves the groups in the first registers, if the text may end here.
    pub(super) on_end: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Transition {
    pub(super) target: StateId,
    pub(super) updates: Updates,
}

/// The best way from a state's threads to an NFA state that reads or accepts.
struct Path {
    end: NfaStateId,
    /// For each slot.
    origins: Vec<Origin>,
}

enum Visit {
    State(NfaStateId),
    /// Undoes a tag, when all that lies behind it has been visited.
    Restore(usize, Origin),
}

impl TaggedDfa {
    pub(super) fn new(
        nfa: &TaggedNfa,
        symbols: &Symbols,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let mut builder = Builder {
            nfa,
            symbols,
            budget,
            states: Interner::new(),
            transitions: Vec::new(),
            transition_indices: HashMap::new(),
            registers: Registers::new(nfa.slots),
            seen: VisitedSet::new(nfa.states.len()),
        };
        builder.transition(&[])?;
        builder.states.intern(&[vec![nfa.start.0], vec![0; nfa.slots]].concat());
        let mut rows = Vec::new();
        while rows.len() < builder.states.len() {
            rows.push(builder.row(StateId::new(rows.len()))?);
        }
        let Builder { transitions, registers, .. } = builder;
        Ok(Self { rows, transitions, slots: nfa.slots, registers: registers.count })
    }
}

struct Builder<'a> {
    nfa: &'a TaggedNfa,
    symbols: &'a Symbols,
    budget: &'a mut Budget,
    /// For each thread in turn, its NFA state and then its versions.
    states: Interner,
    transitions: Vec<Transition>,
    transition_indices: HashMap<Transition, usize>,
    registers: Registers,
    seen: VisitedSet,
}

impl Builder<'_> {
    fn row(&mut self, state: StateId) -> Result<Row, Error> {
        self.budget.limits.check(Limit::DfaStates, state.index())?;
        self.budget.spend(self.symbols.count() * STEPS_PER_CELL)?;
        let paths = self.paths(state)?;
        let mut row = Row { on_symbol: Vec::new(), on_end: NONE };
        let mut readers = vec![Vec::new(); self.symbols.count()];
        for (index, path) in (0..).zip(&paths) {
            if let State::Read { set, .. } = self.nfa.states[path.end.index()] {
                self.budget.spend(self.symbols.of_set[set].len())?;
                self.symbols.of_set[set].iter().for_each(|&symbol| readers[symbol].push(index));
            } else {
                let (_, updates) = self.versions(&[(path.end, &path.origins)])?;
                row.on_end = self.intern(Transition { target: state, updates });
            }
        }
        // Symbols that the same paths read share a transition.
        let (mut distinct, mut transitions) = (Interner::new(), vec![NONE]);
        for readers in readers {
            let index = distinct.intern(&readers);
            if index == transitions.len() {
                let readers: Vec<_> = readers.iter().map(|&path| &paths[path as usize]).collect();
                transitions.push(self.transition(&readers)?);
            }
            row.on_symbol.push(transitions[index]);
        }
        Ok(row)
    }

    /// The epsilon closure of a state's threads, best first.
    fn paths(&mut self, state: StateId) -> Result<Vec<Path>, Error> {
        let (mut paths, mut pending) = (Vec::new(), Vec::new());
        self.seen.clear();
        for thread in self.states.get(state.index()).chunks(1 + self.nfa.slots) {
            let mut origins = thread[1..].to_vec();
            pending.push(Visit::State(NfaStateId(thread[0])));
            while let Some(visit) = pending.pop() {
                self.budget.spend(1)?;
                match visit {
                    Visit::Restore(slot, origin) => origins[slot] = origin,
                    Visit::State(id) if !self.seen.insert(id.index()) => {}
                    Visit::State(id) => match self.nfa.states[id.index()] {
                        State::Split(ref choices) => {
                            pending.extend(choices.iter().rev().copied().map(Visit::State));
                        }
                        State::Tag { slot, next } => {
                            let before = std::mem::replace(&mut origins[slot], HERE);
                            pending.extend([Visit::Restore(slot, before), Visit::State(next)]);
                        }
                        State::Read { .. } | State::Accept => {
                            self.budget.spend(Budget::ALLOCATING + origins.len())?;
                            paths.push(Path { end: id, origins: origins.clone() });
                        }
                    },
                }
            }
        }
        Ok(paths)
    }

    /// The transition on a symbol that these paths read.
    fn transition(&mut self, readers: &[&Path]) -> Result<usize, Error> {
        let mut threads = Vec::new();
        self.seen.clear();
        for path in readers {
            if let State::Read { next, .. } = self.nfa.states[path.end.index()]
                && self.seen.insert(next.index())
            {
                threads.push((next, path.origins.as_slice()));
            }
        }
        let (state, updates) = self.versions(&threads)?;
        let target = StateId::new(self.states.intern(&state));
        Ok(self.intern(Transition { target, updates }))
    }

    /// Numbers each slot's distinct origins in the order of the threads, so that states which
    /// differ only in their registers are one. Gives the state, and the updates that lead to it.
    fn versions(
        &mut self,
        threads: &[(NfaStateId, &[Origin])],
    ) -> Result<(Vec<u32>, Updates), Error> {
        let width = 1 + self.nfa.slots;
        let (mut state, mut updates) = (vec![0; threads.len() * width], Updates::default());
        for (index, (id, _)) in threads.iter().enumerate() {
            state[index * width] = id.0;
        }
        let mut distinct = Vec::new();
        for slot in 0..self.nfa.slots {
            distinct.clear();
            for (index, (_, origins)) in threads.iter().enumerate() {
                let known = distinct.iter().position(|&origin| origin == origins[slot]);
                state[index * width + 1 + slot] = known.unwrap_or(distinct.len()) as u32;
                distinct.extend(known.is_none().then_some(origins[slot]));
            }
            self.budget.spend((threads.len() + distinct.len().pow(2)) * distinct.len())?;
            self.registers.assign(slot, &distinct, &mut updates);
        }
        self.budget.spend(Budget::ALLOCATING + state.len()).map(|()| (state, updates))
    }

    fn intern(&mut self, transition: Transition) -> usize {
        let count = self.transitions.len();
        let index = *self.transition_indices.entry(transition.clone()).or_insert(count);
        if index == count {
            self.transitions.push(transition);
        }
        index
    }
}
