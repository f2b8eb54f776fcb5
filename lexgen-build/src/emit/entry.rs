//! What a user calls: the functions that start a lexer, and the names of their types.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Module, code, doc};

/// One way to start a lexer.
struct Start {
    name: &'static str,
    summary: &'static str,
    generics: Option<TokenStream>,
    /// The parameter and the argument for the input, each with its comma.
    input: Option<(TokenStream, TokenStream)>,
    lexer: TokenStream,
    lexer_generics: Option<TokenStream>,
}

pub(super) fn items(module: &Module<'_>) -> Vec<TokenStream> {
    let mut items = aliases(module);
    items.push(error_types(module));
    for start in starts(module) {
        let Some(state) = &module.state else {
            items.push(function(module, &start, State::None));
            continue;
        };
        items.push(function(module, &start, State::Default(state)));
        items.push(function(module, &start, State::Given(state)));
    }
    items
}

fn aliases(module: &Module<'_>) -> Vec<TokenStream> {
    let Module { rt, token, lifetime, input, allow, .. } = module;
    let spec = module.named("Spec");
    let alias = |name: &str, generics: TokenStream, arguments: TokenStream, summary: &str| {
        let (doc, alias, original) = (doc(summary), module.named(name), code(name));
        quote!(#doc #allow pub type #alias #generics = #rt::#original<#arguments>;)
    };
    vec![
        alias(
            "Lexer",
            quote!(<'s>),
            quote!('s, #spec),
            "An iterator over the lexemes and errors of a slice.",
        ),
        alias("ReaderLexer", quote!(<R>), quote!(R, #spec), "A lexer over a reader."),
        alias("PushLexer", quote!(), quote!(#spec), "A lexer that is fed chunks as they come."),
        alias(
            "Lexeme",
            quote!(<'s>),
            quote!('s, #token #lifetime, #input),
            "A token with its span and its text.",
        ),
        alias("Document", quote!(), quote!(#spec), "The items of a text that is being edited."),
        alias("Action", quote!(<'a>), quote!('a, #spec), "What the `action` of a rule gets."),
    ]
}

/// These come through a glob, which gives way to the user's own items and imports of those names.
fn error_types(module: &Module<'_>) -> TokenStream {
    let rt = &module.rt;
    let [runtime, errors] =
        ["lexgen_runtime", "lexgen_errors"].map(|name| code(&module.naming.function(name)));
    let allow = quote! {
        #[allow(unused_imports, unreachable_pub, non_snake_case, clippy::all, clippy::pedantic)]
    };
    quote! {
        #allow use #rt as #runtime;
        #allow mod #errors { pub use super::#runtime::{ErrorKind, LexError}; }
        #allow pub use self::#errors::*;
    }
}

fn starts(module: &Module<'_>) -> [Start; 3] {
    let Module { rt, input, .. } = module;
    // The state's type may itself be called `R`.
    let reader = if module.state.is_some() { quote!(TheReader) } else { quote!(R) };
    [
        Start {
            name: "lex",
            summary: "Tokenizes `source`",
            generics: None,
            input: Some((quote!(source: &#input,), quote!(source,))),
            lexer: module.named("Lexer"),
            lexer_generics: Some(quote!(<'_>)),
        },
        Start {
            name: "lex_reader",
            summary: "Tokenizes what `reader` gives",
            generics: Some(quote!(<#reader: #rt::__private::Read>)),
            input: Some((quote!(reader: #reader,), quote!(reader,))),
            lexer: module.named("ReaderLexer"),
            lexer_generics: Some(quote!(<#reader>)),
        },
        Start {
            name: "lex_push",
            summary: "Tokenizes chunks as they are fed",
            generics: None,
            input: None,
            lexer: module.named("PushLexer"),
            lexer_generics: None,
        },
    ]
}

/// Where a lexer's state, of the given type, comes from.
enum State<'a> {
    None,
    Default(&'a TokenStream),
    Given(&'a TokenStream),
}

fn function(module: &Module<'_>, start: &Start, state: State<'_>) -> TokenStream {
    let Start { name, summary, generics, lexer, lexer_generics, .. } = start;
    let (input_parameter, input_argument) = start.input.clone().unzip();
    let (suffix, remark, parameter, argument, bound) = match state {
        State::None => ("", "", None, quote!(()), None),
        State::Given(state) => {
            ("_with", ", starting from `state`", Some(quote!(state: #state)), quote!(state), None)
        }
        // With `for<'a>`, a state without a default is an error only where this is called.
        State::Default(state) => (
            "",
            ", starting from the default state",
            None,
            quote!(::core::default::Default::default()),
            Some(quote!(where for<'a> #state: ::core::default::Default)),
        ),
    };
    let name = code(&module.naming.function(&format!("{name}{suffix}")));
    let doc = doc(&format!("{summary}{remark}."));
    let unused = bound.as_ref().map(|_| quote!(#[allow(unused_lifetimes)]));
    let (allow, spec) = (&module.allow, module.named("Spec"));
    quote! {
        #doc
        #[inline]
        #[must_use]
        #allow #unused
        pub fn #name #generics(#input_parameter #parameter) -> #lexer #lexer_generics #bound {
            #lexer::new(<#spec as ::core::default::Default>::default(), #input_argument #argument)
        }
    }
}
