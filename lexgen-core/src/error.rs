//! What can go wrong, and where, as data.

use std::fmt;
use std::ops::Range;

use crate::ids::{ModeId, RuleId, SourceId};

/// Why a regex or a rule was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    rule: Option<RuleId>,
    place: Option<Place>,
}

/// A part of a regex or definition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The number under which the text was given to the [`Parser`](crate::Parser).
    pub source: SourceId,
    /// The byte range within that text.
    pub span: Range<usize>,
}

/// The cause of an [`Error`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The regex is malformed, for the reason given.
    Syntax(String),
    /// `{name}` names no definition.
    UnknownDefinition(String),
    /// These definitions use each other in turn. The first name is also the last.
    CyclicDefinition(Vec<String>),
    /// The name is defined already.
    RepeatedDefinition(String),
    /// The name could not be written as `{name}`.
    InvalidDefinitionName(String),
    /// A definition that is more than a set of single characters stands inside a character class.
    DefinitionInClass(String),
    /// A lazy repeat, such as `.*?`.
    LazyRepeat,
    /// Look-ahead or look-behind.
    LookAround,
    /// An assertion other than `^`, `$`, `\A`, `\z` and `\b`.
    UnsupportedAssertion,
    /// An anchor stands where it cannot be tested.
    MisplacedAnchor(Misplacement),
    /// The pattern can match invalid UTF-8, but the input is text.
    InvalidUtf8,
    /// The rule matches the empty string and nothing else.
    MatchesOnlyEmpty,
    /// The rule matches no string at all.
    MatchesNothing,
    /// `not_followed_by` has no bound on its length.
    UnboundedNotFollowedBy,
    /// `not_followed_by` matches the empty string, so it never holds.
    EmptyNotFollowedBy,
    /// An end-of-input rule keeps its text, or has a context.
    InvalidEofRule,
    /// The rule names a mode that its rule set lacks.
    UnknownMode,
    /// A DFA given by its states is unsound, for the reason given.
    InvalidDfa(String),
    /// One of the [`Limits`](crate::Limits) was passed.
    LimitExceeded {
        /// Which one.
        limit: Limit,
        /// Its value.
        max: usize,
    },
    /// A fallback rule has a context.
    InvalidFallbackRule,
    /// An earlier fallback rule is active in one of this one's modes.
    SecondFallback {
        /// The earlier rule.
        first: RuleId,
        /// The first mode that has both.
        mode: ModeId,
    },
    /// A rule with captures has two groups of this name, or uses its definition twice.
    RepeatedGroup(String),
    /// A rule with captures has this group inside `Not`, `And` or `UpTo`.
    MisplacedGroup(String),
    /// `after` or `not_after` names a token that the rule set lacks.
    UnknownToken(String),
    /// A definition that matches the empty string stands inside a character class.
    EmptyDefinitionInClass(String),
}

/// What is wrong with the place of an anchor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Misplacement {
    /// Text can come before `^` or `\A`.
    NotAtStart,
    /// Text, or the rule's `followed_by`, can come after `$`, `\z` or `\b`.
    NotAtEnd,
    /// It is in a repeat that can run twice.
    InRepeat,
    /// It is in `Not`, `UpTo`, `not_followed_by` or a [`Language`](crate::Language).
    InPlainPattern,
    /// It is in a definition that stands inside a character class.
    InClass,
}

/// One of the [`Limits`](crate::Limits).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes in a spec, and so in one regex. Default: 4 MiB.
    SpecSize,
    /// Depth of a pattern, through groups, repeats, combinators and definitions. Default: 250.
    Nesting,
    /// Nodes in all patterns, with repeats and definitions written out. Default: 1,000,000.
    PatternSize,
    /// States of an NFA, positions of a syntax tree or terms of derivatives. Default: 1,000,000.
    NfaStates,
    /// States of a DFA before it is minimised. Default: 200,000.
    DfaStates,
    /// Bytes in the tables. Default: 64 MiB.
    TableSize,
    /// Elementary steps in one pass, which bounds it where states are few but large.
    /// Default: 40,000,000.
    Steps,
}

impl Error {
    /// The cause. Its `Display` is the message without the rule.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// The rule at fault, for an error about a rule set.
    pub fn rule(&self) -> Option<RuleId> {
        self.0.rule
    }

    /// The part of a regex or definition at fault, if the error has one.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    pub(crate) fn in_rule(mut self, rule: impl Into<Option<RuleId>>) -> Self {
        self.0.rule = self.0.rule.or(rule.into());
        self
    }

    pub(crate) fn at(mut self, place: impl Into<Option<Place>>) -> Self {
        self.0.place = self.0.place.take().or(place.into());
        self
    }
}

impl From<ErrorKind> for Error {
    fn from(kind: ErrorKind) -> Self {
        Self(Box::new(Details { kind, rule: None, place: None }))
    }
}

impl std::error::Error for Error {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(rule) = self.rule() {
            write!(f, "rule {rule}: ")?;
        }
        self.kind().fmt(f)
    }
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax(reason) | Self::InvalidDfa(reason) => f.write_str(reason),
            Self::UnknownDefinition(name) => write!(f, "unknown definition `{name}`"),
            Self::CyclicDefinition(names) => {
                write!(f, "a definition uses itself: {}", names.join(" -> "))
            }
            Self::RepeatedDefinition(name) => write!(f, "`{name}` is defined twice"),
            Self::InvalidDefinitionName(name) => write!(f, "{name:?} cannot name a definition"),
            Self::DefinitionInClass(name) => {
                write!(
                    f,
                    "the definition `{name}` cannot stand in a class: it reads more than one character"
                )
            }
            Self::EmptyDefinitionInClass(name) => {
                write!(
                    f,
                    "the definition `{name}` cannot stand in a class: it matches the empty string"
                )
            }
            Self::LazyRepeat => f.write_str("a repeat cannot be lazy: the longest match wins"),
            Self::LookAround => f.write_str("look-around is not supported inside a regex"),
            Self::UnsupportedAssertion => {
                f.write_str(r"the only assertions are `^`, `$`, `\A`, `\z` and `\b`")
            }
            Self::MisplacedAnchor(why) => why.fmt(f),
            Self::InvalidUtf8 => f.write_str("the pattern can match invalid UTF-8"),
            Self::MatchesOnlyEmpty => f.write_str("the rule matches only the empty string"),
            Self::MatchesNothing => f.write_str("the rule matches nothing"),
            Self::UnboundedNotFollowedBy => {
                f.write_str("`not_followed_by` must have a bounded length")
            }
            Self::EmptyNotFollowedBy => {
                f.write_str("`not_followed_by` matches the empty string, so it never holds")
            }
            Self::InvalidEofRule => f.write_str("an `eof` rule cannot have `more` or a context"),
            Self::InvalidFallbackRule => f.write_str("a `fallback` rule cannot have a context"),
            Self::SecondFallback { .. } => f.write_str("a mode can have only one `fallback` rule"),
            Self::RepeatedGroup(name) => write!(f, "the rule has the group `{name}` twice"),
            Self::MisplacedGroup(name) => {
                write!(f, "the group `{name}` cannot stand in `Not`, `And` or `UpTo`")
            }
            Self::UnknownToken(name) => write!(f, "unknown token `{name}`"),
            Self::UnknownMode => f.write_str("the rule names a mode that is not declared"),
            Self::LimitExceeded { limit, max } => write!(f, "needs more than {max} {limit}"),
        }
    }
}

impl fmt::Display for Misplacement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotAtStart => "this anchor must stand where nothing can come before it",
            Self::NotAtEnd => "this anchor must stand where nothing can come after it",
            Self::InRepeat => "an anchor cannot stand in a repeat that can run twice",
            Self::InPlainPattern => "an anchor cannot stand in `Not`, `UpTo` or `not_followed_by`",
            Self::InClass => "this definition cannot stand in a class: it has an anchor",
        })
    }
}

impl fmt::Display for Limit {
    /// What the limit counts, as in "more than 250 levels of nesting".
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::SpecSize => "bytes of source",
            Self::Nesting => "levels of nesting",
            Self::PatternSize => "pattern nodes once repeats and definitions are written out",
            Self::NfaStates => "NFA states",
            Self::DfaStates => "DFA states",
            Self::TableSize => "bytes of tables",
            Self::Steps => "steps to build",
        })
    }
}
