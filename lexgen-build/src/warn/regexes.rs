//! The lint for regexes that mean something else here than in other dialects.

use lexgen_core::{Arms, Pitfall, analysis};

use super::Findings;
use crate::check::{Checked, NO_NESTING};
use crate::diagnostic::text::{example, excerpt, quoted};

pub(super) fn pitfalls(spec: &Checked, findings: &mut Findings<'_>) {
    for (pitfall, place) in &spec.regexes.pitfalls {
        let part = &spec.regexes.texts[place.source.index()].value[place.span.clone()];
        let (meaning, help) = explanation(*pitfall, part);
        let span = spec.regexes.locate(place, findings.source());
        findings.add(&span, &format!("{} {meaning}", quoted(part))).advise(&help);
    }
}

/// What `part` means, and how to say what was probably meant.
fn explanation(pitfall: Pitfall, part: &str) -> (String, String) {
    let (meaning, help): (&str, &str) = match pitfall {
        Pitfall::BarePosixClass => (
            "is no POSIX class: it only lists `:` and some letters",
            &format!("a POSIX class has brackets of its own: `{}`", with_posix_brackets(part)),
        ),
        Pitfall::BareNamedClass => (
            "is no named class: it is a set of single characters, `:` and some letters",
            r"write a Unicode class, such as `\p{L}` for a letter, or a POSIX one, such as `[[:alpha:]]`",
        ),
        Pitfall::Possessive => (
            "repeats a repeat, and is not possessive",
            &format!(
                r"for a possessive repeat, drop the last `+`; to repeat a repeat, write `(a{})+`; for the character, `\+`",
                excerpt(&part[..part.len() - 1])
            ),
        ),
        Pitfall::UnknownPosixClass => (
            "is no known class, so it stands for the characters that it spells",
            r"write a POSIX class in lower case, such as `[:alpha:]`, or a Unicode one, such as `\p{L}`",
        ),
        Pitfall::Recursion => ("only sets the flag `R`, which is on already", NO_NESTING),
        Pitfall::LoneSetOperator => (
            "combines two sets, and has nothing on one side",
            r"for the character, write it once, with a backslash: `\-`, `\&` or `\~`",
        ),
        Pitfall::IdleSetOperator if part.contains('-') => (
            "is the difference of two sets, and takes nothing away: what follows it is not in the class",
            r"write a hyphen as `\-`, also at the end of a range: `[+\-/]`, `[+-\-/]`",
        ),
        Pitfall::IdleSetOperator if part.contains('&') => (
            "is the intersection of two sets, which have nothing in common",
            "for the character, write one `&`",
        ),
        Pitfall::IdleSetOperator => (
            "is the symmetric difference of two sets, so the class has no `~`",
            "for the character, write one `~`",
        ),
        Pitfall::LeadingHyphens => (
            "is no range: at the start of a class, each hyphen stands for itself",
            &format!(r"for the range, write `\{part}`"),
        ),
        Pitfall::NestedClass => (
            "opens a nested class, so the next `]` does not end the outer one",
            r"write `\[` for the bracket itself",
        ),
        Pitfall::ShortEscape => {
            let (escape, rest) = part.split_at(if part.starts_with(r"\x") { 4 } else { 6 });
            (
                &format!(
                    "is the escape `{escape}`, which ends there, and then the literal `{rest}`"
                ),
                &format!(
                    r"for one character, write `\u{{{}}}`; to keep them apart, `{}{{{}}}{rest}`",
                    &part[2..],
                    &escape[..2],
                    &escape[2..]
                ),
            )
        }
        Pitfall::Tilde => (
            "is no negation, as in ANTLR: it is a literal tilde, and then one of those characters",
            &format!(
                r"negate a class with `^`: `{}`; for the tilde itself, write `\~`",
                negated(part)
            ),
        ),
        Pitfall::SplitAccent => (
            "takes an accent apart from its letter: the file has them as two characters",
            r"save the file in Unicode's composed form (NFC), or write the accent by its code, as in `\u{301}`",
        ),
        Pitfall::IgnoredSpace => (
            "has no space among its members: the flag `x` ignores blanks in a class too",
            r"write the space as `\x20`, or remove it",
        ),
    };
    (meaning.to_owned(), help.to_owned())
}

/// `[^"]` for `~["]`.
fn negated(tilde: &str) -> String {
    let members = tilde.strip_prefix("~[");
    members.map_or("[^..]".to_owned(), |members| excerpt(&format!("[^{members}")))
}

/// `[_[:alpha:]]` for `[_:alpha:]`.
fn with_posix_brackets(class: &str) -> String {
    match class.split(':').collect::<Vec<_>>()[..] {
        [before, name, after] => excerpt(&format!("{before}[:{}:]{after}", name.to_lowercase())),
        _ => "[[:alpha:]]".to_owned(),
    }
}

pub(super) fn inverted_boundaries(spec: &Checked, arms: &Arms, findings: &mut Findings<'_>) {
    for found in analysis::inverted_boundaries(arms) {
        let rule = &spec.syntax.rules[found.rule.index()];
        let Some(place) = &found.place else { continue };
        let span = spec.regexes.locate(place, findings.source());
        let after = example(found.after.to_string().as_bytes());
        let diagnostic = findings
            .add(&span, &format!(r"this `\b` can follow {after}, where it is no word boundary"))
            .explain(r"here it means that no `\w` comes next; in the regex crate, it would mean that one does")
            .advise(r#"say which you mean: `not_followed_by: r"\w"`, or `followed_by: r"\w"`"#);
        if !rule.span.contains(&span.start) {
            diagnostic.label(rule.place(), "used by this rule");
        }
    }
}
