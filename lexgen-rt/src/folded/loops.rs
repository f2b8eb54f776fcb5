//! The bytes on which a state stays where it is, so that a vector compare can *leap* over them.

use core::ops::RangeInclusive;

use crate::automaton::{Automaton, State};

/// A set of bytes, as two tables that a byte shuffle can look up by the halves of a byte.
///
/// A byte is in the set if `high[byte >> 4]` has a bit that `low[byte & 15]` lacks. Outside ASCII
/// the shuffle gives 0 for `low`, so such bytes are in the set sixteen at a time, or not at all.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
pub(crate) struct LoopSet {
    pub(crate) low: [u8; 16],
    pub(crate) high: [u8; 16],
}

impl LoopSet {
    pub(super) const EMPTY: Self =
        Self { low: [0xFF; 16], high: [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0] };

    /// All bytes but `\n`.
    pub(crate) const WITHIN_LINE: Self = Self {
        low: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0],
        high: [1, 2, 4, 8, 16, 32, 64, 128, 1, 1, 1, 1, 1, 1, 1, 1],
    };

    #[inline(never)]
    pub(super) fn new(contains: &dyn Fn(u8) -> bool) -> Self {
        let mut set = Self::EMPTY;
        for byte in 0..0x80 {
            set.low[usize::from(byte & 15)] ^= u8::from(contains(byte)) << (byte >> 4);
        }
        for high in 8..16 {
            set.high[usize::from(high)] = (0..16).all(|low| contains(high << 4 | low)).into();
        }
        set
    }

    #[inline(always)]
    pub(crate) fn contains(&self, byte: u8) -> bool {
        let low = if byte.is_ascii() { self.low[usize::from(byte & 15)] } else { 0 };
        self.high[usize::from(byte >> 4)] & !low != 0
    }
}

const CONTINUATION: RangeInclusive<u8> = 0x80..=0xBF;

/// The well-formed UTF-8 sequences: their first bytes, their second bytes, and how many follow.
const SEQUENCES: [(RangeInclusive<u8>, RangeInclusive<u8>, usize); 8] = [
    (0xC2..=0xDF, CONTINUATION, 0),
    (0xE0..=0xE0, 0xA0..=0xBF, 1),
    (0xE1..=0xEC, CONTINUATION, 1),
    (0xED..=0xED, 0x80..=0x9F, 1),
    (0xEE..=0xEF, CONTINUATION, 1),
    (0xF0..=0xF0, 0x90..=0xBF, 2),
    (0xF1..=0xF3, CONTINUATION, 2),
    (0xF4..=0xF4, 0x80..=0x8F, 2),
];

/// Whether every character outside ASCII leads from `state` back to it. Text is known to be valid,
/// so such a state may as well stay on each of their bytes.
pub(super) fn loops_outside_ascii(automaton: &Automaton, state: State) -> bool {
    // The one state that all of `bytes` lead to. Neighbours mostly share a class.
    let target = |from: State, bytes: RangeInclusive<u8>| {
        let (first, class) = (*bytes.start(), |byte: u8| automaton.classes[usize::from(byte)]);
        let next = automaton.step(from, first);
        let agrees = |byte| class(byte) == class(first) || automaton.step(from, byte) == next;
        (next != State::DEAD && bytes.into_iter().all(agrees)).then_some(next)
    };
    SEQUENCES.into_iter().all(|(first, second, more)| {
        let inside = target(state, first).and_then(|inside| target(inside, second));
        (0..more).fold(inside, |inside, _| target(inside?, CONTINUATION)) == Some(state)
    })
}
