//! One rule: a pattern, its conditions and what becomes of its match.

use crate::ids::ModeId;
use crate::pattern::Pattern;
use crate::support::order;

/// What becomes of a rule's match.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// A lexeme with the token of this name.
    Token(String),
    /// It is passed over.
    Skip,
    /// An error with this message.
    Error(String),
    /// It is kept as the front of whatever comes next.
    More,
}

/// The modes in which a rule is active.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("start condition"))]
pub enum Modes {
    /// The initial mode and every inclusive one.
    #[default]
    Inclusive,
    /// Every mode.
    All,
    /// These alone.
    Only(Vec<ModeId>),
}

/// How a rule changes the mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModeChange {
    /// Go to this mode.
    Begin(ModeId),
    /// Save the current mode and go to this one.
    Push(ModeId),
    /// Return to the mode saved last.
    Pop,
}

/// What makes a rule fire.
#[derive(Clone, Debug)]
enum Trigger {
    Pattern(Pattern),
    Eof,
    Fallback,
}

/// A pattern with its outcome and conditions.
///
/// ```
/// use lexgen_core::{Pattern, Rule};
///
/// let call = Rule::token("Call", Pattern::regex("[a-z]+")?).followed_by(Pattern::literal("("));
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Rule {
    trigger: Trigger,
    pub(crate) outcome: Outcome,
    /// A list is sorted.
    pub(crate) modes: Modes,
    /// Sorted, as is `not_after`.
    pub(crate) after: Option<Vec<String>>,
    pub(crate) not_after: Vec<String>,
    pub(crate) followed_by: Option<Pattern>,
    pub(crate) not_followed_by: Option<Pattern>,
    pub(crate) max_len: Option<u32>,
    pub(crate) change: Option<ModeChange>,
    begun_before_push: Option<ModeId>,
    pub(crate) has_value: bool,
    pub(crate) has_action: bool,
    looks_ahead: bool,
    has_captures: bool,
}

impl Rule {
    /// A rule without conditions.
    pub fn new(pattern: Pattern, outcome: Outcome) -> Self {
        Self { trigger: Trigger::Pattern(pattern), ..Self::eof(outcome) }
    }

    /// A rule that gives the token of this name.
    pub fn token(name: &str, pattern: Pattern) -> Self {
        Self::new(pattern, Outcome::Token(name.into()))
    }

    /// A rule whose matches are passed over.
    pub fn skip(pattern: Pattern) -> Self {
        Self::new(pattern, Outcome::Skip)
    }

    /// A rule that fires once, at the end of input.
    pub fn eof(outcome: Outcome) -> Self {
        Self {
            trigger: Trigger::Eof,
            outcome,
            modes: Modes::Inclusive,
            after: None,
            not_after: Vec::new(),
            followed_by: None,
            not_followed_by: None,
            max_len: None,
            change: None,
            begun_before_push: None,
            has_value: false,
            has_action: false,
            looks_ahead: false,
            has_captures: false,
        }
    }

    /// A rule that matches the longest run of characters at none of which another active rule
    /// matches. A mode may have one. It adds no state to the automaton: the runtime finds the runs.
    pub fn fallback(outcome: Outcome) -> Self {
        Self { trigger: Trigger::Fallback, ..Self::eof(outcome) }
    }

    /// Sets the modes in which the rule is active.
    pub fn with_modes(self, mut modes: Modes) -> Self {
        if let Modes::Only(only) = &mut modes {
            order::sort(only, |mode| mode.index());
        }
        Self { modes, ..self }
    }

    /// Makes the rule active only if the last token is one of these, and so not before the first.
    /// Skips and errors do not count. The rule set must have the tokens.
    ///
    /// ```
    /// use lexgen_core::{Pattern, Rule};
    ///
    /// let end = Rule::token("End", Pattern::literal("\n")).after(["Name", "Int"]);
    /// assert!(end.is_active_after(Some("Name")) && !end.is_active_after(None));
    /// ```
    pub fn after(self, tokens: impl IntoIterator<Item: AsRef<str>>) -> Self {
        Self { after: Some(sorted(tokens)), ..self }
    }

    /// Makes the rule active only if the last token is none of these, as before the first.
    pub fn not_after(self, tokens: impl IntoIterator<Item: AsRef<str>>) -> Self {
        Self { not_after: sorted(tokens), ..self }
    }

    /// Asks for a trailing context, which counts toward the longest match and is then given back.
    #[doc(alias("trailing context", "lookahead"))]
    pub fn followed_by(self, context: Pattern) -> Self {
        Self { followed_by: Some(context), ..self }
    }

    /// Forbids what may follow the lexeme. The pattern must have a bounded length.
    pub fn not_followed_by(self, forbidden: Pattern) -> Self {
        Self { not_followed_by: Some(forbidden), ..self }
    }

    /// Makes a lexeme of more characters than this (in bytes input, bytes) an error.
    pub fn with_max_len(self, max_len: u32) -> Self {
        Self { max_len: Some(max_len), ..self }
    }

    /// Changes the mode after each match.
    pub fn with_mode_change(self, change: ModeChange) -> Self {
        Self { change: Some(change), begun_before_push: None, ..self }
    }

    /// After each match, enters `begin`, and then saves that mode and enters `push`. The rule's
    /// [`mode_change`](Self::mode_change) is then the push.
    pub fn with_begin_and_push(self, begin: ModeId, push: ModeId) -> Self {
        Self { change: Some(ModeChange::Push(push)), begun_before_push: Some(begin), ..self }
    }

    /// Says whether generated code converts the lexeme to a value. That of an
    /// [error](Outcome::Error) becomes its cause.
    pub fn with_value(self, has_value: bool) -> Self {
        Self { has_value, ..self }
    }

    /// Says whether generated code runs an action. One may reject the match, so the tables then
    /// keep the rules that come next.
    pub fn with_action(self, has_action: bool) -> Self {
        Self { has_action, ..self }
    }

    /// Says whether the action may read the input after the lexeme. A stream then waits for the
    /// end of input before it runs the action.
    pub fn with_looks_ahead(self, looks_ahead: bool) -> Self {
        Self { looks_ahead, ..self }
    }

    /// Says whether the pattern's [groups](Pattern::groups) are wanted, so that
    /// [`Captures`](crate::Captures) makes tables for them. They never change what matches.
    pub fn with_captures(self, has_captures: bool) -> Self {
        Self { has_captures, ..self }
    }

    /// The rule's pattern. An [`eof`](Self::eof) or [`fallback`](Self::fallback) rule has none.
    pub fn pattern(&self) -> Option<&Pattern> {
        match &self.trigger {
            Trigger::Pattern(pattern) => Some(pattern),
            Trigger::Eof | Trigger::Fallback => None,
        }
    }

    /// Whether it fires at the end of input.
    pub fn is_eof(&self) -> bool {
        matches!(self.trigger, Trigger::Eof)
    }

    /// Whether it takes the text that no other rule matches.
    pub fn is_fallback(&self) -> bool {
        matches!(self.trigger, Trigger::Fallback)
    }

    /// What becomes of a match.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// How the rule changes the mode, if it does.
    pub fn mode_change(&self) -> Option<ModeChange> {
        self.change
    }

    /// The mode that the rule's push saves in place of the current one. For lexgen-build.
    #[doc(hidden)]
    pub fn begun_before_push(&self) -> Option<ModeId> {
        self.begun_before_push
    }

    /// Whether [`after`](Self::after) and [`not_after`](Self::not_after) hold if this is the last
    /// token. `None` is the time before the first.
    pub fn is_active_after(&self, token: Option<&str>) -> bool {
        let is_in = |names: &Vec<String>| {
            token.is_some_and(|token| names.binary_search_by(|it| it.as_str().cmp(token)).is_ok())
        };
        self.after.as_ref().is_none_or(is_in) && !is_in(&self.not_after)
    }

    /// Whether both have the same `after` and `not_after`. For lexgen-build.
    #[doc(hidden)]
    pub fn has_last_tokens_of(&self, other: &Self) -> bool {
        self.after == other.after && self.not_after == other.not_after
    }

    /// The most characters that a lexeme may have, if there is a bound.
    pub fn max_len(&self) -> Option<u32> {
        self.max_len
    }

    /// Whether generated code converts the lexeme to a value.
    pub fn has_value(&self) -> bool {
        self.has_value
    }

    /// Whether generated code runs an action.
    pub fn has_action(&self) -> bool {
        self.has_action
    }

    /// Whether the action may read the input after the lexeme.
    pub fn looks_ahead(&self) -> bool {
        self.looks_ahead
    }

    /// Whether the pattern's groups are wanted.
    pub fn has_captures(&self) -> bool {
        self.has_captures
    }

    pub(crate) fn has_context(&self) -> bool {
        self.followed_by.is_some() || self.not_followed_by.is_some()
    }

    /// The tokens that `after` and `not_after` name.
    pub(crate) fn last_tokens(&self) -> impl Iterator<Item = &str> {
        self.after.iter().flatten().chain(&self.not_after).map(String::as_str)
    }

    /// The pattern and the contexts.
    pub(crate) fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.pattern().into_iter().chain(&self.followed_by).chain(&self.not_followed_by)
    }
}

fn sorted(names: impl IntoIterator<Item: AsRef<str>>) -> Vec<String> {
    let mut names = Vec::from_iter(names.into_iter().map(|name| name.as_ref().to_owned()));
    names.sort_unstable();
    names.dedup();
    names
}
