//! The states at which a tagged DFA still reads the text once it takes its short cuts, which are
//! its *stations*, and the steps between them.

use std::collections::HashMap;

use super::shortcuts::{self, Fork, Leap, Shortcuts, Stride};
use super::symbols::Symbols;
use super::tagged::{NONE, TaggedDfa};

pub(super) struct Stations {
    /// The start is first, and only a step that closes a cycle leads to an earlier one.
    pub(super) all: Vec<Station>,
    /// The first leads to the dead state.
    pub(super) steps: Vec<Step>,
}

/// It names steps by their indices.
pub(super) struct Station {
    pub(super) leap: Leap,
    pub(super) on_end: usize,
    pub(super) fork: Option<Fork>,
    /// The step for each symbol that the fork does not serve. Empty if there is none.
    pub(super) row: Vec<usize>,
}

pub(super) struct Step {
    pub(super) station: usize,
    /// As in a [`Stride`].
    pub(super) skipped: usize,
    pub(super) copies: Vec<(usize, usize)>,
    pub(super) stores: Vec<(usize, usize)>,
}

/// Whether a step is one transition, or takes the forced ones after it too.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Extent {
    Single,
    Stride,
}

impl Stations {
    pub(super) fn new(dfa: &TaggedDfa, symbols: &Symbols) -> Self {
        let shortcuts = shortcuts::of_states(dfa, symbols);
        let mut builder =
            Builder { dfa, symbols, shortcuts, steps: Vec::new(), indices: HashMap::new() };
        builder.step(NONE, Extent::Single);

        // A depth-first search from state 1 finishes the stations in the reverse of their order.
        let mut is_seen = vec![false; dfa.rows.len()];
        is_seen[..2].fill(true);
        let (mut path, mut finished) = (vec![builder.enter(1)], Vec::new());
        while let Some((_, _, targets)) = path.last_mut() {
            match targets.pop() {
                Some(state) if std::mem::replace(&mut is_seen[state], true) => {}
                Some(state) => path.push(builder.enter(state)),
                None => finished.extend(path.pop()),
            }
        }
        let (mut all, mut numbers) = (Vec::new(), vec![0; dfa.rows.len()]);
        for (state, station, _) in finished.into_iter().rev() {
            numbers[state] = all.len();
            all.push(station);
        }
        builder.steps.iter_mut().for_each(|step| step.station = numbers[step.station]);
        Self { all, steps: builder.steps }
    }
}

struct Builder<'a> {
    dfa: &'a TaggedDfa,
    symbols: &'a Symbols,
    shortcuts: Vec<Shortcuts>,
    /// They lead to states, until the stations have their numbers.
    steps: Vec<Step>,
    /// The step for a transition.
    indices: HashMap<(usize, Extent), usize>,
}

impl Builder<'_> {
    /// The state, its station, and the states to which that leads.
    fn enter(&mut self, state: usize) -> (usize, Station, Vec<usize>) {
        let (dfa, symbols) = (self.dfa, self.symbols);
        let Shortcuts { fork, needs_row, .. } = self.shortcuts[state];
        let fork = fork.map(|Fork { byte, then, otherwise }| {
            let [then, otherwise] = [then, otherwise].map(|it| self.step(it, Extent::Stride));
            Fork { byte, then, otherwise }
        });
        let cell = |(&transition, &is_wide): (&usize, &bool)| match is_wide {
            true => self.step(transition, Extent::Single),
            false if fork.is_some() => NONE,
            false => self.step(transition, Extent::Stride),
        };
        let cells = dfa.rows[state].on_symbol.iter().zip(&symbols.is_wide);
        let row = if needs_row { cells.map(cell).collect() } else { Vec::new() };
        let steps = fork.iter().flat_map(|fork| [&fork.then, &fork.otherwise]).chain(&row);
        let targets = steps.map(|&step| self.steps[step].station).collect();
        let leap = self.shortcuts[state].leap(dfa, &self.shortcuts);
        let on_end = self.step(dfa.rows[state].on_end, Extent::Single);
        (state, Station { leap, on_end, fork, row }, targets)
    }

    fn step(&mut self, transition: usize, extent: Extent) -> usize {
        if transition == NONE && !self.steps.is_empty() {
            return NONE;
        }
        *self.indices.entry((transition, extent)).or_insert_with(|| {
            let single = Stride::single(self.dfa, transition);
            let Stride { skipped, target, stores } = match extent {
                Extent::Single => single,
                Extent::Stride => single.extended(self.dfa, &self.shortcuts),
            };
            let copies = self.dfa.transitions[transition].updates.copies.clone();
            self.steps.push(Step { station: target.index(), skipped, copies, stores });
            self.steps.len() - 1
        })
    }
}
