//! What the lanes' table needs to know of a mode as a whole.

use super::super::endings::WordSet;
use super::super::moves::Reduced;
use crate::arms::anchors::StartKind;
use crate::dfa::Dfa;
use crate::ids::{ModeId, RuleId, StateId};
use crate::rules::{ModeChange, Outcome, Rule};

#[derive(Clone, Default)]
pub(super) struct ModeFacts {
    /// For each prior, a start state for each [`StartKind`].
    pub(super) starts: Vec<StateId>,
    /// The distinct fallback rules of its priors.
    pub(super) fallbacks: Vec<Option<RuleId>>,
    pub(super) words: WordSet,
    /// Whether it matters if a lexeme starts a line.
    pub(super) tracks_lines: bool,
    /// Some rule, or the keywords' hash, must know where kept text ends and the match begins.
    pub(super) minds_kept_text: bool,
    /// Some rule has `push` or `pop`.
    pub(super) uses_stack: bool,
    pub(super) has_begin: bool,
    pub(super) has_more: bool,
    /// Some `more` rule begins this mode.
    pub(super) is_begun_by_more: bool,
    /// A guess at where `pop` leads.
    pub(super) pop_target: Option<ModeId>,
    /// See [`resync_state`].
    pub(super) resync_state: Option<StateId>,
}

impl ModeFacts {
    /// Whether one of its lexemes may have kept text in front.
    pub(super) fn may_merge(&self) -> bool {
        self.has_more || self.is_begun_by_more
    }

    /// Whether a lexeme that began in another mode may end in this one, as one entry.
    pub(super) fn takes_merged(&self) -> bool {
        !self.minds_kept_text && !self.uses_stack
    }
}

pub(super) fn facts(reduced: &Reduced<'_>) -> Vec<ModeFacts> {
    let (dfa, rules) = (reduced.dfa, reduced.dfa.rules());
    let (count, fallbacks) = (rules.modes().len(), rules.fallback_rules());
    let of_mode = |(starts, fallbacks): (&[StateId], &[Option<RuleId>])| {
        let (words, mut fallbacks) = (reduced.keywords.set_of(starts), fallbacks.to_vec());
        fallbacks.dedup();
        let differ = |starts: &[StateId]| starts[1..].iter().any(|&start| start != starts[1]);
        let other = starts[StartKind::Other.index()];
        ModeFacts {
            starts: starts.to_vec(),
            words,
            tracks_lines: starts.chunks(StartKind::ALL.len()).any(differ),
            minds_kept_text: words != WordSet::default(),
            resync_state: (fallbacks == [None]).then(|| resync_state(dfa, other)).flatten(),
            fallbacks,
            ..ModeFacts::default()
        }
    };
    let starts = dfa.mode_starts().chunks(dfa.mode_starts().len() / count);
    let mut facts =
        Vec::from_iter(starts.zip(fallbacks.chunks(fallbacks.len() / count)).map(of_mode));
    for (mode, _) in rules.modes() {
        let active = rules.iter().filter(|&(id, rule)| !rule.is_eof() && rules.is_active(id, mode));
        active.for_each(|(_, rule)| note(&mut facts, mode, rule));
    }
    facts
}

fn note(facts: &mut [ModeFacts], mode: ModeId, rule: &Rule) {
    let here = &mut facts[mode.index()];
    here.minds_kept_text |= rule.has_action || rule.has_captures();
    here.uses_stack |= matches!(rule.change, Some(ModeChange::Push(_) | ModeChange::Pop));
    here.has_begin |= matches!(rule.change, Some(ModeChange::Begin(_)));
    here.has_more |= rule.outcome == Outcome::More;
    match (rule.change, &rule.outcome) {
        (Some(ModeChange::Begin(next)), Outcome::More) => {
            facts[next.index()].is_begun_by_more = true
        }
        // Most pops in the first mode close a bracket that was opened in it. Any other mode, such
        // as a string's, is mostly left for the one that pushed it.
        (Some(ModeChange::Push(next)), _) if next != mode && next != ModeId::INITIAL => {
            facts[next.index()].pop_target.get_or_insert(rule.begun_before_push().unwrap_or(mode));
        }
        _ => {}
    }
}

/// Where a lane goes on after a byte that starts no lexeme, in a mode where most letters start none,
/// as in JSON. Most likely the lane began inside a string, so take the state that loops on the most
/// bytes; but only one that ends with the line, so that a bad guess does not last.
fn resync_state(dfa: &Dfa, start: StateId) -> Option<StateId> {
    if (b'a'..=b'z').filter(|&letter| dfa.next(start, letter) == StateId::DEAD).count() <= 13 {
        return None;
    }
    let loops = |state, byte| dfa.next(state, byte) == state;
    let width = |state| (0..0x80).filter(|&byte| loops(state, byte)).count();
    let near = dfa.edges(start).flat_map(|(_, it)| dfa.edges(it)).map(|(_, state)| state);
    let candidates = near.filter(|&state| loops(state, b' ') && !loops(state, b'\n'));
    // Of equals, one that accepts nothing is a string's: a comment to the end of the line is rarer.
    let rank = |state: StateId| (width(state), !dfa.automaton.accepts(state), state);
    candidates.map(rank).max().filter(|&(width, ..)| width > 0x40).map(|(.., state)| state)
}
