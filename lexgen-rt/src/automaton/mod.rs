//! The tables that `lexgen-core` writes, checked and in the form the drivers run.

mod code;
mod image;
mod moves;
mod rules;

use alloc::{boxed::Box, vec::Vec};

pub(crate) use code::Code;
pub use image::ImageError;
pub(crate) use moves::{Moves, Step, with_moves};
pub(crate) use rules::{
    Accept, Arm, ArmId, Change, Context, Ends, Mode, Outcome, Recovery, Rule, RuleId, StartKind,
    State,
};

use crate::item::Encoding;

/// An automaton with its rules. Every id in it is in range.
pub(crate) struct Automaton {
    pub(crate) encoding: Encoding,
    pub(crate) recovery: Recovery,
    pub(crate) classes: Box<[u8; 256]>,
    pub(crate) moves: Moves,
    /// For each mode, its start states in the order of [`StartKind::ALL`].
    starts: Vec<[State; 4]>,
    accepts: Vec<Accept>,
    /// For each state, what to do with a lexeme that ends there.
    codes: Vec<Code>,
    /// For each state, the arms it accepts, best first, as a range of `choices`.
    choice_ranges: Vec<core::ops::Range<u32>>,
    choices: Vec<ArmId>,
    arms: Vec<Arm>,
    rules: Vec<Rule>,
    eof_rules: Vec<Option<RuleId>>,
    /// Whether the layout allows a folded table, for the lanes.
    pub(crate) may_fold: bool,
}

impl Automaton {
    pub(crate) fn from_image(arrays: &[&[u8]]) -> Result<Self, ImageError> {
        image::decode(arrays)
    }

    /// Makes every rule give its declared outcome.
    pub(crate) fn forget_user_code(&mut self) {
        for rule in &mut self.rules {
            (rule.has_action, rule.has_value) = (false, false);
        }
        self.derive_codes();
    }

    fn derive_codes(&mut self) {
        let code = |accept: &Accept| match *accept {
            Accept::Rule(rule) => Code::of(self.rule(rule), rule),
            Accept::Nothing | Accept::Guarded => Code::SLOW,
        };
        self.codes = self.accepts.iter().map(code).collect();
    }

    #[inline]
    pub(crate) fn codes(&self) -> &[Code] {
        &self.codes
    }

    /// Whether it matters in `mode` if a lexeme starts a line.
    #[inline]
    pub(crate) fn tracks_lines(&self, mode: Mode) -> bool {
        let differs = |after| self.start(mode, after) != self.start(mode, StartKind::Other);
        differs(StartKind::LineFeed) || differs(StartKind::CarriageReturn)
    }

    pub(crate) fn state_count(&self) -> usize {
        self.accepts.len()
    }

    pub(crate) fn mode_count(&self) -> usize {
        self.starts.len()
    }

    #[inline]
    pub(crate) fn start(&self, mode: Mode, after: StartKind) -> State {
        self.starts.get(mode.index()).map_or(State::DEAD, |starts| starts[after as usize])
    }

    /// One move. Loops use [`with_moves`] instead, which picks the layout once.
    pub(crate) fn step(&self, state: State, byte: u8) -> State {
        with_moves!(self, |moves| moves.step(state, self.classes[usize::from(byte)]))
    }

    pub(crate) fn walk(&self, state: State, bytes: &[u8]) -> State {
        bytes.iter().fold(state, |state, &byte| self.step(state, byte))
    }

    /// Whether no byte at all leads on from `state`.
    pub(crate) fn is_final(&self, state: State) -> bool {
        (0..=u8::MAX).all(|byte| self.step(state, byte) == State::DEAD)
    }

    #[inline]
    pub(crate) fn accept(&self, state: State) -> Accept {
        self.accepts[state.index()]
    }

    /// The arms that `state` accepts, best first.
    pub(crate) fn choices(&self, state: State) -> impl Iterator<Item = (ArmId, &Arm)> {
        let range = &self.choice_ranges[state.index()];
        let choices = &self.choices[range.start as usize..range.end as usize];
        choices.iter().map(|&id| (id, &self.arms[id.index()]))
    }

    #[inline]
    pub(crate) fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    pub(crate) fn eof_rule(&self, mode: Mode) -> Option<RuleId> {
        *self.eof_rules.get(mode.index())?
    }
}
