//! A few dozen items, with all that it takes to lex them again.

use alloc::{sync::Arc, vec::Vec};
use core::ops::Range;

use super::{DocumentItem, tree::Extent};
use crate::{
    engine::{ModeStack, Place},
    item::{Fault, LexError},
    language::Language,
    lexer::Lexer,
};

/// Longer runs mean fewer copies of the state, and more to relex around an edit.
const ITEMS: usize = 32;

/// Its offsets count from its own start, so an edit before it changes nothing in it.
pub(super) struct Run<L: Language> {
    modes: ModeStack,
    state: L::State,
    items: Vec<Stored<L::Kind>>,
    bytes: usize,
    /// One past the furthest byte that its items depend on. The end of input counts as a byte.
    reach: usize,
}

struct Stored<Kind> {
    kind: Result<Kind, Arc<Fault>>,
    span: Range<usize>,
}

impl<L: Language> Run<L> {
    pub(super) fn len(&self) -> usize {
        self.items.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(super) fn extent(&self) -> Extent {
        Extent { runs: 1, items: self.len(), bytes: self.bytes, reach: self.reach }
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

    fn append(&mut self, next: Self) {
        let Extent { bytes, reach, .. } = self.extent().then(next.extent());
        let shift = self.bytes;
        self.items.extend(next.items.into_iter().map(|Stored { kind, span }| Stored {
            kind,
            span: shift + span.start..shift + span.end,
        }));
        (self.bytes, self.reach) = (bytes, reach);
    }
}

impl<L: Language<State: Clone + PartialEq>> Run<L> {
    /// A lexer that stands at the start of this run, which is at `start` in `text`.
    pub(super) fn resume<'s>(&self, language: L, text: &'s L::Input, start: usize) -> Lexer<'s, L> {
        let mut lexer = Lexer::new(language, text, self.state.clone());
        lexer.session.engine.rewind(Place::clean(start, self.modes.clone()));
        lexer
    }

    pub(super) fn starts_with(&self, modes: &ModeStack, state: &L::State) -> bool {
        self.modes == *modes && self.state == *state
    }

    /// Reads one run, and says whether another follows.
    fn read(
        lexer: &mut Lexer<'_, L>,
        stops: &mut impl FnMut(usize, &ModeStack, &L::State) -> bool,
    ) -> (Self, bool) {
        let Place { at: start, modes, .. } = lexer.session.engine.place();
        let (state, mut items) = (lexer.state().clone(), Vec::with_capacity(ITEMS));
        let (end, goes_on) = loop {
            let (kind, span) = match lexer.next() {
                Some(Ok(lexeme)) => (Ok(L::kind(&lexeme.token)), lexeme.span),
                Some(Err(error)) => (Err(error.fault().clone()), error.span()),
                None => break (lexer.session.engine.place().at, false),
            };
            items.push(Stored { kind, span: span.start - start..span.end - start });
            let place = lexer.session.engine.place();
            if place.is_clean() && lexer.session.backlog().is_none() {
                let goes_on = !stops(place.at, &place.modes, lexer.state());
                if !goes_on || items.len() >= ITEMS {
                    break (place.at, goes_on);
                }
            }
        };
        // The lanes look one byte past a lexeme, and the exact driver says how far it looked.
        let reach = lexer.session.engine.exact.meter.reach.max(end + 1);
        (Self { modes, state, items, bytes: end - start, reach: reach - start }, goes_on)
    }
}

/// Reads at least one run, up to the end of input or to a place between lexemes that `stops`.
pub(super) fn read<L: Language<State: Clone + PartialEq>>(
    mut lexer: Lexer<'_, L>,
    mut stops: impl FnMut(usize, &ModeStack, &L::State) -> bool,
) -> Vec<Run<L>> {
    let mut runs = Vec::<Run<L>>::new();
    loop {
        let (run, goes_on) = Run::read(&mut lexer, &mut stops);
        match runs.last_mut() {
            // Otherwise typing in one place would leave a trail of tiny runs.
            Some(last) if run.len() < ITEMS / 2 => last.append(run),
            _ => runs.push(run),
        }
        if !goes_on {
            return runs;
        }
    }
}
