//! Turns the spec's names into Rust identifiers.

use lexgen_core::RuleSet;

use crate::diagnostic::Report;
use crate::diagnostic::text::quoted;
use crate::identifier::{RESERVED, camel_case, spell};
use crate::index::NameIndex;
use crate::read::Text;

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
