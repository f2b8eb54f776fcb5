//! Finds calls in an action's closure that its rule does not allow.
//!
//! The same call in a function cannot be seen from here, and is an error item at run time.

use lexgen_core::Group;

use super::closures::uses_of_context;
use super::words::{Word, words};
use crate::diagnostic::Report;
use crate::diagnostic::text::{excerpt, one_of};
use crate::read::Text;
use crate::read::syntax::RuleSyntax;

pub(super) fn check(rule: &RuleSyntax, groups: Option<&[Group]>, report: &mut Report) {
    let Some(action) = &rule.action else { return };
    let words = words(&action.value);
    for after in uses_of_context(&action.value, &words).unwrap_or_default() {
        let [Word { text: ".", .. }, method, Word { text: "(", .. }, arguments @ ..] = after else {
            continue;
        };
        let missing = match (method.text, groups) {
            ("rest" | "bump", _) if rule.looks_ahead.is_none() => "looks_ahead",
            ("group", _) if rule.captures.is_none() => "captures",
            ("group", Some(groups)) => {
                check_group_name(action, arguments, groups, report);
                continue;
            }
            _ => continue,
        };
        let place = action.locate(&(method.start..method.end()), &report.source);
        report
            .error(&place, &format!("`{}` needs `{missing}`", method.text))
            .advise(&format!("add `{missing}: true` to this rule"));
    }
}

fn check_group_name(action: &Text, arguments: &[Word<'_>], groups: &[Group], report: &mut Report) {
    let [literal, Word { text: ")", .. }, ..] = arguments else { return };
    let Ok(name) = syn::parse_str::<syn::LitStr>(literal.text).map(|it| it.value()) else { return };
    let known = Vec::from_iter(groups.iter().map(Group::name));
    if !known.contains(&name.as_str()) {
        let place = action.locate(&(literal.start..literal.end()), &report.source);
        let help = format!("write {}", excerpt(&one_of(&known)));
        report.unknown(&place, ("group", &name), &mut known.into_iter(), &help);
    }
}
