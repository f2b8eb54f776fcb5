//! Turns the statements of one expansion of an action into fields.

use std::collections::BTreeMap;

use super::doubt::Doubt;
use super::names::Steering;
use super::program::Program;
use super::value::{Value, first_argument, value_of};
use super::{Action, Change, Effect};
use crate::tools::import::flex::c::declarations::is_changed;
use crate::tools::import::flex::c::expand::Expanded;
use crate::tools::import::flex::c::syntax::{
    bracketed, escaping_jump, returned, statements, unwrapped,
};
use crate::tools::import::flex::c::tokens::{Token, is_in_capitals, text};
use crate::tools::import::flex::read::ConditionId;

pub(super) struct FieldReader<'a, 't> {
    pub(super) program: &'a Program<'t>,
    pub(super) conditions: &'a BTreeMap<Token<'t>, ConditionId>,
}

enum Statement {
    Effect(Effect),
    Change(Change),
    /// `break` or `continue`, which end the action.
    Exit,
    Other,
}

impl<'t> FieldReader<'_, 't> {
    pub(super) fn read(&self, expansion: &'t [Expanded<'t>]) -> Action {
        let code = Vec::from_iter(expansion.iter().map(|token| match &*token.text {
            b"YY_BREAK" => &b"break"[..],
            other => other,
        }));
        let mut action = self.follow(&code);
        let may_return = code.contains(&&b"return"[..]);
        if !action.has_returned() && action.doubt.is_some() && may_return
            || action.effect == Effect::Return(Value::FirstByte) && changes_text(&code)
        {
            action.effect = Effect::Return(Value::Computed);
        }
        if action.effect == Effect::Return(Value::Computed) {
            action.leave([Doubt::ComputedToken]);
            if let Some(name) = self.likely_name(expansion, &code) {
                action.effect = Effect::Return(Value::Name(text(name)));
            }
        }
        // An action that gives its own token has been seen to do its job.
        if action.has_returned() {
            action.doubt.take_if(|doubt| matches!(doubt, Doubt::UnknownFunction(_)));
        }
        if let Some(Doubt::Unported { word, through, .. }) = &mut action.doubt {
            let written = through.as_ref().unwrap_or(word).as_bytes();
            let first = expansion.iter().find(|token| *token.text == *written);
            if let Some(name) = first.and_then(|token| token.through) {
                *through = Some(text(name));
            }
        }
        if action.doubt.is_some() {
            action.named_conditions.extend(code.iter().filter_map(|it| self.conditions.get(it)));
        }
        action
    }

    /// The fields follow the path that takes no early exit.
    fn follow(&self, code: &[Token<'t>]) -> Action {
        let mut action = Action::default();
        let (mut early_exit, mut has_ended) = (None, false);
        for code in statements(code) {
            if has_ended {
                // Only a jump to a label gets here, and that has its doubt already.
                action.leave([]);
                break;
            }
            let statement = self.statement(code);
            if matches!(statement, Statement::Effect(_) | Statement::Change(_))
                && early_exit.is_some()
            {
                action.leave(early_exit.take());
            }
            let is_said = match statement {
                Statement::Exit => {
                    has_ended = true;
                    true
                }
                Statement::Other => {
                    let jumps = ["return", "goto"].into_iter();
                    action.leave(jumps.filter(|it| code.contains(&it.as_bytes())).map(unported));
                    early_exit = early_exit.or_else(|| escaping_jump(code).map(unported));
                    false
                }
                Statement::Change(change) => action.add_change(change),
                Statement::Effect(effect) => action.add_effect(effect) && !does_more(code),
            };
            if !is_said {
                // A stop that is said by the fields is no doubt, even after an `ECHO`.
                let rest = if matches!(code, [b"yyterminate" | b"yymore", b"(", b")"]) {
                    &[]
                } else {
                    code
                };
                action.leave(self.program.doubts_in(rest));
            }
            has_ended |= action.has_returned();
        }
        action
    }

    fn statement(&self, code: &[Token<'t>]) -> Statement {
        let change = |make: fn(ConditionId) -> Change, name: &[Token<'_>]| {
            self.condition(name).map_or(Statement::Other, |id| Statement::Change(make(id)))
        };
        // Macros tend to put parentheses around their body.
        match *unwrapped(code) {
            [b"ECHO"] => Statement::Effect(Effect::Echo),
            [b"break" | b"continue"] => Statement::Exit,
            [b"yymore", b"(", b")"] => Statement::Effect(Effect::More),
            [b"yyterminate", b"(", b")"] => Statement::Effect(Effect::Return(Value::End)),
            [b"return", ref value @ ..] => {
                Statement::Effect(Effect::Return(value_of(value, self.program)))
            }
            [b"BEGIN", ref name @ ..] => change(Change::Begin, name),
            // A reentrant scanner passes itself as the last argument.
            [b"yy_push_state", b"(", ref name @ .., b",", _, b")"]
            | [b"yy_push_state", b"(", ref name @ .., b")"] => change(Change::Push, name),
            [b"yy_pop_state", b"(", b")"] | [b"yy_pop_state", b"(", _, b")"] => {
                Statement::Change(Change::Pop)
            }
            _ => Statement::Other,
        }
    }

    fn condition(&self, code: &[Token<'_>]) -> Option<ConditionId> {
        match *unwrapped(code) {
            [b"0"] => Some(ConditionId::INITIAL),
            [name] => self.conditions.get(name).copied(),
            _ => None,
        }
    }

    /// A name for a computed token that says more than its line would: the one constant that the
    /// action hands to a macro or function which returns.
    fn likely_name(&self, expansion: &[Expanded<'t>], code: &[Token<'t>]) -> Option<Token<'t>> {
        let is_written = |name: Token<'_>| {
            expansion.iter().any(|token| token.through.is_none() && *token.text == *name)
        };
        let has_own_return = is_written(b"return");
        let name = |expression: &[Token<'t>]| match *expression {
            [name] if !has_own_return && is_in_capitals(name) => Some(name),
            _ => first_argument(expression),
        };
        let candidates = returned(code).filter_map(name).take(16);
        let mut names =
            candidates.filter(|name| is_written(name) && !self.program.is_variable(name));
        let first = names.next()?;
        names.all(|other| other == first).then_some(first)
    }
}

impl Action {
    /// Says whether the fields can now say all that the statements so far do.
    fn add_effect(&mut self, effect: Effect) -> bool {
        if self.effect == Effect::More && effect != Effect::More {
            self.leave([unported("yymore")]);
        }
        std::mem::replace(&mut self.effect, effect) == Effect::Skip
    }

    /// As [`add_effect`](Self::add_effect).
    fn add_change(&mut self, change: Change) -> bool {
        self.change = Some(match (self.change, change) {
            (None, _) => change,
            (Some(Change::Begin(_)), Change::Begin(id)) | (Some(Change::Pop), Change::Push(id)) => {
                Change::Begin(id)
            }
            (Some(Change::Push(_)), Change::Begin(id)) => Change::Push(id),
            (Some(Change::Begin(begun)), Change::Push(id))
            | (Some(Change::BeginAndPush(begun, _)), Change::Begin(id)) => {
                Change::BeginAndPush(begun, id)
            }
            _ => return false,
        });
        true
    }
}

fn unported(word: &str) -> Doubt {
    Doubt::Unported { word: word.to_owned(), through: None, steering: Steering::Other }
}

/// Whether a `return` statement calls or assigns anything on the way to its value.
fn does_more(code: &[Token<'_>]) -> bool {
    let [b"return", value @ ..] = code else { return false };
    let is_call =
        |pair: &[Token<'_>]| matches!(pair, [[b'A'..=b'Z' | b'a'..=b'z' | b'_', ..], b"("]);
    value.windows(2).any(is_call) || value.iter().any(|&token| matches!(token, b"=" | b","))
}

/// Whether `code` assigns to a byte of `yytext`.
fn changes_text(code: &[Token<'_>]) -> bool {
    (0..code.len()).filter(|&index| code[index] == b"yytext").take(16).any(|index| {
        let subscript = &code[index + 1..];
        let last = if let [b"[", ..] = subscript {
            code.len() - bracketed(subscript).1.len() - 1
        } else {
            index
        };
        is_changed(code, last)
    })
}
