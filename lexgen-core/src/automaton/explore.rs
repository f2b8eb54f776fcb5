//! The work list of every construction: from the start states, follow each move to a state that
//! is known already, or else to a new one.

use super::{Automaton, Edge, Label, Sweep};
use crate::error::{Error, Limit};
use crate::ids::{RuleId, StateId};
use crate::limits::Budget;
use crate::support::interner::Interner;
use crate::support::order;

/// What a state is a set of: an NFA state, a position or a derivative.
pub(crate) type Item = u32;

/// How many items of the latest states are searched for the rule that broke a limit.
const BLAME_SAMPLE: usize = 200_000;

/// The closure of a list of targets is cached, but one this small only when its state is met a
/// second time. Most states of a keyword are entered once, and would only crowd the cache.
const SMALL_SET: usize = 8;

/// What one construction knows of its items.
pub(crate) trait Items {
    /// Adds the moves of all of `set`, which may overlap.
    fn edges(
        &mut self,
        set: &[Item],
        edges: &mut Vec<Edge<Item>>,
        budget: &mut Budget,
    ) -> Result<(), Error>;

    /// Fills `set`, in any order but without repeats, with the state in which a move to `targets`
    /// ends. The empty set is the dead state.
    fn close(
        &mut self,
        targets: &[Item],
        set: &mut Vec<Item>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        set.extend_from_slice(targets);
        set.sort_unstable();
        set.dedup();
        budget.spend(targets.len())
    }

    /// Adds what `set` accepts, in any order.
    fn accepted(&self, set: &[Item], accepted: &mut Vec<u32>);

    /// The rule that an item comes from.
    fn rule(&self, _: Item) -> Option<RuleId> {
        None
    }

    /// How much work an item stands for, relative to others. Only for blaming a rule.
    fn weight(&self, _: Item) -> usize {
        1
    }
}

/// The result of [`explore`].
pub(crate) struct Explored {
    pub(crate) automaton: Automaton,
    /// The items of each state.
    pub(crate) sets: Interner,
    /// What each label accepts, sorted.
    pub(crate) accepted: Interner,
}

/// Builds the automaton with one start state for each of `entries`.
pub(crate) fn explore(
    items: &mut dyn Items,
    entries: &[Vec<Item>],
    budget: &mut Budget,
) -> Result<Explored, Error> {
    let mut explorer = Explorer {
        items,
        budget,
        sets: Interner::new(),
        targets: Interner::new(),
        closures: vec![StateId::DEAD],
        scratch: Vec::new(),
    };
    match explorer.run(entries) {
        Ok((automaton, accepted)) => Ok(Explored { automaton, sets: explorer.sets, accepted }),
        Err(error) => Err(error.in_rule(explorer.culprit())),
    }
}

struct Explorer<'a> {
    items: &'a mut dyn Items,
    budget: &'a mut Budget,
    sets: Interner,
    /// Lists of targets that may come again, and the state in which each ends.
    targets: Interner,
    closures: Vec<StateId>,
    scratch: Vec<Item>,
}

impl Explorer<'_> {
    fn run(&mut self, entries: &[Vec<Item>]) -> Result<(Automaton, Interner), Error> {
        let (mut automaton, mut labels) = (Automaton::new(), Interner::new());
        for entry in entries {
            automaton.starts.push(self.state(entry)?);
        }
        let (mut edges, mut sweep, mut accepted) = (Vec::new(), Sweep::default(), Vec::new());
        while automaton.len() < self.sets.len() {
            let set = self.sets.get(automaton.len());
            edges.clear();
            accepted.clear();
            self.items.edges(set, &mut edges, self.budget)?;
            self.items.accepted(set, &mut accepted);
            accepted.sort_unstable();
            self.budget.spend(set.len() + edges.len())?;
            sweep.cut(&edges, self.budget)?;
            for run in &sweep.runs {
                automaton.push_edge(run.toward(self.state(sweep.targets(run))?));
            }
            automaton.finish_state(Label(labels.intern(&accepted) as u32));
        }
        Ok((automaton.pruned(), labels))
    }

    #[inline(always)]
    fn state(&mut self, targets: &[Item]) -> Result<StateId, Error> {
        if let Some(known) = self.targets.find(targets) {
            return Ok(self.closures.as_slice()[known]);
        }
        self.scratch.clear();
        self.items.close(targets, &mut self.scratch, self.budget)?;
        self.scratch.sort_unstable();
        let (first_new, state) = (self.sets.len(), self.sets.intern(&self.scratch));
        self.budget.limits.check(Limit::DfaStates, state)?;
        if state != first_new || self.scratch.len() > SMALL_SET {
            self.targets.intern(targets);
            self.closures.push(StateId::new(state));
        }
        Ok(StateId::new(state))
    }

    /// The rule whose own part of the latest states varies most, weighted by its size. A rule that
    /// merely runs alongside an exploding one shows few different parts.
    fn culprit(&self) -> Option<RuleId> {
        let (mut seen, mut weights, mut sampled) = (Interner::new(), Vec::new(), 0);
        for set in self.sets.iter().rev() {
            let mut set = set.to_vec();
            order::sort(&mut set, |&item| self.items.rule(item).map_or(0, RuleId::index));
            for part in set.chunk_by(|&a, &b| self.items.rule(a) == self.items.rule(b)) {
                let (rule, known) = (self.items.rule(part[0])?.index(), seen.len());
                if seen.intern(part) == known {
                    weights.resize(weights.len().max(rule + 1), 0);
                    weights[rule] +=
                        part.iter().map(|&item| self.items.weight(item)).sum::<usize>();
                }
            }
            sampled += set.len();
            if sampled > BLAME_SAMPLE {
                break;
            }
        }
        order::largest(&weights).map(RuleId::new)
    }
}
