//! The three forms that a block's lexemes pass through. Offsets count from the block's start.

use crate::{
    automaton::{Code, Mode},
    folded::{Ending, Folded, ModeTag, Packing},
};

/// The plain steps in a *turn*, which a leap then follows.
pub(super) const STEPS: usize = 4;
/// The turns in a *round*, after which the lanes look whether one of them is done.
pub(super) const TURNS: usize = 4;
/// The steps in a round.
pub(super) const ROUND: usize = STEPS * TURNS;

/// What one lane logs in one round. Bytes that it leapt over leave no trace.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(super) struct Round {
    pub(super) endings: [Ending; ROUND],
    /// The low bits of the address of each turn's first byte.
    pub(super) starts: [u16; TURNS],
}

/// The place at which a lexeme ends.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(C, align(4))]
pub(crate) struct Bound {
    pub(crate) end: u16,
    pub(crate) ending: Ending,
}

impl Bound {
    /// Where a block starts, in `mode`.
    #[inline(always)]
    pub(super) fn first(mode: Mode, packing: Packing) -> Self {
        Self { end: 0, ending: packing.pack(Code::UNKNOWN, ModeTag::of(mode)) }
    }
}

/// One lexeme, as the lexer reads it.
#[derive(Clone, Copy, Default)]
#[repr(C, align(8))]
pub(crate) struct Entry {
    pub(crate) start: u16,
    /// The mode in which it was read, and that in which the next was.
    pub(crate) before: ModeTag,
    pub(crate) after: ModeTag,
    pub(crate) end: u16,
    pub(super) code: i16,
}

impl Entry {
    /// What follows a block's last lexeme, but for its `start` and `before`.
    pub(crate) const LAST: Self = Self {
        start: 0,
        before: ModeTag::LOST,
        after: ModeTag::LOST,
        end: u16::MAX,
        code: Code::UNKNOWN.0 as i16,
    };

    #[inline(always)]
    pub(super) fn between(previous: Bound, bound: Bound, packing: Packing) -> Self {
        Self {
            start: previous.end,
            before: packing.tag(previous.ending),
            after: packing.tag(bound.ending),
            end: bound.end,
            code: packing.code(bound.ending).0 as i16,
        }
    }

    /// A code that does not fit an entry becomes unknown.
    #[inline(always)]
    pub(super) fn narrow(code: Code) -> i16 {
        i16::try_from(code.0).unwrap_or(Self::LAST.code)
    }

    /// Settles what the table's cells cannot: see [`Folded::review`].
    #[inline(always)]
    pub(super) fn review(&mut self, table: &Folded, input: &[u8]) {
        let (start, len) = (usize::from(self.start), usize::from(self.end - self.start));
        if table.is_doubtful(self.code(), len) {
            let code = table.review(self.code(), &input[start..], len);
            self.code = Self::narrow(code);
        }
    }

    #[inline(always)]
    pub(crate) fn code(&self) -> Code {
        Code(self.code.into())
    }
}
