//! Rules such as `.*`, which run on over the text of most others.

use std::collections::{BTreeMap, HashSet};

use crate::automaton::Paths;
use crate::{Dfa, RuleId, StateId};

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
    let (mut found, mut seen) = (BTreeMap::new(), HashSet::new());
    for (mode, _) in dfa.rules().modes() {
        let [.., start] = dfa.starts(mode);
        if seen.insert(start) {
            for greedy in in_mode(dfa, start) {
                found.entry(greedy.rule).or_insert(greedy);
            }
        }
    }
    found.into_values().collect()
}

fn in_mode(dfa: &Dfa, start: StateId) -> Vec<Swallowing> {
    let paths = Paths::new(&dfa.automaton, &[start]);
    let mut nearest_wins = BTreeMap::new();
    for &state in &paths.order {
        if let Some(rule) = dfa.rule(state) {
            nearest_wins.entry(rule).or_insert(state);
        }
    }
    let mut victims = BTreeMap::<_, Vec<_>>::new();
    for (&rule, &state) in &nearest_wins {
        if let Some(greedy) = swallower(dfa, state).filter(|&greedy| greedy != rule) {
            victims.entry(greedy).or_default().push(rule);
        }
    }
    victims.retain(|_, victims| victims.len() >= 2 && 2 * victims.len() + 1 >= nearest_wins.len());
    let lexeme = |rule| paths.to(nearest_wins[&rule]).map(|(_, text)| text).unwrap_or_default();
    let report = |(rule, victims): (RuleId, Vec<RuleId>)| {
        let endings =
            [lexeme(victims[1])].into_iter().chain((b'!'..=b'~').map(|byte| vec![byte; 2]));
        let mut examples = endings.map(|ending| [lexeme(victims[0]), ending].join(&b' '));
        let example = examples.find(|text| dfa.rule(dfa.walk(start, text)) == Some(rule))?;
        Some(Swallowing { rule, victims, example })
    };
    victims.into_iter().filter_map(report).collect()
}

/// The rule that wins if the lexeme that ends in `state` is followed by a space and other text.
fn swallower(dfa: &Dfa, state: StateId) -> Option<RuleId> {
    let after_space = dfa.next(state, b' ');
    // A rule that tests what follows it, such as a line of its own, expects the competition.
    if after_space == StateId::DEAD || dfa.arms().get(dfa.accepts(state)[0]).is_guarded() {
        return None;
    }
    let mut wins = BTreeMap::new();
    for rule in (b'!'..=b'~').filter_map(|byte| dfa.rule(dfa.walk(after_space, &[byte; 2]))) {
        *wins.entry(rule).or_insert(0) += 1;
    }
    let (rule, _) = wins.into_iter().find(|&(_, count)| count >= NEARLY_ALL)?;
    (!dfa.rules().rules()[rule.index()].has_action).then_some(rule)
}
