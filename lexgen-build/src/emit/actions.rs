//! `Language::act`, which runs the spec's actions.
//!
//! Their code is in the scope of its parameters, hence the unlikely names.

use super::format::verbatim;
use super::module::Module;
use super::text::lines;

/// The function, if a rule has an action.
pub(super) fn function(module: &Module<'_>) -> String {
    let rt = &module.rt;
    let arms = lines(&module.spec.syntax.rules, &|index, rule| {
        let Some(action) = &rule.action else { return String::new() };
        let origin = module.origins.attribute(&action.span, rule.name());
        let code = module.origins.argument(action, rule.name());
        format!("{origin} {index} => {rt}::__private::act(__action, {code}),\n")
    });
    if arms.is_empty() {
        return arms;
    }
    // The compiler prints the line of `__action`, and so its comment, when an action gives `emit`
    // a token that borrows the text.
    let action =
        verbatim("/* A token that borrows the text needs `cx.emit_with(|text| ..)`. */ __action");
    format!(
        "#[inline]
        fn act(__rule: u32, {action}: &mut {rt}::Action<'_, Self>) {{
            match __rule {{ {arms} _ => {{}} }}
        }}"
    )
}
