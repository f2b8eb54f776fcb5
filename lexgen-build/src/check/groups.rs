//! Fits a rule's named groups to its value.

use lexgen_core::{Group, Rule};

use super::types::{self, Type};
use crate::diagnostic::Report;
use crate::diagnostic::text::{excerpt, quoted};
use crate::identifier::spell;
use crate::read::Text;
use crate::read::syntax::RuleSyntax;

/// The groups of a rule that has `captures`, unless its pattern has an error.
pub(super) fn of_rule(syntax: &RuleSyntax, rule: &Rule, report: &mut Report) -> Option<Vec<Group>> {
    let field = syntax.captures.as_ref().filter(|_| rule.has_captures())?;
    // `RuleSet::check` reports the same error.
    let groups = rule.pattern()?.groups().ok()?;
    if groups.is_empty() {
        report
            .error(field, "this rule has no named group to capture")
            .label(syntax.place(), "")
            .advise("name a part of the pattern, as in `(?<year>[0-9]{4})`, or remove `captures`");
        return None;
    }
    Some(groups)
}

/// A field of what a `convert` takes in place of the text.
pub(crate) struct GroupField {
    /// The group's name, as Rust.
    pub(crate) name: String,
    pub(crate) is_optional: bool,
}

/// `regexes` are those that the groups' places count in.
pub(super) fn fields(groups: &[Group], regexes: &[Text], report: &mut Report) -> Vec<GroupField> {
    let field = |group: &Group| {
        let name = spell(group.name()).unwrap_or_else(|| {
            let place = group.place();
            let span = regexes[place.source.index()].locate(&place.span, &report.source);
            report
                .error(&span, &format!("the group {} cannot name a field", quoted(group.name())))
                .advise("`convert` takes a field for each group: rename it to a Rust identifier");
            String::new()
        });
        GroupField { name, is_optional: group.is_optional() }
    };
    groups.iter().map(field).collect()
}

/// The part of a value that one group gives, where there is no `convert`.
pub(super) struct Part {
    /// Without its `Option`.
    pub(super) of_type: String,
    pub(super) is_option: bool,
}

/// Pairs `groups` with `elements`, the types of `value` that are to hold them.
pub(super) fn parts(
    groups: &[Group],
    elements: &[String],
    value: &Type,
    report: &mut Report,
) -> Vec<Part> {
    if groups.len() != elements.len() {
        let names = Vec::from_iter(groups.iter().map(Group::name)).join(", ");
        let message = format!(
            "the rule has {}, but its value has room for {}",
            counted(groups.len()),
            elements.len()
        );
        let help = format!(
            "write a tuple with a type for each of `{}`, or add a `convert`",
            excerpt(&names)
        );
        report.error(&value.span, &message).advise(&help);
        return Vec::new();
    }
    let part = |(group, element): (&Group, &String)| {
        let inside = types::inside_option(element);
        if group.is_optional() && inside.is_none() {
            let message = format!("the group {} may take no part in a match", quoted(group.name()));
            let help = format!("make its type `Option<{}>`", excerpt(&element.replace("'s ", "")));
            report.error(&value.span, &message).advise(&help);
        }
        Part { is_option: inside.is_some(), of_type: inside.unwrap_or_else(|| element.clone()) }
    };
    groups.iter().zip(elements).map(part).collect()
}

fn counted(groups: usize) -> String {
    format!("{groups} group{}", if groups == 1 { "" } else { "s" })
}
