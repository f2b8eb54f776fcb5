//! What a cell says of the lexeme that it ends.

use crate::automaton::{Code, Mode};

/// A [`Code`] and, in the bits below it, the [`ModeTag`] of the next lexeme. See [`Packing`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Ending(pub(crate) i16);

impl Ending {
    /// The lexeme goes on.
    pub(crate) const NONE: Self = Self(0);
    /// The lexeme goes on, and the last byte's [tentative](super::tentative) ending is taken back.
    /// No packed ending equals it: its tag is [`ModeTag::LOST`], which only an unknown code has.
    pub(crate) const CANCEL: Self = Self(i16::MIN);

    /// Whether it is neither of those.
    #[inline(always)]
    pub(crate) fn ends_lexeme(self) -> bool {
        self != Self::NONE && self != Self::CANCEL
    }
}

/// The mode in which the table starts a lexeme: its number plus one.
///
/// The table only guesses what `pop` and actions do. So what follows a tag is true only if the
/// lexer is really in that mode there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct ModeTag(pub(crate) u8);

impl ModeTag {
    /// What follows is not what any mode would give, and is never used.
    pub(crate) const LOST: Self = Self(0);

    /// Tables with more modes than this are run by the exact driver alone.
    pub(crate) const MOST_MODES: usize = u8::MAX as usize - 1;

    #[inline(always)]
    pub(crate) fn of(mode: Mode) -> Self {
        Self((mode.0 as u8).wrapping_add(1))
    }

    #[inline(always)]
    pub(crate) fn mode(self) -> Mode {
        Mode(self.0.wrapping_sub(1).into())
    }
}

/// How a table shares an [`Ending`]'s bits: the tag gets as few as the modes need.
#[derive(Clone, Copy)]
pub(crate) struct Packing {
    pub(crate) tag_bits: u32,
}

impl Packing {
    pub(super) fn for_modes(count: usize) -> Option<Self> {
        let count = u8::try_from(count).ok().filter(|_| count <= ModeTag::MOST_MODES)?;
        Some(Self { tag_bits: u8::BITS - count.leading_zeros() })
    }

    /// A code that does not fit becomes [`Code::UNKNOWN`].
    pub(crate) fn pack(self, code: Code, tag: ModeTag) -> Ending {
        let shifted = i16::try_from(i64::from(code.0) << self.tag_bits);
        Ending(shifted.unwrap_or(-1 << self.tag_bits) | i16::from(tag.0))
    }

    #[inline(always)]
    pub(crate) fn code(self, ending: Ending) -> Code {
        Code(i32::from(ending.0) >> self.tag_bits)
    }

    #[inline(always)]
    pub(crate) fn tag(self, ending: Ending) -> ModeTag {
        ModeTag(ending.0 as u8 & self.tag_mask())
    }

    #[inline(always)]
    pub(crate) fn tag_mask(self) -> u8 {
        ((1_u32 << self.tag_bits) - 1) as u8
    }
}
