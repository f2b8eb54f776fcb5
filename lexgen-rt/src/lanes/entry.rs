//! A lexeme that the lanes have found. Offsets count from its block's start.

use crate::tables::Code;

/// A state of the lanes' table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct LaneState(pub(crate) u8);

#[derive(Clone, Copy, Default)]
#[repr(C, align(8))]
pub(crate) struct Entry {
    pub(crate) start: u16,
    /// The states after the first byte of the next lexeme, and of this one. They tell the modes.
    pub(crate) after: LaneState,
    pub(crate) before: LaneState,
    pub(crate) end: u16,
    pub(crate) code: i16,
}

impl Entry {
    /// What follows a block's last lexeme, but for its `start` and `before`.
    pub(crate) const LAST: Self = Self {
        start: 0,
        after: LaneState(0),
        before: LaneState(0),
        end: u16::MAX,
        code: Code::UNKNOWN.0 as i16,
    };

    #[inline(always)]
    pub(crate) fn code(&self) -> Code {
        Code(self.code as i32)
    }
}
