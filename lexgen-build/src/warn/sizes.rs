//! Lints for lexemes that are always too long, and for modules that are too large.

use lexgen_core::{Arms, Dfa, Input, Layout, Tables, analysis};

use super::Findings;
use crate::check::{Checked, way_to_shrink};

/// About how many bytes of the module spell one byte of the tables. Large ones take 2.2 to 2.8.
const SOURCE_PER_BYTE: f64 = 2.5;
/// In megabytes. All of Rust, with Unicode names in several rules, needs about two.
const LARGE_MODULE: f64 = 3.0;

pub(super) fn too_long(spec: &Checked, arms: &Arms, findings: &mut Findings<'_>) {
    let unit = if spec.rules.input() == Input::Text { "characters" } else { "bytes" };
    for found in analysis::too_long(arms) {
        let (rule, least) = (&spec.syntax.rules[found.rule.index()], found.least);
        let max_len = rule.max_len.unwrap_or_default();
        findings
            .add(rule.place(), &format!("every match of {} passes its `max_len`", rule.title()))
            .explain(&format!(
                "each has at least {least} {unit}, and more than {max_len} is an error"
            ))
            .advise(&format!("raise `max_len` to {least} or more, or remove it"));
    }
}

pub(super) fn large_module(
    spec: &Checked,
    dfa: &Dfa,
    tables: &Tables,
    findings: &mut Findings<'_>,
) {
    let megabytes = tables.size() as f64 * SOURCE_PER_BYTE / 1e6;
    if megabytes < LARGE_MODULE {
        return;
    }
    let Some((id, states)) = analysis::largest_rule(dfa) else { return };
    let (rule, all_states) = (&spec.syntax.rules[id.index()], dfa.states().len());
    let size = format!("a module of about {} MB", megabytes.round() as usize);
    // Among thousands of keywords, the largest rule is not the cause.
    let is_cause = states * 10 >= all_states;
    let mut help = way_to_shrink(is_cause.then_some(rule), &spec.syntax).to_owned();
    if matches!(tables.layout(), Layout::Dense | Layout::RowDisplacement) {
        help += "; or choose `Layout::Fast`, whose tables are more compact";
    }
    let diagnostic = if is_cause {
        findings
            .add(rule.place(), &format!("{} makes {size}", rule.title()))
            .explain(&format!("it has {states} of the lexer's {all_states} states"))
    } else {
        findings
            .add(&spec.syntax.rules_span, &format!("the rules make {size}"))
            .explain(&format!("they have {all_states} states"))
    };
    diagnostic.advise(&help);
}
