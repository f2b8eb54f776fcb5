//! What keeps the exact driver linear, shared between a lexer and its clones.
//!
//! The records are facts about the input, true for any lexer of it. Were each clone to start
//! without them, looking ahead at every token could take quadratic time.

use alloc::sync::Arc;

use super::{memo::Memo, notes::Notes};
use crate::sync::{Lock, Once};

#[derive(Default)]
pub(super) struct Records {
    pub(super) memo: Memo,
    /// Those of trailing contexts and of recovery.
    pub(super) notes: Notes,
    /// The furthest reach of the searches on record, on which any that they cut short depends.
    pub(super) reach: usize,
}

/// Ordinary input makes no records, so they are allocated at the first one, or the first clone.
pub(super) struct SharedRecords {
    inherited: Option<Arc<Lock<Records>>>,
    own: Once<Arc<Lock<Records>>>,
}

impl SharedRecords {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { inherited: None, own: Once::new() }
    }

    #[inline]
    fn get(&self) -> &Arc<Lock<Records>> {
        self.inherited.as_ref().unwrap_or_else(|| self.own.get_or_init(Arc::default))
    }

    /// The answer to `question`, which is no if there are no records.
    #[inline]
    pub(super) fn read(&self, question: impl FnOnce(&mut Records) -> bool) -> bool {
        let records = self.inherited.as_ref().or_else(|| self.own.get());
        records.is_some_and(|records| records.with(question))
    }

    /// Forgets what this lexer has passed on its way to `offset`, unless a clone may still need it.
    pub(super) fn forget_through(&self, offset: usize) {
        if Arc::strong_count(self.get()) == 1 {
            self.write(|records| {
                records.memo.notes.forget_through(offset);
                records.notes.forget_through(offset);
            });
        }
    }

    pub(super) fn write<R>(&self, work: impl FnOnce(&mut Records) -> R) -> R {
        self.get().with(work)
    }
}

impl Clone for SharedRecords {
    #[inline]
    fn clone(&self) -> Self {
        Self { inherited: Some(self.get().clone()), own: Once::new() }
    }
}
