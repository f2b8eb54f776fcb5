//! Lexes the new text from the start of any run, and fetches it as the lexer goes.

use super::{
    chunks::{AnyChunks, View},
    edit::EditError,
    run::{DocumentItem, Run},
    searches::{Outcome, Searches},
};
use crate::{
    automaton::{self, Accept, Automaton, Duty, State},
    engine::Place,
    language::Language,
    lexer::Session,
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
        session.engine.exact.leash();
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
        self.session.engine.kept_text().end
    }

    /// Whether a run can start here.
    pub(super) fn is_between_lexemes(&self) -> bool {
        self.session.backlog().is_none() && self.session.engine.place().is_clean()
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
        // The exact driver says how far it looked, and the tables how far anything else does.
        let reach = core::mem::take(&mut self.session.engine.exact.meter.reach);
        Ok((read, reach.max(self.offset() + self.session.language.tables().look_ahead())))
    }

    /// Gives the lexer what it waits for: the outcome of a search on its leash, or more text.
    #[inline(never)]
    fn supply(&mut self) -> Result<(), EditError> {
        let Session { language, engine, .. } = &mut self.session;
        let automaton = &language.tables().automaton;
        // The byte before a lexeme decides `^`.
        let start = engine.kept_text().start.saturating_sub(1);
        let end = if let Some((search, offset)) = engine.exact.held_search() {
            let Outcome { mark, reach } =
                self.searches.follow(automaton, self.chunks, search, offset)?;
            engine.exact.meter.depends_on(reach);
            engine.exact.release(mark);
            mark.filter(|mark| needs_text(automaton, mark.state)).map_or(0, |mark| mark.end)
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
        let engine = &self.session.engine;
        let steps = engine.exact.meter.steps + engine.ahead.steps + self.searches.steps;
        self.searches.commit();
        steps
    }
}

/// Whether the engine reads the text of a lexeme that ends in `state`. If not, the view skips it.
fn needs_text(automaton: &Automaton, state: State) -> bool {
    let Accept::Rule(rule) = automaton.accept(state) else { return true };
    let rule = automaton.rule(rule);
    let keeps_text = matches!(rule.outcome, automaton::Outcome::More);
    rule.has_value || keeps_text || !rule.asks_only(&[Duty::Begin, Duty::Stack])
}
