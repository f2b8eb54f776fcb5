//! States, and what accepting in one means.

use super::Code;
use crate::item::{Cause, Fault, Report};

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) struct $name(pub(crate) u32);

        impl $name {
            #[inline]
            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A state of the automaton.
    State;
    /// A rule, by its place in the spec.
    RuleId;
    /// An [`Arm`].
    ArmId;
    /// A mode; the default is `initial`.
    Mode;
}

impl State {
    pub(crate) const DEAD: Self = Self(0);
}

/// What stands before a lexeme, which decides the anchors that hold there, and so the start state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StartKind {
    Input,
    LineFeed,
    CarriageReturn,
    Other,
}

impl StartKind {
    pub(crate) const ALL: [Self; 4] =
        [Self::Input, Self::LineFeed, Self::CarriageReturn, Self::Other];

    #[inline]
    pub(crate) fn after(byte: u8) -> Self {
        match byte {
            b'\n' => Self::LineFeed,
            b'\r' => Self::CarriageReturn,
            _ => Self::Other,
        }
    }

    /// Refines `self` by the byte that comes next: no line starts inside `\r\n`.
    #[inline]
    pub(crate) fn before(self, next: u8) -> Self {
        if self == Self::CarriageReturn && next == b'\n' { Self::Other } else { self }
    }
}

/// What a state accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Accept {
    Nothing,
    /// This rule, whatever follows.
    Rule(RuleId),
    /// It depends on what follows.
    Guarded,
}

/// One anchor-free alternative of a rule.
#[derive(Clone, Debug)]
pub(crate) struct Arm {
    pub(crate) rule: RuleId,
    pub(crate) ends: Ends,
    /// The automaton of what must not follow.
    pub(crate) forbidden: Option<State>,
    pub(crate) context: Option<Context>,
}

impl Arm {
    pub(crate) fn is_guarded(&self) -> bool {
        self.ends != Ends::default() || self.forbidden.is_some()
    }
}

/// The anchors at the end of an arm, all of which must hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Ends {
    pub(crate) line: bool,
    pub(crate) line_feed: bool,
    pub(crate) input: bool,
}

impl Ends {
    /// Whether they hold of a match that is followed by `next`, or by the end of input.
    pub(crate) fn hold(self, ends_in_carriage_return: bool, next: Option<u8>) -> bool {
        let Some(next) = next else { return true };
        let line_ends = next == b'\r' || (next == b'\n' && !ends_in_carriage_return);
        !self.input && (line_ends || !self.line) && (next == b'\n' || !self.line_feed)
    }
}

/// The automata that split a `followed_by` match into its head and its context.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Context {
    pub(crate) head: State,
    pub(crate) reversed: State,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) outcome: Outcome,
    pub(crate) change: Option<Change>,
    pub(crate) max_len: Option<usize>,
    pub(crate) has_action: bool,
    pub(crate) has_value: bool,
    pub(crate) has_context: bool,
    pub(crate) has_captures: bool,
    pub(crate) looks_ahead: bool,
    /// The [`declared`](Self::declared) code, if the rule has a *light* action: one with nothing
    /// else to do after it, so that the lexer can run it without the engine.
    pub(crate) light_action: Option<Code>,
}

/// Something that a rule can ask for beyond its outcome.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Duty {
    Begin,
    /// `push` or `pop`.
    Stack,
    MaxLen,
    Context,
    Action,
    /// A value made of groups, which needs to know where the rule's own match lies.
    GroupValue,
}

impl Rule {
    /// The plain code of its outcome, if there is one.
    pub(crate) fn declared(&self, id: RuleId) -> Option<Code> {
        let code = match self.outcome {
            Outcome::Token(_) | Outcome::Error(_) if self.has_value => Code::of_value(id.0),
            Outcome::Token(token) => Code::of_token(token),
            Outcome::Skip => Code::SKIP,
            Outcome::Error(_) | Outcome::More => Code::UNKNOWN,
        };
        (code != Code::UNKNOWN).then_some(code)
    }

    /// Whether it asks for nothing beyond its outcome, except perhaps for some of `duties`.
    ///
    /// Every shortcut past the engine names the duties that it can do. So a new one, listed here,
    /// keeps its rules off them all.
    pub(crate) fn asks_only(&self, duties: &[Duty]) -> bool {
        let asked = [
            (Duty::Begin, matches!(self.change, Some(Change::Begin(_)))),
            (Duty::Stack, matches!(self.change, Some(Change::Push(_) | Change::Pop))),
            (Duty::MaxLen, self.max_len.is_some()),
            (Duty::Context, self.has_context),
            (Duty::Action, self.has_action),
            (Duty::GroupValue, self.has_captures && self.has_value),
        ];
        asked.iter().all(|(duty, is_asked)| !is_asked || duties.contains(duty))
    }

    /// Whether it gives the error that the spec declares, and asks for nothing else.
    #[inline]
    pub(crate) fn only_fails(&self) -> bool {
        matches!(self.outcome, Outcome::Error(_)) && !self.has_value && self.asks_only(&[])
    }

    /// What a lexeme gives once this rule has won it.
    pub(crate) fn code(&self, id: RuleId) -> Code {
        match self.declared(id) {
            _ if self.has_context => Code::UNKNOWN,
            Some(plain) if self.asks_only(&[Duty::GroupValue]) => plain,
            _ => Code::of_rule(id.0),
        }
    }

    /// The fault for the `Err` of this rule's conversion, which for an `error` rule is its value.
    #[cold]
    pub(crate) fn fault_of(&self, cause: Cause) -> Fault {
        match &self.outcome {
            Outcome::Error(rule) => Report::RuleWithValue(rule.clone(), cause).into(),
            _ => Report::Value(cause).into(),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Outcome {
    Token(u32),
    Skip,
    Error(Fault),
    More,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Change {
    Begin(Mode),
    Push(Mode),
    Pop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Recovery {
    SkipFirst,
    SkipOffending,
}
