//! Rules that can never win.

use crate::arms::anchors::Ends;
use crate::automaton::Paths;
use crate::dfa::Dfa;
use crate::ids::{ArmId, ModeId, RuleId, StateId};
use crate::nfa::Leaves;
use crate::support::order;

/// A rule whose every match goes to an earlier rule, in every mode and after every token.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shadowed {
    /// The rule that never wins.
    pub rule: RuleId,
    /// The rule that takes the example. Others may take the rest.
    pub by: RuleId,
    /// A shortest match, with its `followed_by`. Empty for a rule at the end of input.
    pub example: Vec<u8>,
}

/// The rules that can never win, in order. One that wins only where an earlier rule's condition
/// fails, or its action rejects, is not among them, nor is a fallback rule.
pub fn shadowed(dfa: &Dfa) -> Vec<Shadowed> {
    shadowed_with(dfa, &|_| true)
}

/// As [`shadowed`], for a caller who knows of each rule with an action whether that `may_reject`.
pub fn shadowed_with(dfa: &Dfa, may_reject: &dyn Fn(RuleId) -> bool) -> Vec<Shadowed> {
    let (rules, arms) = (dfa.rules(), dfa.arms());
    let gives_way = |arm| {
        let rule = arms.rule(arm);
        arms.context_may_fail(arm) || rules.rules()[rule.index()].has_action && may_reject(rule)
    };
    let gives_way: Vec<_> = arms.ids().map(gives_way).collect();
    let eof_rules = rules.eof_rules();
    let mut is_settled = vec![false; rules.rules().len()];
    eof_rules.iter().flatten().for_each(|rule| is_settled[rule.index()] = true);
    for state in Paths::new(&dfa.automaton, dfa.mode_starts()).order {
        for &arm in dfa.accepts(state) {
            is_settled[arms.rule(arm).index()] |= beaten_by(dfa, &gives_way, state, arm).is_none();
        }
    }
    let first_situation = |rule| {
        let prior = (0..arms.priors().count()).find(|&prior| arms.priors().allow(rule, prior))?;
        let (mode, _) = rules.modes().find(|&(mode, _)| rules.is_active(rule, mode))?;
        Some((mode, prior))
    };
    let mut found = Vec::new();
    for (rule, _) in rules.iter().filter(|(id, rule)| rule.is_eof() && !is_settled[id.index()]) {
        let by =
            first_situation(rule).and_then(|(mode, prior)| eof_rules[arms.situation(mode, prior)]);
        found.extend(by.map(|by| Shadowed { rule, by, example: Vec::new() }));
    }
    let with_patterns = arms.pass(|leaves| {
        let losers = arms
            .ids()
            .filter(|&arm| !std::mem::replace(&mut is_settled[arms.rule(arm).index()], true));
        Ok(Vec::from_iter(losers.filter_map(|arm| {
            evidence(dfa, &gives_way, arm, first_situation(arms.rule(arm))?, leaves)
        })))
    });
    found.extend(with_patterns.into_iter().flatten());
    order::sort(&mut found, |found| found.rule.index());
    found
}

fn evidence(
    dfa: &Dfa,
    gives_way: &[bool],
    loser: ArmId,
    (mode, prior): (ModeId, usize),
    leaves: &mut Leaves,
) -> Option<Shadowed> {
    let arm = dfa.arms().get(loser);
    let example = leaves.automaton(&arm.pattern).ok()?.shortest_non_empty()?;
    let start = dfa.starts_in(mode, prior)[arm.start.index()];
    let by = beaten_by(dfa, gives_way, dfa.walk(start, &example), loser)?;
    Some(Shadowed { rule: arm.rule, by, example })
}

/// An earlier rule that wins in `state` whenever the conditions of `loser` hold.
fn beaten_by(dfa: &Dfa, gives_way: &[bool], state: StateId, loser: ArmId) -> Option<RuleId> {
    let arms = dfa.arms();
    let (ends, forbidden) = (arms.get(loser).ends, dfa.forbidden(loser));
    let also_holds = |&other: &ArmId| {
        // Every condition holds at the end of input.
        ends.has(Ends::INPUT)
            || ends.has(arms.get(other).ends)
                && [StateId::DEAD, forbidden].contains(&dfa.forbidden(other))
    };
    let earlier =
        dfa.accepts(state).iter().copied().take_while(|&other| arms.rule(other) < arms.rule(loser));
    earlier
        .filter(|&other| !gives_way[other.index()])
        .find(also_holds)
        .map(|other| arms.rule(other))
}
