//! Working memory for a block. It grows to the largest block that a lexer runs, and with `std` is
//! passed on to the thread's next lexer, so that many short inputs cost no allocation.

use alloc::vec::Vec;

use super::{extract::SLACK, queue::Entry};

#[derive(Default)]
pub(super) struct Scratch {
    /// The lane state after each byte.
    pub(super) states: Vec<u16>,
    pub(super) bounds: Vec<u32>,
}

#[cfg(feature = "std")]
std::thread_local! {
    static SPARE: core::cell::Cell<Option<(Scratch, Vec<Entry>)>> = const { core::cell::Cell::new(None) };
}

impl Scratch {
    /// Makes room for a block of `len` bytes, here and in `entries`.
    #[inline]
    pub(super) fn prepare(&mut self, len: usize, entries: &mut Vec<Entry>) {
        #[cfg(feature = "std")]
        if self.states.is_empty()
            && let Ok(Some(spare)) = SPARE.try_with(core::cell::Cell::take)
        {
            (*self, *entries) = spare;
        }
        let room = len + 1 + SLACK;
        if self.states.len() < room {
            self.states = alloc::vec![0; room];
            self.bounds = alloc::vec![0; room];
            *entries = alloc::vec![Entry::default(); room];
        }
    }

    #[cfg_attr(not(feature = "std"), expect(unused_variables, clippy::ptr_arg))]
    pub(super) fn recycle(&mut self, entries: &mut Vec<Entry>) {
        #[cfg(feature = "std")]
        if !self.states.is_empty() {
            let spare = (core::mem::take(self), core::mem::take(entries));
            // A thread that is ending has no next lexer.
            let _ = SPARE.try_with(|slot| slot.set(Some(spare)));
        }
    }
}
