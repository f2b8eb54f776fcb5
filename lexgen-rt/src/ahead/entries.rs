//! The queue's memory and its head: the part of popping that is unchecked.

use super::scratch::Scratch;
use crate::automaton::Code;

/// One lexeme. It is two neighbouring bounds as the lanes store them, hence the unused field.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(super) struct Entry {
    pub(super) start: u16,
    pub(super) unused: u16,
    pub(super) end: u16,
    pub(super) code: Code,
}

static SHUT: Entry = Entry { start: 0, unused: 0, end: 0, code: Code::SLOW };

/// `len` lexemes and then one entry that is [`Code::SLOW`], so that popping needs no count.
///
/// The head is at one of those or at [`SHUT`], and whatever lends the memory out shuts it first.
pub(super) struct Entries {
    scratch: Scratch,
    len: usize,
    #[cfg(not(feature = "forbid-unsafe"))]
    head: *const Entry,
    #[cfg(feature = "forbid-unsafe")]
    head: usize,
}

impl Entries {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { scratch: Scratch::default(), len: 0, head: Self::NO_HEAD }
    }

    #[inline(always)]
    pub(super) fn lexemes(&self) -> &[Entry] {
        &self.scratch.entries[..self.len]
    }

    #[inline(always)]
    pub(super) fn states(&self) -> &[u16] {
        &self.scratch.states
    }

    #[inline(always)]
    pub(super) fn shut(&mut self) {
        self.head = Self::NO_HEAD;
    }

    /// Replaces the lexemes. `fill` gets buffers of at least `room`, and says how many it wrote.
    #[inline(always)]
    pub(super) fn refill(&mut self, room: usize, fill: impl FnOnce(&mut Scratch) -> usize) {
        (self.head, self.len) = (Self::NO_HEAD, 0);
        self.scratch.reserve(room);
        let len = fill(&mut self.scratch);
        self.scratch.entries[len].code = Code::SLOW;
        self.len = len;
    }
}

#[cfg(not(feature = "forbid-unsafe"))]
impl Entries {
    const NO_HEAD: *const Entry = &raw const SHUT;

    /// Puts the head after the first `count` lexemes, which must be at least one.
    #[inline(always)]
    pub(super) fn open(&mut self, count: usize) {
        assert!((1..=self.len).contains(&count));
        self.head = self.scratch.entries.as_ptr().wrapping_add(count);
    }

    /// How many lexemes lie before the head, unless it is shut.
    #[inline(always)]
    pub(super) fn passed(&self) -> Option<usize> {
        let bytes = || self.head.addr() - self.scratch.entries.as_ptr().addr();
        (self.head != Self::NO_HEAD).then(|| bytes() / size_of::<Entry>())
    }

    #[inline(always)]
    pub(super) fn front(&self) -> &Entry {
        // SAFETY: the head is `SHUT`, or an entry of a buffer that nothing has touched since `open`.
        unsafe { &*self.head }
    }

    /// The caller has just looked at the code, so the check that keeps this sound costs nothing.
    #[inline(always)]
    pub(super) fn pop(&mut self) {
        self.head = self.head.wrapping_add((self.front().code != Code::SLOW).into());
    }
}

#[cfg(not(feature = "forbid-unsafe"))]
// SAFETY: the head points only into this value's own buffer, or at a constant.
unsafe impl Send for Entries {}
#[cfg(not(feature = "forbid-unsafe"))]
// SAFETY: as above, and nothing is written through it.
unsafe impl Sync for Entries {}

#[cfg(feature = "forbid-unsafe")]
impl Entries {
    const NO_HEAD: usize = usize::MAX;

    #[inline(always)]
    pub(super) fn open(&mut self, count: usize) {
        self.head = count;
    }

    #[inline(always)]
    pub(super) fn passed(&self) -> Option<usize> {
        (self.head != Self::NO_HEAD).then_some(self.head)
    }

    #[inline(always)]
    pub(super) fn front(&self) -> &Entry {
        self.scratch.entries.get(self.head).unwrap_or(&SHUT)
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) {
        self.head += 1;
    }
}

impl Drop for Entries {
    #[inline]
    fn drop(&mut self) {
        if !self.scratch.entries.is_empty() {
            self.scratch.trade();
        }
    }
}
