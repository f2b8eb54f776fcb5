//! What keeps the general walk linear, shared between a lexer and its clones.
//!
//! The records are facts about the input, true for any lexer of it. Were each clone to start
//! without them, looking ahead at every token could take quadratic time.

use super::{memo::Memo, notes::Notes};
use crate::sync::{Lock, Shared};

#[derive(Default)]
pub(super) struct Records {
    pub(super) memo: Memo,
    /// Those of trailing contexts and of recovery.
    pub(super) notes: Notes,
    /// The furthest reach of the searches on record, on which any that they cut short depends.
    pub(super) reach: usize,
}

/// Ordinary input makes no records, so they are allocated at the first one.
#[derive(Clone, Default)]
pub(super) struct SharedRecords(Option<Shared<Lock<Records>>>);

impl SharedRecords {
    /// The answer to `question`, which is no if there are no records.
    #[inline]
    pub(super) fn read(&self, question: impl FnOnce(&mut Records) -> bool) -> bool {
        self.0.as_ref().is_some_and(|records| records.with(question))
    }

    /// Forgets what this lexer has passed on its way to `offset`, unless a clone may still need it.
    pub(super) fn forget_through(&self, offset: usize) {
        if let Some(records) = &self.0 {
            let passed = if Shared::strong_count(records) == 1 { offset } else { 0 };
            records.with(|records| {
                records.memo.notes.forget_through(passed);
                records.notes.forget_through(passed);
            });
        }
    }

    pub(super) fn write<R>(&mut self, work: impl FnOnce(&mut Records) -> R) -> R {
        self.0.get_or_insert_default().with(work)
    }
}
