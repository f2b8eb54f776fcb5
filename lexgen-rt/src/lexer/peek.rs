//! Looking ahead in a slice, and taking that back when the mode changes.

use alloc::{boxed::Box, collections::VecDeque};
use core::ops::Range;

use super::{
    Item, Lexer, Skips,
    peeked::{Before, Peeked, PeekedItems},
    session::token_item,
    slice::span_of,
};
use crate::{
    automaton::{Change, Code, Mode},
    block::Entry,
    engine::{Margins, Place},
    language::Language,
};

/// Up to this far, `peek_nth` looks for its token in the queue each time.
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
        let queue = &self.session.engine.ahead.queue;
        let token = |entry: &Entry| entry.code().token(L::TOKEN_COUNT);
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
        let (engine, queue) = (&self.session.engine, &self.session.engine.ahead.queue);
        if !self.has_front {
            return (self.peeked.clone(), engine.place());
        }
        let front = Peeked { item: self.slot.clone(), before: Before::At(engine.place()) };
        let place = engine.place_at(queue.span(queue.front()).end, queue.front().after.mode());
        (PeekedItems(Some(Box::new([front].into()))), place)
    }

    /// Reads until the item after the next `n` has been peeked at, or the input ends.
    #[inline(never)]
    fn read_through(&mut self, n: usize) {
        let lacks = |items: &VecDeque<Peeked<'s, L, S>>| {
            items.len() <= n && items.back().is_none_or(|last| last.item.is_some())
        };
        while self.peeked.items().is_none_or(lacks) {
            let queue = &self.session.engine.ahead.queue;
            match queue.upcoming().filter(|(_, entry)| entry.code().is_plain() && !self.has_front) {
                Some((previous, entry)) => {
                    let before = Before::Queued(queue.span(&previous).end, previous.after.mode());
                    let (code, span) = (entry.code(), queue.span(&entry));
                    let item =
                        Some(self.session.plain_item::<S>(code, Margins::NONE, span, &self.text()));
                    self.peeked.0.get_or_insert_default().push_back(Peeked { item, before });
                    self.session.engine.ahead.queue.pass_paused();
                }
                None => self.read_slowly(),
            }
        }
    }

    #[inline(never)]
    fn read_slowly(&mut self) {
        let engine = &self.session.engine;
        // The engine may now change more than its offset and mode.
        for peeked in self.peeked.0.iter_mut().flat_map(|items| items.iter_mut().rev()) {
            let Before::Queued(at, mode) = peeked.before else { break };
            peeked.before = Before::At(engine.place_at(at, mode));
        }
        let before = if self.session.has_pending::<S>() {
            Before::Leftover
        } else {
            Before::At(engine.place())
        };
        self.session.engine.ahead.queue.resume();
        let pause = Pause { last: self.span(), lexer: self };
        let item = pause.lexer.next_by(Self::advance);
        pause.lexer.peeked.0.get_or_insert_default().push_back(Peeked { item, before });
    }

    /// Moves the first peeked item to the slot.
    #[inline(never)]
    pub(super) fn take_peeked(&mut self) -> Code {
        let (Some(items), engine) = (&mut self.peeked.0, &mut self.session.engine) else {
            return Code::UNKNOWN;
        };
        self.slot = items.pop_front().and_then(|peeked| peeked.item);
        if let Some(item) = &self.slot {
            engine.span = span_of(item);
        }
        // Items that no user code made can go back to the queue, where peeking is quicker.
        let is_queued = |first: &Peeked<'s, L, S>| matches!(first.before, Before::Queued(..));
        if items.len() < NEAR
            && items.front().is_none_or(|first| !L::HAS_USER_CODE && is_queued(first))
            && engine.ahead.queue.resume_before(items.len())
        {
            items.clear();
        }
        Code::UNKNOWN
    }

    /// Gives the peeked lexemes back to the input. Items of a lexeme that is partly taken stay.
    #[inline]
    pub(super) fn unpeek(&mut self) {
        self.has_front = false;
        if let Some(place) = self.before_peek()
            && let Some(items) = &mut self.peeked.0
        {
            items.truncate(
                items.iter().take_while(|it| matches!(it.before, Before::Leftover)).count(),
            );
            self.session.engine.rewind(place);
            self.session.backlog = None;
        }
    }

    #[inline(always)]
    pub(super) fn before_peek(&self) -> Option<Place> {
        self.peeked.before(&self.session.engine)
    }

    #[inline]
    pub(super) fn current_mode(&self) -> Mode {
        self.before_peek().map_or_else(|| self.session.engine.mode(), |place| place.modes.current)
    }

    #[inline]
    pub(super) fn saved_modes(&self) -> usize {
        self.before_peek().map_or(self.session.engine.mode_depth(), |place| place.modes.depth())
    }

    #[inline]
    pub(super) fn change_mode(&mut self, change: Change) -> bool {
        if let Some(mut place) = self.before_peek() {
            // A change that fails must not give peeked lexemes back, or their actions would run twice.
            if place.modes.apply(change).is_err() {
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
