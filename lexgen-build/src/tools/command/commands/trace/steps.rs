//! The driver's steps as the rows of a table.

use std::ops::Range;

use anstyle::Style;
use lexgen_build::Spec;
use lexgen_core::{ModeChange, Outcome, Rule};
use lexgen_rt::__private::{TraceAction, TraceStep};
use lexgen_rt::{LexError, TokenId};

use super::cells;
use crate::failure::Failure;
use crate::terminal::{Align, ERROR, FAINT, HEADING, NAME, Table, Terminal, escape};

/// A token or a skip with its span, or an error.
type Item = Result<(Option<TokenId>, Range<usize>), LexError>;

const HEADINGS: [&str; 9] =
    ["step", "mode", "state", "matched", "buffer", "next", "final", "mark", "action"];
/// The column that a spec with one mode does without.
const MODE: usize = 1;

pub(super) struct Steps<'a> {
    table: Table<'a>,
    spec: &'a Spec,
    modes: Vec<String>,
    input: &'a [u8],
    count: usize,
}

impl<'a> Steps<'a> {
    /// Prints the heading.
    pub(super) fn start(
        terminal: &'a Terminal,
        spec: &'a Spec,
        input: &'a [u8],
    ) -> Result<Self, Failure> {
        let modes: Vec<_> = spec.mode_names().iter().map(|name| escape::message(name)).collect();
        let number = |most: usize| Align::Right(most.to_string().len().max(4));
        let (state, text) = (Align::Right(5), Align::Left(cells::WIDTH));
        let mut columns = vec![
            number(input.len() * 3),
            Align::fitting(modes.iter().map(String::as_str)),
            state,
            text,
            text,
            Align::Left(r#""\xFF""#.len()),
            state,
            number(input.len()),
            Align::Left(0),
        ];
        if modes.len() == 1 {
            columns.remove(MODE);
        }
        let steps = Self { table: Table { terminal, columns }, spec, modes, input, count: 0 };
        steps.row(HEADINGS.map(|heading| (heading, HEADING)))?;
        Ok(steps)
    }

    /// Prints the steps that led to `item`.
    pub(super) fn print(
        &mut self,
        steps: &[TraceStep],
        mut item: Option<&Item>,
    ) -> Result<(), Failure> {
        for step in steps {
            let (action, style) = match step.action {
                TraceAction::Move(state) => (format!("go to {state}"), FAINT),
                TraceAction::Accept { rule, end } => {
                    let rule = &self.spec.rule_set().rules()[rule as usize];
                    let (result, style) = match item.take_if(|_| *rule.outcome() != Outcome::More) {
                        Some(item) => self.describe(item),
                        None => (format!("keep {}", self.text(step.begin..end)), Style::new()),
                    };
                    let lead = match rule.is_fallback() {
                        true => format!("no match, fall back to {end}, "),
                        false => retraction(step, end),
                    };
                    (lead + &result + &self.change(rule), style)
                }
                TraceAction::NoMatch => {
                    let result = item.take().map(|item| self.describe(item).0);
                    (retraction(step, step.begin) + &result.unwrap_or_default(), ERROR)
                }
            };
            self.step(step, (&action, style))?;
        }
        // The automaton has no part in a byte-order mark, the end of input or a recovery.
        let Some((result, style)) = item.map(|item| self.describe(item)) else { return Ok(()) };
        let mut cells = HEADINGS.map(|_| ("", style));
        cells[HEADINGS.len() - 1].0 = &result;
        self.row(cells)
    }

    fn step(&mut self, step: &TraceStep, action: (&str, Style)) -> Result<(), Failure> {
        self.count += 1;
        let (last_final, mark) = match step.mark {
            Some((state, position)) => (state.to_string(), position.to_string()),
            None => ("-".to_owned(), "-".to_owned()),
        };
        let plain = Style::new();
        self.row([
            (&self.count.to_string(), FAINT),
            (&self.modes[step.mode as usize], plain),
            (&step.state.to_string(), plain),
            (&cells::back(&self.input[step.begin..step.forward]), plain),
            (&cells::front(&self.input[step.forward..]), FAINT),
            (&cells::next(self.input, step.forward), plain),
            (&last_final, plain),
            (&mark, plain),
            action,
        ])
    }

    fn row(&self, cells: [(&str, Style); HEADINGS.len()]) -> Result<(), Failure> {
        let shown = cells.into_iter().enumerate();
        let shown = shown.filter(|(column, _)| *column != MODE || self.modes.len() > 1);
        self.table.row(shown.map(|(_, cell)| cell))
    }

    fn describe(&self, item: &Item) -> (String, Style) {
        match item {
            Ok((Some(token), span)) => {
                let name = &self.spec.token_names()[token.index()];
                (format!("found {name} {}", self.text(span.clone())), NAME)
            }
            Ok((None, span)) => (format!("skip {}", self.text(span.clone())), Style::new()),
            Err(error) => {
                let message = escape::message(&error.to_string());
                (format!("discard {}, error: {message}", self.text(error.span())), ERROR)
            }
        }
    }

    fn change(&self, rule: &Rule) -> String {
        let begun = rule.begun_before_push();
        let begun =
            begun.map_or(String::new(), |mode| format!(", begin {}", self.modes[mode.index()]));
        match rule.mode_change() {
            Some(ModeChange::Begin(mode)) => format!(", begin {}", self.modes[mode.index()]),
            Some(ModeChange::Push(mode)) => format!("{begun}, push {}", self.modes[mode.index()]),
            Some(_) => ", pop".to_owned(),
            None => String::new(),
        }
    }

    fn text(&self, span: Range<usize>) -> String {
        cells::front(&self.input[span])
    }
}

/// Says so if the forward pointer goes back.
fn retraction(step: &TraceStep, to: usize) -> String {
    if step.forward > to {
        format!("retract from {} to {to}, ", step.forward)
    } else {
        String::new()
    }
}
