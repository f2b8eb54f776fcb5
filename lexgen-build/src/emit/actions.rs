//! `Language::act`, which runs the spec's actions.
//!
//! Their code is in the scope of its parameters, hence the unlikely names.

use super::module::Module;
use super::origin::Arm;
use super::text::lines;

/// The function, with an empty line in front, if a rule has an action.
pub(super) fn function(module: &Module<'_>) -> String {
    let rt = &module.rt;
    let arms = lines(&module.spec.syntax.rules, &|index, rule| {
        let Some(action) = &rule.action else { return String::new() };
        let mut arm = Arm::new(&module.origins, rule, &action.span);
        arm.line(&format!("{index} => {rt}::__private::act(__action,"));
        arm.code("    ", action);
        arm.line("),");
        arm.finish()
    });
    if arms.is_empty() {
        return arms;
    }
    // The compiler prints the line of `__action`, and so its comment, when an action gives `emit`
    // a token that borrows the text.
    format!(
        "
    #[inline]
    fn act(
        __rule: u32,
        /* A token that borrows the text needs `cx.emit_with(|text| ..)`. */ __action:
            &mut {rt}::Action<'_, Self>,
    ) {{
        match __rule {{
{arms}            _ => {{}}
        }}
    }}
"
    )
}
