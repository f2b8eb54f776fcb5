//! Lints for what the rules match, each with an input that shows it.

use std::mem;

use lexgen_core::{Dfa, RuleId, StateId, analysis};

use super::Findings;
use crate::check::{Checked, may_reject};
use crate::diagnostic::text::{example, quoted};
use crate::read::syntax::RuleSyntax;

/// How many of a greedy rule's victims are underlined.
const MAX_VICTIMS_SHOWN: usize = 3;

fn rule(spec: &Checked, id: RuleId) -> &RuleSyntax {
    &spec.syntax.rules[id.index()]
}

pub(super) fn shadowed(spec: &Checked, dfa: &Dfa, findings: &mut Findings<'_>) {
    let rejects = |id| rule(spec, id).action.as_ref().is_some_and(|code| may_reject(&code.value));
    for found in analysis::shadowed_with(dfa, &rejects) {
        let (loser, winner) = (rule(spec, found.rule), rule(spec, found.by));
        let input = match loser.pattern() {
            Some(_) => example(&found.example),
            None => "the end of input".to_owned(),
        };
        let file = |rule: &RuleSyntax| &findings.source().file_at(rule.span.start).span;
        let help = if file(loser) == file(winner) {
            "of two matches of one length the earlier rule wins: move this rule up, or remove it"
        } else {
            "included rules come first and win ties: move this rule to a file that is included earlier, or remove it"
        };
        findings
            .add(
                loser.place(),
                &format!("{} can never win: {} takes {input}", loser.title(), winner.title()),
            )
            .label(winner.place(), "this rule wins")
            .advise(help);
    }
}

pub(super) fn empty(spec: &Checked, findings: &mut Findings<'_>) {
    for id in analysis::matching_empty(&spec.rules) {
        let rule = rule(spec, id);
        findings
            .add(rule.place(), &format!("{} can match the empty string", rule.title()))
            .explain("an empty match never fires")
            .advise("make it take at least one character, as `+` does in place of `*`");
    }
}

pub(super) fn greedy(spec: &Checked, dfa: &Dfa, findings: &mut Findings<'_>) {
    for found in analysis::swallowing(dfa) {
        let greedy = rule(spec, found.rule);
        let (count, input) = (found.victims.len(), example(&found.example));
        let diagnostic = findings
            .add(
                greedy.place(),
                &format!("{} swallows the text of {count} other rules", greedy.title()),
            )
            .explain(&format!("the longest match wins, so it takes all of {input}"))
            .advise("to catch what no other rule matches, write `fallback: true`, or match a single character");
        for &victim in found.victims.iter().take(MAX_VICTIMS_SHOWN) {
            diagnostic.label(rule(spec, victim).place(), "swallowed");
        }
    }
}

/// Rules such as `".*"`, which take two whole matches and the text between them as one.
pub(super) fn overrunning(spec: &Checked, dfa: &Dfa, findings: &mut Findings<'_>) {
    /// Ordinary text, to stand between the two matches.
    const BETWEEN: &[u8] = b" a; 1 b";
    let mut is_judged = vec![false; spec.syntax.rules.len()];
    for closed in dfa.states() {
        let Some(id) = dfa.rule(closed) else { continue };
        let (rule, reopened) = (rule(spec, id), dfa.walk(closed, BETWEEN));
        if reopened == StateId::DEAD
            || dfa.rule(reopened).is_some()
            || mem::replace(&mut is_judged[id.index()], true)
        {
            continue;
        }
        // An action, an anchor or a context may be how the rule finds its end. The last two make
        // the pattern of an arm differ from its rule's.
        let arm = dfa.arms().pattern(dfa.accepts(closed)[0]);
        let is_plain = spec.rules.rules()[id.index()]
            .pattern()
            .is_some_and(|pattern| pattern.to_string() == arm.to_string());
        if !is_plain || rule.action.is_some() || rule.not_followed_by.is_some() {
            continue;
        }
        let lexeme = dfa.shortest_to(closed).unwrap_or_default();
        if dfa.rule(dfa.walk(reopened, &lexeme)) == Some(id) {
            let input = example(&[&lexeme, BETWEEN, &lexeme].concat());
            findings
                .add(rule.place(), &format!("{} runs on past its closing delimiter", rule.title()))
                .explain(&format!("the longest match wins, so it takes all of {input}"))
                .advise(r#"stop at the first one, as `'[^']*'` and `Seq([Literal("/*"), UpTo(Literal("*/"))])` do"#);
        }
    }
}

pub(super) fn unmatched(spec: &Checked, dfa: &Dfa, findings: &mut Findings<'_>) {
    let names: Vec<_> = spec.rules.modes().map(|(_, name)| name).collect();
    for found in analysis::unmatched(dfa) {
        let (input, mode) = (example(&found.example), quoted(names[found.mode.index()]));
        let after = found.after.map_or(String::new(), |token| format!(" after {}", quoted(&token)));
        findings
            .add(
                spec.mode_place(found.mode),
                &format!("no rule matches {input}{after} in the mode {mode}"),
            )
            .advise(
                r#"a rule such as `(error: "..", fallback: true)` gives it a message of your own"#,
            );
    }
}

pub(super) fn backtracking(spec: &Checked, dfa: &Dfa, findings: &mut Findings<'_>) {
    for found in analysis::backtracking(dfa) {
        let (longer, shorter) = (rule(spec, found.rule), rule(spec, found.falls_back_to));
        let (read, kept) = (example(&found.example), example(&found.example[..found.matched]));
        let diagnostic = findings
            .add(longer.place(), &format!("{} makes the lexer back up", longer.title()))
            .explain(&format!("after reading {read} it may have to go back to {kept}"))
            .advise("a rule that matches the unfinished text, such as an `error`, avoids it");
        if found.rule != found.falls_back_to {
            diagnostic.label(shorter.place(), "it falls back to this rule");
        }
    }
}
