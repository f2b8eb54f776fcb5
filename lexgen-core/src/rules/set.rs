//! All the rules of a lexer, with its modes and options.

use std::collections::HashMap;

use super::{Modes, Outcome, Priors, Rule};
use crate::alphabet::Input;
use crate::ids::{ModeId, RuleId};

/// What a lexer does where no rule matches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Recovery {
    /// Reports the first character, and starts again after it.
    #[default]
    SkipFirst,
    /// Reports the character that blocked the automaton, and goes on with the same lexeme.
    SkipOffending,
}

/// What a lexer of text does with a byte-order mark, U+FEFF, at the start of input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Bom {
    /// Passes over it. The input starts after it, but spans count its three bytes.
    #[default]
    Skip,
    /// Takes it as ordinary input.
    Keep,
}

/// Whether a mode takes the rules that name no modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ModeKind {
    /// It does.
    Inclusive,
    /// It has only the rules that name it.
    Exclusive,
}

/// Rules in order of priority: the longest match wins, and on a tie the earliest rule.
#[derive(Clone, Debug)]
#[doc(alias("maximal munch", "longest match"))]
pub struct RuleSet {
    rules: Vec<Rule>,
    modes: Vec<(String, ModeKind)>,
    tokens: Vec<String>,
    token_indices: HashMap<String, usize>,
    input: Input,
    recovery: Recovery,
    bom: Bom,
}

impl RuleSet {
    /// A set with no rules, and the one mode `"initial"`.
    pub fn new(input: Input) -> Self {
        Self {
            rules: Vec::new(),
            modes: vec![("initial".into(), ModeKind::Inclusive)],
            tokens: Vec::new(),
            token_indices: HashMap::new(),
            input,
            recovery: Recovery::default(),
            bom: Bom::default(),
        }
    }

    /// Sets what the lexer does where no rule matches.
    pub fn set_recovery(&mut self, recovery: Recovery) {
        self.recovery = recovery;
    }

    /// Sets what the lexer does with a leading byte-order mark. In bytes it is always kept.
    pub fn set_bom(&mut self, bom: Bom) {
        self.bom = bom;
    }

    /// Adds a rule after all others.
    pub fn add(&mut self, rule: Rule) -> RuleId {
        if let Outcome::Token(name) = &rule.outcome {
            self.add_token(name);
        }
        self.rules.push(rule);
        RuleId::new(self.rules.len() - 1)
    }

    /// Adds a mode.
    #[doc(alias("start condition", "lexical state"))]
    pub fn add_mode(&mut self, name: &str, kind: ModeKind) -> ModeId {
        self.modes.push((name.into(), kind));
        ModeId::new(self.modes.len() - 1)
    }

    /// Adds a token unless it is known. Only one that no rule gives needs this.
    pub fn add_token(&mut self, name: &str) {
        if !self.token_indices.contains_key(name) {
            self.token_indices.insert(name.into(), self.tokens.len());
            self.tokens.push(name.into());
        }
    }

    /// What the lexer reads.
    pub fn input(&self) -> Input {
        self.input
    }

    /// What the lexer does where no rule matches.
    pub fn recovery(&self) -> Recovery {
        self.recovery
    }

    /// What a lexer of text does with a leading byte-order mark.
    pub fn bom(&self) -> Bom {
        self.bom
    }

    /// The rules, indexed by [`RuleId`].
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The token names in order of first appearance, which is how the tables number them.
    pub fn tokens(&self) -> &[String] {
        &self.tokens
    }

    /// Every mode with its name, the initial one first.
    pub fn modes(&self) -> impl ExactSizeIterator<Item = (ModeId, &str)> {
        self.modes.iter().enumerate().map(|(index, (name, _))| (ModeId::new(index), name.as_str()))
    }

    /// Whether the set has this rule and this mode, and the rule is active in it.
    pub fn is_active(&self, rule: RuleId, mode: ModeId) -> bool {
        let (Some(rule), Some((_, kind))) =
            (self.rules.get(rule.index()), self.modes.get(mode.index()))
        else {
            return false;
        };
        match &rule.modes {
            Modes::Inclusive => *kind == ModeKind::Inclusive,
            Modes::All => true,
            Modes::Only(modes) => modes.binary_search(&mode).is_ok(),
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        self.rules.iter().enumerate().map(|(index, rule)| (RuleId::new(index), rule))
    }

    pub(crate) fn priors(&self) -> Priors {
        let at_first = Vec::from_iter(self.rules.iter().map(|rule| rule.is_active_after(None)));
        let mut exceptions = vec![Vec::new(); self.tokens.len()];
        for (id, rule) in self.iter() {
            let differs = |name: &&str| rule.is_active_after(Some(name)) != at_first[id.index()];
            for token in rule.last_tokens().filter(differs).filter_map(|it| self.find_token(it)) {
                exceptions[token].push(id.0);
            }
        }
        Priors::new(at_first, &exceptions)
    }

    /// Each mode with each of `priors` in turn, which is how start states are ordered.
    pub(crate) fn situations(&self, priors: &Priors) -> impl Iterator<Item = (ModeId, usize)> {
        let count = priors.count();
        self.modes().flat_map(move |(mode, _)| (0..count).map(move |prior| (mode, prior)))
    }

    /// For each [situation](Self::situations), the rule that fires at the end of input.
    pub(crate) fn eof_rules(&self) -> Vec<Option<RuleId>> {
        self.first_in_each_situation(Rule::is_eof)
    }

    /// For each [situation](Self::situations), the rule that takes what no other matches.
    pub(crate) fn fallback_rules(&self) -> Vec<Option<RuleId>> {
        self.first_in_each_situation(Rule::is_fallback)
    }

    fn first_in_each_situation(&self, is_wanted: fn(&Rule) -> bool) -> Vec<Option<RuleId>> {
        let all: Vec<_> = self.iter().filter(|(_, rule)| is_wanted(rule)).collect();
        let priors = self.priors();
        let first = |(mode, prior)| {
            let mut ids = all.iter().map(|&(id, _)| id);
            ids.find(|&id| self.is_active(id, mode) && priors.allow(id, prior))
        };
        self.situations(&priors).map(first).collect()
    }

    pub(crate) fn find_token(&self, name: &str) -> Option<usize> {
        self.token_indices.get(name).copied()
    }

    pub(crate) fn token_index(&self, name: &str) -> usize {
        self.token_indices[name]
    }
}

impl FromIterator<Rule> for RuleSet {
    /// A set for text.
    fn from_iter<I: IntoIterator<Item = Rule>>(rules: I) -> Self {
        let mut set = Self::new(Input::Text);
        for rule in rules {
            set.add(rule);
        }
        set
    }
}
