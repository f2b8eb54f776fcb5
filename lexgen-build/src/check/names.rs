//! Turns the spec's names into Rust identifiers.

use lexgen_core::RuleSet;

use crate::diagnostic::Report;
use crate::diagnostic::text::quoted;
use crate::index::NameIndex;
use crate::read::Text;

/// The keywords that have no raw form.
const RESERVED: &[&str] = &["_", "crate", "self", "Self", "super"];

/// The types that a module names without a path.
const PRIMITIVES: &[&str] = &["bool", "str", "u8", "u32"];

/// The name of the token enum, as Rust.
pub(super) fn enum_name(name: &Text, report: &mut Report) -> Option<String> {
    if PRIMITIVES.contains(&name.value.as_str()) {
        let message = format!("{} cannot name an enum: it is a built-in type", quoted(&name.value));
        report.error(&name.span, &message).advise("choose another name, such as `Token`");
    }
    identifier(name, "an enum", report)
}

/// `name` as Rust, which is raw for a keyword. It is to name `what`.
pub(super) fn identifier(name: &Text, what: &str, report: &mut Report) -> Option<String> {
    let spelling = spell(&name.value);
    if spelling.is_none() {
        let (reason, proposal) = match RESERVED.contains(&name.value.as_str()) {
            true => ("Rust reserves it", format!("{}Token", camel_case(&name.value))),
            false => ("it is not a Rust identifier", camel_case(&name.value)),
        };
        let help = match spell(&proposal) {
            Some(_) => format!("try {}", quoted(&proposal)),
            None => "start with a letter, and use only letters, digits and `_`".to_owned(),
        };
        let message = format!("{} cannot name {what}: {reason}", quoted(&name.value));
        report.error(&name.span, &message).advise(&help);
    }
    spelling
}

/// `name` as a Rust identifier, if it can be one.
pub(crate) fn spell(name: &str) -> Option<String> {
    let mut letters = name.chars();
    let starts_well = letters.next().is_some_and(|c| c == '_' || unicode_ident::is_xid_start(c));
    if !starts_well || !letters.all(unicode_ident::is_xid_continue) || RESERVED.contains(&name) {
        return None;
    }
    // Every other keyword is in lower case. syn does not know `gen`, which came with edition 2024.
    let is_keyword = name.starts_with(|c: char| c.is_ascii_lowercase())
        && (name == "gen" || syn::parse_str::<syn::Ident>(name).is_err());
    Some(format!("{}{name}", if is_keyword { "r#" } else { "" }))
}

/// `block_comment`, `block-comment` and `BLOCK_COMMENT` all give `BlockComment`.
pub(crate) fn camel_case(name: &str) -> String {
    let mut result = String::new();
    for word in name.split(|c| c == '_' || !unicode_ident::is_xid_continue(c)) {
        let mut letters = word.chars();
        result.extend(letters.next().into_iter().flat_map(char::to_uppercase));
        match word.contains(char::is_lowercase) {
            true => result.extend(letters),
            false => result.push_str(&letters.as_str().to_lowercase()),
        }
    }
    result
}

/// A variant for each mode. One whose name is taken gets its index as well.
pub(super) fn mode_variants(rules: &RuleSet) -> Vec<String> {
    let mut taken = NameIndex::default();
    let mut variants = Vec::new();
    for (id, name) in rules.modes() {
        let name = camel_case(name);
        let spelling = spell(&name).or_else(|| spell(&format!("Mode{name}")));
        let mut variant = spelling.unwrap_or_else(|| "Mode".to_owned());
        while taken.insert(&variant) != id.index() {
            variant += &id.to_string();
        }
        variants.push(variant);
    }
    variants
}
