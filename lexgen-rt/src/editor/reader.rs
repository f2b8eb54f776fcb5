//! Lexes the new text from the start of any run, and fetches it as the lexer goes.

use super::{
    chunks::{AnyChunks, View},
    edit::EditError,
    overshoots::{Outlook, Overshoots},
    run::{DocumentItem, Run},
};
use crate::{engine::Place, exact::Leash, language::Language, lexer::Session};

/// How much text is fetched at first. It doubles while the lexer goes on, up to the most.
const FIRST_FETCH: usize = 256;
const LARGEST_FETCH: usize = 64 << 10;

/// It serves a whole edit, since what its session learns about the text keeps relexing linear.
pub(super) struct Reader<'a, 't, L: Language> {
    pub(super) session: Session<L>,
    chunks: &'a mut AnyChunks<'a, 't, L::Input>,
    overshoots: Overshoots<'a, 't, L::Input>,
    view: View<'t, L::Input>,
    fetch: usize,
}

/// What [`Reader::next`] came to.
pub(super) enum Read<Kind> {
    Item(DocumentItem<Kind>),
    Skipped,
    End,
}

impl<'a, 't, L: Language<State: Clone>> Reader<'a, 't, L> {
    pub(super) fn new(
        session: Session<L>,
        chunks: &'a mut AnyChunks<'a, 't, L::Input>,
        overshoots: Overshoots<'a, 't, L::Input>,
    ) -> Self {
        Self { session, view: View::new(chunks.len), chunks, overshoots, fetch: FIRST_FETCH }
    }

    /// Goes on from `run`, which is at `start` and not behind the lexer.
    pub(super) fn resume(&mut self, run: &Run<L>, start: usize) -> Result<(), EditError> {
        self.session.engine.rewind(Place::clean(start, run.modes.clone()));
        self.session.state.clone_from(&run.state);
        self.fetch = FIRST_FETCH;
        self.view.hold(self.chunks, start.saturating_sub(1)..start + 1)
    }

    /// Where the next match begins.
    #[inline]
    pub(super) fn offset(&self) -> usize {
        self.session.engine.kept_text().end
    }

    /// Whether a run can start here.
    pub(super) fn is_between_lexemes(&self) -> bool {
        self.session.backlog().is_none() && self.session.engine.place().is_clean()
    }

    /// The next item, and one past the furthest byte that it depends on.
    #[inline]
    pub(super) fn next(&mut self) -> Result<(Read<L::Kind>, usize), EditError> {
        self.session.engine.exact.set_leash(Leash::default());
        let read = loop {
            match self.session.next_in(&self.view.text()) {
                Ok(Some(Ok(lexeme))) => match &lexeme.token {
                    Some(token) => break Read::Item(Ok((L::kind(token), lexeme.span))),
                    None => break Read::Skipped,
                },
                Ok(Some(Err(error))) => break Read::Item(Err(error)),
                Ok(None) => break Read::End,
                Err(_) => {}
            }
            self.supply()?;
        };
        // The lanes look one byte past a lexeme, and the exact driver says how far it looked.
        let reach = core::mem::take(&mut self.session.engine.exact.meter.reach);
        Ok((read, reach.max(self.offset() + 1)))
    }

    /// Gives the lexer what it waits for: the outlook of a search on its leash, or more text.
    #[inline(never)]
    fn supply(&mut self) -> Result<(), EditError> {
        let Session { language, engine, .. } = &mut self.session;
        let Some((search, offset)) = engine.exact.overshoot() else {
            // The byte before a lexeme decides `^`.
            let open = engine.kept_text().start.saturating_sub(1)..self.view.end();
            assert!(open.end < self.chunks.len, "the lexer waits for text past the end");
            let end = open.end.saturating_add(self.fetch.max(open.len()));
            self.fetch = LARGEST_FETCH.min(2 * self.fetch);
            return self.view.hold(self.chunks, open.start..end);
        };
        match self.overshoots.follow(&language.tables().automaton, self.chunks, search, offset)? {
            Outlook::Matches(next_match) => engine.exact.set_leash(Leash { next_match }),
            Outlook::Fails { reach } => {
                engine.exact.meter.depends_on(reach);
                engine.exact.give_up();
            }
        }
        Ok(())
    }

    /// Lets the edit stand, and gives how many bytes the automata read for it.
    pub(super) fn commit(self) -> u64 {
        let engine = &self.session.engine;
        let steps = engine.exact.meter.steps + engine.ahead.steps + self.overshoots.steps;
        self.overshoots.commit();
        steps
    }
}
