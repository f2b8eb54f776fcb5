//! The calls that a rule's action can make.

use alloc::boxed::Box;
use core::{
    error::Error,
    fmt,
    ops::Range,
    sync::atomic::{AtomicBool, Ordering},
};

use super::{
    Language,
    exchange::{Output, Requests, Scene},
};
use crate::{
    engine::{Disposal, ModeStack, Refusal, Take},
    item::Input,
    tables::{Change, Mode},
};

/// What a rule's `action` sees, and how it decides what becomes of the lexeme.
///
/// An action that calls none of [`emit`](Self::emit), [`skip`](Self::skip), [`fail`](Self::fail),
/// [`more`](Self::more) and [`reject`](Self::reject) keeps the rule's outcome. Otherwise its calls
/// replace the outcome, and their items come in the order of the calls.
///
/// Changes to the lexeme's extent ([`less`](Self::less) and the `take`s) happen when the action
/// returns, and items cover the final extent. A request that cannot be met makes the lexeme an
/// error. If the action panics, its lexeme gives no item, and its changes of mode stand.
///
/// ```
/// use lexgen_rt::{Action, Language};
///
/// /// For a rule that matches `[[` and has `looks_ahead: true`.
/// fn long_string<L: Language<Input = str>>(cx: &mut Action<'_, L>) {
///     match cx.rest().find("]]") {
///         Some(len) => cx.bump(len + 2),
///         None => cx.fail("this string never closes"),
///     }
/// }
/// ```
pub struct Action<'a, L: Language> {
    /// The lexer's state, of the spec's `state` type.
    pub state: &'a mut L::State,
    scene: Scene<'a, L::Input>,
    modes: &'a mut ModeStack,
    requests: Requests<L>,
    mistakes: Mistakes,
}

/// Wrong calls of methods that take only `&self`, and so cannot refuse the lexeme themselves.
#[derive(Default)]
struct Mistakes {
    /// `rest`, in a rule that does not look ahead.
    no_look_ahead: AtomicBool,
    /// `group`, for one that the rule does not have.
    no_such_group: AtomicBool,
}

impl<'a, L: Language> Action<'a, L> {
    /// Runs the rule's action.
    #[inline(always)]
    pub(crate) fn run(
        scene: Scene<'a, L::Input>,
        state: &'a mut L::State,
        modes: &'a mut ModeStack,
    ) -> Requests<L> {
        let (rule, end, mistakes) = (scene.rule, scene.matched.end, Mistakes::default());
        let requests = Requests::none(end);
        let mut action = Self { state, scene, modes, requests, mistakes };
        L::act(rule.0, &mut action);
        if *action.mistakes.no_such_group.get_mut() {
            action.refuse(Refusal::NoSuchGroup);
        }
        if *action.mistakes.no_look_ahead.get_mut() {
            action.refuse(Refusal::NoLookAhead);
        }
        action.requests
    }

    /// The matched text, with whatever `more` kept before it.
    #[inline]
    pub fn text(&self) -> &'a L::Input {
        self.part(self.span())
    }

    /// The end of [`text`](Self::text) that this rule matched, without what `more` kept.
    #[inline]
    pub fn matched(&self) -> &'a L::Input {
        self.part(self.scene.matched.start..self.requests.end)
    }

    /// The bytes that [`text`](Self::text) covers, counted from the start of the input.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.scene.start..self.requests.end
    }

    /// The text of the group `(?<name>..)`, for a rule with `captures: true`, or `None` if it took
    /// no part in the match. If the rule has no such group, the lexeme is an error.
    ///
    /// The groups lie in the rule's own match, whatever `more` kept or `bump` has added. Each call
    /// reads that match once.
    #[inline]
    pub fn group(&self, name: &str) -> Option<&'a L::Input> {
        let Scene { rule, matched, .. } = &self.scene;
        let group = L::group(rule.0, self.part(matched.clone()), name);
        if group.is_none() {
            self.mistakes.no_such_group.store(true, Ordering::Relaxed);
        }
        group.flatten()
    }

    /// The input after the lexeme, for a rule with `looks_ahead: true`. In any other rule it is
    /// empty, and the lexeme is an error.
    ///
    /// From a stream, it ends where the input does or stops being UTF-8.
    ///
    /// A `followed_by` context is part of it.
    #[inline]
    pub fn rest(&self) -> &'a L::Input {
        let Scene { input, base, looks_ahead, .. } = self.scene;
        if !looks_ahead {
            self.mistakes.no_look_ahead.store(true, Ordering::Relaxed);
        }
        self.part(
            self.requests.end..if looks_ahead {
                base + input.raw().len()
            } else {
                self.requests.end
            },
        )
    }

    /// Adds the first `bytes` of [`rest`](Self::rest) to the lexeme, at once. If there are fewer,
    /// or they end inside a character, the lexeme is an error.
    ///
    /// [`text`](Self::text), [`span`](Self::span) and `rest` then show the new end.
    #[inline]
    pub fn bump(&mut self, bytes: usize) {
        if L::Input::ENCODING.is_boundary(self.rest().raw(), bytes) {
            self.requests.end += bytes;
        } else {
            self.refuse(Refusal::BadBump);
        }
    }

    /// Gives the rule's own outcome, at this place among the emitted items.
    #[inline]
    pub fn keep(&mut self) {
        self.requests.plan.keeps_outcome = true;
        self.output(Output::Declared);
    }

    /// Yields `token` over the whole lexeme. One that borrows the text, as
    /// `Token::Name(cx.text())` would, needs [`emit_with`](Self::emit_with).
    #[inline]
    pub fn emit(&mut self, token: L::Token<'static>) {
        self.replace(Output::Token(token));
    }

    /// Yields `token` over `span`, a part of [`span`](Self::span), perhaps an empty one.
    pub fn emit_at(&mut self, token: L::Token<'static>, span: Range<usize>) {
        let at =
            |offset: usize| offset.checked_sub(self.scene.start).is_some_and(|at| self.cuts_at(at));
        if !(span.start <= span.end && at(span.start) && at(span.end)) {
            self.refuse(Refusal::BadCut);
        }
        self.replace(Output::TokenAt(token, span));
    }

    /// Yields a token that borrows the lexeme's text: `emit_with(|text| Token::Type(text))`. It is
    /// made later, so the closure can capture nothing.
    #[inline]
    pub fn emit_with(&mut self, make: for<'s> fn(&'s L::Input) -> L::Token<'s>) {
        self.replace(Output::Borrowing(make));
    }

    /// Passes over the lexeme.
    #[inline]
    pub fn skip(&mut self) {
        self.replace(Output::Skip);
    }

    /// Yields an error that keeps `error`: a message, or any error type.
    pub fn fail(&mut self, error: impl Into<Box<dyn Error + Send + Sync>>) {
        self.replace(Output::Fail(error.into()));
    }

    /// Keeps the text as the front of the next lexeme, as lex's `yymore`.
    #[inline]
    pub fn more(&mut self) {
        self.requests.plan.disposal = self.requests.plan.disposal.max(Disposal::More);
    }

    /// Tries the next best match instead, as lex's `REJECT`: later rules of the same length, then
    /// shorter matches. Items emitted and modes changed by this action stand; the rule's own
    /// outcome and mode change do not.
    pub fn reject(&mut self) {
        self.requests.plan.disposal = Disposal::Rejected;
    }

    /// Cuts the lexeme to the first `len` bytes of [`text`](Self::text) and gives the rest back to
    /// the input, as lex's `yyless`.
    ///
    /// `less(0)` is for a change of mode or state. After 256 in a row with no progress, the lexeme
    /// is an error.
    #[inline]
    pub fn less(&mut self, len: usize) {
        if self.cuts_at(len) {
            self.requests.plan.cut = Some(len);
        } else {
            self.refuse(Refusal::BadCut);
        }
    }

    /// Adds the next `count` characters (for `Bytes`, bytes) of the input to the lexeme. If the
    /// input ends first, the lexeme is an error.
    pub fn take(&mut self, count: usize) {
        self.requests.plan.take(Take::Units(count));
    }

    /// Adds input to the lexeme through the first `delimiter`. If the input ends first, the lexeme
    /// is an error.
    pub fn take_through(&mut self, delimiter: impl AsRef<L::Input>) {
        self.requests.plan.take(Take::through(delimiter.as_ref().raw()));
    }

    /// Adds input to the lexeme for as long as `wanted` says so, or to the end of the input.
    pub fn take_while(
        &mut self,
        mut wanted: impl FnMut(<L::Input as Input>::Unit) -> bool + Send + Sync + 'static,
    ) {
        let wanted = move |scalar| wanted(L::Input::unit(scalar));
        self.requests.plan.take(Take::While(Box::new(wanted)));
    }

    /// The current mode. The rule's own mode change comes after the action.
    #[inline]
    pub fn mode(&self) -> L::Mode {
        L::mode(self.modes.current.0)
    }

    /// How many modes are saved.
    #[inline]
    pub fn mode_depth(&self) -> usize {
        self.modes.depth()
    }

    /// Switches to `mode`, in place of the rule's own mode change.
    #[inline]
    pub fn begin(&mut self, mode: L::Mode) {
        self.change(Change::Begin(Mode(L::mode_index(mode))));
    }

    /// Saves the current mode and switches to `mode`, in place of the rule's own mode change.
    #[inline]
    pub fn push(&mut self, mode: L::Mode) {
        self.change(Change::Push { mode: Mode(L::mode_index(mode)), saved: None });
    }

    /// Returns to the last saved mode, in place of the rule's own mode change.
    #[inline]
    pub fn pop(&mut self) {
        self.change(Change::Pop);
    }

    #[inline]
    fn change(&mut self, change: Change) {
        self.requests.plan.changed_mode = true;
        if let Err(refusal) = self.modes.apply(change) {
            self.refuse(refusal);
        }
    }

    #[inline]
    fn replace(&mut self, output: Output<L>) {
        self.requests.plan.disposal = self.requests.plan.disposal.max(Disposal::Replaced);
        self.output(output);
    }

    #[inline]
    fn output(&mut self, output: Output<L>) {
        if self.requests.first_output.is_none() {
            self.requests.first_output = Some(output);
        } else {
            self.requests.later_outputs.get_or_insert_default().push(output);
        }
    }

    #[inline]
    fn refuse(&mut self, refusal: Refusal) {
        self.requests.plan.refusal = Some(refusal);
    }

    #[inline]
    fn part(&self, span: Range<usize>) -> &'a L::Input {
        self.scene.input.part(span.start - self.scene.base..span.end - self.scene.base)
    }

    fn cuts_at(&self, at: usize) -> bool {
        L::Input::ENCODING.is_boundary(self.text().raw(), at)
    }
}

impl<L: Language> fmt::Debug for Action<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (text, span) = (self.text(), self.span());
        f.debug_struct("Action").field("text", &text).field("span", &span).finish_non_exhaustive()
    }
}
