//! Lexing by keeping the set of NFA states that the input has led to.

use std::collections::HashMap;
use std::ops::Range;

use crate::alphabet::Input;
use crate::arms::Arms;
use crate::arms::anchors::StartKind;
use crate::error::Error;
use crate::ids::{ArmId, ModeId, NfaStateId, RuleId};
use crate::nfa::{BareNfa, Closure};
use crate::pattern::{Pattern, PatternKey};
use crate::rules::{Bom, ModeChange, Outcome};

/// A lexer that builds no DFA, for rules whose DFA would be too large.
///
/// It takes space in proportion to the patterns, and time in proportion to them for each byte
/// read. Only `Not`, `And` and `UpTo` are determinised, as in an [`Nfa`](crate::Nfa).
///
/// It finds which rule matches where, with anchors, contexts, fallbacks, mode changes and the last
/// token. Outcomes, `max_len` and end-of-input rules are left to the caller, so the last token is
/// that of the last rule with one. Recovery is always `SkipFirst`.
///
/// ```
/// use lexgen_core::{Arms, Limits, Pattern, Rule, RuleSet, Simulator};
///
/// // Its DFA has over two million million states.
/// let rules = RuleSet::from_iter([Rule::token("A", Pattern::regex("[ab]*a[ab]{40}")?)]);
/// let simulator = Simulator::new(&Arms::new(&rules, &Limits::default())?)?;
/// let input = format!("ba{}", "b".repeat(41));
/// let found: Vec<_> = simulator.tokenize(&input).map(|m| (m.rule.is_some(), m.span)).collect();
/// assert_eq!(found, [(true, 0..42), (false, 42..43)]);
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Simulator {
    arms: Arms,
    /// For the arms, and then for the patterns of their helpers.
    nfa: BareNfa,
    helpers: Vec<HelperPatterns>,
    /// For each mode and prior.
    fallbacks: Vec<Option<RuleId>>,
}

/// The indices of one arm's helper patterns.
#[derive(Clone, Copy, Debug)]
struct HelperPatterns {
    forbidden: Option<usize>,
    head_and_tail: Option<(usize, usize)>,
}

/// A piece of the input that a [`Simulator`] has cut off.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match {
    /// The rule that won, or `None` for a character that none matches.
    pub rule: Option<RuleId>,
    /// Its bytes, without any `followed_by`.
    pub span: Range<usize>,
}

impl Simulator {
    /// Builds the NFAs.
    ///
    /// # Errors
    ///
    /// If they pass a limit.
    pub fn new(arms: &Arms) -> Result<Self, Error> {
        let (mut pattern_set, mut known) = (arms.pattern_set().clone(), HashMap::new());
        let mut helpers = Vec::new();
        for arm in arms.ids().map(|id| arms.get(id)) {
            let mut add = |pattern: &Pattern| {
                *known.entry(PatternKey(pattern.clone())).or_insert_with(|| {
                    pattern_set.patterns.push(pattern.clone());
                    pattern_set.rules.push(arm.rule);
                    pattern_set.patterns.len() - 1
                })
            };
            let head_and_tail = arm.context.as_ref().map(|both| (add(&both.head), add(&both.tail)));
            helpers
                .push(HelperPatterns { forbidden: arm.forbidden.as_ref().map(add), head_and_tail });
        }
        let nfa = arms.pass(|leaves| BareNfa::new(&pattern_set, leaves))?;
        Ok(Self { arms: arms.clone(), nfa, helpers, fallbacks: arms.rules().fallback_rules() })
    }

    /// Cuts all of `input` into matches, starting in the initial mode. In text, a leading
    /// byte-order mark is passed over, unless the rules [keep](Bom::Keep) it.
    pub fn tokenize<'a>(&'a self, input: &'a (impl AsRef<[u8]> + ?Sized)) -> Matches<'a> {
        let (input, mark) = (input.as_ref(), "\u{FEFF}".as_bytes());
        let rules = self.arms.rules();
        let skips_mark = rules.input() == Input::Text && rules.bom() == Bom::Skip;
        let origin = if skips_mark && input.starts_with(mark) { mark.len() } else { 0 };
        let [main, helper] = [(); 2].map(|()| Threads::new(&self.nfa));
        Matches {
            simulator: self,
            input,
            origin,
            at: origin,
            mode: ModeId::INITIAL,
            saved: vec![],
            prior: 0,
            main,
            helper,
        }
    }
}

/// The iterator of [`Simulator::tokenize`].
#[derive(Debug)]
pub struct Matches<'a> {
    simulator: &'a Simulator,
    input: &'a [u8],
    origin: usize,
    at: usize,
    mode: ModeId,
    saved: Vec<ModeId>,
    prior: usize,
    main: Threads<'a>,
    helper: Threads<'a>,
}

impl Iterator for Matches<'_> {
    type Item = Match;

    fn next(&mut self) -> Option<Match> {
        let start = self.at;
        self.input.get(start)?;
        let found = self.longest().or_else(|| self.fallback());
        self.at = found.map_or_else(|| start + self.character_len(), |(_, end)| end);
        let rule = found.map(|(rule, _)| rule);
        if let Some(rule) = rule {
            self.conclude(rule);
        }
        Some(Match { rule, span: start..self.at })
    }
}

impl Matches<'_> {
    /// Makes the rule's mode change, and notes its token.
    fn conclude(&mut self, rule: RuleId) {
        let arms = &self.simulator.arms;
        let rule = &arms.rules().rules()[rule.index()];
        match rule.change {
            Some(ModeChange::Begin(mode)) => self.mode = mode,
            Some(ModeChange::Push(mode)) => {
                self.saved.push(rule.begun_before_push().unwrap_or(self.mode));
                self.mode = mode;
            }
            Some(ModeChange::Pop) => {
                // With nothing saved, the lexeme is an error and no token.
                let Some(mode) = self.saved.pop() else { return };
                self.mode = mode;
            }
            None => {}
        }
        if let Outcome::Token(name) = &rule.outcome {
            self.prior = arms.prior_after(name);
        }
    }

    fn situation(&self) -> usize {
        self.simulator.arms.situation(self.mode, self.prior)
    }

    /// The mode's fallback rule and the end of its run, given that no rule matches here.
    fn fallback(&mut self) -> Option<(RuleId, usize)> {
        let (rule, start) = (self.simulator.fallbacks[self.situation()]?, self.at);
        let is_text = self.simulator.arms.rules().input() == Input::Text;
        while self.at < self.input.len() {
            let next = &self.input[self.at..self.at + self.character_len()];
            if is_text && str::from_utf8(next).is_err() || self.longest().is_some() {
                break;
            }
            self.at += next.len();
        }
        (self.at > start).then_some((rule, self.at))
    }

    fn longest(&mut self) -> Option<(RuleId, usize)> {
        let Simulator { arms, nfa, .. } = self.simulator;
        let entry = &arms.pattern_set().entries
            [self.situation() * StartKind::ALL.len() + self.start_kind().index()];
        self.main.restart(entry.iter().map(|&arm| nfa.starts[arm as usize]));
        let (mut end, mut best) = (self.at, None);
        while end < self.input.len() && self.main.is_alive() {
            self.main.step(self.input[end], None);
            end += 1;
            let mut winners: Vec<_> = self.main.accepted().map(|(arm, _)| ArmId(arm)).collect();
            winners.retain(|&arm| self.conditions_hold(arm, end));
            if let Some(rule) = winners.iter().map(|&arm| arms.rule(arm)).min() {
                winners.retain(|&arm| arms.rule(arm) == rule);
                best = Some((rule, winners, end));
            }
        }
        let (rule, winners, end) = best?;
        Some((rule, winners.into_iter().filter_map(|arm| self.head_end(arm, end)).max()?))
    }

    fn start_kind(&self) -> StartKind {
        match self.input[self.origin..self.at].last() {
            None => StartKind::Input,
            Some(b'\n') => StartKind::LineFeed,
            Some(b'\r') if self.input[self.at] != b'\n' => StartKind::CarriageReturn,
            Some(_) => StartKind::Other,
        }
    }

    fn conditions_hold(&mut self, arm: ArmId, end: usize) -> bool {
        let Simulator { arms, nfa, helpers, .. } = self.simulator;
        let (rest, after_cr) = (&self.input[end..], self.input[end - 1] == b'\r');
        if rest.first().is_some_and(|&next| !arms.get(arm).ends.allow(next, after_cr)) {
            return false;
        }
        self.helper.restart(helpers[arm.index()].forbidden.map(|pattern| nfa.starts[pattern]));
        let mut rest = rest.iter();
        while let Some(&byte) = rest.next().filter(|_| self.helper.is_alive()) {
            self.helper.step(byte, None);
            if self.helper.accepted().next().is_some() {
                return false;
            }
        }
        true
    }

    /// Starts the context wherever a head ends. Later starts go first, so the thread that reaches
    /// the end is that of the longest head.
    fn head_end(&mut self, arm: ArmId, end: usize) -> Option<usize> {
        let Simulator { nfa, helpers, .. } = self.simulator;
        let Some((head, tail)) = helpers[arm.index()].head_and_tail else {
            return Some(end);
        };
        self.main.restart([nfa.starts[head]]);
        self.helper.restart([]);
        for at in self.at..end {
            self.main.step(self.input[at], None);
            let new_thread = self.main.accepted().next().map(|_| (nfa.starts[tail], at + 1));
            self.helper.step(self.input[at], new_thread);
        }
        self.helper.accepted().next().map(|(_, origin)| origin)
    }

    /// The length of the next character, or of the next invalid sequence.
    fn character_len(&self) -> usize {
        let front = &self.input[self.at..self.input.len().min(self.at + 4)];
        let chunk = front
            .utf8_chunks()
            .next()
            .filter(|_| self.simulator.arms.rules().input() == Input::Text);
        chunk.map_or(1, |chunk| {
            chunk.valid().chars().next().map_or(chunk.invalid().len(), char::len_utf8)
        })
    }
}

/// The live states, each with the offset at which its thread began.
#[derive(Debug)]
struct Threads<'a> {
    closure: Closure<'a>,
    states: Vec<u32>,
    origins: Vec<usize>,
    /// Scratch space: where the threads move to, before the closure.
    moved: Vec<(NfaStateId, usize)>,
}

impl<'a> Threads<'a> {
    fn new(nfa: &'a BareNfa) -> Self {
        Self { closure: Closure::new(nfa), states: vec![], origins: vec![], moved: vec![] }
    }

    fn restart(&mut self, starts: impl IntoIterator<Item = NfaStateId>) {
        self.moved.extend(starts.into_iter().map(|start| (start, 0)));
        self.settle();
    }

    fn is_alive(&self) -> bool {
        !self.states.is_empty()
    }

    /// Reads a byte. A new thread starts after it, ahead of all others.
    fn step(&mut self, byte: u8, new_thread: Option<(NfaStateId, usize)>) {
        self.moved.extend(new_thread);
        for (&state, &origin) in self.states.iter().zip(&self.origins) {
            let mut edges = self.closure.states[state as usize].edges.iter();
            let taken = edges.find(|edge| edge.first <= byte && byte <= edge.last);
            self.moved.extend(taken.map(|edge| (NfaStateId(edge.to), origin)));
        }
        self.settle();
    }

    fn settle(&mut self) {
        self.closure.restart();
        self.states.clear();
        self.origins.clear();
        for (state, origin) in self.moved.drain(..) {
            self.closure.extend(&[state.0], &mut self.states);
            self.origins.resize(self.states.len(), origin);
        }
    }

    /// Each pattern that has just matched, and where it began.
    fn accepted(&self) -> impl Iterator<Item = (u32, usize)> {
        let states = self.states.iter().map(|&state| &self.closure.states[state as usize]);
        states
            .zip(&self.origins)
            .filter(|(state, _)| state.accepts)
            .map(|(state, &origin)| (state.pattern, origin))
    }
}
