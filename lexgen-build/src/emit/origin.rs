//! Comments that say where in the spec a line of the module comes from.
//!
//! Rust has no `#line`, but the compiler prints the lines at fault. So each line that can be at
//! fault starts with a comment such as `/* tokens.ron:12 Name */`. It stands in front, since the
//! compiler cuts long lines at their end first.

use super::code;
use super::format::{on_each_line, verbatim_argument};
use crate::diagnostic::text::excerpt;
use crate::diagnostic::{Source, Span};
use crate::read::Text;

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

    /// An attribute that puts the comment on each line of what it stands before.
    pub(super) fn attribute(&self, span: &Span, subject: &str) -> String {
        on_each_line(&self.comment(span, subject))
    }

    /// `code` as the last argument of a call, each line with the comment for its place in the spec.
    pub(super) fn argument(&self, code: &Text, subject: &str) -> String {
        let with_comment = |line: code::Line| match line.first_word {
            Some(word) => {
                let comment = self.comment(&code.locate(&word, self.source), subject);
                format!("{comment} {}", line.text)
            }
            None => line.text,
        };
        verbatim_argument(&Vec::from_iter(code::lines(&code.value).into_iter().map(with_comment)))
    }
}
