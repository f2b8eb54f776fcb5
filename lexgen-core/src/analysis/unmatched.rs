//! Input at whose start no rule matches.

use std::collections::{HashSet, VecDeque};

use super::reached::reached;
use crate::arms::anchors::{Ends, StartKind};
use crate::automaton::{Automaton, oddness};
use crate::dfa::Dfa;
use crate::ids::{ModeId, StateId};
use crate::nfa::Leaves;
use crate::pattern::Pattern;
use crate::support::order;

/// Conditions can combine in very many ways, so the search of a mode stops after this many.
const MAX_PROGRESSES: usize = 10_000;

/// Input that is an error in some mode.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unmatched {
    /// The mode.
    pub mode: ModeId,
    /// A shortest input of which no rule matches any prefix. Where only rules with `^` or `\A`
    /// cover everything, it is one that they do not match in the middle of a line.
    pub example: Vec<u8>,
    /// A last token after which that is so, or `None` if it is so before the first.
    pub after: Option<String>,
}

/// The modes whose rules do not cover all input. A fallback rule covers it.
///
/// Only the last tokens count with which the rules can lead into the mode. If none does, the mode
/// is entered from outside, and is listed only if no last token makes it complete.
pub fn unmatched(dfa: &Dfa) -> Vec<Unmatched> {
    let mut leaves = Leaves::new(dfa.rules().input(), &Default::default());
    let valid = leaves.automaton(&Pattern::any(leaves.input).plus()).expect("it is small");
    let (arms, rules) = (dfa.arms(), dfa.rules());
    let (priors, fallbacks) = (arms.priors(), rules.fallback_rules());
    let gap = |mode, prior| {
        if fallbacks[arms.situation(mode, prior)].is_some() {
            return None;
        }
        let [first, elsewhere] = [StartKind::Input, StartKind::Other]
            .map(|kind| dfa.starts_in(mode, prior)[kind.index()]);
        let example = search(dfa, &valid, first)
            .or_else(|| (elsewhere != first).then(|| search(dfa, &valid, elsewhere))?)?;
        let token = priors.tokens(prior).next().filter(|_| prior != 0);
        Some(Unmatched { mode, example, after: token.map(|it| rules.tokens()[it].clone()) })
    };
    let reached = reached(arms);
    let in_mode = |(mode, _)| {
        let all = || 0..priors.count();
        let mut known = all().filter(|&prior| reached[arms.situation(mode, prior)]).peekable();
        match known.peek() {
            Some(_) => known.find_map(|prior| gap(mode, prior)),
            None => gap(mode, 0).filter(|_| all().skip(1).all(|it| gap(mode, it).is_some())),
        }
    };
    rules.modes().filter_map(in_mode).collect()
}

fn search(dfa: &Dfa, valid: &Automaton, start: StateId) -> Option<Vec<u8>> {
    let mut bytes: Vec<_> = (0..=u8::MAX).collect();
    order::sort(&mut bytes, |&byte| oddness(byte));
    let first = Progress { state: start, encoding: valid.start(), undecided: Vec::new() };
    let (mut queue, mut seen) = (VecDeque::from([(first, Vec::new())]), HashSet::new());
    while let Some((progress, text)) = queue.pop_front().filter(|_| seen.len() < MAX_PROGRESSES) {
        for &byte in &bytes {
            let Some(next) =
                progress.after(byte, dfa, valid).filter(|next| seen.insert(next.clone()))
            else {
                continue;
            };
            let text = [&text[..], &[byte]].concat();
            // A condition that is still open would hold at the end of input.
            if next.undecided.is_empty() && valid.accepts(next.encoding) {
                return Some(text);
            }
            queue.push_back((next, text));
        }
    }
    None
}

/// How far some input has come without a sure match.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Progress {
    state: StateId,
    /// The state in the automaton of all valid input.
    encoding: StateId,
    undecided: Vec<Condition>,
}

/// What must hold of the coming bytes for a match to stand.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Condition {
    ends: Ends,
    after_cr: bool,
    forbidden: StateId,
}

impl Progress {
    /// `None` if the input becomes invalid, or a match certain.
    fn after(&self, byte: u8, dfa: &Dfa, valid: &Automaton) -> Option<Self> {
        let encoding =
            Some(valid.next(self.encoding, byte)).filter(|&next| next != StateId::DEAD)?;
        let state = dfa.next(self.state, byte);
        let begun = dfa.accepts(state).iter().map(|&arm| Condition {
            ends: dfa.arms().get(arm).ends,
            after_cr: byte == b'\r',
            forbidden: dfa.forbidden(arm),
        });
        let continued = self.undecided.iter().filter_map(|open| open.after(byte, dfa));
        let mut undecided: Vec<_> = continued.chain(begun).collect();
        order::sort(&mut undecided, |open| open.forbidden.index());
        undecided.dedup();
        let holds =
            |open: &Condition| open.ends == Ends::default() && open.forbidden == StateId::DEAD;
        (!undecided.iter().any(holds)).then_some(Self { state, encoding, undecided })
    }
}

impl Condition {
    /// `None` if it fails.
    fn after(&self, byte: u8, dfa: &Dfa) -> Option<Self> {
        let forbidden = dfa.next(self.forbidden, byte);
        (self.ends.allow(byte, self.after_cr) && !dfa.automaton.accepts(forbidden))
            .then_some(Self { ends: Ends::default(), after_cr: false, forbidden })
    }
}
