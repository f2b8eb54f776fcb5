//! Errors and warnings: as data, and rendered as a compiler would.

mod lint;
mod render;
mod source;
pub(crate) mod suggest;
pub(crate) mod text;

use std::fmt;
use std::sync::Arc;

use annotate_snippets::Renderer;

pub(crate) use lint::Levels;
pub use lint::{Lint, Severity};
pub use source::Location;
pub(crate) use source::{Source, Span};

/// How many diagnostics are shown at once. More are available as data.
pub(crate) const MAX_SHOWN: usize = 100;
/// A file with more errors than this is no spec, and they would only fill the memory.
const MAX_KEPT: usize = 10_000;

/// One error or warning. `Display` renders it with its source line.
#[derive(Clone)]
pub struct Diagnostic {
    severity: Severity,
    lint: Option<Lint>,
    message: String,
    /// The first is the place of the fault; the others explain it.
    labels: Vec<Label>,
    note: Option<String>,
    help: Option<String>,
    source: Option<Arc<Source>>,
}

#[derive(Clone)]
struct Label {
    span: Span,
    text: String,
}

impl Diagnostic {
    /// Whether this stops the build. A denied lint is an error.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The lint behind this, if it can be allowed.
    pub fn lint(&self) -> Option<Lint> {
        self.lint
    }

    /// What is wrong, on one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The evidence or the background, such as an example input.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// A way out.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The part of the spec at fault, if the fault has a place.
    pub fn location(&self) -> Option<Location<'_>> {
        Some(Location { source: self.source.as_deref()?, span: &self.labels.first()?.span })
    }

    /// What `Display` gives, in colour for a terminal.
    pub fn to_colored_string(&self) -> String {
        render::render(self, &Renderer::styled())
    }

    /// An error without a place.
    pub(crate) fn new(message: String) -> Self {
        Self {
            severity: Severity::Error,
            lint: None,
            message,
            labels: Vec::new(),
            note: None,
            help: None,
            source: None,
        }
    }

    /// Underlines `span`, with `text` beside it.
    pub(crate) fn label(&mut self, span: &Span, text: &str) -> &mut Self {
        self.labels.push(Label { span: span.clone(), text: text.to_owned() });
        self
    }

    /// Makes this a finding of `lint`.
    pub(crate) fn found_by(&mut self, lint: Lint, severity: Severity) -> &mut Self {
        self.lint = Some(lint);
        self.severity = severity;
        self
    }

    /// Sets the note.
    pub(crate) fn explain(&mut self, note: &str) -> &mut Self {
        self.note = Some(note.to_owned());
        self
    }

    /// Sets the help.
    pub(crate) fn advise(&mut self, help: &str) -> &mut Self {
        self.help = Some(help.to_owned());
        self
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&render::render(self, &Renderer::plain()))
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Collects what every stage finds in one spec.
pub(crate) struct Report {
    pub(crate) source: Arc<Source>,
    diagnostics: Vec<Diagnostic>,
}

impl Report {
    pub(crate) fn new(source: Source) -> Self {
        Self { source: Arc::new(source), diagnostics: Vec::new() }
    }

    /// Appends a file to the source, and returns where it is.
    pub(crate) fn add_file(&mut self, path: &str, text: &str) -> Span {
        // This copies nothing: the diagnostics get their share of the source only in `finish`.
        Arc::make_mut(&mut self.source).add(path, text)
    }

    /// Adds an error at `span`, and returns it for labels and advice.
    pub(crate) fn error(&mut self, span: &Span, message: &str) -> &mut Diagnostic {
        self.unplaced_error(message).label(span, "")
    }

    /// Adds an error about the spec as a whole.
    pub(crate) fn unplaced_error(&mut self, message: &str) -> &mut Diagnostic {
        // Past the limit, each new error takes the place of the last.
        if self.diagnostics.len() == MAX_KEPT && self.diagnostics[0].severity == Severity::Error {
            self.diagnostics.pop();
        }
        let index = self.diagnostics.len();
        self.diagnostics.push(Diagnostic::new(message.to_owned()));
        &mut self.diagnostics[index]
    }

    /// Adds a warning that no lint stands behind.
    #[cfg(feature = "import")]
    pub(crate) fn warning(&mut self, message: &str) -> &mut Diagnostic {
        let diagnostic = self.unplaced_error(message);
        diagnostic.severity = Severity::Warning;
        diagnostic
    }

    /// Adds "unknown `what`". The advice is the nearest of `known`, which is also returned, or
    /// else `fallback`.
    pub(crate) fn unknown<'a>(
        &mut self,
        span: &Span,
        (what, name): (&str, &str),
        known: &mut dyn Iterator<Item = &'a str>,
        fallback: &str,
    ) -> Option<&'a str> {
        let nearest = self.has_room().then(|| suggest::nearest(name, known)).flatten();
        let guess = nearest.map(|nearest| format!("did you mean {}?", text::quoted(nearest)));
        self.error(span, &format!("unknown {what} {}", text::quoted(name)))
            .advise(guess.as_deref().unwrap_or(fallback));
        nearest
    }

    /// Adds "`what` is given twice".
    pub(crate) fn repeated(&mut self, span: &Span, first: &Span, (what, name): (&str, &str)) {
        let name = text::quoted(name);
        self.error(span, &format!("the {what} {name} is given twice"))
            .label(first, "first given here")
            .advise("remove or rename one of them");
    }

    /// Drops what `lint` has found on lines whose comment allows it.
    pub(crate) fn honour_allowances(&mut self, lint: Lint) {
        let (source, allowance) = (&self.source, lint.allowance());
        self.diagnostics.retain(|found| {
            found.lint != Some(lint) || !source.has_comment(found.labels[0].span.start, &allowance)
        });
    }

    /// Whether one more diagnostic would be shown, and so is worth a costly search.
    pub(crate) fn has_room(&self) -> bool {
        self.diagnostics.len() < MAX_SHOWN
    }

    pub(crate) fn has_errors(&self) -> bool {
        let mut all = self.diagnostics.iter();
        all.any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// Everything found, once each, in the order of the spec.
    pub(crate) fn finish(mut self) -> Vec<Diagnostic> {
        fn key(diagnostic: &Diagnostic) -> (Option<usize>, &str) {
            let start = diagnostic.labels.first().map(|label| label.span.start);
            (start, &diagnostic.message)
        }
        self.diagnostics.sort_by(|a, b| key(a).cmp(&key(b)));
        self.diagnostics.dedup_by(|a, b| key(a) == key(b));
        for diagnostic in &mut self.diagnostics {
            diagnostic.source = Some(Arc::clone(&self.source));
        }
        self.diagnostics
    }
}
