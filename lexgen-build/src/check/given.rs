//! Holds an automaton that a user has built against the spec, or makes up a spec for it.

use lexgen_core::{Dfa, RuleId, RuleSet};

use super::Checked;
use crate::diagnostic::Report;

/// Whether `dfa` was built for the rules of `spec`. Only the patterns may differ: the tables take
/// all else from the automaton's own rules, and would silently overrule the spec.
pub(crate) fn given_dfa(spec: &Checked, dfa: &Dfa, report: &mut Report) -> bool {
    const HELP: &str = "build it from what `Config::rule_set` gives for this spec";
    let (ours, theirs) = (&spec.rules, dfa.rules());
    if let Some(what) = difference(ours, theirs) {
        let message = format!("the given DFA and the spec differ in their {what}");
        report.unplaced_error(&message).advise(HELP);
        return false;
    }
    for (index, rule) in spec.syntax.rules.iter().enumerate() {
        if let Some(what) = rule_difference(ours, theirs, RuleId::new(index)) {
            let message = format!("the given DFA and {} differ in their {what}", rule.title());
            report.error(&rule.span, &message).advise(HELP);
        }
    }
    !report.has_errors()
}

fn difference(ours: &RuleSet, theirs: &RuleSet) -> Option<&'static str> {
    first_failed(&[
        ("input", ours.input() == theirs.input()),
        ("recovery", ours.recovery() == theirs.recovery()),
        ("`bom`", ours.bom() == theirs.bom()),
        ("tokens", ours.tokens() == theirs.tokens()),
        ("modes", ours.modes().eq(theirs.modes())),
        ("number of rules", ours.rules().len() == theirs.rules().len()),
    ])
}

fn rule_difference(ours: &RuleSet, theirs: &RuleSet, id: RuleId) -> Option<&'static str> {
    let (a, b) = (&ours.rules()[id.index()], &theirs.rules()[id.index()]);
    let is_alike_in = |(mode, _)| ours.is_active(id, mode) == theirs.is_active(id, mode);
    first_failed(&[
        ("outcome", a.outcome() == b.outcome()),
        ("`eof`", a.is_eof() == b.is_eof()),
        ("`fallback`", a.is_fallback() == b.is_fallback()),
        ("`modes`", ours.modes().all(is_alike_in)),
        ("`after` or `not_after`", a.has_last_tokens_of(b)),
        ("mode change", a.mode_change() == b.mode_change()),
        ("mode change", a.begun_before_push() == b.begun_before_push()),
        ("`max_len`", a.max_len() == b.max_len()),
        ("`value`", a.has_value() == b.has_value()),
        ("`action`", a.has_action() == b.has_action()),
        ("`looks_ahead`", a.looks_ahead() == b.looks_ahead()),
        ("`captures`", a.has_captures() == b.has_captures()),
    ])
}

fn first_failed(checks: &[(&'static str, bool)]) -> Option<&'static str> {
    checks.iter().find(|(_, holds)| !holds).map(|(what, _)| *what)
}

pub(crate) fn has_user_code(rules: &RuleSet) -> bool {
    rules.rules().iter().any(|rule| rule.has_value() || rule.has_action())
}

/// A spec that declares the names of `rules`, and nothing else: all that a module needs beside
/// its tables.
pub(crate) fn outline(rules: &RuleSet) -> String {
    let mut text = format!("(\n    input: {:?},\n    rules: [],\n    modes: {{\n", rules.input());
    for (_, name) in rules.modes().skip(1) {
        text += &format!("        {name:?}: Exclusive,\n");
    }
    text += "    },\n    extra_tokens: [\n";
    for name in rules.tokens() {
        text += &format!("        (token: {name:?}),\n");
    }
    text + "    ],\n)\n"
}
