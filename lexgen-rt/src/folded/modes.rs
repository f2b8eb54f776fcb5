//! What folding needs to know of a mode as a whole.

use alloc::vec::Vec;

use crate::automaton::{Accept, Automaton, Change, Mode, Outcome, Rule, StartKind, State};

#[derive(Clone, Default)]
pub(super) struct ModeFacts {
    /// Some rule must know where kept text ends and its own match begins.
    pub(super) minds_kept_text: bool,
    /// Some rule has `push` or `pop`.
    pub(super) uses_stack: bool,
    /// Some rule has `begin`.
    pub(super) has_begin: bool,
    /// Some rule has `more`.
    pub(super) has_more: bool,
    /// Some `more` rule begins this mode.
    pub(super) is_begun_by_more: bool,
    /// A guess at where `pop` leads.
    pub(super) pop_target: Option<Mode>,
    /// See [`resync_state`].
    pub(super) resync_state: Option<State>,
}

/// The facts of each mode, given the states that can be reached in it.
pub(super) fn facts(automaton: &Automaton, reached: &[Vec<State>]) -> Vec<ModeFacts> {
    let mut facts = alloc::vec![ModeFacts::default(); reached.len()];
    for (states, mode) in reached.iter().zip((0..).map(Mode)) {
        let arms = states.iter().flat_map(|&state| automaton.choices(state));
        arms.for_each(|(_, arm)| note(&mut facts, mode, automaton.rule(arm.rule)));
        if automaton.fallback(mode).is_none() && lacks_words(automaton, mode) {
            facts[mode.index()].resync_state = resync_state(automaton, states);
        }
    }
    facts
}

fn note(facts: &mut [ModeFacts], mode: Mode, rule: &Rule) {
    facts[mode.index()].minds_kept_text |= rule.has_action || rule.has_captures;
    facts[mode.index()].uses_stack |= matches!(rule.change, Some(Change::Push(_) | Change::Pop));
    facts[mode.index()].has_begin |= matches!(rule.change, Some(Change::Begin(_)));
    facts[mode.index()].has_more |= matches!(rule.outcome, Outcome::More);
    match (rule.change, &rule.outcome) {
        (Some(Change::Begin(next)), Outcome::More) => facts[next.index()].is_begun_by_more = true,
        // Most pops in the first mode close a bracket that was opened in it. Any other mode, such
        // as a string's, is mostly left for the one that pushed it.
        (Some(Change::Push(next)), _) if next != mode && next != Mode::default() => {
            facts[next.index()].pop_target.get_or_insert(mode);
        }
        _ => {}
    }
}

/// Whether most letters start no lexeme, as in JSON. Only then does a lane that began inside a
/// string soon meet such a byte. In other languages one is more likely a real error.
fn lacks_words(automaton: &Automaton, mode: Mode) -> bool {
    let start = automaton.start(mode, StartKind::Other);
    (b'a'..=b'z').filter(|&letter| automaton.step(start, letter) == State::DEAD).count() > 13
}

/// Where a lane goes on after a byte that starts no lexeme. Most likely it began inside a string or
/// a comment, so take the state that loops on the most bytes; but only one that ends with the line,
/// so that a bad guess does not last.
fn resync_state(automaton: &Automaton, states: &[State]) -> Option<State> {
    let loops = |state, byte| automaton.step(state, byte) == state;
    let width = |state| (0..0x80).filter(|&byte| loops(state, byte)).count();
    let candidates = states.iter().filter(|&&state| loops(state, b' ') && !loops(state, b'\n'));
    // Of equals, one that accepts nothing is a string's: a comment to the end of the line is rarer.
    let rank = |&state: &State| (width(state), automaton.accept(state) == Accept::Nothing, state);
    candidates.map(rank).max().filter(|&(width, ..)| width > 0x40).map(|(.., state)| state)
}
