//! A list that is taken from the front, and whose copies cost the same however long it is.

use alloc::vec::Vec;

use crate::sync::{Lock, Shared};

/// The lock is there so that a lexer is `Send` even if its tokens are not `Sync`.
pub(super) struct SharedList<T> {
    store: Shared<Lock<Store<T>>>,
    taken: usize,
}

struct Store<T> {
    items: Vec<Option<T>>,
    /// How to copy an item, once the list has been shared. Until then items are moved out, so they
    /// need not be `Clone`.
    copy: Option<fn(&T) -> T>,
}

impl<T> Default for Store<T> {
    fn default() -> Self {
        Self { items: Vec::new(), copy: None }
    }
}

impl<T> SharedList<T> {
    /// Without `std` the lock may lose what it holds, so there is no such list.
    pub(super) const IS_AVAILABLE: bool = cfg!(feature = "std");

    pub(super) fn new(items: impl Iterator<Item = T>) -> Self {
        let store = Shared::<Lock<Store<T>>>::default();
        store.with(|store| store.items.extend(items.map(Some)));
        Self { store, taken: 0 }
    }

    pub(super) fn share(&self, copy: fn(&T) -> T) -> Self {
        self.store.with(|store| store.copy = Some(copy));
        Self { store: self.store.clone(), taken: self.taken }
    }

    pub(super) fn pop(&mut self) -> Option<T> {
        let item = self.store.with(|store| {
            let item = store.items.get_mut(self.taken)?;
            match store.copy {
                Some(copy) => item.as_ref().map(copy),
                None => item.take(),
            }
        })?;
        self.taken += 1;
        Some(item)
    }

    pub(super) fn any(&self, test: fn(&T) -> bool) -> bool {
        self.store.with(|store| store.items[self.taken..].iter().flatten().any(test))
    }
}
