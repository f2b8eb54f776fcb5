//! Rules such as `.*`, which run on over the text of most others.

use std::ops::RangeInclusive;

use crate::arms::anchors::StartKind;
use crate::automaton::Paths;
use crate::dfa::Dfa;
use crate::error::Limit;
use crate::ids::{RuleId, StateId};
use crate::support::order;

const VISIBLE: RangeInclusive<u8> = b'!'..=b'~';
/// Of the 94 visible ASCII characters, how many a rule must run over to count as a catch-all.
const NEARLY_ALL: usize = 85;

/// A rule that takes a lexeme of most others together with nearly anything that follows it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Swallowing {
    /// The greedy rule.
    pub rule: RuleId,
    /// The rules whose lexemes it takes, in order.
    pub victims: Vec<RuleId>,
    /// One of its matches, which starts with a lexeme of a victim.
    pub example: Vec<u8>,
}

/// The rules that swallow two or more, and at least half, of the others in some mode.
///
/// An identifier does not swallow keywords, since it stops at a space. Nor does a rule with an
/// action, which may give text back.
pub fn swallowing(dfa: &Dfa) -> Vec<Swallowing> {
    let mut starts: Vec<_> =
        dfa.rules().modes().map(|(mode, _)| dfa.start_at(mode, StartKind::Other)).collect();
    order::sort(&mut starts, |start| start.index());
    starts.dedup();
    // A mode can cost a walk over all states, and a lint must not outlast the construction.
    starts.truncate(1 + dfa.arms().limits().get(Limit::Steps) / dfa.automaton.size());
    let mut found: Vec<_> = starts.into_iter().flat_map(|start| in_mode(dfa, start)).collect();
    order::sort(&mut found, |found| found.rule.index());
    found.dedup_by_key(|found| found.rule);
    found
}

/// A rule that is swallowed after its shortest lexeme, which ends in `state`.
#[derive(Clone, Copy)]
struct Victim {
    rule: RuleId,
    state: StateId,
    of: RuleId,
}

fn in_mode(dfa: &Dfa, start: StateId) -> Vec<Swallowing> {
    let paths = Paths::new(&dfa.automaton, &[start]);
    let mut wins: Vec<_> =
        paths.order.iter().filter_map(|&state| Some((dfa.rule(state)?, state))).collect();
    order::sort(&mut wins, |(rule, _)| rule.index());
    wins.dedup_by_key(|&mut (rule, _)| rule);
    let victim = |&(rule, state): &(RuleId, StateId)| {
        swallower(dfa, state).filter(|&of| of != rule).map(|of| Victim { rule, state, of })
    };
    let mut victims: Vec<_> = wins.iter().filter_map(victim).collect();
    order::sort(&mut victims, |victim| victim.of.index());

    let report = |victims: &[Victim]| {
        let [first, second, ..] = victims else { return None };
        let (front, back) = (paths.to(first.state)?.1, paths.to(second.state)?.1);
        let endings = [back].into_iter().chain(VISIBLE.map(|byte| vec![byte; 2]));
        let mut examples = endings.map(|ending| [&front[..], b" ", &ending].concat());
        let example = examples.find(|text| dfa.rule(dfa.walk(start, text)) == Some(first.of))?;
        Some(Swallowing {
            rule: first.of,
            victims: victims.iter().map(|victim| victim.rule).collect(),
            example,
        })
    };
    let most =
        victims.chunk_by(|a, b| a.of == b.of).filter(|victims| 2 * victims.len() + 1 >= wins.len());
    most.filter_map(report).collect()
}

/// The rule that wins if the lexeme that ends in `state` is followed by a space and other text.
fn swallower(dfa: &Dfa, state: StateId) -> Option<RuleId> {
    let after_space = dfa.next(state, b' ');
    // A rule that tests what follows it, such as a line of its own, expects the competition.
    if after_space == StateId::DEAD || dfa.arms().get(dfa.accepts(state)[0]).is_guarded() {
        return None;
    }
    let wins: Vec<_> =
        VISIBLE.filter_map(|byte| dfa.rule(dfa.walk(after_space, &[byte; 2]))).collect();
    let takes_most =
        |rule: &&RuleId| wins.iter().filter(|other| other == rule).count() >= NEARLY_ALL;
    let &rule = wins.iter().find(takes_most)?;
    (!dfa.rules().rules()[rule.index()].has_action).then_some(rule)
}
