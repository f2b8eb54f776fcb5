//! Finds in a C action what a spec's fields can say.

mod steering;
mod tokens;

use super::read::{Condition, ConditionId, LexFile};
use steering::{Helpers, Steering, early_exit};
pub(super) use tokens::{block_length, closes_early, comments, has_code};
use tokens::{is_word_byte, significant, statements};

#[derive(Clone, Debug, Default)]
pub(super) struct Action {
    pub(super) effect: Effect,
    pub(super) change: Option<Change>,
    /// Whether the C code does more than this says.
    pub(super) has_other_code: bool,
    /// The first thing in that other code which changes the tokens; a mere stop counts last.
    pub(super) steers: Option<Steering>,
}

/// What becomes of the matched text.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Effect {
    #[default]
    Skip,
    More,
    Echo,
    /// `yyterminate()` or `return 0`.
    Stop,
    Return(Value),
}

/// What an action returns.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Value {
    Name(String),
    Number(String),
    Character(u8),
    /// `yytext[0]`.
    FirstByte,
    /// Only running the code would tell.
    Computed,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Change {
    Begin(ConditionId),
    Push(ConditionId),
    Pop,
}

/// What is needed of the rest of the file to understand an action.
pub(super) struct Surroundings<'a> {
    conditions: &'a [Condition],
    helpers: Helpers,
}

enum Statement {
    Effect(Effect),
    Change(Change),
    /// Returns by way of a function or macro, whose call names the token.
    ReturnThrough(String),
    Other,
}

impl<'a> Surroundings<'a> {
    pub(super) fn new(file: &'a LexFile) -> Self {
        Self { conditions: &file.conditions, helpers: Helpers::of(file) }
    }

    pub(super) fn understand(&self, code: &[u8]) -> Action {
        let tokens = significant(code);
        let mut action = Action::default();
        // Under the preprocessor or a jump, no statement is sure to run.
        if tokens.iter().any(|&token| matches!(token, b"#" | b"goto")) {
            action.leave(self.helpers.steering_in(&tokens));
        } else {
            self.add_statements(&tokens, &mut action);
        }
        if !action.has_returned() && self.helpers.return_in(&tokens).is_some() {
            action.effect = Effect::Return(Value::Computed);
        }
        action.has_other_code |= action.effect == Effect::Return(Value::Computed);
        action
    }

    /// The fields follow the path that takes no early exit.
    fn add_statements(&self, tokens: &[&[u8]], action: &mut Action) {
        let mut exit = None;
        for code in statements(tokens) {
            if action.has_returned() {
                return action.leave(None);
            }
            let statement = self.statement(code);
            if matches!(statement, Statement::Other) {
                action.leave(self.helpers.steering_in(code));
                exit = exit.or_else(|| early_exit(code));
                continue;
            }
            if exit.is_some() {
                action.leave(exit.take());
            }
            let call = self.helpers.call_in(code);
            let hides_a_call =
                matches!(statement, Statement::Effect(Effect::Return(_))) && call.is_some();
            if !action.add(statement) || hides_a_call {
                action.leave(call);
            }
        }
    }

    fn statement(&self, tokens: &[&[u8]]) -> Statement {
        let change = |make: fn(ConditionId) -> Change, name: &[&[u8]]| {
            self.condition(name).map_or(Statement::Other, |id| Statement::Change(make(id)))
        };
        let call = match tokens {
            [b"return", call @ ..] => unwrapped(call),
            [name, ..] if self.helpers.returns(name) => tokens,
            _ => &[],
        };
        if let Some(name) = token_named_in(call) {
            return Statement::ReturnThrough(name);
        }
        match tokens {
            [b"ECHO"] => Statement::Effect(Effect::Echo),
            [b"yymore", b"(", b")"] => Statement::Effect(Effect::More),
            [b"yyterminate", b"(", b")"] => Statement::Effect(Effect::Stop),
            [b"return", value @ ..] => Statement::Effect(returned(uncast(unwrapped(value)))),
            [b"BEGIN", name @ ..] => change(Change::Begin, unwrapped(name)),
            // A reentrant scanner passes itself as the last argument.
            [b"yy_push_state", b"(", name, b")"]
            | [b"yy_push_state", b"(", name, b",", _, b")"] => change(Change::Push, &[name]),
            [b"yy_pop_state", b"(", b")"] | [b"yy_pop_state", b"(", _, b")"] => {
                Statement::Change(Change::Pop)
            }
            _ => Statement::Other,
        }
    }

    fn condition(&self, tokens: &[&[u8]]) -> Option<ConditionId> {
        let index = match tokens {
            [b"0"] => 0,
            [name] => self.conditions.iter().position(|known| known.name.as_bytes() == *name)?,
            _ => return None,
        };
        Some(ConditionId(index))
    }
}

impl Action {
    pub(super) fn has_returned(&self) -> bool {
        matches!(self.effect, Effect::Stop | Effect::Return(_))
    }

    /// Says whether the fields can now say all that the statements so far do.
    fn add(&mut self, statement: Statement) -> bool {
        self.change = match (statement, self.change) {
            (Statement::Effect(effect), _) => {
                if self.effect == Effect::More {
                    self.leave(Some(Steering::by("yymore")));
                }
                return std::mem::replace(&mut self.effect, effect) == Effect::Skip;
            }
            (Statement::ReturnThrough(name), _) => {
                self.effect = Effect::Return(Value::Name(name));
                return false;
            }
            (Statement::Change(change), None) => Some(change),
            (Statement::Change(Change::Begin(id)), Some(Change::Begin(_)))
            | (Statement::Change(Change::Push(id)), Some(Change::Pop)) => Some(Change::Begin(id)),
            (Statement::Change(Change::Begin(id)), Some(Change::Push(_))) => Some(Change::Push(id)),
            _ => return false,
        };
        true
    }

    /// Notes code that no field stands for.
    fn leave(&mut self, steers: impl IntoIterator<Item = Steering>) {
        self.has_other_code = true;
        self.steers = self.steers.take().into_iter().chain(steers).min_by_key(Steering::only_stops);
    }
}

/// The `NAME` of bison's `make_NAME(..)`, or of a call such as `keyword(NAME)` or `f(NAME, ..)`.
fn token_named_in(call: &[&[u8]]) -> Option<String> {
    let (callee, arguments) = call.split_at(call.iter().position(|&token| token == b"(")?);
    let is_constant =
        |name: &[u8]| name[0].is_ascii_uppercase() && !name.iter().any(u8::is_ascii_lowercase);
    let name = match (qualified_name(callee)?.strip_prefix(b"make_"), arguments) {
        (Some(name @ [b'A'..=b'Z', ..]), _) => name,
        (_, [_, name, b")"] | [_, name, b",", .., b")"]) if is_constant(name) => name,
        _ => return None,
    };
    Some(String::from_utf8_lossy(name).into_owned())
}

/// The last part of a name, which C++ may qualify, as in `token::NAME`.
fn qualified_name<'t>(tokens: &[&'t [u8]]) -> Option<&'t [u8]> {
    let (name, path) = tokens.split_last()?;
    let is_path = path.chunks(3).all(|step| matches!(step, [_, b":", b":"]));
    (is_path && name.iter().all(is_word_byte)).then_some(name)
}

/// Takes off parentheses. `(a)+(b)` loses its shape, but is not understood either way.
fn unwrapped<'a, 't>(mut tokens: &'a [&'t [u8]]) -> &'a [&'t [u8]] {
    while let [b"(", inner @ .., b")"] | [b"{", inner @ .., b"}"] = tokens {
        tokens = inner;
    }
    tokens
}

fn uncast<'a, 't>(tokens: &'a [&'t [u8]]) -> &'a [&'t [u8]] {
    match tokens {
        [b"(", b"int", b")", value @ ..] | [b"(", b"unsigned", b"char", b")", value @ ..] => value,
        _ => tokens,
    }
}

fn returned(expression: &[&[u8]]) -> Effect {
    let text = |token: &[u8]| String::from_utf8_lossy(token).into_owned();
    Effect::Return(match expression {
        [] | [b"0" | b"YY_NULL" | br"'\0'"] => return Effect::Stop,
        [b"yytext", b"[", b"0", b"]"] | [b"*", b"yytext"] => Value::FirstByte,
        [[b'\'', inside @ .., b'\'']] => {
            character(inside).map_or(Value::Computed, Value::Character)
        }
        [number @ [b'0'..=b'9', ..]] => Value::Number(text(number)),
        _ => qualified_name(expression).map_or(Value::Computed, |name| Value::Name(text(name))),
    })
}

fn character(constant: &[u8]) -> Option<u8> {
    match constant {
        br"\n" => Some(b'\n'),
        br"\r" => Some(b'\r'),
        br"\t" => Some(b'\t'),
        [byte] | [b'\\', byte @ (b'\\' | b'\'' | b'"' | b'?')] => Some(*byte),
        _ => None,
    }
}
