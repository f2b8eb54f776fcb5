//! The token enum and its fieldless twin.

use lexgen_core::Input;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::describe::{code_span, describe};
use super::{Module, code, doc};
use crate::check::{Token, with_source_lifetime};
use crate::diagnostic::text::excerpt;
use crate::read::syntax::PatternKind;

/// How many of a token's rules its doc comment lists.
const MAX_RULES_SHOWN: usize = 4;

pub(super) fn items(module: &Module<'_>) -> Vec<TokenStream> {
    let tokens = &module.spec.tokens;
    let variants: Vec<_> = tokens.iter().map(|token| code(&token.variant)).collect();
    let docs: Vec<_> = tokens.iter().map(|token| doc(&summary(token, module))).collect();
    let mut items = vec![
        token_enum(module, &variants, &docs),
        token_methods(module, &variants),
        kind_enum(module, &variants, &docs),
        kind_methods(module, &variants),
        kind_from_token(module),
    ];
    let (allow, kind) = (&module.allow, module.named("TokenKind"));
    let alias =
        module.spec.name.as_ref().map(|name| format!("{}Kind", name.trim_start_matches("r#")));
    if let Some(alias) = alias.filter(|alias| *alias != kind.to_string()) {
        let alias = code(&alias);
        items.push(quote! {
            #[doc = " A token without its value."]
            #allow #[allow(non_camel_case_types)]
            pub type #alias = #kind;
        });
    }
    items
}

fn summary(token: &Token, module: &Module<'_>) -> String {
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

fn token_enum(module: &Module<'_>, variants: &[TokenStream], docs: &[TokenStream]) -> TokenStream {
    let Module { spec, token, lifetime, allow, .. } = module;
    let derives = spec.derives.iter().map(|path| code(path));
    let fields = spec.tokens.iter().map(|token| {
        let value = with_source_lifetime(token.value.as_ref()?);
        Some(quote!((#value)))
    });
    quote! {
        #[doc = " A token of this lexer."]
        #[derive(#(#derives),*)]
        #allow #[allow(non_camel_case_types, private_interfaces)]
        pub enum #token #lifetime { #(#docs #variants #fields,)* }
    }
}

fn token_methods(module: &Module<'_>, variants: &[TokenStream]) -> TokenStream {
    let Module { spec, token, lifetime, allow, .. } = module;
    let (kind, lifetime) = (module.named("TokenKind"), lifetime.as_ref().map(|_| quote!(<'_>)));
    let fields = spec.tokens.iter().map(|token| token.value.as_ref().map(|_| quote!((_))));
    quote! {
        #allow
        impl #token #lifetime {
            #[doc = " The token without its value."]
            #[inline]
            #[must_use]
            pub const fn kind(&self) -> #kind {
                match *self { #(Self::#variants #fields => #kind::#variants,)* }
            }
        }
    }
}

fn kind_enum(module: &Module<'_>, variants: &[TokenStream], docs: &[TokenStream]) -> TokenStream {
    let (allow, kind) = (&module.allow, module.named("TokenKind"));
    quote! {
        #[doc = " A token without its value."]
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #allow #[allow(non_camel_case_types)]
        pub enum #kind { #(#docs #variants,)* }
    }
}

fn kind_methods(module: &Module<'_>, variants: &[TokenStream]) -> TokenStream {
    let Module { spec, input, allow, .. } = module;
    let kind = module.named("TokenKind");
    let names = spec.tokens.iter().map(|token| &token.name);
    let literals = spec.tokens.iter().zip(variants).filter_map(|(token, variant)| {
        let text = literal(token, module)?;
        Some(quote!(Self::#variant => ::core::option::Option::Some(#text),))
    });
    quote! {
        #allow
        impl #kind {
            #[doc = " Every kind, in the order of the spec."]
            #[must_use]
            pub const fn all() -> &'static [Self] {
                &[#(Self::#variants),*]
            }

            #[doc = " The token's name in the spec."]
            #[must_use]
            pub const fn name(self) -> &'static str {
                match self { #(Self::#variants => #names,)* }
            }

            #[doc = " The token's text, if all of its rules are one literal that follows no `more`."]
            #[must_use]
            #[allow(unreachable_patterns)]
            pub const fn literal(self) -> ::core::option::Option<&'static #input> {
                match self { #(#literals)* _ => ::core::option::Option::None }
            }
        }
    }
}

fn kind_from_token(module: &Module<'_>) -> TokenStream {
    let Module { token, lifetime, .. } = module;
    let (kind, lifetime) = (module.named("TokenKind"), lifetime.as_ref().map(|_| quote!(<'_>)));
    quote! {
        #[allow(unused_qualifications, clippy::all, clippy::pedantic, clippy::nursery)]
        impl ::core::convert::From<&#token #lifetime> for #kind {
            #[inline]
            fn from(__token: &#token #lifetime) -> Self {
                __token.kind()
            }
        }
    }
}

fn literal(token: &Token, module: &Module<'_>) -> Option<Literal> {
    let mut texts =
        token.rules.iter().map(|&rule| match &module.spec.syntax.rules[rule].pattern()?.kind {
            _ if module.after_kept_text[rule] => None,
            PatternKind::Literal(text) => Some(text.as_bytes()),
            PatternKind::Bytes(bytes) => Some(bytes.as_slice()),
            _ => None,
        });
    let first = texts.next()?.filter(|&first| texts.all(|other| other == Some(first)))?;
    Some(match module.spec.rules.input() {
        Input::Text => Literal::string(str::from_utf8(first).ok()?),
        Input::Bytes => Literal::byte_string(first),
    })
}
