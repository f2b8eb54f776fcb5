//! Gives each state the list of arms that can win in it.

use super::Dfa;
use crate::arms::Arms;
use crate::automaton::{Automaton, Label};
use crate::ids::{ArmId, StateId};
use crate::support::interner::Interner;

impl Dfa {
    /// Takes an automaton whose labels index `accepted`, and gives it no helpers yet.
    pub(crate) fn new(arms: &Arms, automaton: Automaton, accepted: &Interner) -> Self {
        let mut distinct = Interner::new();
        // The empty list comes twice: for states that reject, and for those of helpers.
        let mut label = |all: &[u32]| match distinct.intern(&contenders(arms, all)) {
            0 => Label::REJECT,
            list => Label(list as u32 + 1),
        };
        let labels: Vec<_> = accepted.iter().map(&mut label).collect();
        let mut automaton = automaton.relabeled(|_, label| labels[label.0 as usize]);
        automaton.starts.extend(arms.ids().flat_map(|_| [StateId::DEAD; Self::HELPERS]));
        let lists = [&[][..]].into_iter().chain(distinct.iter());
        let choices = lists.map(|list| list.iter().copied().map(ArmId).collect()).collect();
        Self { arms: arms.clone(), automaton, choices }
    }
}

/// Of the arms that a state accepts, those that can win. States that differ only in the others
/// are then free to merge.
fn contenders(arms: &Arms, accepted: &[u32]) -> Vec<u32> {
    let mut kept = Vec::new();
    for own in accepted.chunk_by(|&a, &b| arms.rule(ArmId(a)) == arms.rule(ArmId(b))) {
        let sure = own.iter().map(|&arm| ArmId(arm)).find(|&arm| !arms.get(arm).is_guarded());
        match sure {
            // With a context, each arm may have a different head.
            Some(sure) if arms.get(sure).context.is_none() => kept.push(sure.0),
            _ => kept.extend_from_slice(own),
        }
        if sure.is_some_and(|sure| !arms.may_give_way(sure)) {
            break;
        }
    }
    kept
}
