//! The token that a `return` gives.

use super::program::{FunctionResult, Program};
use crate::tools::import::flex::c::syntax::{bracketed, split, unwrapped};
use crate::tools::import::flex::c::tokens::{Token, is_in_capitals, is_name, text};

/// How many casts, assignments and calls are looked through.
const MAX_STEPS: usize = 16;

/// What an action returns.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Value {
    /// 0, which tells the parser that the input has ended.
    End,
    Name(String),
    /// As it can stand in a name: `-1` is `Minus1`.
    Number(String),
    Character(u8),
    /// `yytext[0]`.
    FirstByte,
    /// Only running the code would tell.
    Computed,
}

pub(super) fn value_of<'t>(expression: &[Token<'t>], program: &Program<'t>) -> Value {
    let mut expression = expression.to_vec();
    for _ in 0..MAX_STEPS {
        match same_value(unwrapped(&expression), program) {
            Some(simpler) => expression = simpler,
            None => break,
        }
    }
    match *unwrapped(&expression) {
        [] | [b"0" | b"YY_NULL"] => Value::End,
        [b"yytext", b"[", b"0", b"]"] | [b"*", b"yytext"] => Value::FirstByte,
        [[b'\'', inside @ .., b'\'']] => match character(inside) {
            Some(0) => Value::End,
            byte => byte.map_or(Value::Computed, Value::Character),
        },
        [number @ [b'0'..=b'9', ..]] => Value::Number(text(number)),
        [b"-", number @ [b'1'..=b'9', ..]] => Value::Number(format!("Minus{}", text(number))),
        ref other => {
            let constant = last_of_path(other).filter(|name| !program.is_variable(name));
            let name = constant.or_else(|| made_by_bison(other, program));
            name.map_or(Value::Computed, |name| Value::Name(text(name)))
        }
    }
}

/// A shorter expression that has the value of this one.
fn same_value<'t>(expression: &[Token<'t>], program: &Program<'t>) -> Option<Vec<Token<'t>>> {
    if split(expression, b"?").len() > 1 {
        return None;
    }
    for operator in [b",", b"="] {
        if let [_, .., last] = split(expression, operator)[..] {
            return Some(last.to_vec());
        }
    }
    match (expression, bracketed(expression)) {
        ([b"(", ..], (cast, operand)) => {
            // `(a) - 1` and `(a) * b` are no casts, unless the operand is `*yytext`.
            let is_operand =
                matches!(operand, [b"*", b"yytext"] | [b"(" | [b'\'' | b'0'..=b'9', ..], ..])
                    || operand.first().is_some_and(|first| is_name(first));
            let is_type = |word: &Token<'_>| is_name(word) && !program.defines_function(word);
            (is_operand && cast.iter().all(is_type)).then(|| operand.to_vec())
        }
        ([b"static_cast", ..], _) => {
            Some(expression[expression.iter().position(|&token| token == b">")? + 1..].to_vec())
        }
        _ => {
            let (function, arguments) = as_call(expression)?;
            match program.result(function)? {
                FunctionResult::Argument(index) => {
                    Some(split(arguments, b",").get(index)?.to_vec())
                }
                FunctionResult::Fixed(result) => Some(vec![result]),
            }
        }
    }
}

/// The `NAME` of `parser::make_NAME(..)`, which is how bison's C++ parsers take a token.
fn made_by_bison<'t>(expression: &[Token<'t>], program: &Program<'t>) -> Option<Token<'t>> {
    let (function, _) = as_call(expression).filter(|(it, _)| !program.defines_function(it))?;
    function.strip_prefix(b"make_").filter(|name| matches!(name, [b'A'..=b'Z', ..]))
}

/// The `NAME` of `keyword(NAME)` or `f(NAME, ..)`: a likely name for a token that is computed.
pub(super) fn first_argument<'t>(expression: &[Token<'t>]) -> Option<Token<'t>> {
    match *as_call(expression)?.1 {
        [name] | [name, b",", ..] if is_in_capitals(name) => Some(name),
        _ => None,
    }
}

/// The function and the arguments, if the whole expression is a call.
fn as_call<'a, 't>(expression: &'a [Token<'t>]) -> Option<(Token<'t>, &'a [Token<'t>])> {
    let (path, call) = expression.split_at(expression.iter().position(|&token| token == b"(")?);
    let (arguments, []) = bracketed(call) else { return None };
    Some((last_of_path(path)?, arguments))
}

/// The last part of a name, which C++ may qualify, as in `token::NAME`.
fn last_of_path<'t>(path: &[Token<'t>]) -> Option<Token<'t>> {
    let (name, scopes) = path.split_last()?;
    let is_path = scopes.chunks(2).all(|step| matches!(step, [_, b"::"]));
    (is_path && is_name(name)).then_some(name)
}

/// The byte that stands between the quotes of a character constant.
fn character(constant: &[u8]) -> Option<u8> {
    let number = |digits, radix| u8::from_str_radix(str::from_utf8(digits).ok()?, radix).ok();
    match constant {
        [b'\\', b'x', digits @ ..] => number(digits, 16),
        [b'\\', b'0'..=b'7', ..] => number(&constant[1..], 8),
        [byte] | [b'\\', byte @ (b'\\' | b'\'' | b'"' | b'?')] => Some(*byte),
        [b'\\', letter] => Some(7 + b"abtnvfr".iter().position(|known| known == letter)? as u8),
        _ => None,
    }
}
