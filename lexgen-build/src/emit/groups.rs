//! The tables that find a rule's named groups, and the calls to them.

use lexgen_core::{Group, Recovery, RuleId};

use super::module::Module;
use super::origin::Arm;
use super::text::{byte_string, lines};
use crate::check::ValueSource;

/// The groups of the rule with this index.
pub(super) fn of_rule<'a>(module: &Module<'a>, rule: usize) -> &'a [Group] {
    module.spec.captures.as_ref().map_or(&[], |captures| captures.groups(RuleId::new(rule)))
}

/// A static for each rule whose code takes its groups.
pub(super) fn tables(module: &Module<'_>) -> Vec<String> {
    let Module { spec, rt, .. } = module;
    let table = |rule: usize| {
        let image = spec.captures.as_ref()?.image(RuleId::new(rule))?;
        let source = spec.values[rule].as_ref().map(|value| &value.source);
        let is_in_value = !matches!(source, None | Some(ValueSource::Text(_)));
        let finder = format!("{rt}::__private::LazyGroupFinder");
        (is_in_value || spec.syntax.rules[rule].action.is_some()).then(|| {
            let (name, bytes) = (spec.syntax.rules[rule].name(), byte_string(image));
            format!(
                "/// Finds the groups of a rule for `{name}`.\n\
                 static __GROUPS_{rule}: {finder} =\n    {finder}::new({bytes});\n"
            )
        })
    };
    (0..spec.values.len()).filter_map(table).collect()
}

/// The expression for the array of a rule's groups in `__matched`. Where finding them can fail,
/// it ends in `or_return`.
pub(super) fn find(module: &Module<'_>, rule: usize, or_return: &str) -> String {
    let count = of_rule(module, rule).len();
    // With this recovery, a match may hold characters that the automaton has passed over.
    match module.spec.rules.recovery() == Recovery::SkipOffending {
        true => format!("__GROUPS_{rule}.get().try_find::<_, {count}>(__matched){or_return}"),
        false => format!("__GROUPS_{rule}.get().find::<_, {count}>(__matched)"),
    }
}

/// `Language::group`, with an empty line in front, if an action has groups.
pub(super) fn function(module: &Module<'_>) -> String {
    let Module { spec, rt, input, .. } = module;
    let arms = lines(&spec.syntax.rules, &|index, rule| {
        let (Some(captures), Some(_)) = (&rule.captures, &rule.action) else {
            return String::new();
        };
        let names = Vec::from_iter(of_rule(module, index).iter().map(Group::name));
        let mut arm = Arm::new(&module.origins, rule, captures);
        arm.line(&format!("{index} => {rt}::__private::group_called(__name, &{names:?},"));
        arm.line(&format!("    &{}),", find(module, index, ".ok()?")));
        arm.finish()
    });
    if arms.is_empty() {
        return arms;
    }
    format!(
        "
    #[inline]
    fn group<'s>(
        __rule: u32,
        __matched: &'s {input},
        __name: &str,
    ) -> ::core::option::Option<::core::option::Option<&'s {input}>> {{
        match __rule {{
{arms}            _ => ::core::option::Option::None,
        }}
    }}
"
    )
}
