//! What the importer does not fully understand. It is told of twice: in a warning, and in the spec.

use crate::diagnostic::Span;

pub(super) struct Mark {
    /// The code that it is about.
    pub(super) span: Span,
    pub(super) cause: String,
    pub(super) help: &'static str,
}

impl Mark {
    pub(super) fn new(span: &Span, cause: &str, help: &'static str) -> Self {
        Self { span: span.clone(), cause: cause.to_owned(), help }
    }
}
