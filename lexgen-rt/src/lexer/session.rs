//! Joins the engine to a language's tokens and user code.
//!
//! An item is made in two steps. [`Session::find`] runs the engine and the actions, and borrows
//! nothing from the input, so a stream can refill between its calls. [`Session::finish`] then
//! attaches the text.

use alloc::{collections::VecDeque, vec::Vec};
use core::ops::Range;

use super::{Item, Skips};
use crate::{
    automaton::{Code, RuleId},
    engine::{Engine, Event, Verdict},
    item::{Fault, Input, LexError, Lexeme},
    language::{Action, Language, Output, glue},
    window::{Edge, NeedMoreInput, Window},
};

pub(crate) struct Session<L: Language> {
    pub(crate) language: L,
    pub(crate) engine: Engine,
    pub(crate) state: L::State,
    /// What the last action asked for, until its lexeme's extent is known.
    outputs: Vec<Output<L>>,
    /// Items of the last lexeme that the user has yet to take.
    pub(crate) pending: VecDeque<Found<L>>,
    /// What [`Self::find`] found.
    pub(crate) found: Option<Found<L>>,
}

/// The input in memory, as its own type.
pub(crate) struct Text<'s, I: ?Sized> {
    pub(crate) text: &'s I,
    pub(crate) base: usize,
    pub(crate) edge: Edge,
}

impl<'s, I: Input + ?Sized> Text<'s, I> {
    #[inline]
    fn part(&self, span: &Range<usize>) -> &'s I {
        self.text.part(span.start.wrapping_sub(self.base)..span.end.wrapping_sub(self.base))
    }
}

/// An item that lacks only its text.
pub(crate) struct Found<L: Language> {
    what: What<L>,
    pub(crate) span: Range<usize>,
}

enum What<L: Language> {
    Token(L::Token<'static>),
    Valued(RuleId),
    Borrowing(for<'s> fn(&'s L::Input) -> L::Token<'s>),
    Skip,
    Error(LexError),
}

impl<L: Language> Found<L> {
    pub(crate) fn error(error: LexError) -> Self {
        Self { span: error.span(), what: What::Error(error) }
    }

    fn fault(fault: Fault, span: Range<usize>) -> Self {
        Self::error(LexError::new(fault, span))
    }

    #[inline]
    fn is_hidden<S: Skips>(&self) -> bool {
        matches!(self.what, What::Skip) && (self.span.is_empty() || S::skipped::<()>().is_none())
    }

    #[inline(always)]
    fn of(verdict: Verdict, span: Range<usize>) -> Option<Self> {
        let what = match verdict {
            Verdict::Token(token) => match L::fieldless(token) {
                Some(token) => What::Token(token),
                None => return Some(Self::fault(Fault::Value(glue::no_such_rule()), span)),
            },
            Verdict::Valued(rule) => What::Valued(rule),
            Verdict::Skip => What::Skip,
            Verdict::Nothing => return None,
            Verdict::Error(fault) | Verdict::Failed(fault) => {
                return Some(Self::error(LexError::new(fault, span)));
            }
        };
        Some(Self { what, span })
    }
}

impl<L: Language<Token<'static>: Clone>> Clone for Found<L> {
    fn clone(&self) -> Self {
        let what = match &self.what {
            What::Token(token) => What::Token(token.clone()),
            What::Valued(rule) => What::Valued(*rule),
            What::Borrowing(make) => What::Borrowing(*make),
            What::Skip => What::Skip,
            What::Error(error) => What::Error(error.clone()),
        };
        Self { what, span: self.span.clone() }
    }
}

impl<L: Language> Session<L> {
    #[inline]
    pub(crate) fn new(language: L, state: L::State) -> Self {
        Self {
            language,
            engine: Engine::new(),
            state,
            outputs: Vec::new(),
            pending: VecDeque::new(),
            found: None,
        }
    }

    /// The next item, if it is a token in the queue that needs no user code.
    #[inline(always)]
    pub(crate) fn front(&self) -> Option<Found<L>> {
        let (code, span) = self.engine.ahead.queue.front();
        Some(Found { what: What::Token(L::fieldless(code.token())?), span })
    }

    /// The fast path: the next item, if the queue has it ready.
    #[inline(always)]
    pub(crate) fn pop<S: Skips>(&mut self) -> Option<Found<L>> {
        let queue = &mut self.engine.ahead.queue;
        let (code, span) = queue.front();
        let what = if let Some(token) = L::fieldless(code.token()) {
            What::Token(token)
        } else if let Some(rule) = code.valued_rule().filter(|_| L::HAS_USER_CODE) {
            What::Valued(rule)
        } else if S::skipped::<()>().is_some() && code == Code::SKIP {
            What::Skip
        } else {
            return None;
        };
        queue.pop();
        Some(Found { what, span })
    }

    /// Leaves the next item in [`Self::found`], or nothing at the end of input.
    #[inline(always)]
    pub(crate) fn find<S: Skips>(
        &mut self,
        input: &Text<'_, L::Input>,
    ) -> Result<(), NeedMoreInput> {
        let window = Window { bytes: input.text.raw(), base: input.base, edge: input.edge };
        loop {
            let found = match self.pending.pop_front() {
                None => match self.engine.next(self.language.tables(), &window)? {
                    Event::Lexeme(verdict, span) => self.first_item(verdict, span),
                    Event::Action(rule, span) => {
                        self.act(rule, input.part(&span), span.start);
                        None
                    }
                    Event::End => return Ok(()),
                },
                pending => pending,
            };
            match found {
                Some(found) if !found.is_hidden::<S>() => {
                    self.found = Some(found);
                    return Ok(());
                }
                _ => {}
            }
        }
    }

    /// Whether the next item is one that the last lexeme left, and not a new lexeme's.
    #[inline]
    pub(crate) fn has_pending<S: Skips>(&self) -> bool {
        self.pending.iter().any(|found| !found.is_hidden::<S>())
    }

    fn act(&mut self, rule: RuleId, text: &L::Input, start: usize) {
        let kept = self.engine.kept_len();
        if L::HAS_USER_CODE
            && let Some((modes, plan)) = self.engine.action_parts()
        {
            let (state, outputs) = (&mut self.state, &mut self.outputs);
            L::act(rule.0, &mut Action { state, rule, text, start, kept, modes, plan, outputs });
        }
    }

    /// The first of a lexeme's items; the others become pending.
    #[inline(always)]
    fn first_item(&mut self, verdict: Verdict, span: Range<usize>) -> Option<Found<L>> {
        if self.engine.exact.has_dropped() {
            self.pending.extend(self.engine.exact.take_dropped().into_iter().map(Found::error));
        } else if self.outputs.is_empty() {
            return Found::of(verdict, span);
        }
        if !L::HAS_USER_CODE || self.outputs.is_empty() || matches!(verdict, Verdict::Failed(_)) {
            self.outputs.clear();
            self.pending.extend(Found::of(verdict, span));
        } else {
            self.queue_outputs(Found::of(verdict, span.clone()), &span);
        }
        self.pending.pop_front()
    }

    fn queue_outputs(&mut self, mut declared: Option<Found<L>>, span: &Range<usize>) {
        let found = |what| Some(Found { what, span: span.clone() });
        self.pending.extend(self.outputs.drain(..).filter_map(|output| match output {
            Output::Declared => declared.take(),
            Output::Token(token, None) => found(What::Token(token)),
            Output::Token(token, Some(span)) => Some(Found { what: What::Token(token), span }),
            Output::Borrowing(make) => found(What::Borrowing(make)),
            Output::Skip => found(What::Skip),
            Output::Fail(cause) => Some(Found::fault(Fault::Action(cause), span.clone())),
        }));
    }

    #[inline(always)]
    pub(crate) fn finish<'s, S: Skips>(
        &mut self,
        Found { what, span }: Found<L>,
        input: &Text<'s, L::Input>,
    ) -> Option<Item<'s, L, S>> {
        let text = input.part(&span);
        let token = match what {
            What::Token(token) => S::token(L::shorten(token)),
            What::Valued(rule) if L::HAS_USER_CODE => {
                match L::value(rule.0, text, span.start, &mut self.state) {
                    Ok(token) => S::token(token),
                    Err(cause) => {
                        let fault = self.language.tables().automaton.rule(rule).fault_of(cause);
                        return Some(Err(LexError::new(fault, span)));
                    }
                }
            }
            What::Borrowing(make) if L::HAS_USER_CODE => S::token(make(text)),
            What::Valued(_) | What::Borrowing(_) | What::Skip => S::skipped()?,
            What::Error(error) => return Some(Err(error)),
        };
        Some(Ok(Lexeme { token, span, text }))
    }
}
