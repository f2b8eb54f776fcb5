//! Checks the Rust code of a spec: types, conversions and actions.

use std::str::FromStr;

use proc_macro2::{Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Expr, Path, Type};

use super::{borrows, normal_form};
use crate::diagnostic::Report;
use crate::diagnostic::text::printable;
use crate::read::Text;
use crate::read::syntax::SpecSyntax;

/// Parsing and printing recurse over the code, so its length bounds their stack.
const MAX_TOKENS: usize = 2000;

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
const DERIVE: Role = Role {
    name: "derive",
    example: "write one path in each string, such as `serde::Serialize`",
    parse: |input| Path::parse_mod_style(input).map(drop),
};
const CONVERSION: Role = Role {
    name: "conversion",
    example: "write a path such as `crate::unquote`, or a closure: `|text| ..` or `|text, state| ..`",
    parse: |input| function(input, &[1, 2]),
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
    for (code, role) in in_rules.chain(extra_values).chain([(&spec.state, &TYPE)]) {
        if let Some(code) = code {
            parse(code, role, report);
        }
    }
    for rule in spec.rules.iter().filter(|rule| rule.convert.is_none()) {
        let is_static = |value: &&Text| {
            matches!(normal_form(&value.value).as_str(), "&'staticstr" | "&'static[u8]")
        };
        if let Some(value) = rule.value.as_ref().filter(is_static) {
            let help = "leave out `'static` to borrow from the input, or add a `convert`";
            report.error(&value.span, "the lexeme's text is not `'static`").advise(help);
        }
    }
    if let Some(state) = spec.state.as_ref().filter(|state| borrows(&state.value)) {
        let help = "use a type that owns its data; the lexer lends it to actions, and to you";
        report.error(&state.span, "the state cannot borrow").advise(help);
    }
}

/// The path of a derive, without spaces.
pub(super) fn derive_path(code: &Text, report: &mut Report) -> Option<String> {
    Some(parse(code, &DERIVE, report)?.to_string().replace(' ', ""))
}

fn parse(code: &Text, role: &Role, report: &mut Report) -> Option<TokenStream> {
    let (place, fault) = match TokenStream::from_str(&code.value) {
        Err(error) => {
            let fault = "a bracket or quote is unmatched, or a character is not Rust";
            let start = error.span().byte_range().start;
            let first = code.value[start..].chars().next().map_or(0, char::len_utf8);
            (start..start + first, fault.to_owned())
        }
        Ok(tokens) if is_too_long(&tokens) => {
            let message = format!("this code has more than {MAX_TOKENS} tokens");
            report
                .error(&code.span, &message)
                .advise("move it to your crate, and name its path here");
            return None;
        }
        Ok(tokens) => match role.parse.parse2(tokens.clone()) {
            Ok(()) => return Some(tokens),
            Err(error) => (error.span().byte_range(), printable(&error.to_string())),
        },
    };
    // A fault of the whole, or at its end, has no token to stand at.
    let span =
        if place.is_empty() { code.span.clone() } else { code.locate(&place, &report.source) };
    report.error(&span, &format!("invalid {}: {fault}", role.name)).advise(role.example);
    None
}

pub(super) fn is_too_long(tokens: &TokenStream) -> bool {
    let mut pending = vec![tokens.clone()];
    let mut count = 0;
    while let Some(stream) = pending.pop().filter(|_| count <= MAX_TOKENS) {
        for token in stream {
            count += 1;
            if let TokenTree::Group(group) = token {
                pending.push(group.stream());
            }
        }
    }
    count > MAX_TOKENS
}
