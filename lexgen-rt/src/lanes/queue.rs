//! The lexemes of a block, as the lexer's inlined fast path reads them.

use alloc::vec::Vec;
use core::ops::Range;

use super::LaneTable;
use crate::{
    engine::Verdict,
    tables::{Outcome, Rule, RuleId},
};

/// One lexeme. It is two neighbouring bounds as extraction stores them, hence the unused field.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(super) struct Entry {
    pub(super) start: u16,
    pub(super) unused: u16,
    pub(super) end: u16,
    /// The lexeme's last lane state, until [`Queue::publish`] turns it into a [`Code`].
    pub(super) code: u16,
}

/// What to do with a lexeme: a token's number, a valued rule's, or one of the constants.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Code(u16);

impl Code {
    const FIRST_VALUED: u16 = 0x8000;
    pub(crate) const SKIP: Self = Self(u16::MAX - 1);
    /// Ask the engine.
    pub(super) const SLOW: Self = Self(u16::MAX);

    pub(super) fn of(rule: &Rule, id: RuleId) -> Self {
        let offset = |first: u16, number: u32| match u16::try_from(number) {
            Ok(number) if number < Self::SKIP.0 - Self::FIRST_VALUED => Self(first + number),
            _ => Self::SLOW,
        };
        match rule.outcome {
            _ if !rule.is_plain() => Self::SLOW,
            Outcome::Token(_) if rule.has_value => offset(Self::FIRST_VALUED, id.0),
            Outcome::Token(token) => offset(0, token),
            Outcome::Skip => Self::SKIP,
            Outcome::Error(_) | Outcome::More => Self::SLOW,
        }
    }

    #[inline]
    pub(crate) fn token(self) -> Option<u32> {
        (self.0 < Self::FIRST_VALUED).then_some(self.0.into())
    }

    #[inline]
    pub(crate) fn valued_rule(self) -> Option<RuleId> {
        let rule = self.0.checked_sub(Self::FIRST_VALUED)?;
        (self.0 < Self::SKIP.0).then_some(RuleId(rule.into()))
    }

    #[inline]
    pub(super) fn verdict(self) -> Option<Verdict> {
        let token = self.token().map(Verdict::Token);
        let valued = || self.valued_rule().map(Verdict::Valued);
        token.or_else(valued).or_else(|| (self == Self::SKIP).then_some(Verdict::Skip))
    }
}

pub(crate) struct Queue {
    /// The block's lexemes, then one that is [`Code::SLOW`], so that popping needs no count.
    pub(super) entries: Vec<Entry>,
    len: usize,
    /// The next entry to pop; out of range while the queue is closed.
    head: usize,
    base: usize,
}

const CLOSED: usize = usize::MAX;

impl Queue {
    #[inline]
    pub(super) fn new() -> Self {
        Self { entries: Vec::new(), len: 0, head: CLOSED, base: 0 }
    }

    #[inline]
    pub(crate) fn front(&self) -> Option<(Code, Range<usize>)> {
        self.entries.get(self.head).map(|entry| self.unpack(entry))
    }

    #[inline]
    pub(crate) fn pop(&mut self) {
        self.head += 1;
    }

    /// The end of the last lexeme popped, if the queue is open.
    #[inline]
    pub(crate) fn position(&self) -> Option<usize> {
        self.entries.get(self.head - 1).map(|entry| self.unpack(entry).1.end)
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> Option<(Code, Range<usize>)> {
        self.entries[..self.len].get(index).map(|entry| self.unpack(entry))
    }

    #[inline]
    fn unpack(&self, entry: &Entry) -> (Code, Range<usize>) {
        (Code(entry.code), self.base + usize::from(entry.start)..self.base + usize::from(entry.end))
    }

    /// The first entry that starts at or after `at`; most often it is at or just after `near`.
    #[inline]
    pub(super) fn seek(&self, near: usize, at: usize) -> usize {
        let entries = &self.entries[..self.len];
        let is_before = |entry: &Entry| usize::from(entry.start) < at - self.base;
        let is_first = |&index: &usize| {
            entries.get(index.wrapping_sub(1)).map_or(index == 0, is_before)
                && !entries.get(index).is_some_and(is_before)
        };
        (near..near + 2).find(is_first).unwrap_or_else(|| entries.partition_point(is_before))
    }

    /// Lets the lexer pop from `head`, which follows an entry that it already has.
    #[inline]
    pub(super) fn open(&mut self, head: usize) {
        self.head = head;
    }

    #[inline]
    pub(super) fn close(&mut self) -> usize {
        core::mem::replace(&mut self.head, CLOSED)
    }

    /// Takes the first `len` entries as the lexemes of a block at `base`.
    pub(super) fn publish(&mut self, base: usize, len: usize, table: &LaneTable) {
        for entry in &mut self.entries[..len] {
            entry.code = table.code(entry.code).0;
        }
        self.entries[len].code = Code::SLOW.0;
        (self.base, self.len) = (base, len);
    }
}
