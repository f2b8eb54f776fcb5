//! What the runtime calls: the implementation of `Language`, with the spec's own code.

use lexgen_core::Input;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Module, code, number};
use crate::check::{Returns, normal_form, returns, takes_state, with_source_lifetime};
use crate::read::syntax::RuleSyntax;

pub(super) fn items(module: &Module<'_>) -> [TokenStream; 2] {
    [marker(module), implementation(module)]
}

fn marker(module: &Module<'_>) -> TokenStream {
    let (allow, spec) = (&module.allow, module.named("Spec"));
    // A public impl may not name a private state. With the state in its type, the impl is only as
    // public as the state is.
    let state = module
        .state
        .as_ref()
        .map(|state| quote!(<TheState = ::core::marker::PhantomData<fn() -> #state>>(TheState)));
    quote! {
        #[doc = " Stands for this lexer's spec in the types of the runtime."]
        #[derive(Debug, Clone, Copy, Default)]
        #allow
        pub struct #spec #state;
    }
}

fn implementation(module: &Module<'_>) -> TokenStream {
    let Module { rt, token, lifetime, input, .. } = module;
    let [spec, kind, mode] = ["Spec", "TokenKind", "Mode"].map(|name| module.named(name));
    let tables = module.tables();
    let state = module.state.clone().unwrap_or_else(|| quote!(()));
    let (fieldless, valued, act) = (fieldless(module), valued(module), act(module));
    let has_actions = act.is_some();
    let has_user_code = valued.is_some() || has_actions;
    let modes = module.spec.mode_variants.iter().enumerate().skip(1).map(|(index, variant)| {
        let (index, variant) = (number(index), code(variant));
        quote!(#index => #mode::#variant,)
    });
    quote! {
        #[allow(unused_qualifications, clippy::all, clippy::pedantic, clippy::nursery)]
        impl #rt::Language for #spec {
            type Input = #input;
            type Token<'s> = #token #lifetime;
            type Kind = #kind;
            type Mode = #mode;
            type State = #state;
            const HAS_USER_CODE: bool = #has_user_code;
            const HAS_ACTIONS: bool = #has_actions;

            #[inline]
            fn tables(&self) -> &#rt::__private::Tables {
                #tables.get()
            }

            #fieldless
            #valued
            #act

            #[inline]
            fn kind(__token: &Self::Token<'_>) -> #kind {
                __token.kind()
            }

            #[inline]
            fn shorten<'s>(__token: Self::Token<'static>) -> Self::Token<'s> {
                __token
            }

            #[inline]
            fn mode(index: u32) -> #mode {
                match index { #(#modes)* _ => #mode::Initial }
            }

            #[inline]
            fn mode_index(mode: #mode) -> u32 {
                mode as u32
            }
        }
    }
}

/// Runs for every token. The numbers are the variants' own, so the optimiser leaves no match.
fn fieldless(module: &Module<'_>) -> TokenStream {
    let token = &module.token;
    let tokens = module.spec.tokens.iter().enumerate();
    let arms = tokens.filter(|(_, token)| token.value.is_none()).map(|(index, plain)| {
        let (index, variant) = (number(index), code(&plain.variant));
        quote!(#index => #token::#variant,)
    });
    quote! {
        #[inline]
        #[allow(unreachable_code)]
        fn fieldless<'s>(index: u32) -> ::core::option::Option<Self::Token<'s>> {
            ::core::option::Option::Some(match index {
                #(#arms)*
                _ => return ::core::option::Option::None,
            })
        }
    }
}

// The spec's code is in the scope of the parameters below, hence their unlikely names.

fn valued(module: &Module<'_>) -> Option<TokenStream> {
    let Module { spec, rt, token, input, .. } = module;
    let mut arms = Vec::new();
    for valued in &spec.tokens {
        let Some(value_type) = &valued.value else { continue };
        for &rule in &valued.rules {
            let value = value(module, &spec.syntax.rules[rule], value_type);
            let (index, variant) = (number(rule), code(&valued.variant));
            arms.push(quote!(#index => #token::#variant(#value),));
        }
    }
    (!arms.is_empty()).then(|| {
        quote! {
            #[inline]
            fn value<'s>(
                __rule: u32,
                __text: &'s #input,
                __start: usize,
                __state: &mut Self::State,
            ) -> ::core::result::Result<Self::Token<'s>, #rt::__private::Cause> {
                #[allow(unused_imports)]
                use #rt::__private::Describe as _;
                ::core::result::Result::Ok(match __rule {
                    #(#arms)*
                    _ => return ::core::result::Result::Err(#rt::__private::no_such_rule()),
                })
            }
        }
    })
}

/// The expression that gives a rule's value, or returns its error.
fn value(module: &Module<'_>, rule: &RuleSyntax, value_type: &str) -> TokenStream {
    let (rt, value) = (&module.rt, with_source_lifetime(value_type));
    let (text, bytes) = match module.spec.rules.input() {
        Input::Text => (quote!(__text), quote!(__text.as_bytes())),
        Input::Bytes => (quote!(#rt::__private::utf8(__text)?), quote!(__text)),
    };
    let call = match &rule.convert {
        Some(convert) => {
            let function = code(&convert.value);
            let result = match returns(&convert.value) {
                Returns::Inferred => quote!(_),
                Returns::Value => value.clone(),
                Returns::Result => quote!(::core::result::Result<#value, #rt::__private::Cause>),
            };
            match takes_state(&convert.value) {
                true => quote!(convert_with::<#value, _, _, #result>(__text, __state, #function)),
                false => quote!(convert::<#value, _, #result>(__text, #function)),
            }
        }
        None => match normal_form(value_type).as_str() {
            "&'sstr" => return text,
            "&'s[u8]" => return bytes,
            _ => {
                let keep = quote!(|error| #rt::__private::Failure(error).into_cause());
                return quote!(#text.parse::<#value>().map_err(#keep)?);
            }
        },
    };
    quote!(#rt::__private::#call.map_err(|failure| failure.into_cause())?)
}

fn act(module: &Module<'_>) -> Option<TokenStream> {
    let rt = &module.rt;
    let rules = module.spec.syntax.rules.iter().enumerate();
    let arms = Vec::from_iter(rules.filter_map(|(index, rule)| {
        let (index, action) = (number(index), code(&rule.action.as_ref()?.value));
        Some(quote!(#index => #rt::__private::act(__action, #action),))
    }));
    (!arms.is_empty()).then(|| {
        quote! {
            #[inline]
            fn act(__rule: u32, __action: &mut #rt::Action<'_, Self>) {
                match __rule { #(#arms)* _ => {} }
            }
        }
    })
}
