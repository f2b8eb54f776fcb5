//! What a user calls: the functions that start a lexer, and the names of their types.

use super::module::Module;
use super::text::{attributes, generics};
use crate::check::INPUT_LIFETIME;

/// One way to start a lexer.
struct Constructor {
    name: &'static str,
    summary: &'static str,
    /// The generic parameters, with their bounds.
    generics: String,
    /// The name and the type of the parameter for the input.
    input: Option<(&'static str, String)>,
    /// The name and the generic arguments of the result.
    lexer: (String, String),
}

struct Item {
    name: String,
    draft: String,
}

/// Where a lexer's state, of the given type, comes from.
enum FirstState<'a> {
    None,
    Default(&'a str),
    Given(&'a str),
}

/// They stand in a module of their own, where one attribute serves them all.
pub(super) fn items(outer: &Module<'_>) -> [String; 2] {
    let module = &outer.child();
    let mut items = Vec::new();
    for constructor in constructors(module) {
        let Some(state) = &module.state else {
            items.push(function(module, &constructor, FirstState::None));
            continue;
        };
        items.push(function(module, &constructor, FirstState::Default(state)));
        items.push(function(module, &constructor, FirstState::Given(state)));
    }
    items.extend(aliases(module));

    let (rt, home) = (&outer.rt, module.naming.function("lexgen_runtime"));
    let drafts = String::from_iter(items.iter().map(|item| item.draft.as_str()));
    let names = Vec::from_iter(items.iter().map(|item| item.name.as_str())).join(", ");
    let inside = attributes(match module.has_user_types() {
        true => {
            "non_snake_case, private_bounds, private_interfaces, unused_lifetimes, unused_qualifications"
        }
        false => "non_snake_case, unused_qualifications",
    });
    // The error types come through a glob, which gives way to the user's own items of those names.
    let exports = format!("pub use {{self::{home}::{{{names}}}, {rt}::__private::errors::*}};");
    [
        format!("{inside}\nmod {home} {{\nuse super::*;\n{drafts}}}"),
        format!("{}\n{exports}", attributes("unused_imports")),
    ]
}

fn aliases(module: &Module<'_>) -> Vec<Item> {
    let Module { rt, token, input, state_lifetimes: state, .. } = module;
    let spec = module.language();
    let alias = |name: &str, parameters: &[&[String]], arguments: &str, summary: &str| {
        let (alias, parameters) = (module.named(name), generics(parameters));
        let draft =
            format!("/// {summary}\npub type {alias}{parameters} = {rt}::{name}<{arguments}>;\n");
        Item { name: alias, draft }
    };
    let [text, call, reader] = [INPUT_LIFETIME, "'cx", "R"].map(|name| [name.to_owned()]);
    vec![
        alias(
            "Lexer",
            &[&text, state],
            &format!("'s, {spec}"),
            "An iterator over the lexemes and errors of a slice.",
        ),
        alias("ReaderLexer", &[state, &reader], &format!("R, {spec}"), "A lexer over a reader."),
        alias("PushLexer", &[state], &spec, "A lexer that is fed chunks as they come."),
        alias(
            "Lexeme",
            &[&text, &module.lent_lifetimes()],
            &format!("'s, {token}, {input}"),
            "A token with its span and its text.",
        ),
        alias("Document", &[state], &spec, "The items of a text that is being edited."),
        alias(
            "Action",
            &[&call, state],
            &format!("'cx, {spec}"),
            "What the `action` of a rule gets.",
        ),
    ]
}

fn constructors(module: &Module<'_>) -> [Constructor; 3] {
    let Module { rt, input, state_lifetimes: state, .. } = module;
    // The state's type may itself be called `R`.
    let reader = if module.state.is_some() { "TheReader" } else { "R" };
    let (text, declared) = match state.is_empty() {
        true => (["'_".to_owned()], None),
        false => ([INPUT_LIFETIME.to_owned()], Some(INPUT_LIFETIME.to_owned())),
    };
    let lifetime = declared.as_ref().map_or(String::new(), |name| format!("{name} "));
    [
        Constructor {
            name: "lex",
            summary: "Tokenizes `source`",
            generics: generics(&[declared.as_slice(), state]),
            input: Some(("source", format!("&{lifetime}{input}"))),
            lexer: (module.named("Lexer"), generics(&[&text, state])),
        },
        Constructor {
            name: "lex_reader",
            summary: "Tokenizes what `reader` gives",
            generics: generics(&[state, &[format!("{reader}: {rt}::__private::Read")]]),
            input: Some(("reader", reader.to_owned())),
            lexer: (module.named("ReaderLexer"), generics(&[state, &[reader.to_owned()]])),
        },
        Constructor {
            name: "lex_push",
            summary: "Tokenizes chunks as they are fed",
            generics: generics(&[state]),
            input: None,
            lexer: (module.named("PushLexer"), generics(&[state])),
        },
    ]
}

fn function(module: &Module<'_>, constructor: &Constructor, state: FirstState<'_>) -> Item {
    const DEFAULT: &str = "::core::default::Default::default()";
    let Constructor { name, summary, generics, input, lexer: (lexer, lexer_generics) } =
        constructor;
    let spec = format!("<{} as ::core::default::Default>::default()", module.language());
    let (mut parameters, mut arguments) = (Vec::new(), vec![spec.as_str()]);
    if let Some((name, of_type)) = input {
        parameters.push(format!("{name}: {of_type}"));
        arguments.push(name);
    }
    let (suffix, remark, argument, bound) = match state {
        FirstState::None => ("", "", "()", " ".to_owned()),
        FirstState::Given(state) => {
            parameters.push(format!("state: {state}"));
            ("_with", ", starting from `state`", "state", " ".to_owned())
        }
        FirstState::Default(state) => {
            // With `for<..>`, a state without a default is an error only where this is called.
            let bound = format!("\nwhere\n    for<'any> {state}: ::core::default::Default,\n");
            ("", ", starting from the default state", DEFAULT, bound)
        }
    };
    arguments.push(argument);
    let name = module.naming.function(&format!("{name}{suffix}"));
    let (parameters, arguments) = (parameters.join(", "), arguments.join(", "));
    let draft = format!(
        "\
/// {summary}{remark}.
#[inline]
#[must_use]
pub fn {name}{generics}({parameters}) -> {lexer}{lexer_generics}{bound}{{
    {lexer}::new({arguments})
}}
"
    );
    Item { name, draft }
}
