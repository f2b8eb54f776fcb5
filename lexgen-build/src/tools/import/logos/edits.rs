//! Changes to a text that leave the rest of it as it was written.

use crate::diagnostic::Span;

/// Their spans do not overlap.
#[derive(Default)]
pub(super) struct Edits(Vec<(Span, String)>);

impl Edits {
    pub(super) fn replace(&mut self, span: Span, text: impl Into<String>) {
        self.0.push((span, text.into()));
    }

    /// The part `whole` of `text`, changed.
    pub(super) fn apply(mut self, text: &str, whole: Span) -> String {
        self.0.sort_by_key(|(span, _)| (span.start, span.end));
        let (mut result, mut copied) = (String::new(), whole.start);
        for (span, replacement) in self.0 {
            result += &text[copied..span.start];
            result += &replacement;
            copied = span.end;
        }
        result + &text[copied..whole.end]
    }
}
