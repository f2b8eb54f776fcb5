//! A few dozen items, with all that it takes to lex them again.

use alloc::vec::Vec;
use core::ops::Range;

use super::tree::{Extent, Piece};
use crate::{
    engine::ModeStack,
    item::{Fault, LexError},
    language::Language,
};

/// A token's kind and span, or an error.
pub type DocumentItem<Kind> = Result<(Kind, Range<usize>), LexError>;

/// Longer runs mean fewer copies of the state, and more to relex around an edit.
const ITEMS: usize = 32;
/// A run ends after this many bytes too, since skipped text gives no items.
const BYTES: usize = 1024;

/// Its offsets count from its own start, so an edit before it changes nothing in it.
pub(super) struct Run<L: Language> {
    /// The modes and the state at its start.
    pub(super) modes: ModeStack,
    pub(super) state: L::State,
    items: Vec<Stored<L::Kind>>,
    pub(super) bytes: usize,
    /// See [`Extent::reach`].
    pub(super) reach: usize,
}

struct Stored<Kind> {
    kind: Result<Kind, Fault>,
    span: Range<usize>,
}

impl<L: Language> Piece for Run<L> {
    type Cache = ();

    fn extent(&self) -> Extent {
        Extent { pieces: 1, items: self.len(), bytes: self.bytes, reach: self.reach }
    }
}

impl<L: Language> Run<L> {
    /// A run of no text, which any edit at its start reaches.
    pub(super) fn new(modes: ModeStack, state: L::State) -> Self {
        Self { modes, state, items: Vec::with_capacity(ITEMS), bytes: 0, reach: 1 }
    }

    pub(super) fn len(&self) -> usize {
        self.items.len()
    }

    pub(super) fn is_full(&self) -> bool {
        self.len() >= ITEMS || self.bytes >= BYTES
    }

    /// Adds an item, given the offset at which the run starts.
    #[inline]
    pub(super) fn push(&mut self, item: DocumentItem<L::Kind>, start: usize) {
        let (kind, span) = match item {
            Ok((kind, span)) => (Ok(kind), span),
            Err(error) => (Err(error.fault().clone()), error.span()),
        };
        self.items.push(Stored { kind, span: span.start - start..span.end - start });
    }

    /// One item, given the offset at which the run starts.
    pub(super) fn item(&self, index: usize, start: usize) -> DocumentItem<L::Kind> {
        let Stored { kind, span } = &self.items[index];
        let span = start + span.start..start + span.end;
        match kind {
            Ok(kind) => Ok((*kind, span)),
            Err(fault) => Err(LexError::new(fault.clone(), span)),
        }
    }

    pub(super) fn index_at(&self, offset: usize) -> usize {
        self.items.iter().take_while(|item| item.span.end <= offset).count()
    }

    /// Whether `next` is too short to stand alone; typing would otherwise leave a trail of tiny
    /// runs. But a run with a huge lexeme takes in none, as editing them would relex that too.
    pub(super) fn should_absorb(&self, next: &Self) -> bool {
        next.len() < ITEMS / 2 && next.bytes < BYTES / 2 && self.bytes < 2 * BYTES
    }

    pub(super) fn absorb(&mut self, next: Self) {
        let Extent { bytes, reach, .. } = self.extent().then(next.extent());
        let shift = self.bytes;
        self.items.extend(next.items.into_iter().map(|Stored { kind, span }| Stored {
            kind,
            span: shift + span.start..shift + span.end,
        }));
        (self.bytes, self.reach) = (bytes, reach);
    }
}
