//! The items that a slice lexer has read and its user has not taken.

use alloc::{boxed::Box, collections::VecDeque};

use super::{Item, Skips, WithSkipped, WithoutSkipped};
use crate::{
    automaton::Mode,
    engine::{Engine, Place},
    item::Lexeme,
    language::Language,
};

/// While there are any, the queue is paused.
#[allow(clippy::box_collection, reason = "many lexers never peek, and all should be small")]
pub(super) struct PeekedItems<'s, L: Language, S: Skips>(
    pub(super) Option<Box<VecDeque<Peeked<'s, L, S>>>>,
);

pub(super) struct Peeked<'s, L: Language, S: Skips> {
    pub(super) item: Option<Item<'s, L, S>>,
    pub(super) before: Before,
}

/// Where the engine was before it read an item.
#[derive(Clone)]
pub(super) enum Before {
    /// It did not move: the item was waiting in the backlog of an earlier lexeme.
    Leftover,
    /// At this offset and mode, and else as it is now: this item and all after it came straight
    /// from the queue.
    Queued(usize, Mode),
    At(Place),
}

impl Before {
    #[inline]
    pub(super) fn place(&self, engine: &Engine) -> Option<Place> {
        match *self {
            Self::Leftover => None,
            Self::Queued(at, mode) => Some(engine.place_at(at, mode)),
            Self::At(ref place) => Some(place.clone()),
        }
    }
}

impl<'s, L: Language, S: Skips> PeekedItems<'s, L, S> {
    pub(super) const NONE: Self = Self(None);

    #[inline(always)]
    pub(super) fn items(&self) -> Option<&VecDeque<Peeked<'s, L, S>>> {
        self.0.as_deref().filter(|items| !items.is_empty())
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.items().is_none()
    }

    /// Where the engine was before the first lexeme that has only been peeked at.
    #[inline(always)]
    pub(super) fn before(&self, engine: &Engine) -> Option<Place> {
        self.items()?.iter().find_map(|peeked| peeked.before.place(engine))
    }
}

impl<'s, L: Language> PeekedItems<'s, L, WithoutSkipped> {
    pub(super) fn with_skipped(self) -> PeekedItems<'s, L, WithSkipped> {
        let optional = |Lexeme { token, span, text }| Lexeme { token: Some(token), span, text };
        let convert = |peeked: Peeked<'s, L, WithoutSkipped>| Peeked {
            item: peeked.item.map(|item| item.map(optional)),
            before: peeked.before,
        };
        PeekedItems(self.0.map(|items| Box::new(items.into_iter().map(convert).collect())))
    }
}

impl<'s, L: Language, S: Skips<Token<L::Token<'s>>: Clone>> Clone for PeekedItems<'s, L, S> {
    #[inline(always)]
    fn clone(&self) -> Self {
        let copy = |peeked: &Peeked<'s, L, S>| Peeked {
            item: peeked.item.clone(),
            before: peeked.before.clone(),
        };
        Self(self.items().map(|items| Box::new(items.iter().map(copy).collect())))
    }
}
