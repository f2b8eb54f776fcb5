//! From an automaton back to a pattern: states are removed one by one, and the edges around each
//! get patterns for the paths through it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::alphabet::Input;
use crate::automaton::{Automaton, Characters};
use crate::error::Error;
use crate::ids::StateId;
use crate::limits::Budget;
use crate::pattern::{Count, Kind, Pattern, PatternKey};

pub(super) fn pattern(
    automaton: &Automaton,
    input: Input,
    budget: &mut Budget,
) -> Result<Pattern, Error> {
    // Two new states stand before the start and after every accepting state.
    let (source, sink) = (automaton.len(), automaton.len() + 1);
    let mut gnfa = Gnfa { states: vec![State::default(); sink + 1], budget };
    let edges = |state| automaton.numbered_edges(state);
    let mut characters = Characters::new(input, &edges);
    gnfa.add(source, automaton.start().index(), Pattern::empty())?;
    let is_whole = |&state: &StateId| input == Input::Bytes || !automaton.is_mid_character(state);
    for state in automaton.states().filter(is_whole) {
        for (to, set) in characters.moves(state.0) {
            gnfa.budget.spend(set.as_slice().len())?;
            gnfa.add(state.index(), to as usize, Pattern::class(characters.unit(), set))?;
        }
        if automaton.accepts(state) {
            gnfa.add(state.index(), sink, Pattern::empty())?;
        }
    }
    let mut queue: BinaryHeap<_> =
        (0..source).map(|state| Reverse((gnfa.cost(state), state))).collect();
    while let Some(Reverse((cost, state))) = queue.pop() {
        // Costs change as neighbours go, and are brought up to date when their turn comes.
        match gnfa.cost(state) {
            now if now > cost => queue.push(Reverse((now, state))),
            _ => gnfa.remove(state)?,
        }
    }
    Ok(gnfa.states[source].take(sink).unwrap_or_else(Pattern::nothing))
}

#[derive(Clone, Default)]
struct State {
    out: Vec<(usize, Pattern)>,
    /// Without the state itself.
    sources: Vec<usize>,
}

impl State {
    fn take(&mut self, to: usize) -> Option<Pattern> {
        let index = self.out.iter().position(|edge| edge.0 == to)?;
        Some(self.out.remove(index).1)
    }
}

/// A generalised NFA, whose edges are patterns.
struct Gnfa<'a> {
    states: Vec<State>,
    budget: &'a mut Budget,
}

impl Gnfa<'_> {
    fn add(&mut self, from: usize, to: usize, path: Pattern) -> Result<(), Error> {
        let whole = match self.states[from].take(to) {
            Some(known) => either(known, path),
            None => {
                self.states[to].sources.extend((from != to).then_some(from));
                path
            }
        };
        whole.check_size(&self.budget.limits)?;
        let searched = self.states[from].out.len() + self.states[to].sources.len();
        self.budget.spend(4 * Budget::ALLOCATING + searched + whole.kind().children().len())?;
        self.states[from].out.push((to, whole));
        Ok(())
    }

    /// The size of the patterns that removing the state would write.
    fn cost(&self, index: usize) -> usize {
        let State { out, sources } = &self.states[index];
        let size = |edge: &(usize, Pattern)| edge.1.facts().size;
        let leaving: usize = out.iter().map(size).sum();
        let nearby = sources.iter().flat_map(|&from| &self.states[from].out);
        let entering: usize = nearby.filter(|edge| edge.0 == index).map(size).sum();
        entering.saturating_mul(out.len()).saturating_add(leaving.saturating_mul(sources.len()))
    }

    fn remove(&mut self, index: usize) -> Result<(), Error> {
        let mut state = std::mem::take(&mut self.states[index]);
        let looping = state.take(index).map_or_else(Pattern::empty, Pattern::star);
        for (to, _) in &state.out {
            self.states[*to].sources.retain(|&source| source != index);
        }
        for from in state.sources {
            let entering = self.states[from].take(index).expect("a source has an edge");
            for (to, leaving) in &state.out {
                self.add(from, *to, sequence([&entering, &looping, leaving]))?;
            }
        }
        Ok(())
    }
}

/// One flat sequence, with `x x*` as `x+`.
fn sequence(paths: [&Pattern; 3]) -> Pattern {
    let mut parts = Vec::<Pattern>::new();
    for path in paths {
        match path.kind() {
            Kind::Seq(inner) => parts.extend_from_slice(inner),
            Kind::Repeat(body, Count { min: 0, max: None }) => {
                let once =
                    parts.pop_if(|last| PatternKey(last.clone()) == PatternKey(body.clone()));
                parts.push(once.map_or_else(|| path.clone(), Pattern::plus));
            }
            _ => parts.push(path.clone()),
        }
    }
    Pattern::seq(parts)
}

/// One flat choice, with `x|` as `x?` and `x+|` as `x*`.
fn either(a: Pattern, b: Pattern) -> Pattern {
    let optional = |path: Pattern| match path.kind() {
        Kind::Repeat(body, Count { min: 1, max: None }) => body.clone().star(),
        _ => path.optional(),
    };
    let choices = |path: Pattern| match path.kind() {
        Kind::Or(inner) => inner.clone(),
        _ => vec![path],
    };
    match (a.is_empty_string(), b.is_empty_string()) {
        (true, _) => optional(b),
        (_, true) => optional(a),
        _ => Pattern::or(choices(a).into_iter().chain(choices(b))),
    }
}
