//! Finds the modes and rules that options name.

use lexgen_core::{ModeId, RuleSet};

use crate::failure::Failure;

/// How many of the known names an error lists.
const MAX_LISTED: usize = 20;

pub(crate) fn mode(rules: &RuleSet, wanted: &str) -> Result<ModeId, Failure> {
    let found = rules.modes().find(|(_, name)| *name == wanted);
    let names = rules.modes().map(|(_, name)| name);
    found.map(|(id, _)| id).ok_or_else(|| unknown("mode", wanted, names))
}

fn unknown<'a>(what: &str, wanted: &str, known: impl Iterator<Item = &'a str>) -> Failure {
    let mut known: Vec<_> = known.collect();
    known.sort_by_key(|name| !name.eq_ignore_ascii_case(wanted));
    if known.len() > MAX_LISTED {
        known.truncate(MAX_LISTED);
        known.push("…");
    }
    let known = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
    Failure::Usage(format!("the spec has no {what} `{wanted}`; it has {known}"))
}
