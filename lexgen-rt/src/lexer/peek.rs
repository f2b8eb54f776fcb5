//! Looking ahead in a slice, and taking that back when the mode changes.

use super::{
    Item, Lexer, Skips, found::Backlog, items::token_item, peeked::Peeked, slice::span_of,
};
use crate::{
    language::Language,
    tables::{Change, Mode},
};

/// Up to this far, `peek_nth` looks for its token among those that the lanes have found.
const NEAR: usize = 8;

impl<'s, L: Language, S: Skips> Lexer<'s, L, S> {
    /// The next item, without passing it.
    ///
    /// Its action and conversion run now. If the mode is changed before the item is taken, its
    /// text is read again in the new mode, and they run again.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<&Item<'s, L, S>> {
        self.peek_nth(0)
    }

    /// The item after the next `n`, without passing any. It is as [`peek`](Self::peek) for each.
    #[inline(always)]
    pub fn peek_nth(&mut self, n: usize) -> Option<&Item<'s, L, S>> {
        while let Some(beyond) = n.checked_sub(self.peeked.len()) {
            // Tokens that need no user code can stay where they are.
            let queue = &self.session.engine.ways.queue;
            let is_token = |code: i16| (code as u32) < L::TOKEN_COUNT;
            let entry = match beyond {
                0 => Some(queue.front()),
                1..NEAR => queue.waiting().get(..=beyond).and_then(|entries| {
                    entries[..beyond].iter().all(|it| is_token(it.code)).then(|| &entries[beyond])
                }),
                _ => None,
            };
            if let Some(entry) = entry.filter(|entry| is_token(entry.code)) {
                self.slot =
                    Some(token_item::<L, S>(entry.code as u32, queue.span(entry), &self.text()));
                return self.slot.as_ref();
            } else if !self.read_ahead() {
                return None;
            }
        }
        self.peeked.get(n)?.item.as_ref()
    }

    #[inline(always)]
    pub(crate) fn has_peeked(&self) -> bool {
        !self.peeked.is_empty()
    }

    /// Adds the next item to the peeked ones, unless the input has ended among them.
    #[inline(never)]
    fn read_ahead(&mut self) -> bool {
        if self.peeked.get(self.peeked.len().wrapping_sub(1)).is_some_and(|it| it.item.is_none()) {
            return false;
        }
        let is_leftover = self.session.backlog().is_some_and(Backlog::shows_any::<S>);
        let (before, last) = (self.session.place(), self.span());
        let restore = Restore { lexer: self, last };
        let item = restore.lexer.read(false);
        restore.lexer.peeked.push(Peeked { item, before, is_leftover });
        true
    }

    /// Moves the first peeked item to the slot.
    #[inline(never)]
    pub(super) fn take_peeked(&mut self) {
        self.slot = self.peeked.pop().and_then(|peeked| peeked.item);
        if let Some(item) = &self.slot {
            self.session.engine.span = span_of(item);
        }
    }

    /// Gives the peeked lexemes back to the input. Items of a lexeme that is partly taken stay.
    #[inline]
    pub(super) fn unpeek(&mut self) {
        if let Some(place) = self.peeked.before().cloned() {
            self.peeked.keep_leftovers();
            self.session.engine.rewind(place);
            self.session.backlog = None;
        }
    }

    #[inline(always)]
    pub(super) fn current_mode(&self) -> Mode {
        match self.peeked.before() {
            Some(place) => place.modes.current,
            None => self.session.engine.mode(self.session.language.tables()),
        }
    }

    #[inline]
    pub(super) fn saved_modes(&self) -> usize {
        self.peeked.before().map_or(self.session.engine.mode_depth(), |place| place.modes.depth())
    }

    #[inline(always)]
    pub(super) fn change_mode(&mut self, change: Change) -> bool {
        (self.peeked.is_empty() || self.unpeek_for(change))
            && self.session.engine.change_mode(self.session.language.tables(), change)
    }

    /// A change that fails must not give peeked lexemes back, or their actions would run twice.
    #[inline(never)]
    fn unpeek_for(&mut self, change: Change) -> bool {
        let is_possible =
            self.peeked.before().is_none_or(|it| it.modes.clone().apply(change).is_ok());
        if is_possible {
            self.unpeek();
        }
        is_possible
    }
}

/// Ends a peek, also if user code panics in it: the last item taken stays the last.
struct Restore<'a, 's, L: Language, S: Skips> {
    lexer: &'a mut Lexer<'s, L, S>,
    last: core::ops::Range<usize>,
}

impl<L: Language, S: Skips> Drop for Restore<'_, '_, L, S> {
    #[inline(always)]
    fn drop(&mut self) {
        self.lexer.session.engine.span = self.last.clone();
    }
}
