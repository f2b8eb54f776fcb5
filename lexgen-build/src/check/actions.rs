//! Finds calls in an action's closure that its rule does not allow.
//!
//! The same call in a function cannot be seen from here, and is an error item at run time.

use super::closures::uses_of_context;
use super::words::words;
use crate::diagnostic::Report;
use crate::read::syntax::RuleSyntax;

pub(super) fn check(rule: &RuleSyntax, report: &mut Report) {
    let Some(action) = &rule.action else { return };
    let words = words(&action.value);
    for after in uses_of_context(&action.value, &words).unwrap_or_default() {
        let [dot, method, open, ..] = after else { continue };
        if (dot.text, open.text) != (".", "(") {
            continue;
        }
        let field = match method.text {
            "rest" | "bump" if rule.looks_ahead.is_none() => "looks_ahead",
            _ => continue,
        };
        let place = action.locate(&(method.start..method.end()), &report.source);
        report
            .error(&place, &format!("`{}` needs `{field}`", method.text))
            .advise(&format!("add `{field}: true` to this rule"));
    }
}
