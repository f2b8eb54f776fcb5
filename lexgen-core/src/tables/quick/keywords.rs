//! Finds the states that only tell keywords from names, so that a hash can do that in their place.
//!
//! A *name* is an accepting state that loops. A state *shadows* it if few strings lead there, and on
//! each ASCII byte it moves as the name does, or else to another shadow where the name stays. So a
//! lexeme is as long whether it goes through the shadows or straight to the name, and its text says
//! which state it would have come to.

use std::collections::{BTreeMap, HashMap};

use super::super::classes::byte_row;
use super::super::format::word::{CASE_BIT, TEXT_LEN};
use super::endings::{Code, Endings, WordSet};
use crate::automaton::Incoming;
use crate::dfa::Dfa;
use crate::ids::{RuleId, StateId};

/// How many strings may lead to a shadow from each start. A rule such as `[a-z]{8}` has too many.
const MOST_SPELLINGS: usize = 8;
/// A bucket holds a slot's number in 16 bits, and the hash needs some slots to spare.
const MOST_WORDS: usize = 50_000;
/// A key holds its set's number in a byte.
const MOST_SETS: usize = u8::MAX as usize;

/// The code of each text. One that is too long for a key is cut, and its code is unknown.
pub(super) type Words = BTreeMap<Vec<u8>, Code>;

#[derive(Default)]
pub(super) struct Keywords {
    /// Whether the texts have [`CASE_BIT`] set in each byte.
    pub(super) folds: bool,
    /// The set numbered `n` is at `n - 1`.
    pub(super) sets: Vec<Words>,
    shadows: HashMap<StateId, Shadow>,
    /// For each name that has shadows, the bytes outside ASCII on which one of them differs from it.
    doubts: HashMap<StateId, [bool; 256]>,
    /// For each state, whether it is a shadow or leads to one.
    leads_to_shadow: Vec<bool>,
    /// By a start state, or by all those of a mode.
    set_of: HashMap<Vec<StateId>, WordSet>,
}

#[derive(Clone, Copy)]
struct Shadow {
    name: StateId,
    /// What a lexeme gives that ends here, unless that is what the name gives.
    code: Option<Code>,
}

impl Keywords {
    /// The more of those that mind case and those that do not.
    pub(super) fn find(dfa: &Dfa, endings: &Endings<'_>) -> Self {
        let found = [true, false].into_iter().filter_map(|folds| Self::with(dfa, endings, folds));
        found.max_by_key(|keywords| keywords.shadows.len()).unwrap_or_default()
    }

    /// The name that `state` shadows, or else `state`.
    pub(super) fn name_for(&self, state: StateId) -> StateId {
        self.shadows.get(&state).map_or(state, |shadow| shadow.name)
    }

    pub(super) fn has_shadows(&self, state: StateId) -> bool {
        self.doubts.contains_key(&state)
    }

    /// Whether the name cannot stand in for its shadows on this byte.
    pub(super) fn doubts(&self, name: StateId, byte: u8) -> bool {
        !byte.is_ascii() && self.doubts.get(&name).is_some_and(|bytes| bytes[usize::from(byte)])
    }

    /// Whether the hash counts on only ASCII leading to `state`.
    pub(super) fn leads_to_shadow(&self, state: StateId) -> bool {
        self.leads_to_shadow.get(state.index()) == Some(&true)
    }

    /// The keywords of a lexeme that starts in `starts`: one start state, or all those of a mode.
    pub(super) fn set_of(&self, starts: &[StateId]) -> WordSet {
        self.set_of.get(starts).copied().unwrap_or_default()
    }

    /// For each byte, whether a keyword may have it.
    pub(super) fn alphabet(&self) -> [bool; 256] {
        let mut has = [false; 256];
        for (text, _) in self.sets.iter().flatten() {
            text.iter().for_each(|&byte| has[usize::from(byte)] = true);
        }
        let is_cut = self.sets.iter().flatten().any(|(text, _)| text.len() > TEXT_LEN);
        let fold = if self.folds { CASE_BIT } else { 0 };
        std::array::from_fn(|byte| is_cut || has[byte | usize::from(fold)])
    }

    fn with(dfa: &Dfa, endings: &Endings<'_>, folds: bool) -> Option<Self> {
        let mut starts = dfa.mode_starts().to_vec();
        starts.sort_unstable();
        starts.dedup();
        let leads_to_shadow = vec![false; dfa.automaton.len()];
        let mut found = Self { folds, leads_to_shadow, ..Self::default() };
        for &state in with_few_spellings(dfa, &starts, folds).iter().rev() {
            let is_shadow = starts.binary_search(&state).is_err() && found.add(dfa, endings, state);
            let leads_on = ascii_targets(dfa, state).any(|next| found.leads_to_shadow(next));
            found.leads_to_shadow[state.index()] = is_shadow || leads_on;
        }
        if found.shadows.is_empty() || starts.len() > MOST_SETS {
            return None;
        }
        let words = Vec::from_iter(starts.iter().map(|&start| found.words_from(dfa, start)));
        let of_modes =
            dfa.mode_starts().chunks(dfa.mode_starts().len() / dfa.rules().modes().len());
        for group in starts.chunks(1).chain(of_modes) {
            let own = group.iter().filter_map(|start| starts.binary_search(start).ok());
            let set = found.number(agreed(&Vec::from_iter(own.map(|index| &words[index]))))?;
            found.set_of.insert(group.to_vec(), set);
        }
        let count: usize = found.sets.iter().map(Words::len).sum();
        ((1..=MOST_WORDS).contains(&count) && !found.confuses_bytes(dfa)).then_some(found)
    }

    /// Notes `state` as a shadow, if it is one. All that it leads to must have been tried.
    fn add(&mut self, dfa: &Dfa, endings: &Endings<'_>, state: StateId) -> bool {
        let is_name = |&name: &StateId| {
            let is_reviewable = |&arm: &_| endings.is_reviewable(dfa.arms().rule(arm));
            let arms = dfa.accepts(name);
            !arms.is_empty()
                && arms.iter().all(is_reviewable)
                && ascii_targets(dfa, name).any(|next| next == name)
        };
        let mut names = Vec::from_iter(ascii_targets(dfa, state).map(|next| self.name_for(next)));
        names.sort_unstable();
        names.dedup();
        for name in names.into_iter().filter(is_name) {
            if let Some((code, doubts)) = self.compare(dfa, endings, state, name) {
                let all = self.doubts.entry(name).or_insert([false; 256]);
                doubts.into_iter().for_each(|byte| all[usize::from(byte)] = true);
                self.shadows.insert(state, Shadow { name, code });
                return true;
            }
        }
        false
    }

    /// If `state` shadows `name`: its own code, and the bytes outside ASCII on which they differ.
    fn compare(
        &self,
        dfa: &Dfa,
        endings: &Endings<'_>,
        state: StateId,
        name: StateId,
    ) -> Option<(Option<Code>, Vec<u8>)> {
        let [own, names] = [state, name].map(|state| byte_row(&dfa.automaton, state));
        let (mut doubts, mut byte) = (Vec::new(), 0);
        // No iterator: this runs for every state of every keyword, unoptimised.
        while byte < 256 {
            if own[byte] != names[byte] {
                match byte {
                    0x80.. => doubts.push(byte as u8),
                    _ if names[byte] == name.0 && self.name_for(StateId(own[byte])) == name => {}
                    _ => return None,
                }
            }
            byte += 1;
        }
        if dfa.accepts(state) == dfa.accepts(name) {
            return Some((None, doubts));
        }
        let rule = match endings.sure_winner(state) {
            Some(rule) => rule,
            None => guarded_winner(dfa, endings, state, name, &mut doubts)?,
        };
        let code = endings.of_rule(rule).bare().filter(|_| endings.is_reviewable(rule))?;
        Some((Some(code), doubts))
    }

    fn words_from(&self, dfa: &Dfa, start: StateId) -> Words {
        let (mut words, mut open) = (Words::new(), vec![(start, Vec::new())]);
        let fold = if self.folds { CASE_BIT } else { 0 };
        while let Some((state, text)) = open.pop() {
            if text.len() > TEXT_LEN {
                words.insert(text, Code::UNKNOWN);
                continue;
            }
            for (bytes, next) in dfa.edges(state).filter(|&(_, next)| self.leads_to_shadow(next)) {
                let bytes = bytes.filter(|&byte| spellings(byte, self.folds) > 0);
                open.extend(bytes.map(|byte| (next, [&text[..], &[byte | fold]].concat())));
            }
            words.extend(self.shadows.get(&state).and_then(|it| Some((text, it.code?))));
        }
        words
    }

    fn number(&mut self, words: Words) -> Option<WordSet> {
        if words.is_empty() {
            return Some(WordSet::default());
        }
        let index = self.sets.iter().position(|set| *set == words).unwrap_or_else(|| {
            self.sets.push(words);
            self.sets.len() - 1
        });
        u8::try_from(index + 1).ok().map(WordSet)
    }

    /// Whether folding would take some name for a keyword: it makes one of `_` and DEL too.
    fn confuses_bytes(&self, dfa: &Dfa) -> bool {
        if !self.folds {
            return false;
        }
        let nearest = Incoming::new(&dfa.automaton).nearest(|state| self.has_shadows(state));
        let mut occurs = [false; 256];
        for (bytes, next) in dfa.states().flat_map(|state| dfa.edges(state)) {
            if nearest[next.index()] != StateId::DEAD {
                occurs[usize::from(*bytes.start())..=usize::from(*bytes.end())].fill(true);
            }
        }
        let has_twin = |&byte: &u8| {
            let twins = [byte, byte ^ CASE_BIT];
            !byte.is_ascii_alphabetic() && twins.iter().all(|&twin| occurs[usize::from(twin)])
        };
        self.sets.iter().flatten().any(|(text, _)| text.iter().any(has_twin))
    }
}

fn ascii_targets(dfa: &Dfa, state: StateId) -> impl Iterator<Item = StateId> {
    dfa.automaton.edges(state).iter().filter(|edge| edge.first.is_ascii()).map(|edge| edge.to)
}

/// How many keys a byte adds: none if it is outside ASCII, or its other case stands for it.
fn spellings(byte: u8, folds: bool) -> usize {
    usize::from(byte.is_ascii() && !(folds && byte.is_ascii_uppercase()))
}

/// The states that few ASCII strings lead to, each after all that lead to it.
fn with_few_spellings(dfa: &Dfa, starts: &[StateId], folds: bool) -> Vec<StateId> {
    let mut waits_for = vec![0_usize; dfa.automaton.len()];
    for next in dfa.states().flat_map(|state| ascii_targets(dfa, state)) {
        waits_for[next.index()] += 1;
    }
    let mut counts = vec![0_usize; dfa.automaton.len()];
    starts.iter().for_each(|start| counts[start.index()] = 1);
    let mut order = Vec::from_iter(starts.iter().copied().filter(|it| waits_for[it.index()] == 0));
    let mut done = 0;
    while let Some(&state) = order.get(done) {
        done += 1;
        for edge in dfa.automaton.edges(state).iter().filter(|edge| edge.first.is_ascii()) {
            let (next, most) = (edge.to.index(), MOST_SPELLINGS * starts.len());
            let mut bytes = edge.first..=edge.last.min(0x7F);
            let minds_case = |byte: u8| {
                byte.is_ascii_alphabetic() && dfa.next(state, byte ^ CASE_BIT) != edge.to
            };
            while counts[next] <= most
                && let Some(byte) = bytes.next()
            {
                counts[next] += match folds && minds_case(byte) {
                    true => most + 1,
                    false => counts[state.index()] * spellings(byte, folds),
                };
            }
            waits_for[next] -= 1;
            order.extend((waits_for[next] == 0 && counts[next] <= most).then_some(edge.to));
        }
    }
    order
}

/// The one rule that wins in `state` wherever a lexeme of `name` can end before ASCII, as that of
/// `if\b` does. The other bytes before which it may not win go in `doubts`.
fn guarded_winner(
    dfa: &Dfa,
    endings: &Endings<'_>,
    state: StateId,
    name: StateId,
    doubts: &mut Vec<u8>,
) -> Option<RuleId> {
    let rule = endings.winner(state, None)?;
    for byte in (0..=u8::MAX).filter(|&byte| dfa.next(name, byte) != name) {
        let next = Some(byte);
        if endings.winner(name, next).is_some() && endings.winner(state, next) != Some(rule) {
            doubts.push(next.filter(|byte| !byte.is_ascii())?);
        }
    }
    Some(rule)
}

/// The words of all `sets`. Where those disagree, the code is unknown.
fn agreed(sets: &[&Words]) -> Words {
    let mut sets = sets.to_vec();
    sets.dedup_by_key(|set| std::ptr::from_ref(*set));
    let settle = |(text, &code): (&Vec<u8>, &Code)| {
        let is_agreed = sets.iter().all(|set| set.get(text) == Some(&code));
        (text.clone(), if is_agreed { code } else { Code::UNKNOWN })
    };
    sets.iter().copied().flatten().map(settle).collect()
}
