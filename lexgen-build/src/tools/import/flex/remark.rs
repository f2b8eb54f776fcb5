//! What every stage has to say of a lex file.

use std::ops::Range;

/// A message about a part of the lex file.
pub(crate) struct Remark {
    pub(super) span: Range<usize>,
    pub(super) message: String,
}

impl Remark {
    pub(super) fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { span, message }
    }
}
