//! Automata that a user has built.

use lexgen_core::{Dfa, RuleSet};

use super::Checked;
use crate::diagnostic::Report;

/// Whether `dfa` was built for the rules of `spec`, as far as the module depends on them.
pub(crate) fn given_dfa(spec: &Checked, dfa: &Dfa, report: &mut Report) -> bool {
    let (ours, theirs) = (&spec.rules, dfa.rules());
    let outcomes =
        |rules: &RuleSet| Vec::from_iter(rules.rules().iter().map(|rule| rule.outcome().clone()));
    let difference = if ours.input() != theirs.input() {
        "input"
    } else if ours.tokens() != theirs.tokens() {
        "tokens"
    } else if !ours.modes().eq(theirs.modes()) {
        "modes"
    } else if outcomes(ours) != outcomes(theirs) {
        "rules"
    } else {
        return true;
    };
    report
        .unplaced_error(&format!("the given DFA and the spec differ in their {difference}"))
        .advise("build it from what `Config::rule_set` gives for this spec");
    false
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
