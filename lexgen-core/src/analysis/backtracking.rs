//! Rules that make the lexer read on past a match, and then perhaps go back to it.

use crate::alphabet::Input;
use crate::automaton::Paths;
use crate::dfa::Dfa;
use crate::ids::RuleId;

/// A rule whose unfinished text starts with a whole match.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Backtracking {
    /// The rule that the lexer reads on for.
    pub rule: RuleId,
    /// The rule that wins if that one fails. It may be the same.
    pub falls_back_to: RuleId,
    /// The unfinished text.
    pub example: Vec<u8>,
    /// How many bytes of it are the shorter match.
    pub matched: usize,
}

/// The rules that force backtracking, in order. Reading the bytes of one character does not count.
pub fn backtracking(dfa: &Dfa) -> Vec<Backtracking> {
    let automaton = &dfa.automaton;
    let is_text = dfa.rules().input() == Input::Text;
    let is_mid_character = |state| is_text && automaton.is_mid_character(state);
    let from_start = Paths::new(automaton, dfa.mode_starts());
    let matches: Vec<_> =
        from_start.order.iter().copied().filter(|&state| automaton.accepts(state)).collect();
    let onward = Paths::through(automaton, &matches, &|state| !automaton.accepts(state));
    let (goals, mut found) = (dfa.nearest_rules(), vec![None; dfa.rules().rules().len()]);
    let report = |state, rule| {
        let (mark, ahead) = onward.to(state)?;
        let (_, lexeme) = from_start.to(mark)?;
        let (falls_back_to, matched) = (dfa.rule(mark)?, lexeme.len());
        Some(Backtracking { rule, falls_back_to, example: [lexeme, ahead].concat(), matched })
    };
    for &state in &onward.order {
        if let Some(rule) =
            goals[state.index()].filter(|_| !automaton.accepts(state) && !is_mid_character(state))
        {
            found[rule.index()].get_or_insert_with(|| report(state, rule));
        }
    }
    found.into_iter().flatten().flatten().collect()
}
