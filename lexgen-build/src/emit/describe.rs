//! Says what a rule matches, on one line.

use crate::diagnostic::text::{example, excerpt};
use crate::read::syntax::{PatternKind, PatternSyntax, RuleSyntax, Trigger};

/// The rule's pattern and conditions. It does not depend on how the spec spells or lays them out.
pub(super) fn describe(rule: &RuleSyntax) -> String {
    let mut text = match &rule.trigger {
        Some(Trigger::Pattern(syntax)) => pattern(syntax),
        Some(Trigger::Fallback) => "text that no other rule matches".to_owned(),
        Some(Trigger::Eof) | None => "end of input".to_owned(),
    };
    if let Some(context) = &rule.followed_by {
        text += &format!(" followed by {}", excerpt(&context.value));
    }
    if let Some(forbidden) = &rule.not_followed_by {
        text += &format!(" not followed by {}", excerpt(&forbidden.value));
    }
    for (words, tokens) in [("after", &rule.after), ("not after", &rule.not_after)] {
        if let Some(tokens) = tokens {
            let names = Vec::from_iter(tokens.iter().map(|name| name.value.as_str()));
            text += &format!(" {words} {}", excerpt(&names.join(", ")));
        }
    }
    text
}

fn pattern(syntax: &PatternSyntax) -> String {
    let (name, parts) = match &syntax.kind {
        PatternKind::Regex(regex) => return excerpt(&regex.value),
        PatternKind::Literal(text) => return example(text.as_bytes()),
        PatternKind::Bytes(bytes) => return example(bytes),
        PatternKind::Seq(parts) => ("Seq", &parts[..]),
        PatternKind::Or(parts) => ("Or", &parts[..]),
        PatternKind::And(parts) => ("And", &parts[..]),
        PatternKind::Not(part) => ("Not", std::slice::from_ref(&**part)),
        PatternKind::UpTo(part) => ("UpTo", std::slice::from_ref(&**part)),
    };
    let parts: Vec<_> = parts.iter().map(pattern).collect();
    excerpt(&format!("{name}({})", parts.join(", ")))
}

/// Printable `text` as a Markdown code span, which nothing in it can end.
pub(super) fn code_span(text: &str) -> String {
    match text.split(|c| c != '`').map(str::len).max() {
        None | Some(0) => format!("`{text}`"),
        Some(longest) => format!("{0} {text} {0}", "`".repeat(longest + 1)),
    }
}
