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
    engine::{Concluded, Engine, Place, Verdict, must_wait},
    item::Input,
    language::{Action, Language, Output, Requests, Scene},
    tables::{Code, Cut, Rule},
    walk::Match,
    ways::Way,
    window::{Edge, NeedMoreInput, Text, Window},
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

    /// The next cut by the step scanner, as its code and its end, if that is the way to take. If the
    /// code [is all that an item needs](Self::is_item), the lexeme is passed and is the engine's span.
    #[inline(always)]
    pub(super) fn try_step<S: Skips, const IS_SLICE: bool>(
        &mut self,
        input: &Text<'_, L::Input>,
    ) -> (Code, usize) {
        match self.engine.may_step() {
            true => self.step::<S, IS_SLICE>(input.text.raw(), input.base, input.edge),
            false => (Code::UNTRIED, 0),
        }
    }

    /// It calls nothing, and all that goes in or out fits in registers.
    #[inline(never)]
    fn step<S: Skips, const IS_SLICE: bool>(
        &mut self,
        bytes: &[u8],
        base: usize,
        edge: Edge,
    ) -> (Code, usize) {
        let (tables, base) = (self.language.tables(), if IS_SLICE { 0 } else { base });
        let cut = self.engine.step(tables, &Window { bytes, base, edge }, S::ARE_KEPT);
        if Self::is_item::<S>(cut.code) {
            self.engine.span = self.engine.pass(tables, cut).0;
        }
        (cut.code, cut.end)
    }

    /// Finds the next item, going on from what [`Self::try_step`] gave.
    #[inline(always)]
    pub(super) fn advance<S: Skips, const IS_SLICE: bool>(
        &mut self,
        input: &Text<'_, L::Input>,
        (mut code, mut end): (Code, usize),
    ) -> Next<L> {
        let tables = self.language.tables();
        let mut reach = usize::MAX;
        loop {
            if Self::is_item::<S>(code) {
                return Next::Plain(code);
            }
            let cut = if code != Code::UNTRIED {
                self.engine.cut(code, end)
            } else if let Some(cut) = self.engine.pop(tables) {
                cut
            } else if self.has_unfinished::<IS_SLICE>() {
                match self.finish::<S>(*input) {
                    Some(next) => return next,
                    None => continue,
                }
            } else {
                match self.choose::<S>(*input) {
                    Way::Lanes => continue,
                    Way::Walk => Cut { code: Code::UNTRIED, start: 0, end: 0 },
                    Way::Step { reach: most } => {
                        reach = most;
                        let Window { bytes, base, edge } =
                            self.engine.within(input.window(), reach);
                        (code, end) = self.step::<S, IS_SLICE>(bytes, base, edge);
                        continue;
                    }
                }
            };
            let is_settled = cut.code != Code::UNKNOWN
                && cut.code != Code::UNTRIED
                && !(cut.code.is_rule() && must_wait(tables, &input.window(), cut.code.rule()));
            let Ok(cut) =
                (if is_settled { Ok(cut) } else { self.walk::<IS_SLICE>(*input, cut, reach) })
            else {
                return Next::NeedMoreInput;
            };
            if let Some(next) = self.conclude::<S>(cut, input) {
                return next;
            }
            (code, end) = self.try_step::<S, IS_SLICE>(input);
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

    /// The next cut by a walk: first the step scanner's, of up to `reach` bytes, if its rows `failed`.
    #[inline(never)]
    fn walk<const IS_SLICE: bool>(
        &mut self,
        input: Text<'_, L::Input>,
        failed: Cut,
        reach: usize,
    ) -> Result<Cut, NeedMoreInput> {
        let (tables, mut window) = (self.language.tables(), input.window());
        if IS_SLICE {
            (window.base, window.edge) = (0, Edge::End);
        }
        if failed.code == Code::UNKNOWN {
            let near = self.engine.within(window, reach.max(failed.end - failed.start));
            let cut = self.engine.step_far(tables, &near, failed);
            if cut.code == Code::STRAY
                || cut.code.is_rule() && !must_wait(tables, &window, cut.code.rule())
            {
                return Ok(cut);
            }
        }
        self.engine.walk(tables, &window)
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
    fn has_unfinished<const IS_SLICE: bool>(&self) -> bool {
        let may_have = L::HAS_ACTIONS || !IS_SLICE || self.language.tables().needs.skip_offending;
        may_have && self.backlog().is_some() || L::HAS_ACTIONS && self.engine.is_acting()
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
