//! A shared block and the place from which it is read: the part of popping that is unchecked.

use alloc::sync::Arc;

use crate::{
    automaton::Code,
    block::{Block, Entry},
};

/// What the lexer sees while the queue is not open. Its unknown code leads to the slow path.
static SHUT: Entry = Entry::LAST;

/// The head is at [`SHUT`], or at one of the block's entries after the first. Either way an entry
/// whose code is unknown lies ahead, so popping needs no count.
///
/// A lexer's clones share the block. It changes only when no other has it and this head is shut.
#[derive(Clone)]
pub(super) struct Head {
    #[cfg(not(feature = "forbid-unsafe"))]
    front: *const Entry,
    #[cfg(feature = "forbid-unsafe")]
    front: usize,
    block: Option<Arc<Block>>,
}

#[cfg(feature = "std")]
std::thread_local! {
    /// The memory of this thread's last lexer, so that many short inputs cost no allocation.
    static SPARE: core::cell::Cell<Option<Arc<Block>>> = const { core::cell::Cell::new(None) };
}

impl Head {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { front: Self::NO_FRONT, block: None }
    }

    #[inline(always)]
    pub(super) fn block(&self) -> Option<&Block> {
        self.block.as_deref()
    }

    #[inline(always)]
    pub(super) fn shut(&mut self) {
        self.front = Self::NO_FRONT;
    }

    /// Shuts the head, and lets `fill` make the next block in memory that no one shares.
    #[inline]
    pub(super) fn refill(&mut self, fill: impl FnOnce(&mut Block)) {
        self.shut();
        let own = self.block.take().filter(|block| Arc::strong_count(block) == 1);
        #[cfg(feature = "std")]
        let own = own.or_else(|| SPARE.try_with(core::cell::Cell::take).ok()?);
        let mut block = own.unwrap_or_default();
        fill(Arc::get_mut(&mut block).expect("no one else has it"));
        self.block = Some(block);
    }

    /// Shuts the head and lets go of the block.
    #[inline]
    pub(super) fn clear(&mut self) {
        #[inline(never)]
        fn release(block: Arc<Block>, _front: Option<usize>) {
            #[cfg(feature = "std")]
            if Arc::strong_count(&block) == 1 {
                super::habit::note(_front.is_none_or(|front| 2 * front >= block.entries().len()));
                // If the thread is ending, the block is freed.
                let _ = SPARE.try_with(|spare| spare.set(Some(block)));
            }
            #[cfg(not(feature = "std"))]
            drop(block);
        }
        let front = self.index();
        self.shut();
        if let Some(block) = self.block.take() {
            release(block, front);
        }
    }

    #[inline(always)]
    pub(super) fn entries(&self) -> &[Entry] {
        self.block().map_or(&[], Block::entries)
    }
}

impl Drop for Head {
    #[inline]
    fn drop(&mut self) {
        self.clear();
    }
}

#[cfg(not(feature = "forbid-unsafe"))]
impl Head {
    const NO_FRONT: *const Entry = &raw const SHUT;

    /// Puts the head at the entry of this index, which is not the first.
    #[inline(always)]
    pub(super) fn open(&mut self, index: usize) {
        let entries = self.entries();
        assert!((1..entries.len()).contains(&index));
        self.front = entries.as_ptr().wrapping_add(index);
    }

    /// The index of the front, unless the head is shut.
    #[inline(always)]
    pub(super) fn index(&self) -> Option<usize> {
        let bytes = || self.front.addr() - self.block().map_or(0, Block::address);
        (self.front != Self::NO_FRONT).then(|| bytes() / size_of::<Entry>())
    }

    #[inline(always)]
    pub(super) fn front(&self) -> &Entry {
        // SAFETY: it is `SHUT`, or an entry of a block that has not changed since `open`.
        unsafe { &*self.front }
    }

    /// The entry before the front, unless the head is shut.
    #[inline(always)]
    pub(super) fn last(&self) -> Option<&Entry> {
        // SAFETY: an open head is never at the block's first entry.
        (self.front != Self::NO_FRONT).then(|| unsafe { &*self.front.sub(1) })
    }

    /// Passes the front, unless its code is unknown, which keeps the pointer inside the block. The
    /// caller has just tested the same code, so the compiler can drop the test.
    #[inline(always)]
    pub(super) fn pop(&mut self) {
        if self.front().code() != Code::UNKNOWN {
            self.front = self.front.wrapping_add(1);
        }
    }
}

#[cfg(not(feature = "forbid-unsafe"))]
// SAFETY: the front points only into the block that this value keeps alive, or at a constant.
unsafe impl Send for Head {}
#[cfg(not(feature = "forbid-unsafe"))]
// SAFETY: as above, and nothing is written through it.
unsafe impl Sync for Head {}

#[cfg(feature = "forbid-unsafe")]
impl Head {
    const NO_FRONT: usize = usize::MAX;

    #[inline(always)]
    pub(super) fn open(&mut self, index: usize) {
        self.front = index;
    }

    #[inline(always)]
    pub(super) fn index(&self) -> Option<usize> {
        (self.front != Self::NO_FRONT).then_some(self.front)
    }

    #[inline(always)]
    pub(super) fn front(&self) -> &Entry {
        self.entries().get(self.front).unwrap_or(&SHUT)
    }

    #[inline(always)]
    pub(super) fn last(&self) -> Option<&Entry> {
        self.entries().get(self.front - 1)
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) {
        self.front += usize::from(self.front().code() != Code::UNKNOWN);
    }
}
