//! What becomes of a lexeme when the automaton blocks, as far as the next byte can tell.

use super::super::format::code;
use crate::automaton::Incoming;
use crate::dfa::Dfa;
use crate::ids::{ArmId, RuleId, StateId};
use crate::rules::{Outcome, Rule};

/// Says which rules have a value that takes a conversion.
#[derive(Clone, Copy)]
pub(in crate::tables) struct Conversions<'a> {
    /// The rules whose value is just their text, sorted.
    pub(in crate::tables) text_rules: &'a [RuleId],
}

impl Conversions<'_> {
    pub(in crate::tables) fn has(self, id: RuleId, rule: &Rule) -> bool {
        rule.has_value && self.text_rules.binary_search(&id).is_err()
    }
}

/// One of [`code`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Code(pub(super) i16);

impl Code {
    pub(super) const UNKNOWN: Self = Self(code::UNKNOWN as i16);
    pub(super) const SKIP: Self = Self(code::SKIP as i16);
    pub(super) const STRAY: Self = Self(code::STRAY as i16);

    /// A number that does not fit is unknown.
    fn new(number: i64) -> Self {
        i16::try_from(number).map_or(Self::UNKNOWN, Self)
    }

    fn below(first: i32, rule: RuleId) -> Self {
        Self::new(i64::from(first) - 2 * i64::from(rule.0))
    }
}

/// A set of keywords, by its number. The default is the empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct WordSet(pub(super) u8);

/// A code, and what the runtime must review before it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Ending {
    pub(super) code: Code,
    pub(super) words: WordSet,
    max_len: Option<u16>,
    /// The state from which a trailing context may yet give the lexeme to another rule.
    context: Option<u16>,
}

impl Ending {
    pub(super) const UNKNOWN: Self = Self::of(Code::UNKNOWN);

    pub(super) const fn of(code: Code) -> Self {
        Self { code, words: WordSet(0), max_len: None, context: None }
    }

    /// The code, if it needs no review.
    pub(super) fn bare(self) -> Option<Code> {
        (self == Self::of(self.code)).then_some(self.code)
    }

    pub(super) fn among(self, words: WordSet) -> Self {
        if self == Self::UNKNOWN { self } else { Self { words, ..self } }
    }
}

/// The endings that the cells refer to by an index.
#[derive(Default)]
pub(super) struct Reviews(pub(super) Vec<Ending>);

impl Reviews {
    pub(super) fn index(&mut self, ending: Ending) -> usize {
        self.0.iter().position(|&known| known == ending).unwrap_or_else(|| {
            self.0.push(ending);
            self.0.len() - 1
        })
    }

    pub(super) fn to_bytes(&self) -> Vec<u8> {
        let fields = |&Ending { code, words, max_len, context }| {
            let max_len = max_len.unwrap_or(u16::MAX);
            [code.0.cast_unsigned(), words.0.into(), max_len, context.unwrap_or(0)]
        };
        self.0.iter().flat_map(fields).flat_map(u16::to_le_bytes).collect()
    }
}

pub(super) struct Endings<'a> {
    dfa: &'a Dfa,
    conversions: Conversions<'a>,
    /// For each state, whether `\r` leads to it.
    follows_return: Vec<bool>,
    /// For each state, whether all that can match from there has a trailing context.
    only_contexts: Vec<bool>,
}

impl<'a> Endings<'a> {
    pub(super) fn new(dfa: &'a Dfa, conversions: Conversions<'a>) -> Self {
        let mut follows_return = vec![false; dfa.automaton.len()];
        dfa.states().for_each(|state| follows_return[dfa.next(state, b'\r').index()] = true);
        let mut only_contexts = Vec::new();
        if dfa.rules().rules().iter().any(|rule| rule.followed_by.is_some()) {
            let is_plain = |&arm: &ArmId| dfa.arms().get(arm).context.is_none();
            let nearest =
                Incoming::new(&dfa.automaton).nearest(|it| dfa.accepts(it).iter().any(is_plain));
            only_contexts.extend(nearest.iter().map(|&state| state == StateId::DEAD));
        }
        Self { dfa, conversions, follows_return, only_contexts }
    }

    pub(super) fn rule(&self, id: RuleId) -> &'a Rule {
        &self.dfa.rules().rules()[id.index()]
    }

    /// The rule that wins in `state`, whatever follows.
    pub(super) fn sure_winner(&self, state: StateId) -> Option<RuleId> {
        let arm = self.dfa.arms().get(*self.dfa.accepts(state).first()?);
        (!arm.is_guarded()).then_some(arm.rule)
    }

    /// The rule that wins in `state` before `next`, or at the end of input, if that is certain.
    pub(super) fn winner(&self, state: StateId, next: Option<u8>) -> Option<RuleId> {
        for &arm in self.dfa.accepts(state) {
            if self.passes(state, arm, next)? {
                return Some(self.dfa.arms().rule(arm));
            }
        }
        None
    }

    /// Whether the arm's guards hold, unless that depends on more than the one byte.
    fn passes(&self, state: StateId, arm: ArmId, next: Option<u8>) -> Option<bool> {
        let ends = self.dfa.arms().get(arm).ends;
        let holds = |after_return| next.is_none_or(|next| ends.allow(next, after_return));
        if holds(false) != holds(self.follows_return[state.index()]) {
            return None;
        }
        let (automaton, forbidden) = (&self.dfa.automaton, self.dfa.forbidden(arm));
        match next.map_or(StateId::DEAD, |byte| automaton.next(forbidden, byte)) {
            state if !holds(false) || automaton.accepts(forbidden) || automaton.accepts(state) => {
                Some(false)
            }
            StateId::DEAD => Some(true),
            _ => None,
        }
    }

    /// The ending of a lexeme that the rule has won.
    pub(super) fn of_rule(&self, id: RuleId) -> Ending {
        let rule = self.rule(id);
        match self.plain(id) {
            _ if rule.followed_by.is_some() => Ending::UNKNOWN,
            Some(plain) if rule.change.is_none() => plain,
            _ => Ending::of(Code::below(code::FIRST_RULE, id)),
        }
    }

    /// The rule's own item, if that and a change of mode are all that it asks for.
    pub(super) fn plain(&self, id: RuleId) -> Option<Ending> {
        let rule = self.rule(id);
        let code = match &rule.outcome {
            _ if rule.has_action || rule.followed_by.is_some() => return None,
            Outcome::Token(_) | Outcome::Error(_) if self.conversions.has(id, rule) => {
                Code::below(code::FIRST_VALUE, id)
            }
            Outcome::Token(name) => Code::new(self.dfa.rules().token_index(name) as i64),
            // Skips are dropped before any review.
            Outcome::Skip if rule.max_len.is_none() => Code::SKIP,
            Outcome::Skip | Outcome::Error(_) | Outcome::More => return None,
        };
        let max_len = rule.max_len.map(|max| u16::try_from(max).unwrap_or(u16::MAX));
        (code != Code::UNKNOWN).then_some(Ending { max_len, ..Ending::of(code) })
    }

    /// Whether the rule's lexemes may be reviewed: they give an item, and leave the mode alone.
    pub(super) fn is_reviewable(&self, id: RuleId) -> bool {
        let rule = self.rule(id);
        rule.change.is_none() && matches!(rule.outcome, Outcome::Token(_) | Outcome::Error(_))
    }

    /// The ending to take in place of the move from `state` to `next`, if only a trailing context
    /// lies that way. With the rules `name` and `name` followed by ` *\(`, the automaton would read
    /// on past every name, and mostly have to back up.
    pub(super) fn before_context(&self, state: StateId, next: StateId) -> Option<Ending> {
        let winner = self.only_contexts.get(next.index())?.then(|| self.sure_winner(state))??;
        let (ending, context) = (self.of_rule(winner), Some(u16::try_from(state.0).ok()?));
        (self.is_reviewable(winner) && ending != Ending::UNKNOWN)
            .then_some(Ending { context, ..ending })
    }
}
