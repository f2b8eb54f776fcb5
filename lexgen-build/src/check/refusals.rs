//! Gives an error of lexgen-core its place in the spec, and a way out.

use lexgen_core::{Error, ErrorKind, Limit};

use super::growth::way_to_shrink;
use super::remedies::{Fault, remedy};
use crate::diagnostic::text::{excerpt, printable};
use crate::diagnostic::{Report, Span};
use crate::read::Text;
use crate::read::syntax::{RuleSyntax, SpecSyntax};

/// Reports `error`, which was found in `rule`. Its place, if it has one, is in one of `regexes`.
pub(super) fn report(
    error: &Error,
    rule: Option<&RuleSyntax>,
    regexes: &[Text],
    spec: &SpecSyntax,
    report: &mut Report,
) {
    let kind = error.kind();
    let exact = error.place().and_then(|it| Some((regexes.get(it.source.index())?, &it.span)));
    let span = match exact {
        Some((regex, part)) => Some(regex.locate(part, &report.source)),
        None => rule.map(|rule| field_at_fault(kind, rule).clone()),
    };
    if let (ErrorKind::UnknownDefinition(name), Some(span)) = (kind, &span) {
        let mut known = spec.definitions.iter().map(|definition| definition.name.value.as_str());
        let help = format!(
            r#"add it to `define`, or write `\{{{}\}}` for the braces themselves"#,
            excerpt(name)
        );
        report.unknown(span, ("definition", name), &mut known, &help);
        return;
    }
    let fault = match exact {
        Some((Text { value: regex, .. }, part)) => Fault {
            before: regex.get(..part.start).unwrap_or_default(),
            part: regex.get(part.clone()).unwrap_or_default(),
            onward: regex.get(part.start..).unwrap_or_default(),
        },
        None => Fault {
            before: &report.source.text[span.clone().unwrap_or_default()],
            ..Fault::default()
        },
    };
    let help = match *kind {
        // The search for a cause reads all definitions, so it is kept for messages that are shown.
        ErrorKind::LimitExceeded { limit, .. } => {
            over_limit(limit, rule.filter(|_| report.has_room()), spec)
        }
        _ => remedy(kind, rule, fault),
    };
    let Some(span) = span else {
        report.unplaced_error(&message(kind, "the lexer")).advise(&help);
        return;
    };
    let subject = rule.map_or("this definition".to_owned(), RuleSyntax::title);
    let diagnostic = report.error(&span, &message(kind, &subject)).advise(&help);
    if let Some(rule) = rule.filter(|rule| !rule.span.contains(&span.start)) {
        diagnostic.label(rule.place(), "used by this rule");
    }
}

fn field_at_fault<'a>(kind: &ErrorKind, rule: &'a RuleSyntax) -> &'a Span {
    match (kind, &rule.not_followed_by) {
        (ErrorKind::UnboundedNotFollowedBy | ErrorKind::EmptyNotFollowedBy, Some(forbidden)) => {
            &forbidden.span
        }
        _ => rule.place(),
    }
}

fn message(kind: &ErrorKind, subject: &str) -> String {
    match kind {
        ErrorKind::LimitExceeded { .. } => format!("{subject} {kind}"),
        ErrorKind::Syntax(reason) => format!("invalid regex: {}", printable(reason)),
        ErrorKind::CyclicDefinition(names) => {
            format!("a definition uses itself: {}", excerpt(&names.join(" -> ")))
        }
        _ => printable(&kind.to_string()),
    }
}

fn over_limit(limit: Limit, rule: Option<&RuleSyntax>, spec: &SpecSyntax) -> String {
    let raise = format!("raise `Limit::{limit:?}` with `Config::limits`");
    match limit {
        Limit::SpecSize => format!("shorten it, or {raise}"),
        Limit::Nesting => format!("flatten it, or {raise}"),
        Limit::TableSize => {
            format!("{}; or choose a more compact `Layout`, or {raise}", way_to_shrink(rule, spec))
        }
        _ => format!("{}; or {raise}", way_to_shrink(rule, spec)),
    }
}
