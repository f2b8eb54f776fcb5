//! Items that lack only their text, and those of them that wait to be taken.

use alloc::{collections::VecDeque, vec::Vec};
use core::ops::Range;

use super::{Skips, shared::SharedList};
use crate::{
    engine::{Concluded, Margins, Verdict},
    item::{LexError, Report},
    language::{Language, Output},
    tables::{Code, Tables},
    walk::Dropped,
    window::Window,
};

/// An item that lacks only its text. It borrows nothing, so a stream can refill while it waits.
pub(crate) struct Found<L: Language> {
    pub(super) content: Content<L>,
    pub(super) span: Range<usize>,
}

pub(super) enum Content<L: Language> {
    Plain(Code, Margins),
    Token(L::Token<'static>),
    Borrowing(for<'s> fn(&'s L::Input) -> L::Token<'s>),
    Error(LexError),
}

impl<L: Language> Found<L> {
    /// A lexeme that is just its rule's match.
    #[inline(always)]
    pub(super) fn plain(code: Code, span: Range<usize>) -> Self {
        Self { content: Content::Plain(code, Margins::NONE), span }
    }

    #[inline(always)]
    pub(super) fn error(error: LexError) -> Self {
        Self { span: error.span(), content: Content::Error(error) }
    }

    /// The item that the tables give a lexeme.
    #[inline(always)]
    pub(super) fn declared(verdict: Verdict, margins: Margins, span: Range<usize>) -> Option<Self> {
        match verdict {
            Verdict::Plain(code) => Some(Self { content: Content::Plain(code, margins), span }),
            Verdict::Error(fault) => Some(Self::error(LexError::new(fault, span))),
            Verdict::Nothing => None,
        }
    }

    /// An item that an action asked for, unless it is the declared one.
    #[inline(always)]
    pub(super) fn asked(output: Output<L>, span: Range<usize>) -> Option<Self> {
        Some(match output {
            Output::Declared => return None,
            Output::Token(token) => Self { content: Content::Token(token), span },
            Output::TokenAt(token, span) => Self { content: Content::Token(token), span },
            Output::Borrowing(make) => Self { content: Content::Borrowing(make), span },
            Output::Skip => Self::plain(Code::SKIP, span),
            Output::Fail(cause) => Self::error(LexError::new(Report::Action(cause), span)),
        })
    }

    /// Whether it gives no item.
    #[inline(always)]
    pub(super) fn is_hidden<S: Skips>(&self) -> bool {
        matches!(self.content, Content::Plain(Code::SKIP, _))
            && (!S::ARE_KEPT || self.span.is_empty())
    }
}

/// A checkpoint copies at most this many of an action's items, and shares the others.
const MOST_COPIED: usize = 16;

/// The items of the last lexeme that the user has yet to take.
pub(crate) struct Backlog<L: Language> {
    /// What its action asked for, until its extent is known.
    pub(super) asked: Vec<Output<L>>,
    pub(super) items: VecDeque<Found<L>>,
    /// Those that come after `items`, which is empty only when there are none.
    later: Option<SharedList<Found<L>>>,
    /// The characters that `SkipOffending` dropped and that have no error yet. Each becomes the
    /// first item in turn.
    dropped: Option<Dropped>,
    /// Where that lexeme starts.
    pub(super) start: usize,
}

impl<L: Language> Backlog<L> {
    #[inline(always)]
    pub(super) fn pop(&mut self, tables: &Tables, window: &Window<'_>) -> Option<Found<L>> {
        let found = self.items.pop_front()?;
        match self.later.as_mut().filter(|_| L::HAS_ACTIONS).and_then(SharedList::pop) {
            Some(later) => self.items.push_back(later),
            None => self.later = None,
        }
        self.add_dropped(tables, window);
        Some(found)
    }

    /// Takes in the items of a lexeme: those that were asked for if they stand, or else its own.
    pub(super) fn fill(&mut self, concluded: Concluded) {
        let Concluded { verdict, span, margins, dropped, has_acted } = concluded;
        let mut declared = Found::declared(verdict, margins, span.clone());
        if !has_acted || self.asked.is_empty() {
            self.asked.clear();
            self.asked.push(Output::Declared);
        }
        let item = |output| Found::asked(output, span.clone()).or_else(|| declared.take());
        self.items.extend(self.asked.drain(..).filter_map(item));
        (self.start, self.dropped) = (span.start, dropped);
        if self.items.len() > MOST_COPIED && SharedList::<Found<L>>::IS_AVAILABLE {
            self.later = Some(SharedList::new(self.items.drain(MOST_COPIED..)));
        }
    }

    /// Whether the user will see any of the items.
    pub(super) fn shows_any<S: Skips>(&self) -> bool {
        let shows = |found: &Found<L>| !found.is_hidden::<S>();
        self.items.iter().any(shows) || self.later.as_ref().is_some_and(|later| later.any(shows))
    }

    /// Puts the error for the next dropped character, if there is one, in front.
    #[inline(always)]
    pub(super) fn add_dropped(&mut self, tables: &Tables, window: &Window<'_>) {
        if !tables.needs.skip_offending {
            return;
        }
        match self.dropped.as_mut().and_then(|dropped| dropped.next(tables, window)) {
            Some(error) => self.items.push_front(Found::error(error)),
            None => self.dropped = None,
        }
    }
}

impl<L: Language> Default for Backlog<L> {
    fn default() -> Self {
        Self { asked: Vec::new(), items: VecDeque::new(), later: None, dropped: None, start: 0 }
    }
}

impl<L: Language<Token<'static>: Clone>> Clone for Backlog<L> {
    fn clone(&self) -> Self {
        let copy = |found: &Found<L>| {
            let content = match &found.content {
                Content::Plain(code, margins) => Content::Plain(*code, *margins),
                Content::Token(token) => Content::Token(token.clone()),
                Content::Borrowing(make) => Content::Borrowing(*make),
                Content::Error(error) => Content::Error(error.clone()),
            };
            Found { content, span: found.span.clone() }
        };
        let later = self.later.as_ref().map(|later| later.share(copy));
        Self { asked: Vec::new(), items: self.items.iter().map(copy).collect(), later, ..*self }
    }
}
