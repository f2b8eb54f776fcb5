//! Checks the Rust code of a spec: types, conversions and actions.

use std::str::FromStr;

use proc_macro2::{Span, TokenStream};
use syn::parse::{ParseStream, Parser};
use syn::{Expr, Path, Type};

use super::types::normal_form;
use super::words::{MAX_TOKENS, is_too_long, joined, words};
use crate::diagnostic::Report;
use crate::diagnostic::text::printable;
use crate::read::Text;
use crate::read::syntax::SpecSyntax;

/// What a piece of code must be.
struct Role {
    name: &'static str,
    example: &'static str,
    parse: fn(ParseStream<'_>) -> syn::Result<()>,
}

const TYPE: Role = Role {
    name: "Rust type",
    example: "write a type such as `i64`, `&str` or `crate::Symbols`",
    parse: |input| match input.parse()? {
        Type::ImplTrait(_) | Type::Infer(_) => {
            Err(syn::Error::new(Span::call_site(), "it must be named in full"))
        }
        Type::Slice(_) | Type::TraitObject(_) => Err(unsized_type()),
        Type::Path(name) if name.path.is_ident("str") => Err(unsized_type()),
        _ => Ok(()),
    },
};
const ENUM: Role = Role {
    name: "token type",
    example: "write the path of an enum, such as `crate::Kind` or `crate::Token<'_>`",
    parse: |input| input.parse::<Path>().map(drop),
};
const DERIVE: Role = Role {
    name: "derive",
    example: "write one path in each string, such as `serde::Serialize`",
    parse: |input| Path::parse_mod_style(input).map(drop),
};
const CONVERSION: Role = Role {
    name: "conversion",
    example: "write a path such as `crate::unquote`, or a closure: `|text| ..`, `|text, state| ..` or `|text, state, span| ..`",
    parse: |input| function(input, &[1, 2, 3]),
};
const ACTION: Role = Role {
    name: "action",
    example: "write a path such as `crate::indent`, or a closure: `|cx| ..`",
    parse: |input| function(input, &[1]),
};

fn unsized_type() -> syn::Error {
    syn::Error::new(Span::call_site(), "it has no fixed size, so it needs a `&` or a `Box`")
}

fn function(input: ParseStream<'_>, parameter_counts: &[usize]) -> syn::Result<()> {
    let fault = match input.parse()? {
        Expr::Path(_) => return Ok(()),
        Expr::Closure(closure) if parameter_counts.contains(&closure.inputs.len()) => return Ok(()),
        Expr::Closure(closure) => format!("the closure has {} parameters", closure.inputs.len()),
        _ => "it is neither a path nor a closure".to_owned(),
    };
    Err(syn::Error::new(Span::call_site(), fault))
}

pub(super) fn check(spec: &SpecSyntax, report: &mut Report) {
    let extra_values = spec.extra_tokens.iter().map(|extra| (&extra.value, &TYPE));
    let in_rules = spec.rules.iter().flat_map(|rule| {
        [(&rule.value, &TYPE), (&rule.convert, &CONVERSION), (&rule.action, &ACTION)]
    });
    for (code, role) in
        in_rules.chain(extra_values).chain([(&spec.state, &TYPE), (&spec.token_type, &ENUM)])
    {
        if let Some(code) = code {
            is_valid(code, role, report);
        }
    }
}

/// The path of a derive, without spaces.
pub(super) fn derive_path(code: &Text, report: &mut Report) -> Option<String> {
    is_valid(code, &DERIVE, report).then(|| normal_form(&joined(&words(&code.value))))
}

fn is_valid(code: &Text, role: &Role, report: &mut Report) -> bool {
    let (place, fault) = match TokenStream::from_str(&code.value) {
        Err(error) => {
            let fault = "a bracket or quote is unmatched, or a character is not Rust";
            let start = error.span().byte_range().start;
            let first = code.value[start..].chars().next().map_or(0, char::len_utf8);
            (start..start + first, fault.to_owned())
        }
        Ok(_) if is_too_long(&code.value) => {
            let message = format!("this code has more than {MAX_TOKENS} tokens");
            report
                .error(&code.span, &message)
                .advise("move it to your crate, and name its path here");
            return false;
        }
        Ok(tokens) => match role.parse.parse2(tokens) {
            Ok(()) => return true,
            Err(error) => (error.span().byte_range(), printable(&error.to_string())),
        },
    };
    // A fault of the whole, or at its end, has no token to stand at.
    let span =
        if place.is_empty() { code.span.clone() } else { code.locate(&place, &report.source) };
    report.error(&span, &format!("invalid {}: {fault}", role.name)).advise(role.example);
    false
}
