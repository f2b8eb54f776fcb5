//! The tables that find a rule's named groups, and the calls to them.

use lexgen_core::{Group, Recovery, RuleId};

use super::module::Module;
use super::text::{byte_string, lines};
use crate::check::ValueSource;

/// The groups of the rule with this index.
pub(super) fn of_rule<'a>(module: &Module<'a>, rule: usize) -> &'a [Group] {
    module.spec.captures.as_ref().map_or(&[], |captures| captures.groups(RuleId::new(rule)))
}

/// A function for each rule whose code takes its groups. The tables are a constant in it, so that
/// the compiler folds them into the search. It stays out of line, and so out of other rules' way.
pub(super) fn tables(module: &Module<'_>) -> Vec<String> {
    let Module { spec, rt, input, .. } = module;
    let table = |rule: usize| {
        let (captures, id) = (spec.captures.as_ref()?, RuleId::new(rule));
        let (image, (registers, stations)) = (captures.image(id)?, captures.shape(id)?);
        let source = spec.values[rule].as_ref().map(|value| &value.source);
        let is_in_value = !matches!(source, None | Some(ValueSource::Text(_)));
        let tables = format!("{rt}::__private::GroupTables");
        let groups = format!("[::core::option::Option<&{input}>; {}]", captures.groups(id).len());
        let (method, result) = match can_fail(module) {
            true => {
                ("try_find", format!("::core::result::Result<{groups}, {rt}::__private::Cause>"))
            }
            false => ("find", groups),
        };
        (is_in_value || spec.syntax.rules[rule].action.is_some()).then(|| {
            let (name, bytes) = (spec.syntax.rules[rule].name(), byte_string(image));
            format!(
                "/// Finds the groups of a rule for `{name}`.
#[inline(never)]
fn __groups_{rule}(__matched: &{input}) -> {result} {{
    const {{ &{tables}::<{registers}, {stations}>::new({bytes}) }}.{method}(__matched)
}}
"
            )
        })
    };
    (0..spec.values.len()).filter_map(table).collect()
}

/// With this recovery, a match may hold characters that the automaton has passed over.
fn can_fail(module: &Module<'_>) -> bool {
    module.spec.rules.recovery() == Recovery::SkipOffending
}

/// The expression for the array of a rule's groups in `__matched`. Where finding them can fail,
/// it ends in `or_return`.
pub(super) fn find(module: &Module<'_>, rule: usize, or_return: &str) -> String {
    format!("__groups_{rule}(__matched){}", if can_fail(module) { or_return } else { "" })
}

/// `Language::group`, if an action has groups.
pub(super) fn function(module: &Module<'_>) -> String {
    let Module { spec, rt, input, .. } = module;
    let arms = lines(&spec.syntax.rules, &|index, rule| {
        let (Some(captures), Some(_)) = (&rule.captures, &rule.action) else {
            return String::new();
        };
        let names = Vec::from_iter(of_rule(module, index).iter().map(Group::name));
        let (origin, groups) =
            (module.origins.attribute(captures, rule.name()), find(module, index, ".ok()?"));
        format!(
            "{origin} {index} => {rt}::__private::group_called(__name, &{names:?}, &{groups}),\n"
        )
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
