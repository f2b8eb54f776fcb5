//! The tables, as byte strings: the compiler reads those far faster than lists of numbers.

use lexgen_core::Tables;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Module, code, doc};

const BYTES_PER_LINE: usize = 22;
const HEX_DIGITS: &[u8; 16] = b"0123456789ABCDEF";

pub(super) fn item(module: &Module<'_>, tables: &Tables) -> TokenStream {
    let (rt, name) = (&module.rt, module.tables());
    let arrays = tables.arrays();
    let names: Vec<_> = arrays.iter().map(|array| code(&array.name.to_uppercase())).collect();
    let docs = arrays.iter().map(|array| doc(array.description));
    let contents = arrays.iter().map(|array| code(&byte_string(&array.bytes)));
    quote! {
        #[doc = " The automaton. Each array is the width of its elements, their count, and the elements."]
        #[allow(clippy::all, clippy::pedantic)]
        static #name: #rt::__private::LazyTables = {
            #(#docs const #names: &[u8] = #contents;)*
            #rt::__private::LazyTables::new(&[#(#names),*])
        };
    }
}

fn byte_string(bytes: &[u8]) -> String {
    let mut literal = String::from("b\"");
    for line in bytes.chunks(BYTES_PER_LINE) {
        literal.push_str("\\\n        ");
        for &byte in line {
            literal.push_str("\\x");
            literal.push(HEX_DIGITS[usize::from(byte >> 4)].into());
            literal.push(HEX_DIGITS[usize::from(byte & 15)].into());
        }
    }
    literal + "\""
}
