//! The token enum and its fieldless twin, `TokenKind`.

use lexgen_core::Input;

use super::describe::{code_span, describe};
use super::format::verbatim;
use super::module::Module;
use super::text::{attributes, doc, generics, lines};
use crate::check::{Derives, Token, TokenType};
use crate::diagnostic::text::excerpt;
use crate::read::syntax::PatternKind;

/// How many of a token's rules its doc comment lists.
const MAX_RULES_SHOWN: usize = 4;

/// The token enum, unless the user has their own.
pub(super) fn token_declaration(module: &Module<'_>) -> Option<String> {
    let TokenType::Generated { derives, .. } = &module.spec.token_type else { return None };
    Some(token_enum(module, derives))
}

pub(super) fn kind_declarations(module: &Module<'_>) -> Vec<String> {
    let mut items = vec![kind_enum(module)];
    if let TokenType::Generated { name: Some(name), .. } = &module.spec.token_type {
        items.extend(kind_alias(module, name));
    }
    items
}

pub(super) fn implementations(module: &Module<'_>) -> Vec<String> {
    let mut items = vec![kind_methods(module)];
    match unlisted_kind(module) {
        Some(unlisted) => {
            items.push(kind_from_token(module, &kind_of_own_token(module, &unlisted)))
        }
        None => items.extend([token_methods(module), kind_from_token(module, "__token.kind()\n")]),
    }
    items
}

/// With the user's own enum, the kind of its other variants, which actions may emit.
fn unlisted_kind(module: &Module<'_>) -> Option<String> {
    let TokenType::Own { .. } = module.spec.token_type else { return None };
    let mut name = "Unlisted".to_owned();
    while module.spec.tokens.iter().any(|token| token.name == name) {
        name.push('_');
    }
    Some(name)
}

fn summary(token: &Token, module: &Module<'_>) -> String {
    if !token.docs.is_empty() {
        return token.docs.join("\n\n");
    }
    let shown = token.rules.iter().take(MAX_RULES_SHOWN);
    let patterns = shown.map(|&rule| {
        let kept = if module.after_kept_text[rule] { " after any kept text" } else { "" };
        code_span(&describe(&module.spec.syntax.rules[rule])) + kept
    });
    let patterns = patterns.collect::<Vec<_>>().join(" or ");
    match token.rules.len() {
        0 => format!("The token {}.", code_span(&excerpt(&token.name))),
        1..=MAX_RULES_SHOWN => format!("Matches {patterns}."),
        _ => format!("Matches {patterns}, among others."),
    }
}

/// The attributes for `derives`, which the spec's `field` has asked for.
fn derive(module: &Module<'_>, derives: &Derives, field: &str) -> String {
    let added = lines(&derives.added, &|_, (path, span)| {
        format!("{} #[derive({path})]\n", module.origins.attribute(span, field))
    });
    match derives.defaults.join(", ").as_str() {
        "" => added,
        defaults => format!("#[derive({defaults})]\n{added}"),
    }
}

fn token_enum(module: &Module<'_>, derives: &Derives) -> String {
    let variants = lines(&module.spec.tokens, &|_, token| {
        let (docs, Token { name, variant, .. }) = (doc(&summary(token, module)), token);
        let Some(value) = &token.value else { return format!("{docs}{variant},\n") };
        let origin = module.origins.attribute(&value.span, name);
        format!("{docs}{origin} {variant}({}),\n", verbatim(&value.text))
    });
    let (derive, token) = (derive(module, derives, "derive"), &module.token);
    let attributes = attributes("non_camel_case_types, private_interfaces");
    format!("/// A token of this lexer.\n{derive}{attributes}\npub enum {token} {{\n{variants}}}\n")
}

fn token_methods(module: &Module<'_>) -> String {
    let Module { spec, token, token_lifetimes, .. } = module;
    let (kind, lifetimes) = (module.named("TokenKind"), generics(&[token_lifetimes]));
    let arms = lines(&spec.tokens, &|_, Token { variant, value, .. }| {
        let field = if value.is_some() { "(_)" } else { "" };
        format!("Self::{variant}{field} => {kind}::{variant},\n")
    });
    format!(
        "\
impl{lifetimes} {token} {{
    /// The token without its value.
    #[inline]
    #[must_use]
    pub const fn kind(&self) -> {kind} {{
        match *self {{
{arms}        }}
    }}
}}
"
    )
}

fn kind_enum(module: &Module<'_>) -> String {
    let (attributes, kind) = (attributes("non_camel_case_types"), module.named("TokenKind"));
    let derive = derive(module, &module.spec.kind_derives, "kind_derive");
    let mut variants = lines(&module.spec.tokens, &|_, token| {
        format!("{}{},\n", doc(&summary(token, module)), token.variant)
    });
    if let Some(unlisted) = unlisted_kind(module) {
        variants += &format!("/// Any variant that the spec does not name.\n{unlisted},\n");
    }
    format!(
        "/// A token without its value.\n{derive}{attributes}\npub enum {kind} {{\n{variants}}}\n"
    )
}

/// `PieceKind`, for an enum called `Piece`.
fn kind_alias(module: &Module<'_>, name: &str) -> Option<String> {
    let (alias, kind) =
        (format!("{}Kind", name.trim_start_matches("r#")), module.named("TokenKind"));
    let attributes = attributes("non_camel_case_types");
    (alias != kind).then(|| {
        format!("/// A token without its value.\n{attributes}\npub type {alias} = {kind};\n")
    })
}

fn kind_methods(module: &Module<'_>) -> String {
    let Module { spec, input, .. } = module;
    let kind = module.named("TokenKind");
    let all = lines(&spec.tokens, &|_, token| format!("Self::{},\n", token.variant));
    let name_arm = |variant: &str, name: &str| format!("Self::{variant} => {name:?},\n");
    let mut names = lines(&spec.tokens, &|_, token| name_arm(&token.variant, &token.name));
    names.extend(unlisted_kind(module).map(|name| name_arm(&name, &name)));
    let literals = lines(&spec.tokens, &|_, token| match literal(token, module) {
        Some(text) => {
            format!("Self::{} => ::core::option::Option::Some({text}),\n", token.variant)
        }
        None => String::new(),
    });
    format!(
        "\
impl {kind} {{
    /// Every kind, in the order of the spec.
    #[must_use]
    pub const fn all() -> &'static [Self] {{
        &[
{all}        ]
    }}

    /// The token's name in the spec.
    #[must_use]
    pub const fn name(self) -> &'static str {{
        match self {{
{names}        }}
    }}

    /// The token's text, if all of its rules are one literal that follows no `more`.
    #[must_use]
    pub const fn literal(self) -> ::core::option::Option<&'static {input}> {{
        match self {{
{literals}            _ => ::core::option::Option::None,
        }}
    }}
}}
"
    )
}

fn kind_from_token(module: &Module<'_>, body: &str) -> String {
    let Module { token, token_lifetimes, .. } = module;
    let (kind, lifetimes) = (module.named("TokenKind"), generics(&[token_lifetimes]));
    format!(
        "\
impl{lifetimes} ::core::convert::From<&{token}> for {kind} {{
    #[inline]
    fn from(__token: &{token}) -> Self {{
{body}    }}
}}
"
    )
}

fn kind_of_own_token(module: &Module<'_>, unlisted: &str) -> String {
    let path = &module.token_path;
    let arms = lines(&module.spec.tokens, &|_, Token { name, variant, span, .. }| {
        let origin = module.origins.attribute(span, name);
        format!("{origin} {path}::{variant} {{ .. }} => Self::{variant},\n")
    });
    format!("match *__token {{ {arms} _ => Self::{unlisted} }}")
}

/// The token's one text, as a Rust literal.
fn literal(token: &Token, module: &Module<'_>) -> Option<String> {
    let mut texts =
        token.rules.iter().map(|&rule| match &module.spec.syntax.rules[rule].pattern()?.kind {
            _ if module.after_kept_text[rule] => None,
            PatternKind::Literal(text) => Some(text.as_bytes()),
            PatternKind::Bytes(bytes) => Some(bytes.as_slice()),
            _ => None,
        });
    let first = texts.next()?.filter(|&first| texts.all(|other| other == Some(first)))?;
    Some(match module.spec.rules.input() {
        Input::Text => format!("{:?}", str::from_utf8(first).ok()?),
        Input::Bytes => format!("b\"{}\"", first.escape_ascii()),
    })
}
