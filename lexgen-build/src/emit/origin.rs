//! Comments that say where in the spec a line of the module comes from.
//!
//! Rust has no `#line`, but the compiler prints the lines at fault. So each line that can be at
//! fault starts with a comment such as `/* tokens.ron:12 Name */`. It stands in front, since the
//! compiler cuts long lines at their end first.

use crate::check::{Type, words};
use crate::diagnostic::text::excerpt;
use crate::diagnostic::{Source, Span};
use crate::read::Text;
use crate::read::syntax::RuleSyntax;

/// A line of the spec's code is broken after this many bytes, to be printed whole with its comment.
const LINE_WIDTH: usize = 48;
const MAX_INDENT: usize = 24;

pub(super) struct Origins<'a> {
    source: &'a Source,
}

impl<'a> Origins<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        Self { source }
    }

    /// The comment for `span`, which belongs to the token or field called `subject`.
    pub(super) fn comment(&self, span: &Span, subject: &str) -> String {
        // The name alone is the same on every machine. With no `/`, it cannot end the comment.
        let path = &self.source.file_at(span.start).path;
        let file = excerpt(path.rsplit(['/', '\\']).next().unwrap_or(path));
        format!("/* {file}:{} {subject} */", self.source.line_of(span.start))
    }

    /// A type, with its comment in front.
    pub(super) fn marked(&self, of_type: &Type, subject: &str) -> String {
        format!("{} {}", self.comment(&of_type.span, subject), of_type.text)
    }

    /// The lines of `code`, each with the comment for its own place in the spec.
    fn code_lines(&self, code: &Text, subject: &str) -> Vec<(String, String)> {
        let words = words(&code.value);
        let mut lines: Vec<(String, String)> = Vec::new();
        // For each open bracket, the indentation of its line.
        let (mut open, mut indent, mut previous) = (Vec::new(), 0, None::<(usize, &str)>);
        for word in &words {
            let closed = matches!(word.text, ")" | "]" | "}").then(|| open.pop()).flatten();
            let length = lines.last().map_or(0, |(_, line)| line.len() - indent);
            let starts_line = previous.is_none_or(|(end, text)| {
                let may_break = word.is_spaced || (text, word.text) == (")", ".");
                code.value[end..word.start].contains('\n') || (may_break && length >= LINE_WIDTH)
            });
            if starts_line {
                let inside = open.last().map_or(4 * lines.len().min(1), |outer| outer + 4);
                indent = closed.unwrap_or(inside).min(MAX_INDENT);
                let place = code.locate(&(word.start..word.end()), self.source);
                lines.push((self.comment(&place, subject), " ".repeat(indent)));
            }
            if let Some((_, line)) = lines.last_mut() {
                *line += if word.is_spaced && !starts_line { " " } else { "" };
                *line += word.text;
            }
            if matches!(word.text, "(" | "[" | "{") {
                open.push(indent);
            }
            previous = Some((word.end(), word.text));
        }
        lines
    }
}

/// The lines of one rule in a `match`, each of which says where it comes from.
pub(super) struct Arm<'a> {
    origins: &'a Origins<'a>,
    /// The token's name, or the rule's outcome.
    subject: &'a str,
    /// The comment for the lines that are not the spec's own.
    origin: String,
    text: String,
}

impl<'a> Arm<'a> {
    pub(super) fn new(origins: &'a Origins<'a>, rule: &'a RuleSyntax, field: &Span) -> Self {
        let subject = rule.name();
        Self { origins, subject, origin: origins.comment(field, subject), text: String::new() }
    }

    pub(super) fn line(&mut self, line: &str) {
        self.text += &format!("            {} {line}\n", self.origin);
    }

    pub(super) fn code(&mut self, indent: &str, code: &Text) {
        for (origin, line) in self.origins.code_lines(code, self.subject) {
            self.text += &format!("            {origin} {indent}{line}\n");
        }
    }

    pub(super) fn finish(self) -> String {
        self.text
    }
}
