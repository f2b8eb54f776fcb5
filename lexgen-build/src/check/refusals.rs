//! Gives an error of lexgen-core its place in the spec, and a way out.

use lexgen_core::{Error, ErrorKind, Limit, Misplacement};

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
    let exact = error.place().and_then(|place| {
        let regex = regexes.get(place.source.index())?;
        Some(regex.locate(&place.span, &report.source))
    });
    let Some(span) = exact.or_else(|| Some(field_at_fault(error.kind(), rule?).clone())) else {
        report.unplaced_error(&message(error.kind(), "the lexer")).advise(&help(
            error.kind(),
            rule,
            "",
        ));
        return;
    };
    if let ErrorKind::UnknownDefinition(name) = error.kind() {
        let mut known = spec.definitions.iter().map(|definition| definition.name.value.as_str());
        let help = format!(
            r#"add it to `define`, or write `\{{{}\}}` for the braces themselves"#,
            excerpt(name)
        );
        report.unknown(&span, ("definition", name), &mut known, &help);
        return;
    }
    let help = help(error.kind(), rule, &report.source.text[span.clone()]);
    let subject = rule.map_or("this definition".to_owned(), RuleSyntax::title);
    let diagnostic = report.error(&span, &message(error.kind(), &subject)).advise(&help);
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

/// `part` is the text that is underlined.
fn help(kind: &ErrorKind, rule: Option<&RuleSyntax>, part: &str) -> String {
    let help = match kind {
        ErrorKind::LimitExceeded { limit, .. } => return over_limit(*limit),
        ErrorKind::Syntax(_) | ErrorKind::UnsupportedAssertion
            if matches!(part.strip_suffix(['<', '>']), Some(r"\" | r"\\")) =>
        {
            "for the character, leave the backslash out: `<` and `>` need none"
        }
        ErrorKind::Syntax(_) => syntax_help(part),
        ErrorKind::CyclicDefinition(_) => {
            "a regex cannot nest: use a repeat, or a mode with `push` and `pop`"
        }
        ErrorKind::DefinitionInClass(_) => "write it as an alternative, as in `([a-z]|{digit})`",
        ErrorKind::LazyRepeat => {
            r#"to stop at the first delimiter, write `pattern: Seq([Literal("/*"), UpTo(Literal("*/"))])`"#
        }
        ErrorKind::LookAround if part.contains('<') => {
            "`followed_by` and `not_followed_by` look ahead; a mode remembers what came before"
        }
        ErrorKind::LookAround => "give the rule a `followed_by` or a `not_followed_by`",
        ErrorKind::UnsupportedAssertion => {
            "`followed_by` and `not_followed_by` test what comes next"
        }
        ErrorKind::MisplacedAnchor(Misplacement::NotAtStart) => {
            r"move it to the start, or write `\^` for the character"
        }
        ErrorKind::MisplacedAnchor(Misplacement::NotAtEnd)
            if rule.is_some_and(|rule| rule.followed_by.is_some()) =>
        {
            "in this rule it may only end the `followed_by`"
        }
        ErrorKind::MisplacedAnchor(Misplacement::NotAtEnd) if part.ends_with('b') => {
            r"remove it or move it to the end: here `\b` means that no `\w` follows the match"
        }
        ErrorKind::MisplacedAnchor(Misplacement::NotAtEnd) => {
            r"move it to the end, or write `\$` for the character"
        }
        ErrorKind::MisplacedAnchor(_) => r"move it out, or write `\^` or `\$` for the character",
        ErrorKind::InvalidUtf8 => "set `input: Bytes` to match any bytes, or leave Unicode on",
        ErrorKind::MatchesOnlyEmpty => {
            "an empty match never fires; for the end of input, write `eof: true`"
        }
        ErrorKind::MatchesNothing if part.contains("&&") => {
            "in a class, `&&` keeps only what both its sides have; for the character, write one `&`"
        }
        ErrorKind::MatchesNothing => {
            "no text meets all of its parts and conditions: loosen one, or remove the rule"
        }
        ErrorKind::UnboundedNotFollowedBy => {
            "end it sooner, as `[0-9]` for `[0-9]+`; or give the forbidden case a rule of its own, with `followed_by`"
        }
        ErrorKind::RepeatedGroup(_) => {
            "rename one, or make it plain with `(?:..)`; a definition's groups count at each use"
        }
        ErrorKind::MisplacedGroup(_) => {
            "make it plain with `(?:..)`, or put it beside the combinator, in a `Seq`"
        }
        ErrorKind::EmptyNotFollowedBy => "make it take at least one character",
        _ => "change the rules, or the automaton that was given for them",
    };
    help.to_owned()
}

fn syntax_help(part: &str) -> &'static str {
    match part.trim_start_matches('\\').as_bytes() {
        [b'p' | b'P', _, ..] => {
            r"name a category, script or property: `\p{Lu}`, `\p{Greek}`, `\p{XID_Start}`"
        }
        [b'0'] => r"there are no octal escapes: write `\x00` for NUL, or `\x1B` for `\033`",
        [b'1'..=b'9'] => {
            r"write a character as `\x01`; to match earlier text again, use an action with `take_through`"
        }
        [letter] if letter.is_ascii_alphabetic() && part.len() > 1 => {
            r"write a character by its code, as in `\x1B`, and a backslash as `\\`"
        }
        [b'{', _, ..] => r"a count is `{2}`, `{2,}` or `{2,5}`; write `\{` for the brace itself",
        [b'[', b'^', .., b']'] => {
            r"forbid bytes alone, as in `[^\xFF]`, or characters alone, as in `[^\u{E9}]`"
        }
        [_, .., b'-', _] => r"put the lower end first, or write `\-` for the hyphen itself",
        _ => {
            r"a backslash makes punctuation plain, as in `\(`; `literal` takes all of its text as it is"
        }
    }
}

fn over_limit(limit: Limit) -> String {
    let remedy = match limit {
        Limit::SpecSize => "shorten it",
        Limit::Nesting => "flatten it",
        Limit::TableSize => "choose `Layout::FourArray`, use fewer or simpler rules",
        _ => "use smaller counted repeats (`max_len` bounds a length at no cost)",
    };
    format!("{remedy}, or raise `Limit::{limit:?}` with `Config::limits`")
}
