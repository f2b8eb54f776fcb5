//! Relexing after an edit.
//!
//! A document's items are kept in short [`run`]s, each with the modes and state at its start and
//! the furthest byte that it looked at. An edit relexes from the first run that saw the edited
//! text, until the lexer comes to the start of an old run with that run's modes and state.

mod edit;
mod run;
mod tree;

use alloc::vec::Vec;
use core::{fmt, ops::Range};

pub use edit::{ChangedItems, EditError};

use crate::{item::LexError, language::Language, lexer::Lexer};
use edit::Edit;
use run::Run;
use tree::Tree;

/// A token's kind and span, or an error.
pub type DocumentItem<Kind> = Result<(Kind, Range<usize>), LexError>;

/// The items of a text that is being edited, always the same as lexing it afresh would give.
///
/// [`Lexer::into_document`] makes one. It holds neither the text nor tokens' values.
///
/// # State and actions
///
/// The spec's `state` must be `Clone + PartialEq`: a copy is kept every few dozen items, and
/// relexing ends only where the state is again what it was. Actions and conversions must depend on
/// nothing but their text, the mode and that state, and not on how far into the input they are.
pub struct Document<L: Language> {
    language: L,
    runs: Tree<L>,
}

impl<L: Language<State: Clone + PartialEq> + Clone> Lexer<'_, L> {
    /// Lexes the whole source into a [`Document`], starting from this lexer's mode and state.
    ///
    /// # Panics
    ///
    /// If the lexer has already read an item.
    pub fn into_document(self) -> Document<L> {
        let place = self.session.engine.place();
        let is_new = place.at == 0 && !place.ended && self.steps() == 0;
        assert!(is_new, "`into_document` must come before the first item");
        let (language, mut runs) = (self.session.language.clone(), Tree::default());
        runs.splice(0..0, run::read(self, |_, _, _| false));
        Document { language, runs }
    }
}

impl<L: Language<State: Clone + PartialEq> + Clone> Document<L> {
    /// Catches up with one edit: the bytes `replaced` of the old text gave way to `inserted`, as
    /// by `replace_range`, and `text` is the result.
    ///
    /// The time it takes depends on how much the edit can reach, and hardly on the text's length.
    ///
    /// # Errors
    ///
    /// If the edit does not lead from a text of the old length to `text`. Nothing changes then.
    pub fn edit(
        &mut self,
        text: &L::Input,
        replaced: Range<usize>,
        inserted: &L::Input,
    ) -> Result<ChangedItems, EditError> {
        let edit = Edit::checked(self.runs.total().bytes, text, replaced, inserted)?;
        let (before, first) = self.runs.find(|through| through.reach > edit.old.start);
        let lexer = first.resume(self.language.clone(), text, before.bytes);

        let (mut after, mut next) = (self.runs.total(), (before, first));
        let runs = run::read(lexer, |at, modes, state| {
            // The byte before a lexeme decides `^`, so it too must lie past the edit.
            let Some(old_at) = edit.old_offset(at).filter(|_| at > edit.new.end) else {
                return false;
            };
            if old_at >= next.0.bytes + next.1.bytes() {
                next = self.runs.find(|through| through.bytes > old_at);
            }
            let rejoins = next.0.bytes == old_at && next.1.starts_with(modes, state);
            if rejoins {
                after = next.0;
            }
            rejoins
        });

        let old: Vec<_> = self.items(before.items..after.items).collect();
        let count = runs.iter().map(Run::len).sum::<usize>();
        self.runs.splice(before.runs..after.runs, runs);
        let new: Vec<_> = self.items(before.items..before.items + count).collect();
        Ok(edit.change(before.items, &old, &new))
    }
}

impl<L: Language> Document<L> {
    /// How many items there are.
    pub fn len(&self) -> usize {
        self.runs.total().items
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The items with these indices, as far as there are any.
    pub fn items(&self, indices: Range<usize>) -> impl Iterator<Item = DocumentItem<L::Kind>> {
        let mut current = self.runs.find(|through| through.items > indices.start);
        (indices.start..indices.end.min(self.len())).map(move |index| {
            if index >= current.0.items + current.1.len() {
                current = self.runs.find(|through| through.items > index);
            }
            let (before, run) = current;
            run.item(index - before.items, before.bytes)
        })
    }

    /// The index of the item that covers the byte at `offset`, or else of the next one.
    pub fn index_at(&self, offset: usize) -> usize {
        let (before, run) = self.runs.find(|through| through.bytes > offset);
        before.items + run.index_at(offset - before.bytes)
    }
}

impl<L: Language> fmt::Debug for Document<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document").field("len", &self.len()).finish_non_exhaustive()
    }
}
