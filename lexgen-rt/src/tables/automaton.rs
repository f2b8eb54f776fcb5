//! The whole automaton, in whichever layout: its states, their moves and what they accept.

use super::{
    Mode, Prior, RuleId, Tables,
    format::{ArmRecord, end},
    rules::ids,
};

/// Longer chains of default states than any packer makes; it also rules out cycles.
const LONGEST_CHAIN: usize = 64;

ids! {
    /// A state of the automaton.
    State;
    /// An [`Arm`].
    ArmId;
    /// A mode with a prior, which together decide the active rules.
    Situation;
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
    pub(crate) const COUNT: usize = 4;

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
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arm {
    pub(crate) rule: RuleId,
    pub(crate) ends: Ends,
    /// The automaton of what must not follow.
    pub(crate) forbidden: Option<State>,
    pub(crate) context: Option<Context>,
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

impl Tables {
    #[inline(always)]
    pub(crate) fn situation(&self, mode: Mode, prior: Prior) -> Situation {
        match self.needs.priors {
            true => Situation(mode.0.saturating_mul(self.header.priors).saturating_add(prior.0)),
            false => Situation(mode.0),
        }
    }

    pub(crate) fn mode_of(&self, situation: Situation) -> Mode {
        Mode(situation.0 / self.header.priors.max(1))
    }

    #[inline(always)]
    pub(crate) fn start(&self, situation: Situation, after: StartKind) -> State {
        State(self.arrays.starts.at(self.image(), situation.start_index(after)))
    }

    /// Where in the image the step scanner's first cells lie, unless there is no such mode.
    #[inline(always)]
    pub(crate) fn firsts(&self, situation: Situation, after: StartKind) -> Option<usize> {
        let (starts, first) = (&self.arrays.step_starts, self.arrays.step_firsts.start as usize);
        let index = situation.start_index(after);
        if !self.needs.starts {
            Some(first)
        } else if index < starts.len as usize {
            Some(first + starts.at(self.image(), index) as usize)
        } else {
            None
        }
    }

    /// One move, for the loops that read a lexeme.
    #[inline(always)]
    pub(crate) fn next(&self, mut state: State, byte: u8) -> State {
        let (arrays, image) = (&self.arrays, self.image());
        let class = arrays.classes.at(image, byte as usize) as usize;
        if arrays.base.len == 0 {
            let row = state.index().wrapping_mul(self.header.classes as usize);
            return State(arrays.next.at(image, row.wrapping_add(class)));
        }
        let mut chain = 0;
        while state.0 != State::DEAD.0 && chain < LONGEST_CHAIN {
            let cell = (arrays.base.at(image, state.index()) as usize).wrapping_add(class);
            if arrays.check.at(image, cell) == state.0 {
                return State(arrays.next.at(image, cell));
            }
            (state, chain) = (State(arrays.default.at(image, state.index())), chain + 1);
        }
        State::DEAD
    }

    /// As [`next`](Self::next), for the many places that are not worth a copy of it.
    #[inline(never)]
    pub(crate) fn step(&self, state: State, byte: u8) -> State {
        self.next(state, byte)
    }

    pub(crate) fn walk(&self, state: State, bytes: &[u8]) -> State {
        bytes.iter().fold(state, |state, &byte| self.step(state, byte))
    }

    /// Whether no byte at all leads on from `state`.
    pub(crate) fn is_final(&self, state: State) -> bool {
        // Letters come first, since most states go on with one.
        (0..=u8::MAX).all(|byte| self.step(state, byte.wrapping_add(b'a')) == State::DEAD)
    }

    #[inline(always)]
    pub(crate) fn accept(&self, state: State) -> Accept {
        match self.arrays.accepts.at(self.image(), state.index()) {
            0 => Accept::Nothing,
            list => optional(self.arrays.choices.at(self.image(), list as usize))
                .map_or(Accept::Guarded, Accept::Rule),
        }
    }

    /// The arms that `state` accepts, best first.
    pub(crate) fn choices(&self, state: State) -> impl Iterator<Item = (ArmId, Arm)> {
        let list = self.arrays.accepts.at(self.image(), state.index()) as usize;
        let ids =
            (1..).map(move |nth| self.arrays.choices.at(self.image(), list.wrapping_add(nth)));
        ids.map_while(|id| id.checked_sub(1).map(|id| (ArmId(id), self.arm(ArmId(id)))))
    }

    #[inline(never)]
    fn arm(&self, id: ArmId) -> Arm {
        let first = id.index().wrapping_mul(5);
        let field = |index: usize| self.arrays.arms.at(self.image(), first.wrapping_add(index));
        let ArmRecord { rule, ends, forbidden, head, reversed } =
            ArmRecord::from_fields(core::array::from_fn(field));
        let [line, line_feed, input] =
            [end::LINE, end::LINE_FEED, end::INPUT].map(|it| ends & it != 0);
        Arm {
            rule: RuleId(rule),
            ends: Ends { line, line_feed, input },
            forbidden: (forbidden != 0).then_some(State(forbidden)),
            context: (head != 0)
                .then_some(Context { head: State(head), reversed: State(reversed) }),
        }
    }

    #[inline]
    pub(crate) fn eof_rule(&self, situation: Situation) -> Option<RuleId> {
        optional(self.arrays.eof.at(self.image(), situation.index()))
    }

    /// The rule for text that no other matches.
    #[inline(always)]
    pub(crate) fn fallback(&self, situation: Situation) -> Option<RuleId> {
        optional(self.arrays.fallback.at(self.image(), situation.index()))
    }
}

impl Situation {
    /// The index of its start among all start states.
    #[inline(always)]
    pub(crate) fn start_index(self, after: StartKind) -> usize {
        self.index().wrapping_mul(StartKind::COUNT) | after as usize
    }
}

#[inline]
fn optional(rule: u32) -> Option<RuleId> {
    rule.checked_sub(1).map(RuleId)
}
