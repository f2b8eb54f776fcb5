//! Draws a diagnostic with its source lines.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::text::printable;
use super::{Diagnostic, Label, Severity, Source};

pub(super) fn render(diagnostic: &Diagnostic, renderer: &Renderer) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let mut title = level.primary_title(&diagnostic.message);
    if let Some(lint) = diagnostic.lint {
        title = title.id(lint.name());
    }
    let mut group = Group::with_title(title);
    if let Some(source) = &diagnostic.source {
        group = with_snippet(group, source, &diagnostic.labels);
    }
    if let Some(note) = &diagnostic.note {
        group = group.element(Level::NOTE.message(note));
    }
    if let Some(help) = &diagnostic.help {
        group = group.element(Level::HELP.message(help));
    }
    // The renderer replaces the ASCII controls of a source line, but not these.
    let is_control = |c| matches!(c, '\u{80}'..='\u{9f}' | '\u{2028}' | '\u{2029}');
    renderer.render(&[group]).replace(is_control, "\u{fffd}")
}

fn with_snippet<'a>(group: Group<'a>, source: &'a Source, labels: &'a [Label]) -> Group<'a> {
    let starts = labels.iter().map(|label| label.span.start);
    let (Some(first), Some(last)) = (starts.clone().min(), starts.max()) else {
        return group.element(annotate_snippets::Origin::path(printable(&source.name)));
    };
    let shown = source.line_around(first).start..source.line_around(last).end;
    let mut snippet = Snippet::source(&source.text[shown.clone()])
        .line_start(source.line_of(first))
        .path(printable(&source.name));
    for (index, Label { span, text }) in labels.iter().enumerate() {
        let kind = match index {
            0 => AnnotationKind::Primary,
            _ => AnnotationKind::Context,
        };
        // Only the first line of a long part is underlined.
        let end = span.end.min(source.line_around(span.start).end);
        let underline = kind.span(span.start - shown.start..end - shown.start);
        snippet = snippet.annotation(underline.label((!text.is_empty()).then_some(text.as_str())));
    }
    group.element(snippet)
}
