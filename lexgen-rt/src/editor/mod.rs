//! Relexing after an edit.
//!
//! A document's items are kept in short [`run`]s, each with the modes and state at its start and
//! the furthest byte that it depends on. An edit relexes each run that depends on the edited text,
//! and goes on until the lexer comes to the start of an old run with that run's modes and state.
//! Searches that read far, whether they fail or match, are not made again: see [`searches`].

mod tree;

mod run;
mod stretch;

mod edit;

mod chunks;

mod searches;

mod reader;

mod patch;

use core::{fmt, ops::Range};

pub use chunks::Chunks;
pub use edit::{ChangedItems, EditError};
pub use run::DocumentItem;

use crate::{
    item::Input,
    language::Language,
    lexer::{Lexer, PushLexer, Session},
};
use chunks::AnyChunks;
use edit::Edit;
use patch::Patch;
use reader::Reader;
use run::Run;
use searches::Searches;
use stretch::Stretch;
use tree::Tree;

/// The items of a text that is being edited, always the same as lexing it afresh would give.
///
/// [`Lexer::into_document`] makes one from a slice, and [`PushLexer::into_document`] from
/// [`Chunks`]. It holds neither the text nor tokens' values.
///
/// ```
/// use lexgen_rt::{Document, EditError, Language};
///
/// /// Types `key` at `cursor`, and gives the span of each token that needs painting again.
/// fn type_key<L: Language<Input = str, State = ()> + Clone>(
///     document: &mut Document<L>,
///     text: &mut String,
///     cursor: usize,
///     key: &str,
/// ) -> Result<Vec<std::ops::Range<usize>>, EditError> {
///     text.insert_str(cursor, key);
///     let change = document.edit(text, cursor..cursor, key)?;
///     Ok(document.items(change.inserted).flatten().map(|(_kind, span)| span).collect())
/// }
/// ```
///
/// # State and actions
///
/// The spec's `state` must be `Clone + PartialEq`: a copy is kept every few dozen items, and
/// relexing ends only where the state is again what it was. Actions and conversions must depend on
/// nothing but their text, the mode and that state, and not on how far into the input they are.
///
/// The action of a rule with `looks_ahead` may read all the rest of the text. So it runs again
/// after each later edit, along with the few dozen items around it.
pub struct Document<L: Language> {
    language: L,
    runs: Tree<Run<L>>,
    stretches: Tree<Stretch>,
    steps: u64,
}

impl<L: Language<State: Clone + PartialEq> + Clone> Lexer<'_, L> {
    /// Lexes the whole source into a [`Document`], starting from this lexer's mode and state.
    ///
    /// # Panics
    ///
    /// If the lexer has already read an item.
    pub fn into_document(self) -> Document<L> {
        let (place, text) = (self.session.place(), self.source());
        let is_new = place.at == 0 && !place.ended && self.steps() == 0;
        assert!(is_new, "`into_document` must come before the first item");
        Document::new(self.session, &mut Chunks::new(text.raw().len(), |_| (text, 0)))
            .expect("a slice is one true chunk")
    }
}

impl<L: Language<State: Clone + PartialEq> + Clone> PushLexer<L> {
    /// Lexes the whole of `text` into a [`Document`], starting from this lexer's mode and state.
    ///
    /// # Errors
    ///
    /// [`EditError::Chunk`], if the chunks do not make a text of their length.
    ///
    /// # Panics
    ///
    /// If the lexer has been fed or finished.
    pub fn into_document<'t>(
        self,
        mut text: Chunks<impl FnMut(usize) -> (&'t L::Input, usize)>,
    ) -> Result<Document<L>, EditError> {
        let session = self.into_unfed_session();
        Document::new(session.expect("`into_document` must come before any `feed`"), &mut text)
    }
}

impl<L: Language<State: Clone + PartialEq> + Clone> Document<L> {
    /// Inserts `text` into a document that has none.
    fn new(session: Session<L>, text: &mut AnyChunks<'_, '_, L::Input>) -> Result<Self, EditError> {
        let runs = Tree::new(Run::new(session.place().modes, session.state));
        let stretches = Tree::new(Stretch::default());
        let mut document = Self { language: session.language, runs, stretches, steps: 0 };
        let edit = Edit { old: 0..0, new: 0..text.len };
        document.apply(text, &edit)?;
        Ok(document)
    }

    /// Catches up with one edit: the bytes `replaced` of the old text gave way to `inserted`, as
    /// by `replace_range`, and `text` is the result.
    ///
    /// The time it takes depends on what the edit changes, and hardly on the text's length.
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
        let (bytes, inserted) = (text.raw(), inserted.raw());
        let edit = Edit::checked(self.runs.total().bytes, bytes.len(), replaced, inserted.len())?;
        if bytes[edit.new.clone()] != *inserted {
            return Err(EditError::Insertion);
        }
        self.apply(&mut Chunks::new(bytes.len(), |_| (text, 0)), &edit)
    }

    /// As [`edit`](Self::edit), for a text in chunks: the bytes `replaced` of the old text gave way
    /// to `inserted_len` others. Only the chunks that relexing needs are asked for.
    ///
    /// # Errors
    ///
    /// If the edit does not lead from a text of the old length to one of the new, or a chunk is not
    /// where it was asked for. Nothing changes then.
    pub fn edit_chunks<'t>(
        &mut self,
        mut text: Chunks<impl FnMut(usize) -> (&'t L::Input, usize)>,
        replaced: Range<usize>,
        inserted_len: usize,
    ) -> Result<ChangedItems, EditError> {
        let edit = Edit::checked(self.runs.total().bytes, text.len, replaced, inserted_len)?;
        self.apply(&mut text, &edit)
    }

    fn apply(
        &mut self,
        text: &mut AnyChunks<'_, '_, L::Input>,
        edit: &Edit,
    ) -> Result<ChangedItems, EditError> {
        if !(text.is_boundary(edit.new.start)? && text.is_boundary(edit.new.end)?) {
            return Err(EditError::Insertion);
        }
        let mut searches = Searches::new(&mut self.stretches, text.len);
        let lost = searches.edit(self.language.tables(), text, edit)?;
        let session = Session::windowed(self.language.clone(), self.runs.at(0).1.state.clone());
        let mut reader = Reader::new(session, text, searches);
        let patches = Patch::all(&mut reader, &self.runs, edit, lost)?;
        let change = patch::changed_items(&self.runs, &patches, edit);

        self.steps += reader.commit();
        for Patch { old, runs } in patches.into_iter().rev() {
            self.runs.splice(old.start.pieces..old.end.pieces, runs);
        }
        Ok(change)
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
        patch::items(&self.runs, indices.start..indices.end.min(self.len()))
    }

    /// The index of the item that covers the byte at `offset`, or else of the next one.
    pub fn index_at(&self, offset: usize) -> usize {
        let (before, run) = self.runs.at(offset);
        before.items + run.index_at(offset - before.bytes)
    }

    /// How many bytes the automata have read so far, for tests.
    #[doc(hidden)]
    pub fn steps(&self) -> u64 {
        self.steps
    }
}

impl<L: Language> fmt::Debug for Document<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document").field("len", &self.len()).finish_non_exhaustive()
    }
}
