//! The one queue of the items that a slice lexer has read and its user has not taken.

use alloc::{boxed::Box, collections::VecDeque};

use super::{Item, Skips, WithSkipped, WithoutSkipped};
use crate::{engine::Place, item::Lexeme, language::Language};

/// The first is held in place, so that `peek` needs no heap.
pub(super) struct PeekedItems<'s, L: Language, S: Skips> {
    first: Option<Peeked<'s, L, S>>,
    #[allow(clippy::box_collection, reason = "few lexers peek further, and all should be small")]
    later: Option<Box<VecDeque<Peeked<'s, L, S>>>>,
}

pub(super) struct Peeked<'s, L: Language, S: Skips> {
    pub(super) item: Option<Item<'s, L, S>>,
    /// Where the engine was before it read the item.
    pub(super) before: Place,
    /// Whether the item was waiting in the backlog of an earlier lexeme, so cannot be read again.
    pub(super) is_leftover: bool,
}

impl<'s, L: Language, S: Skips> PeekedItems<'s, L, S> {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { first: None, later: None }
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.first.is_none()
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        if self.is_empty() { 0 } else { 1 + self.later.as_ref().map_or(0, |later| later.len()) }
    }

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> Option<&Peeked<'s, L, S>> {
        match index.checked_sub(1) {
            None => self.first.as_ref(),
            Some(index) => self.later.as_ref()?.get(index),
        }
    }

    #[inline(always)]
    pub(super) fn iter(&self) -> impl Iterator<Item = &Peeked<'s, L, S>> {
        (0..).map_while(|index| self.get(index))
    }

    #[inline(always)]
    pub(super) fn push(&mut self, peeked: Peeked<'s, L, S>) {
        match &mut self.first {
            None => self.first = Some(peeked),
            Some(_) => self.later.get_or_insert_default().push_back(peeked),
        }
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Peeked<'s, L, S>> {
        let first = self.first.take();
        if let Some(later) = &mut self.later {
            self.first = later.pop_front();
        }
        first
    }

    /// Where the engine was before the first lexeme that has only been peeked at.
    #[inline(always)]
    pub(super) fn before(&self) -> Option<&Place> {
        self.iter().find(|peeked| !peeked.is_leftover).map(|peeked| &peeked.before)
    }

    /// Drops all from that lexeme on.
    pub(super) fn keep_leftovers(&mut self) {
        let count = self.iter().take_while(|peeked| peeked.is_leftover).count();
        self.later.iter_mut().for_each(|later| later.truncate(count.saturating_sub(1)));
        self.first.take_if(|_| count == 0);
    }
}

impl<'s, L: Language> PeekedItems<'s, L, WithoutSkipped> {
    pub(super) fn with_skipped(mut self) -> PeekedItems<'s, L, WithSkipped> {
        let optional = |Lexeme { token, span, text }| Lexeme { token: Some(token), span, text };
        let mut items = PeekedItems::new();
        while let Some(Peeked { item, before, is_leftover }) = self.pop() {
            items.push(Peeked { item: item.map(|item| item.map(optional)), before, is_leftover });
        }
        items
    }
}

impl<'s, L: Language, S: Skips<Token<L::Token<'s>>: Clone>> Clone for PeekedItems<'s, L, S> {
    fn clone(&self) -> Self {
        Self { first: self.first.clone(), later: self.later.clone() }
    }
}

impl<'s, L: Language, S: Skips<Token<L::Token<'s>>: Clone>> Clone for Peeked<'s, L, S> {
    fn clone(&self) -> Self {
        Self { item: self.item.clone(), before: self.before.clone(), ..*self }
    }
}
