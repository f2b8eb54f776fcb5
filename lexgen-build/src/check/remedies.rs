//! The way out of a regex that lexgen-core refuses. It goes by the text at fault, which is often
//! the syntax of another dialect.

use lexgen_core::{ErrorKind, Misplacement};

use crate::diagnostic::text::excerpt;
use crate::read::syntax::RuleSyntax;

/// A regex, cut around the part that an error is about. Where the error has no part, all of the
/// field at fault is `before`.
#[derive(Clone, Copy, Default)]
pub(super) struct Fault<'a> {
    pub(super) before: &'a str,
    pub(super) part: &'a str,
    /// The part and all after it.
    pub(super) onward: &'a str,
}

pub(super) fn remedy(kind: &ErrorKind, rule: Option<&RuleSyntax>, fault: Fault<'_>) -> String {
    let Fault { before, part, .. } = fault;
    let help = match kind {
        ErrorKind::Syntax(_) | ErrorKind::UnsupportedAssertion if matches!(part, r"\<" | r"\>") => {
            "for the character, leave the backslash out: `<` and `>` need none"
        }
        ErrorKind::Syntax(reason) => return for_syntax(reason, fault),
        ErrorKind::CyclicDefinition(_) => NO_NESTING,
        ErrorKind::DefinitionInClass(name) | ErrorKind::EmptyDefinitionInClass(name) => {
            return for_definition_in_class(name, fault);
        }
        ErrorKind::LazyRepeat if !part.ends_with('?') || part == "?" => {
            "remove the flag `U`, which makes every repeat lazy"
        }
        ErrorKind::LazyRepeat if part.starts_with('{') && !part.contains(',') => {
            "to make a counted repeat optional, put it in a group: `(a{2})?`"
        }
        ErrorKind::LazyRepeat if part == "??" => r"write one `?`, or `\?` for the character",
        ErrorKind::LazyRepeat => {
            r#"to stop at the first delimiter, write `pattern: Seq([Literal("/*"), UpTo(Literal("*/"))])`"#
        }
        ErrorKind::LookAround if part.contains('<') => {
            "`followed_by` and `not_followed_by` look ahead; `after` and `not_after` test the last token"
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
        ErrorKind::MisplacedAnchor(Misplacement::InClass) => "write it as an alternative, with `|`",
        ErrorKind::MisplacedAnchor(_) if part.starts_with('\\') => "move it out, or remove it",
        ErrorKind::MisplacedAnchor(_) => r"move it out, or write `\^` or `\$` for the character",
        ErrorKind::InvalidUtf8 => "set `input: Bytes` to match any bytes, or leave Unicode on",
        ErrorKind::MatchesOnlyEmpty => {
            "an empty match never fires; for the end of input, write `eof: true`"
        }
        ErrorKind::MatchesNothing if before.contains("&&") => {
            "in a class, `&&` keeps only what both its sides have; for the character, write one `&`"
        }
        ErrorKind::MatchesNothing => {
            "no text meets all of its parts and conditions: loosen one, or remove the rule"
        }
        ErrorKind::UnboundedNotFollowedBy => {
            "end it sooner, as `[0-9]` for `[0-9]+`; or give the forbidden case a rule of its own, with `followed_by`"
        }
        ErrorKind::EmptyNotFollowedBy => "make it take at least one character",
        ErrorKind::RepeatedGroup(_) => {
            "rename one, or make it plain with `(?:..)`; a definition's groups count at each use"
        }
        ErrorKind::MisplacedGroup(_) => {
            "make it plain with `(?:..)`, or put it beside the combinator, in a `Seq`"
        }
        _ => "change the rules, or the automaton that was given for them",
    };
    help.to_owned()
}

pub(crate) const NO_NESTING: &str =
    "a regex cannot nest: use a repeat, or a mode with `push` and `pop`";
const BACKREFERENCE: &str = "to match earlier text again, use an action with `take_through`";

/// A class has its own operators, and only the combinators do the same for longer patterns.
fn for_definition_in_class(name: &str, Fault { before, part, onward }: Fault<'_>) -> String {
    let (name, after) = (excerpt(name), &onward[part.len()..]);
    // The innermost class that is open at the reference, without what is nested in it.
    let opening = before.rsplit('[').next().unwrap_or_default();
    let closing = after.split(['[', ']']).next().unwrap_or_default();
    let definition = format!(r#"Regex("{{{name}}}")"#);
    let other = r#"Regex("[..]")"#;
    let (first, second) = if closing.contains("&&") || before.ends_with("&&") {
        (definition, other.to_owned())
    } else if closing.contains("--") {
        (definition, format!("Not({other})"))
    } else if opening.contains("--") || before.trim_end_matches('[').ends_with("--") {
        (other.to_owned(), format!("Not({definition})"))
    } else if opening.starts_with('^') {
        let others = if opening == "^" && closing.is_empty() { "(?s:.)" } else { "[^..]" };
        (format!(r#"Regex("{others}")"#), format!("Not({definition})"))
    } else {
        return format!("write it as an alternative, as in `([a-z]|{{{name}}})`");
    };
    format!("combine them as patterns: `pattern: And([{first}, {second}])`")
}

fn for_syntax(reason: &str, fault: Fault<'_>) -> String {
    let Fault { before, part, onward } = fault;
    if before.ends_with("(?") || before.ends_with("(?P") {
        let name = |rest: &str| excerpt(rest.split(')').next().unwrap_or_default());
        let group = if before.ends_with('P') { format!("P{onward}") } else { onward.to_owned() };
        if let Some(rest) = group.strip_prefix('&').or(group.strip_prefix("P>")) {
            return format!("write `{{{}}}`, and give its regex in `define`", name(rest));
        }
        return for_group(&group).to_owned();
    }
    // These come first because they are about a valid escape in the wrong place.
    let help = if reason.contains("range boundary") {
        r"a range runs between two characters; write `\-` for the hyphen itself"
    } else if reason.contains("scalar value") {
        for_code_point(part)
    } else if reason.contains("starts a comment") {
        r"write `\#` for the character"
    } else if reason.contains("surrogates") {
        r"leave them out, since UTF-8 has none; any character at all is `(?s:.)`"
    } else if reason.contains("blocks") {
        r"name a script, or write the block as a range, as in `[\u{370}-\u{3FF}]` for Greek"
    } else if reason.contains("unclosed character class") {
        r"close it with `]`; write `\[` for the bracket itself, or `(?s:.)` for any character"
    } else if reason.contains("flag") {
        FLAGS
    } else if reason.contains("capture group") {
        "give each group its own name, of letters, digits and `_`, as in `(?<year>..)`"
    } else if reason.contains("incomplete escape") {
        r"finish the escape, as in `\x09` or `\p{L}`, or write `\\` for the backslash itself"
    } else if reason.contains("hexadecimal") {
        r"write two digits, as in `\x09`, or any number in braces, as in `\x{9}` or `\u{1F600}`"
    } else if let Some(escape) = part.strip_prefix('\\').filter(|escape| !escape.is_empty()) {
        for_escape(escape)
    } else if reason.contains("repetition") && !reason.contains("missing expression")
        || reason.contains("decimal")
    {
        r"a count is `{2}`, `{2,}` or `{2,5}`; write `\{` for the brace itself"
    } else {
        match part.as_bytes() {
            [b'[', b'^', .., b']'] => {
                r"forbid bytes alone, as in `[^\xFF]`, or characters alone, as in `[^\u{E9}]`"
            }
            [_, .., b'-', _] => LOWER_END_FIRST,
            _ => {
                r"a backslash makes punctuation plain, as in `\(`; `literal` takes all of its text as it is"
            }
        }
    };
    if reason.contains("class range") { LOWER_END_FIRST } else { help }.to_owned()
}

const LOWER_END_FIRST: &str = r"put the lower end first, or write `\-` for the hyphen itself";
const FLAGS: &str = "the flags are `i`, `s`, `m`, `x`, `u` and `R`, as in `(?i)` or `(?i-u:..)`";

/// `group` is what follows a `(?`.
fn for_group(group: &str) -> &'static str {
    match group.as_bytes() {
        [b'>', ..] => "nothing is ever given back, so a plain group does: `(..)`",
        [b'#', ..] => "write a comment outside the string, with `//`",
        [b'|', ..] => "write a plain group, `(..)`",
        [b'\'', ..] => "name a group with `(?<name>..)`",
        [b'P', b'=', ..] => BACKREFERENCE,
        [b'0'..=b'9', ..] => NO_NESTING,
        [b'(', ..] => "write each case as an alternative, or as a rule of its own",
        _ => FLAGS,
    }
}

/// `digits` is all or part of an escape whose number is no character.
fn for_code_point(digits: &str) -> &'static str {
    let digits = digits.trim_matches(|c: char| !c.is_ascii_hexdigit());
    match u32::from_str_radix(digits, 16) {
        Ok(0xD800..=0xDFFF) => {
            r"UTF-8 has no surrogates, so leave them out; a pair is one character, as in `[\u{10000}-\u{10FFFF}]`"
        }
        _ => r"the last character is `\u{10FFFF}`",
    }
}

/// `escape` is what follows the backslash.
fn for_escape(escape: &str) -> &'static str {
    match escape.as_bytes() {
        [b'p' | b'P', ..] => {
            r"name a category, script or property: `\p{Lu}`, `\p{Greek}`, `\p{XID_Start}`"
        }
        b"0" => r"there are no octal escapes: write `\x00` for NUL, or `\x1B` for `\033`",
        [b'1'..=b'9'] => {
            r"write a character as `\x01`; to match earlier text again, use an action with `take_through`"
        }
        b"k" | b"g" => BACKREFERENCE,
        b"b" => r"in a class, write `\x08` for a backspace",
        b"A" | b"z" | b"B" => {
            "an anchor cannot stand in a class: write it as an alternative, with `|`"
        }
        b"h" => r"write `[ \t]` for a blank, or `[0-9a-fA-F]` for a hexadecimal digit",
        b"R" => r"write `(\r\n|[\r\n])` for a line break",
        b"N" => r"write `.` for all but a line break, or a character by its code, as in `\u{E9}`",
        b"Z" => r"write `\z` for the end of input, or `$` for that of a line",
        b"Q" | b"E" => "`literal` and `Literal(..)` take all of their text as it is",
        b"G" | b"K" => "remove it: a match starts where the last one ended",
        b"X" => r"write `\P{M}\p{M}*` for a character with its combining marks",
        [letter] if letter.is_ascii_alphabetic() => {
            r"write a character by its code, as in `\x1B`, and a backslash as `\\`"
        }
        _ => "leave the backslash out: only ASCII punctuation takes one",
    }
}
