//! `Language::token`, which makes the tokens that need no user code.
//!
//! It runs for every token, so it is written for the optimiser to leave no branch: only the number
//! itself for a generated enum, and a look-up for the user's own.

use super::module::Module;
use super::text::lines;
use super::values;
use crate::check::{Token, TokenType};

/// The expression for one token, and the comment that leads back to the spec.
struct Made {
    origin: String,
    code: String,
    has_text: bool,
}

/// The bound on the numbers that the function takes, and the function.
pub(super) fn function(module: &Module<'_>) -> (usize, String) {
    let Module { spec, rt, input, .. } = module;
    let tokens = Vec::from_iter(spec.tokens.iter().map(|token| made(module, token)));
    let fail = format!("{rt}::__private::no_such_token()");
    let (count, body) = match tokens.iter().flatten().next() {
        None => (0, fail),
        Some(first) => {
            // With the text in place before the `match`, its arms differ only in the variant's tag.
            let declaration = match tokens.iter().flatten().find(|made| made.has_text) {
                Some(Made { origin, code, .. }) => {
                    format!("{origin}let mut __token: Self::Token<'s> = {code};")
                }
                None => "let __token: Self::Token<'s>;".to_owned(),
            };
            // A token that only conversions make is never asked for, but a gap would cost a test.
            let arms = lines(&tokens, &|number, made| {
                let Made { origin, code, .. } = made.as_ref().unwrap_or(first);
                format!("{origin}{number} => __token = {code},\n")
            });
            let body = format!(
                "{declaration}
        match __number {{
{arms}            _ => {fail},
        }}
        __token"
            );
            (tokens.len(), body)
        }
    };
    let function = format!(
        "    #[inline]
    #[allow(unused_assignments)]
    fn token<'s>(__number: u32, __text: &'s {input}) -> Self::Token<'s> {{
        {body}
    }}
"
    );
    (count, function)
}

fn made(module: &Module<'_>, token: &Token) -> Option<Made> {
    let Module { spec, token_path, origins, .. } = module;
    let (Token { name, variant, .. }, has_text) = (token, token.value.is_some());
    let (span, code) = if has_text {
        let (value, text) = token.rules.iter().find_map(|&rule| values::as_text(module, rule))?;
        (&value.of_type.span, format!("{token_path}::{variant}({text})"))
    } else {
        (&token.span, format!("{token_path}::{variant}"))
    };
    let can_be_wrong = has_text || matches!(spec.token_type, TokenType::Own { .. });
    let origin = if can_be_wrong { origins.attribute(span, name) + " " } else { String::new() };
    Some(Made { origin, code, has_text })
}
