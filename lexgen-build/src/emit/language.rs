//! What the runtime calls: the type that stands for the spec, and its `Language`.

use super::module::Module;
use super::text::{attributes, generics, lines};
use super::{actions, groups, numbered, values};
use crate::check::TokenType;
use crate::read::syntax::RuleSyntax;

/// Kinds are declared in the order of the tokens' numbers.
const NUMBER: &str = "
    #[inline]
    fn number(__token: &Self::Token<'_>) -> u32 {
        Self::kind(__token) as u32
    }
";

pub(super) fn declaration(module: &Module<'_>) -> String {
    let spec = module.named("Spec");
    let head = "\
/// Stands for this lexer's spec in the types of the runtime.
#[derive(Debug, Clone, Copy, Default)]";
    if !module.has_user_types() {
        let attributes = attributes("non_camel_case_types");
        return format!("{head}\n{attributes}\npub struct {spec};\n");
    }
    // A public impl may not name a private type. With the user's types among its parameters, the
    // impl is only as public as they are.
    let state = module.state.as_deref().unwrap_or("()");
    let token = match module.spec.token_type {
        TokenType::Own { .. } => &module.token,
        TokenType::Generated { .. } => "",
    };
    let types = format!("TheTypes = ::core::marker::PhantomData<for<'s> fn({token}) -> {state}>");
    let parameters = generics(&[module.state_lifetimes, &[types]]);
    let lifetimes = match module.state_lifetimes {
        [] => String::new(),
        _ => format!(", ::core::marker::PhantomData<fn() -> {state}>"),
    };
    let attributes = attributes("private_interfaces, unused_lifetimes, unused_qualifications");
    format!("{head}\n{attributes}\npub struct {spec}{parameters}(TheTypes{lifetimes});\n")
}

pub(super) fn implementation(module: &Module<'_>) -> String {
    let Module { rt, token, input, .. } = module;
    let (spec, lifetimes) = (module.language(), generics(&[module.state_lifetimes]));
    let [kind, mode] = ["TokenKind", "Mode"].map(|name| module.named(name));
    let state = module.state.as_deref().unwrap_or("()");
    let (token_count, numbered) = numbered::function(module);
    let (value, act) = (values::function(module), actions::function(module));
    let (has_actions, group) = (!act.is_empty(), groups::function(module));
    let has_values = !value.is_empty();
    let asks_last_token = |rule: &RuleSyntax| rule.after.is_some() || rule.not_after.is_some();
    let number = match module.spec.syntax.rules.iter().any(asks_last_token) {
        true => NUMBER,
        false => "",
    };
    let modes = lines(&module.spec.mode_variants[1..], &|index, variant| {
        format!("{} => {mode}::{variant},\n", index + 1)
    });
    format!(
        "\
impl{lifetimes} {rt}::Language for {spec} {{
    type Input = {input};
    type Token<'s> = {token};
    type Kind = {kind};
    type Mode = {mode};
    type State = {state};
    const TOKEN_COUNT: u32 = {token_count};
    const HAS_VALUES: bool = {has_values};
    const HAS_ACTIONS: bool = {has_actions};

    #[inline(always)]
    fn tables<'t>(&self) -> &'t {rt}::__private::Tables
    where
        Self: 't,
    {{
        __TABLES
    }}

{numbered}{value}{act}{group}{number}
    #[inline]
    fn kind(__token: &Self::Token<'_>) -> {kind} {{
        ::core::convert::From::from(__token)
    }}

    #[inline]
    fn shorten<'s>(__token: Self::Token<'static>) -> Self::Token<'s> {{
        __token
    }}

    #[inline]
    fn mode(index: u32) -> {mode} {{
        match index {{
{modes}            _ => {mode}::Initial,
        }}
    }}

    #[inline]
    fn mode_index(mode: {mode}) -> u32 {{
        mode as u32
    }}
}}
"
    )
}
