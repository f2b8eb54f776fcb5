//! The enum of modes.

use proc_macro2::TokenStream;
use quote::quote;

use super::describe::code_span;
use super::{Module, code, doc};
use crate::diagnostic::text::example;

pub(super) fn items(module: &Module<'_>) -> [TokenStream; 2] {
    let (allow, mode) = (&module.allow, module.named("Mode"));
    let variants: Vec<_> = module.spec.mode_variants.iter().map(|name| code(name)).collect();
    let names: Vec<_> = module.spec.rules.modes().map(|(_, name)| name).collect();
    let docs = names
        .iter()
        .map(|name| doc(&format!("The mode {}.", code_span(&example(name.as_bytes())))));
    [
        quote! {
            #[doc = " A set of rules that are active together. Lexing starts in `Initial`."]
            #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
            #allow #[allow(non_camel_case_types)]
            pub enum #mode { #(#docs #variants,)* }
        },
        quote! {
            #allow
            impl #mode {
                #[doc = " The mode's name in the spec."]
                #[must_use]
                pub const fn name(self) -> &'static str {
                    match self { #(Self::#variants => #names,)* }
                }
            }
        },
    ]
}
