//! Reads one rule, and refuses fields that do not go together.

use super::pattern;
use super::syntax::{Change, Outcome, RuleSyntax, Trigger};
use super::tree::Node;
use super::values::{Field, Fields};
use crate::diagnostic::Report;
use crate::diagnostic::text::one_of;

const FIELDS: &[&str] = &[
    "regex",
    "literal",
    "pattern",
    "eof",
    "fallback",
    "token",
    "skip",
    "error",
    "more",
    "modes",
    "followed_by",
    "not_followed_by",
    "ignore_case",
    "max_len",
    "begin",
    "push",
    "pop",
    "value",
    "convert",
    "action",
    "looks_ahead",
    "captures",
    "doc",
];

/// Fields that are as good as absent when `false`.
const SWITCHES: &[&str] = &["eof", "fallback", "skip", "more", "pop", "looks_ahead", "captures"];

/// Fields of which a rule has at most one, and what they are called together.
type Group = (&'static str, &'static [&'static str]);
const PATTERNS: Group = ("pattern", &["regex", "literal", "pattern", "eof", "fallback"]);
const OUTCOMES: Group = ("outcome", &["token", "skip", "error", "more"]);
const CHANGES: Group = ("mode change", &["begin", "push", "pop"]);

/// A field, those that it rules out, and why.
const CLASHES: &[(&str, &[&str], &str)] = &[
    ("eof", &["more"], "nothing comes after the end of input to take the kept text"),
    ("eof", &["followed_by", "not_followed_by"], "nothing follows the end of input"),
    ("fallback", &["followed_by", "not_followed_by"], "the run ends where another rule matches"),
    ("captures", &["eof", "fallback"], "only a regex has named groups"),
    ("value", &["skip", "more"], "only a rule with `token` or `error` has a value"),
];

/// A field, one that it means nothing without, and the way out.
const NEEDS: &[(&str, &str, &str)] = &[
    ("convert", "value", r#"name the type that it gives, as in `value: "i64"`"#),
    (
        "looks_ahead",
        "action",
        "add an action that calls `cx.rest()` or `cx.bump(..)`, or remove it",
    ),
    ("doc", "token", "remove it: only a token has a variant to document"),
];

pub(super) fn read(node: &Node, report: &mut Report) -> Option<RuleSyntax> {
    let mut fields = node.fields("a rule", FIELDS, report)?;
    fields.known.retain(|field| !SWITCHES.contains(&field.name) || is_on(field, report));
    refuse_clashes(&fields, report);
    let pattern = exactly_one(PATTERNS, node, &fields, report);
    let outcome = exactly_one(OUTCOMES, node, &fields, report);
    Some(RuleSyntax {
        span: node.span.clone(),
        trigger: pattern.and_then(|field| read_trigger(field, report)),
        outcome: outcome.and_then(|field| read_outcome(field, report)),
        modes: fields.get("modes").and_then(|node| read_modes(node, report)),
        followed_by: fields.text("followed_by", report),
        not_followed_by: fields.text("not_followed_by", report),
        ignore_case: fields.get("ignore_case").and_then(|node| node.flag(report)),
        max_len: fields.get("max_len").and_then(|node| node.count(report)),
        change: at_most_one(CHANGES, &fields, report).and_then(|field| read_change(field, report)),
        value: fields.text("value", report),
        convert: fields.text("convert", report),
        action: fields.text("action", report),
        doc: fields.text("doc", report),
        looks_ahead: fields.find("looks_ahead").map(Field::span),
        captures: fields.find("captures").map(Field::span),
    })
}

/// A switch with a wrong value counts as on, so that its absence is no second fault.
fn is_on(switch: &Field<'_>, report: &mut Report) -> bool {
    if switch.name == "pop" && switch.value.written(report).parse::<u32>().is_ok_and(|n| n > 1) {
        let help = r#"a rule pops once; for more, write `action: "|cx| { cx.pop(); cx.pop() }"`"#;
        switch.value.mismatch("`true` or `false`", help, report);
        return true;
    }
    switch.value.flag(report) != Some(false)
}

fn refuse_clashes(fields: &Fields<'_>, report: &mut Report) {
    let find = |name: &str| fields.find(name);
    for &(name, others, reason) in CLASHES {
        let Some(field) = find(name) else { continue };
        for other in others.iter().filter_map(|other| find(other)) {
            let message = format!("`{name}` and `{}` do not go together", other.name);
            report
                .error(&field.span(), &message)
                .label(&other.span(), "")
                .advise(&format!("remove one of them: {reason}"));
        }
    }
    for &(name, needed, help) in NEEDS {
        if let (Some(field), None, false) = (find(name), find(needed), fields.has_unknown) {
            report.error(field.key, &format!("`{name}` needs `{needed}`")).advise(help);
        }
    }
}

fn at_most_one<'a>(
    (what, names): Group,
    fields: &Fields<'a>,
    report: &mut Report,
) -> Option<Field<'a>> {
    let mut present = fields.known.iter().filter(|field| names.contains(&field.name));
    let first = *present.next()?;
    for other in present {
        let message = format!("`{}` and `{}` do not go together", first.name, other.name);
        let help = match (what, names) == CHANGES {
            true => format!(
                r#"an action can make several changes: `action: "|cx| {{ {}; {} }}"`"#,
                change_as_call(first),
                change_as_call(*other),
            ),
            false => format!("keep only one of {}", one_of(names)),
        };
        report
            .error(&other.span(), &message)
            .label(&first.span(), &format!("the rule already has its {what}"))
            .advise(&help);
    }
    Some(first)
}

fn change_as_call(change: Field<'_>) -> String {
    format!("cx.{}({})", change.name, if change.name == "pop" { "" } else { "Mode::.." })
}

fn exactly_one<'a>(
    group: Group,
    rule: &Node,
    fields: &Fields<'a>,
    report: &mut Report,
) -> Option<Field<'a>> {
    let field = at_most_one(group, fields, report);
    if field.is_none() && !fields.has_unknown {
        let (what, names) = group;
        report
            .error(&rule.span, &format!("this rule has no {what}"))
            .advise(&format!("give it one of {}", one_of(names)));
    }
    field
}

fn read_trigger(Field { name, value, .. }: Field<'_>, report: &mut Report) -> Option<Trigger> {
    let pattern = match name {
        "regex" => pattern::regex(value, report),
        "literal" => pattern::literal(value, report),
        "pattern" => pattern::read(value, report),
        "fallback" => return Some(Trigger::Fallback),
        _ => return Some(Trigger::Eof),
    };
    pattern.map(Trigger::Pattern)
}

fn read_outcome(Field { name, value, .. }: Field<'_>, report: &mut Report) -> Option<Outcome> {
    match name {
        "token" => value.text(report).map(Outcome::Token),
        "error" => value.text(report).map(Outcome::Error),
        "skip" => Some(Outcome::Skip),
        _ => Some(Outcome::More),
    }
}

fn read_change(Field { name, value, .. }: Field<'_>, report: &mut Report) -> Option<Change> {
    match name {
        "begin" => value.text(report).map(Change::Begin),
        "push" => value.text(report).map(Change::Push),
        _ => Some(Change::Pop),
    }
}

fn read_modes(node: &Node, report: &mut Report) -> Option<Vec<super::Text>> {
    let modes = node.texts(report)?;
    if modes.is_empty() {
        report
            .error(&node.span, "this rule is active in no mode")
            .advise(r#"name a mode, write `["*"]` for all, or leave `modes` out"#);
    }
    Some(modes)
}
