//! Lexes the new text from the start of any run, and fetches it as the lexer goes.

use super::{
    chunks::{AnyChunks, View},
    edit::EditError,
    run::{DocumentItem, Run},
    searches::{Outcome, Searches},
};
use crate::{
    engine::Place,
    language::Language,
    lexer::Session,
    tables::{Accept, State, Tables},
};

/// How much text is fetched at a time. It doubles with each fetch while the lexer goes on.
const FIRST_FETCH: usize = 128;
const LARGEST_FETCH: usize = 64 << 10;

/// It serves a whole edit, since what its session learns about the text keeps relexing linear.
pub(super) struct Reader<'a, 't, L: Language> {
    pub(super) session: Session<L>,
    chunks: &'a mut AnyChunks<'a, 't, L::Input>,
    searches: Searches<'a, 't, L::Input>,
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
        mut session: Session<L>,
        chunks: &'a mut AnyChunks<'a, 't, L::Input>,
        searches: Searches<'a, 't, L::Input>,
    ) -> Self {
        session.engine.walk.leash();
        Self { session, view: View::new(chunks.len), chunks, searches, fetch: FIRST_FETCH }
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
        self.session.kept_text().end
    }

    /// Whether a run can start here.
    pub(super) fn is_between_lexemes(&self) -> bool {
        self.session.backlog().is_none() && self.session.place().is_clean()
    }

    /// The next item, and one past the furthest byte that it depends on.
    #[inline]
    pub(super) fn next(&mut self) -> Result<(Read<L::Kind>, usize), EditError> {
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
        // A walk says how far it looked, and the tables how far anything else does.
        let reach = core::mem::take(&mut self.session.engine.walk.meter.reach);
        Ok((read, reach.max(self.offset() + self.session.language.tables().look_ahead())))
    }

    /// Gives the lexer what it waits for: the outcome of a search on its leash, or more text.
    #[inline(never)]
    fn supply(&mut self) -> Result<(), EditError> {
        let Session { language, engine, .. } = &mut self.session;
        let tables = language.tables();
        // The byte before a lexeme decides `^`.
        let start = engine.kept_text(tables).start.saturating_sub(1);
        let end = if let Some((search, offset)) = engine.walk.held_search() {
            let Outcome { mark, reach } =
                self.searches.follow(tables, self.chunks, search, offset)?;
            engine.walk.meter.depends_on(reach);
            engine.walk.release(mark);
            mark.filter(|mark| needs_text(tables, mark.state)).map_or(0, |mark| mark.end)
        } else {
            assert!(self.view.end() < self.chunks.len, "the lexer waits for text past the end");
            let open = start..self.view.end().max(start);
            self.fetch = LARGEST_FETCH.min(2 * self.fetch);
            open.end.saturating_add(self.fetch.max(open.len()))
        };
        self.view.hold(self.chunks, start..end)
    }

    /// Lets the edit stand, and gives how many bytes the automata read for it.
    pub(super) fn commit(self) -> u64 {
        let steps = self.session.engine.work().total() + self.searches.steps;
        self.searches.commit();
        steps
    }
}

/// Whether the engine reads the text of a lexeme that ends in `state`. If not, the view skips it.
fn needs_text(tables: &Tables, state: State) -> bool {
    let Accept::Rule(rule) = tables.accept(state) else { return true };
    let rule = tables.rule(rule);
    rule.has_value() || rule.keeps_text() || rule.has_context() || rule.has_duties()
}
