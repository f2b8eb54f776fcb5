use super::ModeStack;
use crate::{exact::Rejected, item::MAX_STALLS};

/// All that the engine carries from one lexeme to the next.
#[derive(Clone, Default)]
pub(crate) struct Place {
    /// Where the next match begins.
    pub(crate) at: usize,
    /// Where the next lexeme begins: before `at` if `more` kept some text.
    pub(crate) kept: usize,
    /// Where `\A` holds: past the byte-order mark, if there is one.
    pub(crate) origin: usize,
    pub(crate) modes: ModeStack,
    /// The last match at `at` that an action turned down.
    pub(crate) rejected: Option<Rejected>,
    pub(crate) stall: Stall,
    pub(crate) ended: bool,
}

impl Place {
    /// A place between lexemes, such as [`Self::is_clean`] approves.
    pub(crate) fn clean(at: usize, modes: ModeStack) -> Self {
        Self { at, kept: at, modes, ..Self::default() }
    }

    /// Whether what comes next depends only on the modes and on the input from one byte back.
    pub(crate) fn is_clean(&self) -> bool {
        self.at > self.origin.max(self.stall.furthest.0)
            && self.kept == self.at
            && self.rejected.is_none()
            && !self.ended
    }
}

/// Watches `less` for loops. Progress is a lexeme that starts later, or is cut later, than before.
#[derive(Clone, Copy, Default)]
pub(crate) struct Stall {
    furthest: (usize, usize),
    count: u32,
}

impl Stall {
    /// Notes that the lexeme at `start` is cut to end at `end`, and says whether that may go on.
    pub(super) fn allows(&mut self, start: usize, end: usize) -> bool {
        if (start, end) > self.furthest {
            *self = Self { furthest: (start, end), count: 0 };
        }
        self.count = self.count.saturating_add(1);
        self.count <= MAX_STALLS
    }
}
