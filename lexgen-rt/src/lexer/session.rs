//! Joins the engine to a language's tokens and user code.
//!
//! An item is made in two steps. [`Session::advance`] runs the engine and the actions, and borrows
//! nothing from the input, so a stream can refill between its calls. Then the text is attached.

use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

use super::{
    Item, Skips,
    found::{Backlog, Content, Found, hides},
};
use crate::{
    automaton::{Code, Outcome, RuleId},
    engine::{Concluded, Engine, Event, Margins, Reading, Verdict},
    item::{Cause, Fault, Input, LexError, Lexeme, Report},
    language::{Action, Language, Output, Requests, Scene, glue},
    window::{Edge, Window},
};

pub(crate) struct Session<L: Language> {
    pub(crate) language: L,
    pub(crate) engine: Engine,
    pub(crate) state: L::State,
    /// What the last action asked for, until its lexeme's extent is known.
    outputs: Vec<Output<L>>,
    /// While it has items, the queue is closed.
    pub(super) backlog: Option<Box<Backlog<L>>>,
}

/// A [`Window`] whose text is still a `str` or a `[u8]`, so that lexemes can borrow from it.
pub(crate) struct Text<'s, I: ?Sized> {
    pub(crate) text: &'s I,
    pub(crate) base: usize,
    pub(crate) edge: Edge,
}

impl<'s, I: Input + ?Sized> Text<'s, I> {
    #[inline(always)]
    fn part(&self, span: &Range<usize>) -> &'s I {
        self.text.part(span.start.wrapping_sub(self.base)..span.end.wrapping_sub(self.base))
    }

    #[inline(always)]
    pub(crate) fn window(&self) -> Window<'s> {
        Window { bytes: self.text.raw(), base: self.base, edge: self.edge }
    }
}

/// What [`Session::advance`] came to.
pub(super) enum Next<L: Language> {
    /// A lexeme at the engine's span, of which no text was kept.
    Plain(Code),
    Other(Found<L>),
    End,
    NeedMoreInput,
}

/// What came of a lexeme that the engine had to conclude.
enum Stepped {
    Plain(Code),
    Act(RuleId),
    /// Its items, if any, are in the backlog.
    Again,
    End,
    NeedMoreInput,
}

impl<L: Language> Session<L> {
    #[inline(always)]
    pub(super) fn new(language: L, engine: Engine, state: L::State) -> Self {
        Self { language, engine, state, outputs: Vec::new(), backlog: None }
    }

    /// The fastest path: the next token's number and span, if the queue has one that needs no user
    /// code. [`Self::take_token`] must follow.
    #[inline(always)]
    pub(super) fn pop_token(&mut self) -> Option<(u32, Range<usize>)> {
        let queue = &mut self.engine.ahead.queue;
        let popped = (queue.front().code().token(L::TOKEN_COUNT)?, queue.span(queue.front()));
        queue.pop();
        Some(popped)
    }

    /// Makes the token's item, which is now the last taken.
    #[inline(always)]
    pub(super) fn take_token<'s, S: Skips>(
        &mut self,
        number: u32,
        span: Range<usize>,
        input: &Text<'s, L::Input>,
    ) -> Item<'s, L, S> {
        let item = token_item::<L, S>(number, span.clone(), input);
        // This must come last. If nothing follows the `match` in `L::token`, the optimiser joins it
        // to the caller's branches, and makes it a jump for each token in place of a look-up.
        self.engine.span = span;
        item
    }

    /// Passes the queue's front if it is a conversion, or a skip that the user asked for.
    #[inline(always)]
    pub(super) fn pop_other<S: Skips>(&mut self) -> Option<(Code, Range<usize>)> {
        let code = self.engine.ahead.queue.front().code();
        Self::is_other::<S>(code).then(|| (code, self.pass_front()))
    }

    /// Whether `code` is a conversion's, or that of a skip that is wanted.
    #[inline(always)]
    pub(super) fn is_other<S: Skips>(code: Code) -> bool {
        (S::skipped::<()>().is_some() && code == Code::SKIP)
            || (L::HAS_USER_CODE && code.value().is_some())
    }

    #[inline(always)]
    fn pass_front(&mut self) -> Range<usize> {
        let queue = &mut self.engine.ahead.queue;
        let span = queue.span(queue.front());
        queue.pop();
        self.engine.span = span.clone();
        span
    }

    /// Finds the next item, when the queue does not have it ready.
    #[inline(always)]
    pub(super) fn advance<S: Skips>(&mut self, input: &Text<'_, L::Input>) -> Next<L> {
        loop {
            let tables = self.language.tables();
            let light =
                L::HAS_ACTIONS.then(|| self.engine.pop_light(&tables.automaton, input.edge));
            let reading = match (light.flatten(), &mut self.backlog) {
                (Some(rule), _) => Reading::Light(rule),
                (_, Some(backlog)) if !backlog.items.is_empty() => {
                    match backlog.pop(&tables.automaton, &input.window()) {
                        Some(found) if !found.is_hidden::<S>() => return Next::Other(found),
                        _ => continue,
                    }
                }
                _ => self.engine.read_ahead(tables, &input.window()),
            };
            let stepped = match reading {
                Reading::Plain(code) => Stepped::Plain(code),
                Reading::Light(rule) => Stepped::Act(rule),
                Reading::Error(rule) => return Next::Other(self.error(rule, input)),
                Reading::Queued => Stepped::Again,
                Reading::End => return Next::End,
                Reading::Won(_) | Reading::Unknown => {
                    let mut error = None;
                    let stepped = self.step(&input.window(), reading, &mut error);
                    if let Some(error) = error {
                        return Next::Other(Found::error(error));
                    }
                    stepped
                }
            };
            let next = match stepped {
                Stepped::Plain(code) => Some(Next::Plain(code)),
                Stepped::Act(rule) => self.act(rule, matches!(reading, Reading::Light(_)), input),
                Stepped::Again => None,
                Stepped::End => return Next::End,
                Stepped::NeedMoreInput => return Next::NeedMoreInput,
            };
            match next {
                Some(Next::Plain(code)) if hides::<S>(code, &self.engine.span) => {}
                Some(next) => return next,
                None => {}
            }
            let code = self.engine.ahead.queue.front().code();
            if code.is_plain() {
                self.pass_front();
                return Next::Plain(code);
            }
        }
    }

    /// The item for a [`Reading::Error`].
    #[inline(always)]
    fn error(&self, rule: Option<RuleId>, input: &Text<'_, L::Input>) -> Found<L> {
        let (span, automaton) = (self.engine.span.clone(), &self.language.tables().automaton);
        let fault = match rule.map(|rule| &automaton.rule(rule).outcome) {
            Some(Outcome::Error(fault)) => fault.clone(),
            _ => Fault::unexpected(L::Input::ENCODING, input.window().from(span.start)).0,
        };
        Found::error(LexError::new(fault, span))
    }

    /// Runs an action. If it was light and asked for one item at most, this gives that item.
    /// Otherwise the engine's next step concludes the lexeme.
    #[inline(always)]
    fn act(&mut self, id: RuleId, is_light: bool, input: &Text<'_, L::Input>) -> Option<Next<L>> {
        let (engine, rule) = (&mut self.engine, self.language.tables().automaton.rule(id));
        let (Range { start, end }, mode) = (engine.span.clone(), engine.acting_mode());
        let scene = Scene {
            rule: id,
            looks_ahead: rule.looks_ahead,
            input: input.text,
            base: input.base,
            start,
            matched: if is_light { start } else { engine.kept_text().end }..end,
        };
        if rule.looks_ahead {
            engine.exact.meter.looked_at(input.window().end());
        }
        let requests = engine
            .lend_modes(|modes| Action::<L>::run(scene, &mut self.state, modes, &mut self.outputs));
        match rule.light_action {
            Some(declared)
                if is_light && requests.plan.is_idle() && !requests.has_later_outputs =>
            {
                if requests.plan.changed_mode || requests.end != end {
                    engine.go_on_from(requests.end);
                }
                Some(match requests.first_output {
                    None => Next::Plain(declared),
                    Some(Output::Skip) => Next::Plain(Code::SKIP),
                    Some(output) => Found::asked(output, start..requests.end)
                        .map_or(Next::Plain(declared), Next::Other),
                })
            }
            _ => {
                if is_light {
                    engine.take_back(id, mode);
                }
                self.submit(requests);
                None
            }
        }
    }

    #[inline(never)]
    fn submit(&mut self, requests: Requests<L>) {
        if !requests.has_later_outputs {
            self.outputs.clear();
        }
        if let Some(first) = requests.first_output {
            self.outputs.insert(0, first);
        }
        self.engine.submit(requests.plan, requests.end);
    }

    /// Lets the engine conclude a lexeme. If all that it gives is an error, that goes in `error`.
    #[inline(never)]
    fn step(
        &mut self,
        window: &Window<'_>,
        reading: Reading,
        error: &mut Option<LexError>,
    ) -> Stepped {
        let won = if let Reading::Won(rule) = reading { Some(rule) } else { None };
        let automaton = self.language.tables().quickest();
        let Concluded { verdict, margins, dropped, has_acted } =
            match self.engine.step(automaton, window, won) {
                Ok(Event::Lexeme(concluded)) => concluded,
                Ok(Event::Action(rule)) => return Stepped::Act(rule),
                Ok(Event::End) => return Stepped::End,
                Err(_) => return Stepped::NeedMoreInput,
            };
        let has_outputs = L::HAS_ACTIONS && has_acted && !self.outputs.is_empty();
        match verdict {
            _ if has_outputs || dropped.is_some() => {}
            Verdict::Plain(code) if margins == Margins::NONE || code.value().is_none() => {
                return Stepped::Plain(code);
            }
            Verdict::Nothing => return Stepped::Again,
            Verdict::Error(fault) => {
                *error = Some(LexError::new(fault, self.engine.span.clone()));
                return Stepped::Again;
            }
            _ => {}
        }
        let (backlog, span) = (self.backlog.get_or_insert_default(), &self.engine.span);
        let mut declared = Found::declared(verdict, margins, span.clone());
        if has_outputs {
            let item = |output| Found::asked(output, span.clone()).or_else(|| declared.take());
            self.outputs
                .drain(..)
                .filter_map(item)
                .for_each(|found| backlog.items.push_back(found));
            backlog.set_aside_excess();
        } else if let Some(found) = declared {
            backlog.items.push_back(found);
        }
        (backlog.start, backlog.dropped) = (span.start, dropped);
        backlog.add_dropped(automaton, window);
        Stepped::Again
    }

    /// Puts `found` back, to be the next item.
    pub(super) fn hold_back(&mut self, found: Found<L>) {
        self.engine.settle();
        let backlog = self.backlog.get_or_insert_default();
        if backlog.items.is_empty() {
            backlog.start = found.span.start;
        }
        backlog.items.push_front(found);
    }

    /// The backlog, unless it is empty.
    #[inline(always)]
    pub(crate) fn backlog(&self) -> Option<&Backlog<L>> {
        self.backlog.as_deref().filter(|backlog| !backlog.items.is_empty())
    }

    /// Whether the next item is one that the last lexeme left, and not a new lexeme's.
    #[inline]
    pub(super) fn has_pending<S: Skips>(&self) -> bool {
        self.backlog().is_some_and(Backlog::shows_any::<S>)
    }

    /// The item of a plain lexeme.
    #[inline(always)]
    pub(super) fn plain_item<'s, S: Skips>(
        &mut self,
        code: Code,
        margins: Margins,
        span: Range<usize>,
        input: &Text<'s, L::Input>,
    ) -> Item<'s, L, S> {
        let text = input.part(&span);
        let token = if let Some(rule) = code.value().filter(|_| L::HAS_USER_CODE) {
            let matched = input.part(&margins.own_match(&span));
            match L::value(rule, text, matched, span.start, &mut self.state) {
                Ok(token) => S::token(token),
                Err(cause) => {
                    return Err(LexError::new(self.value_fault(RuleId(rule), cause), span));
                }
            }
        } else if let Some(number) = code.token(L::TOKEN_COUNT) {
            S::token(L::token(number, text))
        } else if let Some(skipped) = S::skipped().filter(|_| code == Code::SKIP) {
            skipped
        } else {
            return Err(LexError::new(foreign_tables(), span));
        };
        Ok(Lexeme { token, span, text })
    }

    #[cold]
    #[inline(never)]
    fn value_fault(&self, rule: RuleId, cause: Cause) -> Fault {
        self.language.tables().automaton.rule(rule).fault_of(cause)
    }

    #[inline(always)]
    pub(super) fn item<'s, S: Skips>(
        &mut self,
        found: Found<L>,
        input: &Text<'s, L::Input>,
    ) -> Item<'s, L, S> {
        let token = match found.content {
            Content::Plain(code, margins) => {
                return self.plain_item::<S>(code, margins, found.span, input);
            }
            Content::Token(token) => L::shorten(token),
            Content::Borrowing(make) => make(input.part(&found.span)),
            Content::Error(error) => return Err(error),
        };
        Ok(Lexeme { token: S::token(token), text: input.part(&found.span), span: found.span })
    }
}

#[inline(always)]
pub(super) fn token_item<'s, L: Language, S: Skips>(
    number: u32,
    span: Range<usize>,
    input: &Text<'s, L::Input>,
) -> Item<'s, L, S> {
    let text = input.part(&span);
    Ok(Lexeme { token: S::token(L::token(number, text)), span, text })
}

#[cold]
#[inline(never)]
pub(super) fn foreign_tables() -> Fault {
    Report::Value(glue::no_such_rule()).into()
}
