//! From the automaton of all arms to a lexer's DFA.

use std::collections::HashMap;

use super::Construction;
use super::mirror::Mirror;
use crate::arms::Arms;
use crate::automaton::{Automaton, Explored};
use crate::dfa::Dfa;
use crate::error::{Error, ErrorKind, Limit};
use crate::ids::StateId;
use crate::nfa::Leaves;
use crate::pattern::{Pattern, PatternKey};
use crate::support::interner::Interner;

impl Dfa {
    /// Completes what a construction has explored, and builds the helpers with the same one.
    pub(crate) fn assemble(
        arms: &Arms,
        found: Explored,
        construction: Construction,
        leaves: &mut Leaves,
    ) -> Result<Self, Error> {
        check_all_match(arms, &found.automaton, &found.accepted)?;
        let mut dfa = Self::new(arms, found.automaton, &found.accepted);
        let mirror = Mirror::new(leaves.input, arms.limits());
        let mut helpers = HelperBuilder { construction, leaves, mirror, known: HashMap::new() };
        for id in arms.ids() {
            let (arm, first) = (arms.get(id), dfa.first_helper(id));
            let wanted = [
                arm.forbidden.as_ref().map(|forbidden| (forbidden, Reading::Forward)),
                arm.context.as_ref().map(|context| (&context.head, Reading::Forward)),
                arm.context.as_ref().map(|context| (&context.tail, Reading::Backward)),
            ];
            for (slot, wanted) in (first..).zip(wanted) {
                if let Some((pattern, reading)) = wanted {
                    let start = helpers.add(pattern, reading, &mut dfa.automaton);
                    dfa.automaton.starts[slot] = start.map_err(|error| error.in_rule(arm.rule))?;
                }
            }
        }
        Ok(dfa)
    }
}

/// Refuses a rule that is active somewhere, yet accepted after no byte.
fn check_all_match(arms: &Arms, automaton: &Automaton, accepted: &Interner) -> Result<(), Error> {
    let pattern_set = arms.pattern_set();
    if !pattern_set.patterns.iter().any(|pattern| pattern.facts().opaque) {
        return Ok(());
    }
    let mut is_reached = vec![false; accepted.len()];
    for edge in automaton.states().flat_map(|state| automaton.edges(state)) {
        is_reached[automaton.label(edge.to).0 as usize] = true;
    }
    let mut is_idle = vec![false; arms.rules().rules().len()];
    let mut mark = |list: &[u32], idle| {
        list.iter().for_each(|&arm| is_idle[pattern_set.rules[arm as usize].index()] = idle);
    };
    pattern_set.entries.iter().for_each(|entry| mark(entry, true));
    accepted.iter().zip(is_reached).filter(|pair| pair.1).for_each(|(list, _)| mark(list, false));
    let Some((id, rule)) = arms.rules().iter().find(|(id, _)| is_idle[id.index()]) else {
        return Ok(());
    };
    let is_empty = rule.pattern().is_some_and(Pattern::is_nullable);
    let kind = if is_empty { ErrorKind::MatchesOnlyEmpty } else { ErrorKind::MatchesNothing };
    Err(Error::from(kind).in_rule(id))
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Reading {
    Forward,
    Backward,
}

/// Builds the automata that the runtime consults about a match, each only once.
struct HelperBuilder<'a> {
    construction: Construction,
    leaves: &'a mut Leaves,
    mirror: Mirror,
    known: HashMap<(PatternKey, Reading), StateId>,
}

impl HelperBuilder<'_> {
    fn add(
        &mut self,
        pattern: &Pattern,
        reading: Reading,
        all: &mut Automaton,
    ) -> Result<StateId, Error> {
        let key = (PatternKey(pattern.clone()), reading);
        if let Some(&start) = self.known.get(&key) {
            return Ok(start);
        }
        let helper = match reading {
            Reading::Forward => self.construction.minimal(pattern, self.leaves)?,
            Reading::Backward => match self.mirror.automaton(pattern, self.construction) {
                Some(mirrored) => mirrored,
                None => self
                    .construction
                    .minimal(pattern, self.leaves)?
                    .reversed(&mut self.leaves.budget)?,
            },
        };
        let start = all.append(&helper);
        self.leaves.budget.limits.check(Limit::DfaStates, all.len() - 1)?;
        self.known.insert(key, start);
        Ok(start)
    }
}
