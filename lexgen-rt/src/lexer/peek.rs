//! Looking ahead in a slice, and taking that back when the mode changes.

use alloc::{boxed::Box, collections::VecDeque};
use core::ops::Range;

use super::{Item, Lexer, Skips, WithSkipped, WithoutSkipped, session::token_item, slice::span_of};
use crate::{
    automaton::{Change, Code, Mode},
    block::Entry,
    engine::{Margins, Place},
    item::Lexeme,
    language::Language,
};

/// Up to this far, `peek_nth` looks for its token in the queue each time.
const NEAR: usize = 8;

/// The items that have been read and not taken. While there are any, the queue is paused.
#[allow(clippy::box_collection, reason = "many lexers never peek, and all should be small")]
pub(super) struct PeekedItems<'s, L: Language, S: Skips>(Option<Box<VecDeque<Peeked<'s, L, S>>>>);

struct Peeked<'s, L: Language, S: Skips> {
    item: Option<Item<'s, L, S>>,
    /// Where the engine was before it read the item; `None` if an earlier lexeme had left it.
    before: Option<Place>,
}

impl<'s, L: Language, S: Skips> PeekedItems<'s, L, S> {
    pub(super) const NONE: Self = Self(None);

    #[inline(always)]
    fn items(&self) -> Option<&VecDeque<Peeked<'s, L, S>>> {
        self.0.as_deref().filter(|items| !items.is_empty())
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.items().is_none()
    }

    /// Where the engine was before the first lexeme that has only been peeked at.
    #[inline(always)]
    pub(super) fn before(&self) -> Option<&Place> {
        self.items()?.iter().find_map(|peeked| peeked.before.as_ref())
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
        let queue = &self.session.engine.ahead.queue;
        let token = |entry: &Entry| L::fieldless(entry.code().token());
        // Tokens that need no user code can stay in the queue.
        let entry = match n {
            0 => Some(queue.front()),
            1..NEAR => queue.waiting().get(..=n).and_then(|entries| {
                entries[..n].iter().all(|entry| token(entry).is_some()).then(|| &entries[n])
            }),
            _ => None,
        };
        if let Some((token, span)) =
            entry.and_then(|entry| Some((token(entry)?, queue.span(entry))))
        {
            self.slot = Some(token_item::<L, S>(token, span, &self.text()));
            return self.slot.as_ref();
        }
        if n == 0 && L::HAS_USER_CODE && queue.front().code().value().is_some() {
            if !self.has_front {
                self.convert_front();
            }
            return self.slot.as_ref();
        }
        if self.peeked.0.as_ref().is_none_or(|items| items.len() <= n) {
            self.read_through(n);
        }
        self.peeked.0.as_ref()?.get(n)?.item.as_ref()
    }

    #[inline]
    fn convert_front(&mut self) {
        let queue = &self.session.engine.ahead.queue;
        let (code, span) = (queue.front().code(), queue.span(queue.front()));
        self.slot = Some(self.session.plain_item::<S>(code, Margins::NONE, span, &self.text()));
        self.has_front = true;
    }

    /// A copy of the peeked items, and of the engine's place after them.
    #[inline(always)]
    pub(super) fn copy_peeked(&self) -> (PeekedItems<'s, L, S>, Place)
    where
        S::Token<L::Token<'s>>: Clone,
    {
        let (mut place, queue) = (self.session.engine.place(), &self.session.engine.ahead.queue);
        if !self.has_front {
            return (self.peeked.clone(), place);
        }
        let front = Peeked { item: self.slot.clone(), before: Some(place.clone()) };
        let end = queue.span(queue.front()).end;
        (place.kept, place.at, place.modes.current) = (end, end, queue.front().after.mode());
        (PeekedItems(Some(Box::new([front].into()))), place)
    }

    /// Reads until the item after the next `n` has been peeked at, or the input ends.
    #[inline(never)]
    fn read_through(&mut self, n: usize) {
        let last = self.span();
        let lacks = |items: &VecDeque<Peeked<'s, L, S>>| {
            items.len() <= n && items.back().is_none_or(|last| last.item.is_some())
        };
        while self.peeked.items().is_none_or(lacks) {
            let before = (!self.session.has_pending::<S>()).then(|| self.session.engine.place());
            self.session.engine.ahead.queue.resume();
            let pause = Pause { lexer: self, last: last.clone() };
            let item = pause.lexer.next_by(Self::advance);
            pause.lexer.peeked.0.get_or_insert_default().push_back(Peeked { item, before });
        }
    }

    /// Moves the first peeked item to the slot.
    #[inline(never)]
    pub(super) fn take_peeked(&mut self) -> Code {
        if let Some(items) = &mut self.peeked.0 {
            self.slot = items.pop_front().and_then(|peeked| peeked.item);
            if let Some(item) = &self.slot {
                self.session.engine.span = span_of(item);
            }
            if items.is_empty() {
                self.session.engine.ahead.queue.resume();
            }
        }
        Code::UNKNOWN
    }

    /// Gives the peeked lexemes back to the input. What an earlier lexeme left stays.
    #[inline]
    pub(super) fn unpeek(&mut self) {
        self.has_front = false;
        if let Some(items) = &mut self.peeked.0
            && let Some(first) = items.iter().position(|peeked| peeked.before.is_some())
            && let Some(place) = items[first].before.take()
        {
            items.truncate(first);
            self.session.engine.rewind(place);
            self.session.backlog = None;
        }
    }

    #[inline]
    pub(super) fn current_mode(&self) -> Mode {
        self.peeked.before().map_or_else(|| self.session.engine.mode(), |place| place.modes.current)
    }

    #[inline]
    pub(super) fn saved_modes(&self) -> usize {
        self.peeked.before().map_or(self.session.engine.mode_depth(), |place| place.modes.depth())
    }

    #[inline]
    pub(super) fn change_mode(&mut self, change: Change) -> bool {
        if let Some(place) = self.peeked.before() {
            // A change that fails must not give peeked lexemes back, or their actions would run twice.
            if place.modes.clone().apply(change).is_err() {
                return false;
            }
            self.unpeek();
        }
        let is_made = self.session.engine.change_mode(change);
        self.has_front &= !is_made;
        is_made
    }
}

/// Ends a peek, also if user code panics in it: the last item taken stays the last, and the queue
/// does not get ahead of the peeked items.
struct Pause<'a, 's, L: Language, S: Skips> {
    lexer: &'a mut Lexer<'s, L, S>,
    last: Range<usize>,
}

impl<L: Language, S: Skips> Drop for Pause<'_, '_, L, S> {
    #[inline(always)]
    fn drop(&mut self) {
        self.lexer.session.engine.span = self.last.clone();
        if !self.lexer.peeked.is_empty() {
            self.lexer.session.engine.ahead.queue.pause();
        }
    }
}
