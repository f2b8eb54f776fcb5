//! Joins the engine to a language's tokens and user code.
//!
//! An item is made in two steps. [`Session::advance`] runs the engine and the actions, and borrows
//! nothing from the input, so a stream can refill between its calls. Then the text is
//! [attached](super::items).

use alloc::boxed::Box;
use core::ops::Range;

use super::{
    Skips,
    found::{Backlog, Content, Found},
};
use crate::{
    engine::{Concluded, Engine, Place, Verdict},
    item::Input,
    language::{Action, Language, Output, Requests, Scene},
    tables::{Code, Cut, Rule},
    walk::Match,
    ways::Way,
    window::{NeedMoreInput, Text, Window},
};

pub(crate) struct Session<L: Language> {
    pub(crate) language: L,
    pub(crate) engine: Engine,
    pub(crate) state: L::State,
    /// While it has items, the next lexeme begins with a new choice of way.
    pub(super) backlog: Option<Box<Backlog<L>>>,
}

/// What [`Session::advance`] came to.
pub(super) enum Next<L: Language> {
    /// A lexeme at the engine's span, of which no text was kept.
    Plain(Code),
    Other(Found<L>),
    End,
    NeedMoreInput,
}

impl<L: Language> Session<L> {
    #[inline(always)]
    pub(super) fn new(language: L, engine: Engine, state: L::State) -> Self {
        Self { language, engine, state, backlog: None }
    }

    /// Finds the next item, when the queue does not have it ready.
    #[inline(always)]
    pub(super) fn advance<S: Skips>(&mut self, input: &Text<'_, L::Input>) -> Next<L> {
        let (tables, window) = (self.language.tables(), input.window());
        loop {
            let mut cut = match self.engine.find(tables, &window, S::ARE_KEPT) {
                // Most lexemes need nothing more.
                Some(cut)
                    if Self::is_item::<S>(cut.code) && self.engine.is_whole(tables, cut.start) =>
                {
                    self.engine.span = self.engine.pass(tables, cut).0;
                    return Next::Plain(cut.code);
                }
                Some(cut) => cut,
                None if self.has_unfinished() => match self.finish::<S>(*input) {
                    Some(next) => return next,
                    None => continue,
                },
                None if self.choose::<S>(*input) != Way::Walk => continue,
                None => Cut { code: Code::UNKNOWN, start: 0, end: 0 },
            };
            if self.engine.doubts(tables, &window, cut) {
                let Ok(walked) = self.walk(*input, cut) else { return Next::NeedMoreInput };
                cut = walked;
            }
            if let Some(next) = self.conclude::<S>(cut, input) {
                return next;
            }
        }
    }

    /// Whether `code` is all that its item needs.
    #[inline(always)]
    pub(super) fn is_item<S: Skips>(code: Code) -> bool {
        code.0 >= 0 && (code.0 as u32) < L::TOKEN_COUNT
            || L::HAS_VALUES && code.is_value()
            || S::ARE_KEPT && code.0 == Code::SKIP.0
    }

    // These two are generic only so that the spec's needs are known in them.

    #[inline(never)]
    fn choose<S: Skips>(&mut self, input: Text<'_, L::Input>) -> Way {
        self.engine.choose(self.language.tables(), &input.window(), S::ARE_KEPT)
    }

    #[inline(never)]
    fn walk(&mut self, input: Text<'_, L::Input>, failed: Cut) -> Result<Cut, NeedMoreInput> {
        self.engine.walk(self.language.tables(), &input.window(), failed)
    }

    /// Concludes a lexeme, and gives its item if it has just one that the user sees.
    #[inline(always)]
    fn conclude<S: Skips>(&mut self, cut: Cut, input: &Text<'_, L::Input>) -> Option<Next<L>> {
        let (tables, window) = (self.language.tables(), &input.window());
        if cut.code == Code::END {
            return Some(Next::End);
        } else if !cut.code.is_rule() {
            let (span, margins) = self.engine.pass(tables, cut);
            let verdict = match cut.code {
                Code::STRAY => {
                    Verdict::Error(Engine::stray_fault(L::Input::ENCODING, window, cut.start))
                }
                // A `Scanner` runs no conversion.
                code if !L::HAS_VALUES && code.is_value() => {
                    Verdict::of(tables, tables.rule(code.rule()))
                }
                code => Verdict::Plain(code),
            };
            return self.show::<S>(Found::declared(verdict, margins, span)?);
        }
        let rule = tables.rule(cut.code.rule());
        let found = self.engine.match_of(tables, cut, self.engine.situation(tables));
        let (mut requests, mut fault) = (Requests::none(cut.end), None);
        if L::HAS_ACTIONS && rule.has_action() {
            if tables.needs.max_len {
                fault = self.engine.check_length(L::Input::ENCODING, window, rule, cut.end);
            }
            if fault.is_none() {
                requests = self.act(rule, cut, input);
            }
            if !requests.plan.is_idle() || requests.later_outputs.is_some() {
                self.submit(found, requests);
                return None;
            }
        }
        let Requests { plan, end, first_output, .. } = requests;
        let concluded = self.engine.conclude(tables, window, (rule, found), (&plan, end), fault);
        if concluded.dropped.is_some() {
            self.set_aside(concluded, first_output, window);
            return None;
        }
        let Concluded { verdict, span, margins, has_acted, .. } = concluded;
        let asked =
            first_output.filter(|_| has_acted).and_then(|it| Found::asked(it, span.clone()));
        self.show::<S>(asked.or_else(|| Found::declared(verdict, margins, span))?)
    }

    /// `found` as the next item, unless it is hidden.
    #[inline(always)]
    fn show<S: Skips>(&mut self, found: Found<L>) -> Option<Next<L>> {
        match found.content {
            _ if found.is_hidden::<S>() => None,
            Content::Plain(code, margins) if Self::is_item::<S>(code) && margins.fit(code) => {
                self.engine.span = found.span;
                Some(Next::Plain(code))
            }
            _ => Some(Next::Other(found)),
        }
    }

    #[inline(always)]
    fn act(&mut self, rule: Rule, cut: Cut, input: &Text<'_, L::Input>) -> Requests<L> {
        let scene = Scene {
            rule: rule.id,
            looks_ahead: rule.looks_ahead(),
            input: input.text,
            base: input.base,
            start: self.engine.lexeme_start(),
            matched: cut.start..cut.end,
        };
        if rule.looks_ahead() {
            self.engine.walk.meter.looked_at(input.window().end());
        }
        let Self { engine, state, .. } = self;
        engine.lend_modes(cut.end, |modes| Action::<L>::run(scene, state, modes))
    }

    /// Leaves an action's plan for the engine to carry out, and its items to wait for that.
    #[inline(never)]
    fn submit(&mut self, found: Match, requests: Requests<L>) {
        let Requests { plan, end, first_output, later_outputs } = requests;
        if let Some(first) = first_output {
            let asked = &mut self.backlog.get_or_insert_default().asked;
            asked.push(first);
            asked.extend(later_outputs.into_iter().flat_map(|later| *later));
        }
        self.engine.submit(found, plan, end);
    }

    /// Whether the last lexeme has items left, or a plan that is not carried out.
    #[inline(always)]
    fn has_unfinished(&self) -> bool {
        self.backlog().is_some() || L::HAS_ACTIONS && self.engine.is_acting()
    }

    /// Goes on with the last lexeme.
    #[inline(never)]
    fn finish<S: Skips>(&mut self, input: Text<'_, L::Input>) -> Option<Next<L>> {
        let (tables, window) = (self.language.tables(), &input.window());
        if let Some(found) = self.backlog.as_mut().and_then(|backlog| backlog.pop(tables, window)) {
            return self.show::<S>(found);
        } else if !L::HAS_ACTIONS {
            return None;
        }
        let Ok(concluded) = self.engine.carry_out_plan(tables, window) else {
            return Some(Next::NeedMoreInput);
        };
        if concluded.dropped.is_none() && self.backlog.as_ref().is_none_or(|it| it.asked.is_empty())
        {
            let Concluded { verdict, span, margins, .. } = concluded;
            return self.show::<S>(Found::declared(verdict, margins, span)?);
        }
        self.set_aside(concluded, None, window);
        None
    }

    /// Puts the items of a lexeme in the backlog, with those that its action asked for.
    #[inline(never)]
    fn set_aside(&mut self, concluded: Concluded, asked: Option<Output<L>>, window: &Window<'_>) {
        let backlog = self.backlog.get_or_insert_default();
        backlog.asked.extend(asked);
        backlog.fill(concluded);
        backlog.add_dropped(self.language.tables(), window);
        self.engine.ways.interrupt();
    }

    /// Puts `found` back, to be the next item.
    pub(super) fn hold_back(&mut self, found: Found<L>) {
        self.engine.settle(self.language.tables());
        let backlog = self.backlog.get_or_insert_default();
        if backlog.items.is_empty() {
            backlog.start = found.span.start;
        }
        backlog.items.push_front(found);
    }

    /// From now on, skips are lexemes too.
    pub(super) fn keep_skips(&mut self) {
        self.engine.settle(self.language.tables());
        self.engine.ways.forget_block();
    }

    #[inline(always)]
    pub(crate) fn place(&self) -> Place {
        self.engine.place(self.language.tables())
    }

    /// The text that `more` has kept: from the next lexeme's start to the next match's.
    #[inline(always)]
    pub(crate) fn kept_text(&self) -> Range<usize> {
        self.engine.kept_text(self.language.tables())
    }

    /// The backlog, unless it is empty.
    #[inline(always)]
    pub(crate) fn backlog(&self) -> Option<&Backlog<L>> {
        self.backlog.as_deref().filter(|backlog| !backlog.items.is_empty())
    }
}
