//! Settles how a rule makes its value.

use lexgen_core::Group;

use super::closures::{self, Closure};
use super::groups::{self, GroupField};
use super::types::{self, INPUT_LIFETIME, State, Type, normal_form};
use crate::diagnostic::Report;
use crate::read::Text;
use crate::read::syntax::{Outcome, RuleSyntax};

/// The value of a token, or of an error.
pub(crate) struct Value {
    pub(crate) of_type: Type,
    pub(crate) source: ValueSource,
}

pub(crate) enum ValueSource {
    /// The lexeme's text.
    Text(Reading),
    /// The rule's only group.
    Group(GroupReading),
    /// A tuple of the rule's groups.
    Tuple(Vec<GroupReading>),
    Conversion(Conversion),
}

/// How text becomes a value where there is no `convert`.
pub(crate) enum Reading {
    Str,
    Bytes,
    /// By the `FromStr` of this type.
    Parsed(String),
}

pub(crate) struct GroupReading {
    pub(crate) reading: Reading,
    /// Whether the value is an `Option`, which is `None` if the group takes no part.
    pub(crate) is_option: bool,
}

/// A rule's `convert`.
pub(crate) struct Conversion {
    pub(crate) code: Text,
    /// `None` for the path of a function.
    pub(crate) closure: Option<Closure>,
    /// What it takes in place of the text, if the rule has `captures`.
    pub(crate) groups: Option<Vec<GroupField>>,
}

/// What a rule's value may draw on.
pub(super) struct Scope<'a> {
    pub(super) state: Option<&'a State>,
    pub(super) groups: Option<&'a [Group]>,
    /// Every regex of the spec, by `SourceId`.
    pub(super) regexes: &'a [Text],
}

pub(super) fn resolve(rule: &RuleSyntax, scope: &Scope<'_>, report: &mut Report) -> Option<Value> {
    let of_type = Type::of_value(rule.value.as_ref()?, scope.state);
    if matches!(rule.outcome, Some(Outcome::Error(_))) && !of_type.lifetimes.is_empty() {
        let help = "name an error type that owns its data, and make it with `convert`";
        report.error(&of_type.span, "the value of an error cannot borrow").advise(help);
    }
    let source = match (&rule.convert, scope.groups, types::elements(&of_type.text)) {
        (Some(code), ..) => ValueSource::Conversion(conversion(code, scope, report)),
        (None, Some(groups), Some(elements)) => {
            ValueSource::Tuple(group_readings(groups, &elements, &of_type, report))
        }
        // With an action, the groups are for it, and the value is the lexeme that it leaves.
        (None, Some(groups), None) if rule.action.is_none() => {
            let only = std::slice::from_ref(&of_type.text);
            ValueSource::Group(group_readings(groups, only, &of_type, report).pop()?)
        }
        _ => ValueSource::Text(reading(&of_type.text, &of_type, report)),
    };
    Some(Value { of_type, source })
}

fn conversion(code: &Text, scope: &Scope<'_>, report: &mut Report) -> Conversion {
    if scope.groups.is_some() && closures::is_path(&code.value) {
        report.error(&code.span, "with `captures`, `convert` must be a closure").advise(
            "the groups' type has no name, so hand them on: `|groups| date(groups.year, ..)`",
        );
    }
    Conversion {
        code: code.clone(),
        closure: closures::conversion(&code.value),
        groups: scope.groups.map(|groups| groups::fields(groups, scope.regexes, report)),
    }
}

fn group_readings(
    groups: &[Group],
    elements: &[String],
    whole: &Type,
    report: &mut Report,
) -> Vec<GroupReading> {
    let parts = groups::parts(groups, elements, whole, report);
    Vec::from_iter(parts.iter().map(|part| GroupReading {
        reading: reading(&part.of_type, whole, report),
        is_option: part.is_option,
    }))
}

/// For the type `part`, which is `whole` or stands in it.
fn reading(part: &str, whole: &Type, report: &mut Report) -> Reading {
    let form = normal_form(part);
    let referent = form.strip_prefix('&').unwrap_or_default();
    let (message, help) = match (referent.strip_suffix("str"), referent.strip_suffix("[u8]")) {
        (Some(INPUT_LIFETIME), _) => return Reading::Str,
        (_, Some(INPUT_LIFETIME)) => return Reading::Bytes,
        (Some("'static"), _) | (_, Some("'static")) => (
            "the lexeme's text is not `'static`",
            "leave out `'static` to borrow from the input, or add a `convert`",
        ),
        (Some(name), _) | (_, Some(name)) if whole.lifetimes.iter().any(|it| it == name) => (
            "the lexeme's text does not have the state's lifetime",
            "leave out the lifetime to borrow from the input, or add a `convert`",
        ),
        _ => return Reading::Parsed(part.to_owned()),
    };
    report.error(&whole.span, message).advise(help);
    Reading::Parsed(part.to_owned())
}
