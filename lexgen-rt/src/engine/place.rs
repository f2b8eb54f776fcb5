use super::ModeStack;
use crate::{
    item::{Encoding, MAX_STALLS},
    sync::Shared,
    tables::Mode,
    walk::Rejected,
};

/// All that the engine carries from one lexeme to the next. A checkpoint copies it.
#[derive(Clone, Default)]
pub(crate) struct Place {
    /// Where the next match begins.
    pub(crate) at: usize,
    /// Where the next lexeme begins: before `at` if `more` kept some text.
    pub(crate) kept: usize,
    pub(crate) modes: ModeStack,
    setbacks: Option<Shared<Setbacks>>,
    /// Whether the input has a byte-order mark that was passed over.
    pub(crate) skipped_bom: bool,
    pub(crate) ended: bool,
}

/// What `reject` and `less` leave behind.
#[derive(Clone, Default)]
struct Setbacks {
    /// The last match at `at` that an action turned down.
    rejected: Option<Rejected>,
    /// The start and end of the furthest lexeme that `less` has cut.
    furthest_cut: (usize, usize),
    /// How many cuts have come since then, with that one.
    stalls: u32,
}

impl Place {
    /// A place between lexemes, with no kept text and nothing left by `reject` or `less`.
    pub(crate) fn clean(at: usize, modes: ModeStack) -> Self {
        Self { at, kept: at, modes, ..Self::default() }
    }

    /// Whether what comes next depends only on the modes and on the input from one byte back.
    pub(crate) fn is_clean(&self) -> bool {
        let last_cut = self.setbacks.as_ref().map_or(0, |setbacks| setbacks.furthest_cut.0);
        self.at > self.origin().max(last_cut)
            && self.kept == self.at
            && self.rejected().is_none()
            && !self.ended
    }

    /// Moves to `at`, with no text kept, in `mode`.
    #[inline(always)]
    pub(super) fn move_to(&mut self, at: usize, mode: Mode) {
        (self.kept, self.at, self.modes.current) = (at, at, mode);
    }

    /// Where `\A` holds.
    #[inline(always)]
    pub(super) fn origin(&self) -> usize {
        if self.skipped_bom { Encoding::BYTE_ORDER_MARK.len() } else { 0 }
    }

    #[inline]
    pub(super) fn rejected(&self) -> Option<Rejected> {
        self.setbacks.as_ref()?.rejected
    }

    pub(super) fn set_rejected(&mut self, rejected: Option<Rejected>) {
        Shared::make_mut(self.setbacks.get_or_insert_default()).rejected = rejected;
    }

    /// Notes that `less` cuts the lexeme to end at `end`, and says whether that may go on. Progress
    /// is a lexeme that starts later, or is cut later, than any before.
    pub(super) fn allows_cut(&mut self, end: usize) -> bool {
        let setbacks = Shared::make_mut(self.setbacks.get_or_insert_default());
        if (self.kept, end) > setbacks.furthest_cut {
            (setbacks.furthest_cut, setbacks.stalls) = ((self.kept, end), 0);
        }
        setbacks.stalls = setbacks.stalls.saturating_add(1);
        setbacks.stalls <= MAX_STALLS
    }
}
