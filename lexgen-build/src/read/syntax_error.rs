//! Says what a RON syntax error means to someone who writes a spec.

use ron::Error as Ron;

use super::cursor::{after_name, skip_blank, skip_separator};
use crate::diagnostic::text::{excerpt, printable, quoted};
use crate::diagnostic::{Report, Span};

const OUTLINE: &str = r#"a spec looks like `(rules: [(token: "Word", regex: "[a-z]+")])`"#;
const FIELD: &str = "a field is written `name: value`";

/// Where and why the parser stopped.
pub(super) struct SyntaxError {
    pub(super) cause: Ron,
    /// How far the parser had read.
    pub(super) parser_at: usize,
    /// The end of the last token, or the start of the value that was being read.
    pub(super) at: usize,
    /// The last string, number or name.
    pub(super) last: Span,
    /// The innermost bracket that is open.
    pub(super) open: Option<usize>,
}

impl SyntaxError {
    /// Whether all that is wrong is that no comma stands in place of the blank at `self.at`.
    pub(super) fn lacks_comma(&self, text: &str) -> bool {
        let next = skip_blank(&text[self.at..]);
        let starts_item = match self.closer(text) {
            ')' => after_name(next).is_some_and(|rest| rest.starts_with(':')),
            _ => next.starts_with(['(', '"']) || after_name(next).is_some(),
        };
        self.wants_comma() && starts_item && text[self.at..].starts_with([' ', '\t', '\n'])
    }

    /// Reports the error. `file`, which it is in, is the last one of the source.
    pub(super) fn explain(&self, file: &Span, report: &mut Report) {
        let source = report.source.clone();
        let text = source.text.as_str();
        let place = self.place(text);
        let found = &text[place.clone()];
        let last_character =
            source.character_at(text.trim_end().len().saturating_sub(1).max(file.start));
        if self.cause == Ron::ExpectedStringEnd {
            let help =
                match text[place.start..].lines().next().is_some_and(|it| it.contains("\\\"")) {
                    true => r#"`\"` does not close it: a backslash is written `"\\"`"#,
                    false => r#"close it with `"`"#,
                };
            report.error(&place, "this string is never closed").advise(help);
        } else if self.cause == Ron::UnclosedBlockComment {
            let start = text[self.at..].find("/*").map(|at| self.at + at);
            let place = start.map_or(last_character, |start| start..start + 2);
            report.error(&place, "this comment is never closed").advise("close it with `*/`");
        } else if skip_blank(&text[file.clone()]).is_empty() {
            report.error(&source.character_at(file.start), "the spec is empty").advise(OUTLINE);
        } else if found.is_empty() {
            let place = self.open.map_or(last_character, |at| source.character_at(at));
            let help = format!("add `{}`", self.closer(text));
            report.error(&place, "the spec ends before this bracket is closed").advise(&help);
        } else if self.lacks_comma(text) {
            report
                .error(&source.character_at(self.at - 1), "a comma is missing after this")
                .label(&place, "the next item starts here")
                .advise("put a `,` between two items");
        } else {
            self.unexpected(&place, text, report);
        }
    }

    /// The word or character that the parser stumbled on.
    fn place(&self, text: &str) -> Span {
        let rest = match self.cause {
            Ron::ExpectedStringEnd | Ron::ExpectedChar => skip_separator(&text[self.at..]),
            _ => skip_blank(&text[self.parser_at..]),
        };
        let word = rest.len() - rest.trim_start_matches(char::is_alphanumeric).len();
        let start = text.len() - rest.len();
        start..start + word.max(rest.chars().next().map_or(0, char::len_utf8))
    }

    fn unexpected(&self, place: &Span, text: &str, report: &mut Report) {
        let (found, closer) = (&text[place.clone()], self.closer(text));
        let (expected, help) = match &self.cause {
            _ if self.wants_comma() => {
                (format!("`,` or `{closer}`"), "put a `,` between items, and a regex in quotes")
            }
            Ron::ExpectedMapColon => ("`:`".to_owned(), FIELD),
            Ron::ExpectedIdentifier | Ron::SuggestRawIdentifier(_) => {
                let help = if found == "\"" { "a field's name has no quotes" } else { FIELD };
                (format!("the name of a field or `{closer}`"), help)
            }
            Ron::TrailingCharacters => ("the end of the spec".to_owned(), OUTLINE),
            Ron::UnexpectedChar(_) | Ron::ExpectedChar | Ron::ExpectedAttribute => {
                ("a value".to_owned(), "a value is a string, a number, a name or a list")
            }
            other => {
                let message = format!("invalid RON: {}", printable(&other.to_string()));
                report.error(place, &message).advise(OUTLINE);
                return;
            }
        };
        let error = report.error(place, &format!("expected {expected}, found {}", quoted(found)));
        let last = &text[self.last.clone()];
        match (found, self.open) {
            _ if self.last.end == place.start
                && last.ends_with(['"', '#'])
                && !matches!(found, ";" | ":" | "]" | "}" | ")") =>
            {
                match last.contains('\n') {
                    true => error
                        .label(&self.last, "this string runs on past its line")
                        .advise(r#"close it with `"`"#),
                    false => error
                        .label(&self.last, "the string is just this")
                        .advise(&more_hashes(last)),
                }
            }
            (")" | "]" | "}" | "(", Some(at)) if !found.starts_with(closer) => error
                .label(&(at..at + 1), "this bracket is still open")
                .advise(&format!("close it with `{closer}`")),
            ("`", _) if text[place.start..].starts_with("```") => {
                error.advise("remove this line: the fences of a code block are no part of the spec")
            }
            ("<" | "=" | ">", _) if text[place.start..].starts_with(&found.repeat(7)) => {
                error.advise("this marks a merge conflict: keep one side, and remove the marks")
            }
            ("'" | "“" | "”" | "„" | "‘" | "’" | "`", _) => {
                error.advise("a string stands in straight double quotes")
            }
            ("#", _) => error.advise("a comment starts with `//`"),
            ("," | ";", Some(_)) if !self.wants_comma() => error.advise("remove it"),
            ("\u{a0}", _) => error.advise("this is a no-break space: replace it with a plain one"),
            ("\u{1b}", _) => error.advise("this starts a terminal's colour code: save plain text"),
            _ if printable(found) != found => error
                .advise("this character is invisible: remove it, or replace it with a plain space"),
            _ => error.advise(help),
        };
    }

    fn wants_comma(&self) -> bool {
        use Ron::{ExpectedArrayEnd, ExpectedComma, ExpectedMapEnd, ExpectedStructLikeEnd};
        matches!(
            self.cause,
            ExpectedComma | ExpectedStructLikeEnd | ExpectedArrayEnd | ExpectedMapEnd
        )
    }

    fn closer(&self, text: &str) -> char {
        match self.open.and_then(|at| text.as_bytes().get(at)) {
            Some(b'[') => ']',
            Some(b'{') => '}',
            _ => ')',
        }
    }
}

/// How to write a string that holds what closed `string`.
fn more_hashes(string: &str) -> String {
    let hashes = excerpt(&string[string.trim_end_matches('#').len()..]);
    format!(r##"a string that holds `"{hashes}` is written `r#{hashes}"..."#{hashes}`"##)
}
