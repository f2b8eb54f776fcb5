//! Working memory. It grows to the most that a lexer has needed, and with `std` is passed on to the
//! thread's next lexer, so that many short inputs cost no allocation.

use alloc::{vec, vec::Vec};

use super::entries::Entry;

/// Its buffers are equally long.
#[derive(Default)]
pub(super) struct Scratch {
    pub(super) entries: Vec<Entry>,
    /// The lane state after each byte.
    pub(super) states: Vec<u16>,
    pub(super) bounds: Vec<u32>,
}

#[cfg(feature = "std")]
std::thread_local! {
    static SPARE: core::cell::RefCell<Scratch> = core::cell::RefCell::default();
}

impl Scratch {
    /// Makes each buffer at least `len` long. What they held may be lost.
    #[inline]
    pub(super) fn reserve(&mut self, len: usize) {
        if self.entries.is_empty() {
            self.trade();
        }
        if self.entries.len() < len {
            self.grow(len);
        }
    }

    #[cold]
    fn grow(&mut self, len: usize) {
        self.entries = vec![Entry::default(); len];
        self.states = vec![0; len];
        self.bounds = vec![0; len];
    }

    /// Swaps buffers with the thread, unless it is ending.
    #[inline]
    pub(super) fn trade(&mut self) {
        #[cfg(feature = "std")]
        let _ = SPARE.try_with(|spare| core::mem::swap(self, &mut spare.borrow_mut()));
    }
}
