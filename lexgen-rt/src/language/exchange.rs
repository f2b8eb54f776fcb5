//! What a lexer gives to an action, and what it gets back.

use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

use super::Language;
use crate::{engine::Plan, item::Cause, tables::RuleId};

/// The match that an action runs on.
pub(crate) struct Scene<'a, I: ?Sized> {
    pub(crate) rule: RuleId,
    pub(crate) looks_ahead: bool,
    /// The input in memory, and its offset.
    pub(crate) input: &'a I,
    pub(crate) base: usize,
    /// Where the lexeme starts, and the rule's own match, which comes after any kept text.
    pub(crate) start: usize,
    pub(crate) matched: Range<usize>,
}

/// All that an action asked for. It lives on the stack, so a panic leaves none of it behind.
pub(crate) struct Requests<L: Language> {
    pub(crate) plan: Plan,
    /// Where the lexeme ends, after any `bump`.
    pub(crate) end: usize,
    pub(crate) first_output: Option<Output<L>>,
    #[allow(clippy::box_collection, reason = "every action has requests, and few give many items")]
    pub(crate) later_outputs: Option<Box<Vec<Output<L>>>>,
}

impl<L: Language> Requests<L> {
    /// Those of an action that does nothing, for a lexeme that ends at `end`.
    #[inline(always)]
    pub(crate) fn none(end: usize) -> Self {
        Self { plan: Plan::default(), end, first_output: None, later_outputs: None }
    }
}

/// An item that an action asked for.
pub(crate) enum Output<L: Language> {
    Declared,
    Token(L::Token<'static>),
    TokenAt(L::Token<'static>, Range<usize>),
    Borrowing(for<'s> fn(&'s L::Input) -> L::Token<'s>),
    Skip,
    Fail(Cause),
}
