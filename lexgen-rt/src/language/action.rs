use alloc::{boxed::Box, vec::Vec};
use core::{error::Error, fmt, ops::Range};

use super::Language;
use crate::{
    automaton::{Change, Mode, RuleId},
    engine::{Fate, ModeStack, Plan, Take},
    item::{Cause, Fault, Input},
};

/// What a rule's `action` sees, and how it decides what becomes of the lexeme.
///
/// An action that calls none of [`emit`](Self::emit), [`skip`](Self::skip), [`fail`](Self::fail),
/// [`more`](Self::more) and [`reject`](Self::reject) keeps the rule's outcome. Otherwise its calls
/// replace the outcome, and their items come in the order of the calls.
///
/// Changes to the lexeme's extent ([`less`](Self::less) and the `take`s) happen when the action
/// returns, and items cover the final extent. A request that cannot be met makes the lexeme an
/// error.
pub struct Action<'a, L: Language> {
    /// The lexer's state, of the spec's `state` type.
    pub state: &'a mut L::State,
    #[allow(dead_code)]
    pub(crate) rule: RuleId,
    pub(crate) text: &'a L::Input,
    pub(crate) start: usize,
    /// How much of the text `more` kept.
    pub(crate) kept: usize,
    pub(crate) modes: &'a mut ModeStack,
    pub(crate) plan: &'a mut Plan,
    pub(crate) outputs: &'a mut Vec<Output<L>>,
}

/// An item that an action asked for.
pub(crate) enum Output<L: Language> {
    Declared,
    Token(L::Token<'static>, Option<Range<usize>>),
    Borrowing(for<'s> fn(&'s L::Input) -> L::Token<'s>),
    Skip,
    Fail(Cause),
}

impl<'a, L: Language> Action<'a, L> {
    /// The matched text, with whatever `more` kept before it.
    pub fn text(&self) -> &'a L::Input {
        self.text
    }

    /// The end of [`text`](Self::text) that this rule matched, without what `more` kept.
    pub fn matched(&self) -> &'a L::Input {
        self.text.part(self.kept..self.text.raw().len())
    }

    /// The bytes that [`text`](Self::text) covers, counted from the start of the input.
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.text.raw().len()
    }

    /// Gives the rule's own outcome, at this place among the emitted items.
    pub fn keep(&mut self) {
        self.plan.keeps_outcome = true;
        self.outputs.push(Output::Declared);
    }

    /// Yields `token` over the whole lexeme.
    pub fn emit(&mut self, token: L::Token<'static>) {
        self.replace(Output::Token(token, None));
    }

    /// Yields `token` over `span`, a part of [`span`](Self::span), perhaps an empty one.
    pub fn emit_at(&mut self, token: L::Token<'static>, span: Range<usize>) {
        let at = |offset: usize| offset.checked_sub(self.start).is_some_and(|at| self.cuts_at(at));
        if !(span.start <= span.end && at(span.start) && at(span.end)) {
            self.plan.fault = Some(Fault::BadCut);
        }
        self.replace(Output::Token(token, Some(span)));
    }

    /// Yields a token that borrows the lexeme's text: `emit_with(|text| Token::Type(text))`. It is
    /// made later, so the closure can capture nothing.
    pub fn emit_with(&mut self, make: for<'s> fn(&'s L::Input) -> L::Token<'s>) {
        self.replace(Output::Borrowing(make));
    }

    /// Passes over the lexeme.
    pub fn skip(&mut self) {
        self.replace(Output::Skip);
    }

    /// Yields an error that keeps `error`: a message, or any error type.
    pub fn fail(&mut self, error: impl Into<Box<dyn Error + Send + Sync>>) {
        self.replace(Output::Fail(error.into()));
    }

    /// Keeps the text as the front of the next lexeme, as lex's `yymore`.
    pub fn more(&mut self) {
        self.plan.fate = self.plan.fate.max(Fate::More);
    }

    /// Tries the next best match instead, as lex's `REJECT`: later rules of the same length, then
    /// shorter matches. Items emitted and modes changed by this action stand; the rule's own
    /// outcome and mode change do not.
    pub fn reject(&mut self) {
        self.plan.fate = Fate::Rejected;
    }

    /// Cuts the lexeme to the first `len` bytes of [`text`](Self::text) and gives the rest back to
    /// the input, as lex's `yyless`.
    ///
    /// `less(0)` is for a change of mode or state. After 256 in a row with no progress, the lexeme
    /// is an error.
    pub fn less(&mut self, len: usize) {
        if self.cuts_at(len) {
            self.plan.cut = Some(len);
        } else {
            self.plan.fault = Some(Fault::BadCut);
        }
    }

    /// Adds the next `count` characters (for `Bytes`, bytes) of the input to the lexeme. If the
    /// input ends first, the lexeme is an error.
    pub fn take(&mut self, count: usize) {
        self.plan.takes.push_back(Take::Units(count));
    }

    /// Adds input to the lexeme through the first `delimiter`. If the input ends first, the lexeme
    /// is an error.
    pub fn take_through(&mut self, delimiter: impl AsRef<L::Input>) {
        self.plan.takes.push_back(Take::through(delimiter.as_ref().raw()));
    }

    /// Adds input to the lexeme for as long as `wanted` says so, or to the end of the input.
    pub fn take_while(
        &mut self,
        mut wanted: impl FnMut(<L::Input as Input>::Unit) -> bool + Send + Sync + 'static,
    ) {
        let wanted = move |scalar| wanted(L::Input::unit(scalar));
        self.plan.takes.push_back(Take::While(Box::new(wanted)));
    }

    /// The current mode. The rule's own mode change comes after the action.
    pub fn mode(&self) -> L::Mode {
        L::mode(self.modes.current().0)
    }

    /// Switches to `mode`, in place of the rule's own mode change.
    pub fn begin(&mut self, mode: L::Mode) {
        self.change(Change::Begin(Mode(L::mode_index(mode))));
    }

    /// Saves the current mode and switches to `mode`, in place of the rule's own mode change.
    pub fn push(&mut self, mode: L::Mode) {
        self.change(Change::Push(Mode(L::mode_index(mode))));
    }

    /// Returns to the last saved mode, in place of the rule's own mode change.
    pub fn pop(&mut self) {
        self.change(Change::Pop);
    }

    fn change(&mut self, change: Change) {
        self.plan.changed_mode = true;
        if let Err(fault) = self.modes.apply(change) {
            self.plan.fault = Some(fault);
        }
    }

    fn replace(&mut self, output: Output<L>) {
        self.plan.fate = self.plan.fate.max(Fate::Replaced);
        self.outputs.push(output);
    }

    fn cuts_at(&self, at: usize) -> bool {
        L::Input::ENCODING.is_boundary(self.text.raw(), at)
    }
}

impl<L: Language> fmt::Debug for Action<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (text, span) = (self.text, self.span());
        f.debug_struct("Action").field("text", &text).field("span", &span).finish_non_exhaustive()
    }
}
