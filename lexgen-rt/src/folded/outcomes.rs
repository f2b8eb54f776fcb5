//! What becomes of a lexeme when the automaton blocks, as far as the next byte can tell.

use super::modes::ModeFacts;
use crate::automaton::{
    Accept, Arm, Automaton, Change, Code, Duty, Mode, Outcome, Rule, RuleId, StartKind, State,
};

/// A lexeme's code, and the mode in which the next is expected. There is no code for a `more` that
/// is merged with the next lexeme.
pub(super) type Conclusion = (Option<Code>, Mode);

/// The rule that wins in `state`, whose last byte was of the kind `after`, if that is certain.
pub(super) fn winner(
    automaton: &Automaton,
    state: State,
    after: StartKind,
    next: Option<u8>,
) -> Option<RuleId> {
    for (_, arm) in automaton.choices(state) {
        if passes(automaton, arm, after, next)? {
            return Some(arm.rule);
        }
    }
    None
}

/// Whether the arm's guards hold, unless that depends on more than one byte.
fn passes(automaton: &Automaton, arm: &Arm, after: StartKind, next: Option<u8>) -> Option<bool> {
    if !arm.ends.hold(after == StartKind::CarriageReturn, next) {
        return Some(false);
    }
    let Some(forbidden) = arm.forbidden else { return Some(true) };
    let accepts = |state| automaton.accept(state) != Accept::Nothing;
    match next.map_or(State::DEAD, |byte| automaton.step(forbidden, byte)) {
        state if accepts(forbidden) || accepts(state) => Some(false),
        State::DEAD => Some(true),
        _ => None,
    }
}

/// The plain code of a rule that needs no engine. It may have `begin`, which the table follows, and
/// `max_len`, which [`Folded::review`](super::Folded::review) tests.
pub(super) fn plain_code(rule: &Rule, id: RuleId) -> Option<Code> {
    let is_plain = |&code: &Code| match code {
        // Skips are left out of a block before lengths are looked at.
        Code::SKIP => rule.asks_only(&[Duty::Begin]),
        _ => rule.asks_only(&[Duty::Begin, Duty::MaxLen, Duty::GroupValue]),
    };
    rule.declared(id).filter(is_plain)
}

/// The code of a token whose rule has a trailing context, and does nothing else.
pub(super) fn head_code(rule: &Rule, id: RuleId) -> Option<Code> {
    rule.declared(id).filter(|&code| code != Code::SKIP && rule.asks_only(&[Duty::Context]))
}

/// What the table records when `winner` ends a lexeme in `mode`.
pub(super) fn outcome(
    automaton: &Automaton,
    facts: &[ModeFacts],
    mode: Mode,
    winner: Option<RuleId>,
) -> Conclusion {
    let Some(id) = winner else { return (Some(Code::UNKNOWN), mode) };
    let rule = automaton.rule(id);
    let next_mode = match rule.change {
        None => mode,
        Some(Change::Begin(next) | Change::Push(next)) => next,
        Some(Change::Pop) => facts[mode.index()].pop_target.unwrap_or(mode),
    };
    // A merged lexeme carries only its whole span and the mode at its start. That is enough for a
    // rule that does not mind kept text and, if the mode changed on the way, for a plain one.
    let takes_merged = |facts: &ModeFacts| !facts.minds_kept_text && !facts.uses_stack;
    let next = &facts[next_mode.index()];
    let is_more = matches!(rule.outcome, Outcome::More) && rule.asks_only(&[Duty::Begin]);
    if is_more && (takes_merged(next) || next_mode == mode && !next.minds_kept_text) {
        return (None, next_mode);
    }
    let here = &facts[mode.index()];
    let began_elsewhere = here.is_begun_by_more && takes_merged(here);
    let other = if began_elsewhere { Code::UNKNOWN } else { rule.code(id) };
    (Some(plain_code(rule, id).unwrap_or(other)), next_mode)
}
