//! The fields of one entry of `rules`, with those of its groups, and which of them go together.

use super::tree::Node;
use super::values::{Field, Fields};
use crate::diagnostic::text::one_of;
use crate::diagnostic::{Report, Span};

const FIELDS: &[&str] = &[
    "regex",
    "literal",
    "pattern",
    "eof",
    "fallback",
    "keywords",
    "literals",
    "rules",
    "token",
    "skip",
    "error",
    "more",
    "modes",
    "after",
    "not_after",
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

/// Fields of which an entry has at most one, and what they are called together.
pub(super) type Choice = (&'static str, &'static [&'static str]);
pub(super) const PATTERNS: Choice =
    ("pattern", &["regex", "literal", "pattern", "eof", "fallback"]);
pub(super) const OUTCOMES: Choice = ("outcome", &["token", "skip", "error", "more"]);
const LISTS: Choice = ("list", &["keywords", "literals", "rules"]);

/// The lists that give each of their rules its pattern and its outcome.
const WORDS: &[&str] = &["keywords", "literals"];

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

/// A rule, a group, or a list of words.
pub(super) struct Entry<'a> {
    pub(super) span: &'a Span,
    /// Its own, and then those of its groups that they leave standing.
    pub(super) fields: Fields<'a>,
    /// Whether it has `keywords` or `literals`.
    has_words: bool,
}

impl<'a> Entry<'a> {
    pub(super) fn read(node: &'a Node, group: Option<&Self>, report: &mut Report) -> Option<Self> {
        let mut fields = node.fields("a rule", FIELDS, report)?;
        let written = Vec::from_iter(fields.known.iter().map(|field| field.name));
        fields.known.retain(|field| !SWITCHES.contains(&field.name) || is_on(field, report));
        if let Some(group) = group {
            let stands = |default: &&Field<'a>| {
                !written.contains(&default.name)
                    && !fields.known.iter().any(|own| replaces(own.name, default.name))
            };
            let defaults = Vec::from_iter(group.fields.known.iter().filter(stands).copied());
            fields.known.extend(defaults);
            fields.has_unknown |= group.fields.has_unknown;
        }
        let has_words = WORDS.iter().any(|name| fields.find(name).is_some());
        Some(Self { span: &node.span, fields, has_words })
    }

    /// Removes the field that makes it several rules, if it has one.
    pub(super) fn take_list(&mut self, report: &mut Report) -> Option<Field<'a>> {
        let list = self.at_most_one(LISTS, report)?;
        self.fields.known.retain(|field| !LISTS.1.contains(&field.name));
        if WORDS.contains(&list.name) {
            for other in self.fields.known.iter().filter(|other| replaces(list.name, other.name)) {
                let help = match OUTCOMES.1.contains(&other.name) {
                    true => {
                        "each word is a token of its own; for one outcome, write `literal: [..]`"
                    }
                    false => "each word is its own pattern: move this one to a rule of its own",
                };
                self.clash(other, &list, help, report);
            }
        }
        Some(list)
    }

    /// The bytes that its fields take in the spec.
    pub(super) fn size(&self) -> usize {
        self.fields.known.iter().map(|field| field.span().len()).sum()
    }

    pub(super) fn refuse_clashes(&self, report: &mut Report) {
        let find = |name: &str| self.fields.find(name);
        for &(name, others, reason) in CLASHES {
            let Some(field) = find(name) else { continue };
            for other in others.iter().filter_map(|other| find(other)) {
                self.clash(field, other, &format!("remove one of them: {reason}"), report);
            }
        }
        for &(name, needed, help) in NEEDS {
            let has_needed = find(needed).is_some() || self.has_words && needed == "token";
            let Some(field) = find(name).filter(|_| !has_needed && !self.fields.has_unknown) else {
                continue;
            };
            if self.owns(field) {
                report.error(field.key, &format!("`{name}` needs `{needed}`")).advise(help);
            } else {
                let message =
                    format!("the group's `{name}` needs `{needed}`, which this rule lacks");
                report
                    .error(self.span, &message)
                    .label(&field.span(), FROM_GROUP)
                    .advise(&format!("give it `{needed}`, or move it out of the group"));
            }
        }
    }

    /// `begin` and `push` go together, but neither with `pop`.
    pub(super) fn refuse_second_change(&self, report: &mut Report) {
        let Some(pop) = self.fields.find("pop") else { return };
        let Some(other) = self.fields.find("begin").or(self.fields.find("push")) else { return };
        let [first, second] =
            if pop.key.start < other.key.start { [pop, other] } else { [other, pop] };
        let [first_call, second_call] = [first, second].map(|change| {
            format!("cx.{}({})", change.name, if change.name == "pop" { "" } else { "Mode::.." })
        });
        let help = format!(
            r#"an action can make several changes: `action: "|cx| {{ {first_call}; {second_call} }}"`"#
        );
        refuse_second(first, second, "mode change", &help, report);
    }

    pub(super) fn exactly_one(&self, choice: Choice, report: &mut Report) -> Option<Field<'a>> {
        let field = self.at_most_one(choice, report);
        if field.is_none() && !self.fields.has_unknown {
            let (what, names) = choice;
            report
                .error(self.span, &format!("this rule has no {what}"))
                .advise(&format!("give it one of {}", one_of(names)));
        }
        field
    }

    fn at_most_one(&self, (what, names): Choice, report: &mut Report) -> Option<Field<'a>> {
        let mut present = self.fields.known.iter().filter(|field| names.contains(&field.name));
        let first = present.next()?;
        for other in present {
            refuse_second(
                first,
                other,
                what,
                &format!("keep only one of {}", one_of(names)),
                report,
            );
        }
        Some(*first)
    }

    fn owns(&self, field: &Field<'_>) -> bool {
        self.span.contains(&field.key.start)
    }

    /// Where only one of the two is the entry's own, the fault is there.
    fn clash(&self, field: &Field<'_>, other: &Field<'_>, help: &str, report: &mut Report) {
        let (own, shared) = if self.owns(field) { (field, other) } else { (other, field) };
        if self.owns(own) == self.owns(shared) {
            let message = format!("`{}` and `{}` do not go together", field.name, other.name);
            report.error(&field.span(), &message).label(&other.span(), "").advise(help);
        } else {
            let message = format!("the group's `{}` does not go with `{}`", shared.name, own.name);
            report
                .error(&own.span(), &message)
                .label(&shared.span(), FROM_GROUP)
                .advise(&format!("move this rule out of the group, or {help}"));
        }
    }
}

const FROM_GROUP: &str = "the group gives it to all its rules";

fn refuse_second(
    first: &Field<'_>,
    second: &Field<'_>,
    what: &str,
    help: &str,
    report: &mut Report,
) {
    let message = format!("`{}` and `{}` do not go together", first.name, second.name);
    report
        .error(&second.span(), &message)
        .label(&first.span(), &format!("the rule already has its {what}"))
        .advise(help);
}

/// Whether an entry's `own` field takes the place of a `default` of another name, as an outcome
/// does of any outcome.
fn replaces(own: &str, default: &str) -> bool {
    let is_alike = |(_, names): Choice| {
        names.contains(&default) && (names.contains(&own) || WORDS.contains(&own))
    };
    is_alike(PATTERNS)
        || is_alike(OUTCOMES)
        || matches!((own, default), ("pop", "begin" | "push") | ("begin" | "push", "pop"))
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
