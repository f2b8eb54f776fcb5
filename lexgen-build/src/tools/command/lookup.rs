//! Finds the modes and rules that options name.

use lexgen_core::{ModeId, Outcome, RuleId, RuleSet};

use crate::failure::Failure;

/// How many of the known names an error lists.
const MAX_LISTED: usize = 20;

pub(crate) fn mode(rules: &RuleSet, wanted: &str) -> Result<ModeId, Failure> {
    let found = rules.modes().find(|(_, name)| *name == wanted);
    let names = rules.modes().map(|(_, name)| name);
    found.map(|(id, _)| id).ok_or_else(|| unknown("mode", wanted, names))
}

/// The rules that give the token `wanted`, or the one with that number.
pub(crate) fn rules(rules: &RuleSet, wanted: &str) -> Result<Vec<RuleId>, Failure> {
    let count = rules.rules().len();
    if let Ok(number) = wanted.parse::<usize>() {
        if !(1..=count).contains(&number) {
            return Err(Failure::Usage(format!("rules are numbered from 1 to {count}")));
        }
        return Ok(vec![RuleId::new(number - 1)]);
    }
    let is_wanted = |&index: &usize| rule_name(rules.rules()[index].outcome()) == wanted;
    let found: Vec<_> = (0..count).filter(is_wanted).map(RuleId::new).collect();
    if found.is_empty() {
        return Err(unknown("token", wanted, rules.tokens().iter().map(String::as_str)));
    }
    Ok(found)
}

pub(crate) fn rule_name(outcome: &Outcome) -> &str {
    match outcome {
        Outcome::Token(name) => name,
        Outcome::Error(_) => "error",
        Outcome::More => "more",
        _ => "skip",
    }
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
