//! The enum of modes.

use super::describe::code_span;
use super::module::Module;
use super::text::{attributes, doc, lines};
use crate::diagnostic::text::example;

pub(super) fn declaration(module: &Module<'_>) -> String {
    let (attributes, mode) = (attributes("non_camel_case_types"), module.named("Mode"));
    let variants = for_each_mode(module, &|variant, name| {
        let summary = format!("The mode {}.", code_span(&example(name.as_bytes())));
        format!("{}{variant},\n", doc(&summary))
    });
    format!(
        "\
/// A set of rules that are active together. Lexing starts in `Initial`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
{attributes}
pub enum {mode} {{
{variants}}}
"
    )
}

pub(super) fn implementation(module: &Module<'_>) -> String {
    let mode = module.named("Mode");
    let arms = for_each_mode(module, &|variant, name| format!("Self::{variant} => {name:?},\n"));
    format!(
        "\
impl {mode} {{
    /// The mode's name in the spec.
    #[must_use]
    pub const fn name(self) -> &'static str {{
        match self {{
{arms}        }}
    }}
}}
"
    )
}

/// The lines that `line` gives for each mode's variant and name.
fn for_each_mode(module: &Module<'_>, line: &dyn Fn(&str, &str) -> String) -> String {
    let names: Vec<_> = module.spec.rules.modes().map(|(_, name)| name).collect();
    lines(&module.spec.mode_variants, &|index, variant| line(variant, names[index]))
}
