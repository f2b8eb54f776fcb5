//! The tables that `lexgen-core` writes, checked and in the form the drivers run.

mod array;
mod code;
mod format;
mod image;
mod moves;
mod rules;

use alloc::{boxed::Box, vec::Vec};

pub(crate) use code::Code;
pub use image::ImageError;
pub(crate) use moves::{Moves, Step, with_moves};
pub(crate) use rules::{
    Accept, Arm, ArmId, Change, Context, Duty, Ends, Mode, Outcome, Recovery, Rule, RuleId,
    StartKind, State,
};

use crate::item::Encoding;

/// An automaton with its rules. Every id in it is in range.
pub(crate) struct Automaton {
    pub(crate) encoding: Encoding,
    pub(crate) recovery: Recovery,
    /// Whether a leading byte-order mark is passed over.
    pub(crate) skips_bom: bool,
    /// Whether any rule has a `max_len`.
    pub(crate) has_length_limits: bool,
    /// Whether any rule has a trailing context.
    pub(crate) has_contexts: bool,
    pub(crate) classes: Box<[u8; 256]>,
    pub(crate) class_count: usize,
    pub(crate) moves: Moves,
    modes: Vec<ModeRules>,
    accepts: Vec<Accept>,
    /// For each state, what to do with a lexeme that ends there.
    codes: Vec<Code>,
    /// For each state, the arms it accepts, best first, as a range of `choices`.
    choice_ranges: Vec<core::ops::Range<u32>>,
    choices: Vec<ArmId>,
    arms: Vec<Arm>,
    rules: Vec<Rule>,
    /// Whether the layout allows a folded table, for the lanes.
    pub(crate) may_fold: bool,
}

#[derive(Clone)]
struct ModeRules {
    /// In the order of [`StartKind::ALL`].
    starts: [State; 4],
    eof: Option<RuleId>,
    fallback: Option<Fallback>,
}

/// A mode's rule for text that no other rule matches.
#[derive(Clone)]
pub(crate) struct Fallback {
    pub(crate) rule: RuleId,
    /// The bytes with which a match of another rule can start.
    pub(crate) starters: Box<[bool; 256]>,
}

impl Automaton {
    pub(crate) fn from_image(arrays: &[&[u8]]) -> Result<Self, ImageError> {
        image::decode(arrays)
    }

    /// A copy with a dense table, which is quicker, unless it has one or that would be too large.
    pub(crate) fn unpacked(&self) -> Option<Self> {
        const MOST_CELLS: usize = 1 << 22;
        Some(Self {
            moves: self.moves.unpacked(self.class_count, MOST_CELLS)?,
            classes: self.classes.clone(),
            modes: self.modes.clone(),
            accepts: self.accepts.clone(),
            codes: self.codes.clone(),
            choice_ranges: self.choice_ranges.clone(),
            choices: self.choices.clone(),
            arms: self.arms.clone(),
            rules: self.rules.clone(),
            ..*self
        })
    }

    /// Makes every rule give its declared outcome.
    pub(crate) fn forget_user_code(&mut self) {
        for rule in &mut self.rules {
            (rule.has_action, rule.has_value) = (false, false);
            (rule.has_captures, rule.looks_ahead) = (false, false);
        }
        self.derive_codes();
    }

    /// Makes these rules give their token's own code, since their value needs no conversion.
    pub(crate) fn forget_values(&mut self, rules: &[u32]) {
        for &rule in rules {
            self.rules[RuleId(rule).index()].has_value = false;
        }
        if !rules.is_empty() {
            self.derive_codes();
        }
    }

    fn derive_codes(&mut self) {
        for (rule, id) in self.rules.iter_mut().zip((0..).map(RuleId)) {
            let is_light = rule.asks_only(&[Duty::Action]);
            rule.light_action = rule.declared(id).filter(|_| rule.has_action && is_light);
        }
        let code = |accept: &Accept| match *accept {
            Accept::Rule(rule) => self.rule(rule).code(rule),
            Accept::Nothing | Accept::Guarded => Code::UNKNOWN,
        };
        self.codes = self.accepts.iter().map(code).collect();
    }

    fn derive_starters(&mut self) {
        for mode in 0..self.modes.len() {
            let Some(mut fallback) = self.modes[mode].fallback.take() else { continue };
            let starts = self.modes[mode].starts;
            for (is_starter, byte) in fallback.starters.iter_mut().zip(0..=u8::MAX) {
                *is_starter = starts.iter().any(|&start| self.step(start, byte) != State::DEAD);
            }
            self.modes[mode].fallback = Some(fallback);
        }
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
        self.modes.len()
    }

    #[inline]
    pub(crate) fn start(&self, mode: Mode, after: StartKind) -> State {
        self.modes.get(mode.index()).map_or(State::DEAD, |mode| mode.starts[after as usize])
    }

    /// One move. Loops use [`with_moves`] instead, which picks the layout once.
    #[inline(never)]
    pub(crate) fn step(&self, state: State, byte: u8) -> State {
        with_moves!(self, |moves| moves.step(state, self.classes[usize::from(byte)]))
    }

    #[inline(never)]
    pub(crate) fn walk(&self, state: State, bytes: &[u8]) -> State {
        bytes.iter().fold(state, |state, &byte| self.step(state, byte))
    }

    /// The moves of `state` on each byte class.
    pub(crate) fn row<'a>(&self, state: State, row: &'a mut [State; 256]) -> &'a [State; 256] {
        with_moves!(self, |moves| moves.row(state, &mut row[..self.class_count]));
        row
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

    pub(crate) fn rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        (0..).map(RuleId).zip(&self.rules)
    }

    #[inline]
    pub(crate) fn eof_rule(&self, mode: Mode) -> Option<RuleId> {
        self.modes.get(mode.index())?.eof
    }

    #[inline]
    pub(crate) fn fallback(&self, mode: Mode) -> Option<&Fallback> {
        self.modes.get(mode.index())?.fallback.as_ref()
    }
}
