//! The DFA's moves as the quick ways take them.
//!
//! Text is known to be valid UTF-8. So once the first bytes of a character have decided where it
//! leads, they lead there at once, and that state stays on the rest. Most states for the inside of a
//! character are then never reached, and a string's state loops on all bytes outside ASCII.

use std::ops::RangeInclusive;

use super::super::ByteClasses;
use super::endings::Endings;
use super::keywords::Keywords;
use crate::alphabet::Input;
use crate::dfa::Dfa;
use crate::ids::StateId;

const CONTINUATION: RangeInclusive<u8> = 0x80..=0xBF;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Move {
    To(StateId),
    Blocked,
    /// A slower way must decide.
    Unsure,
}

/// Whether a rule matches from some byte on, which would end a fallback's run.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Starter {
    Never,
    Always,
    Perhaps,
}

pub(super) struct Reduced<'a> {
    pub(super) dfa: &'a Dfa,
    pub(super) keywords: &'a Keywords,
    pub(super) endings: &'a Endings<'a>,
    /// One byte of each *column*: a byte class, split further wherever a quick way tells bytes apart.
    pub(super) columns: Vec<u8>,
    pub(super) column_of: [usize; 256],
}

impl<'a> Reduced<'a> {
    pub(super) fn new(
        dfa: &'a Dfa,
        classes: &ByteClasses,
        keywords: &'a Keywords,
        endings: &'a Endings<'a>,
    ) -> Self {
        let alphabet = keywords.alphabet();
        let traits = |byte: u8| {
            let kind = match byte {
                b'\n' | b'\r' | 0xE0 | 0xED | 0xEF | 0xF0 | 0xF4 => byte,
                ..0x80 => 0,
                0x80..0xC0 => 0x80,
                0xC0..0xE0 => 0xC0,
                0xE0..0xF0 => 0xE1,
                _ => 0xF1,
            };
            (classes.get(byte), kind, alphabet[usize::from(byte)])
        };
        let (mut columns, mut known) = (Vec::new(), std::collections::HashMap::new());
        let column_of = std::array::from_fn(|byte| {
            *known.entry(traits(byte as u8)).or_insert_with(|| {
                columns.push(byte as u8);
                columns.len() - 1
            })
        });
        Self { dfa, keywords, endings, columns, column_of }
    }

    pub(super) fn is_text(&self) -> bool {
        self.dfa.rules().input() == Input::Text
    }

    /// Whether `byte` is a character's, but not its first.
    pub(super) fn continues(&self, byte: u8) -> bool {
        self.is_text() && CONTINUATION.contains(&byte)
    }

    pub(super) fn is_inside_character(&self, state: StateId) -> bool {
        self.dfa.automaton.edges(state).first().is_some_and(|edge| self.continues(edge.first))
    }

    /// Whether some ASCII byte leads from `state` back to it.
    pub(super) fn loops(&self, state: StateId) -> bool {
        self.dfa.automaton.edges(state).iter().any(|it| it.to == state && it.first.is_ascii())
    }

    pub(super) fn next(&self, state: StateId, byte: u8) -> Move {
        let next = match self.dfa.next(state, byte) {
            StateId::DEAD if self.continues(byte) && !self.is_inside_character(state) => {
                return Move::To(state);
            }
            StateId::DEAD => return Move::Blocked,
            next if byte.is_ascii() => return Move::To(next),
            next if self.is_text() => self.after_character(next, byte).unwrap_or(next),
            next => next,
        };
        if self.keywords.leads_to_shadow(next) { Move::Unsure } else { Move::To(next) }
    }

    /// As [`next`](Self::next), for a lexeme's first byte.
    pub(super) fn first(&self, start: StateId, byte: u8) -> Move {
        if self.continues(byte) { Move::Blocked } else { self.next(start, byte) }
    }

    /// The one state that the rest of the character leads to, from the `state` after `byte`.
    fn after_character(&self, mut state: StateId, byte: u8) -> Option<StateId> {
        let mut valid = match byte {
            0xE0 => 0xA0..=0xBF,
            0xED => 0x80..=0x9F,
            0xF0 => 0x90..=0xBF,
            0xF4 => 0x80..=0x8F,
            _ => CONTINUATION,
        };
        while self.is_inside_character(state) {
            let [edge] = self.dfa.automaton.edges(state) else { return None };
            state = ((edge.first..=edge.last) == valid).then_some(edge.to)?;
            valid = CONTINUATION;
        }
        Some(state)
    }

    pub(super) fn starter(&self, starts: &[StateId], byte: u8) -> Starter {
        let mut nexts = starts.iter().map(|&start| self.dfa.next(start, byte));
        if nexts.clone().all(|next| next == StateId::DEAD) {
            Starter::Never
        } else if nexts.all(|next| self.endings.sure_winner(next).is_some()) {
            Starter::Always
        } else {
            Starter::Perhaps
        }
    }
}
