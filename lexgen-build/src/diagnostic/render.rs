//! Draws a diagnostic with its source lines.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::text::printable;
use super::{Diagnostic, Label, Location, Severity, Source, Span};

/// The renderer reads all the text from the first label to the last, for each message. Where that
/// is more than this many bytes, it gets only a margin around the start of each label.
const MAX_STRETCH: usize = 32 << 10;
const MARGIN: usize = 50;
/// The escape that ends each coloured part.
const END_OF_STYLE: &str = "\x1b[0m";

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
        group = with_source(group, source, &diagnostic.labels);
    }
    if let Some(note) = &diagnostic.note {
        group = group.element(Level::NOTE.message(note));
    }
    if let Some(help) = &diagnostic.help {
        group = group.element(Level::HELP.message(help));
    }
    // The renderer replaces the ASCII controls of a source line, but not these.
    let is_control = |c| matches!(c, '\u{80}'..='\u{9f}' | '\u{2028}' | '\u{2029}');
    let drawn = renderer.render(&[group]).replace(is_control, "\u{fffd}");
    // It also heads each excerpt that has no path with an empty one.
    let is_empty_path = |line: &str| {
        line.trim_end_matches(END_OF_STYLE).ends_with("::: ")
            && !line.contains(['|', '-', '=', '`'])
    };
    Vec::from_iter(drawn.lines().filter(|line| !is_empty_path(line))).join("\n")
}

/// Adds an excerpt of each file that has a label, in the order of the labels.
fn with_source<'a>(mut group: Group<'a>, source: &'a Source, labels: &'a [Label]) -> Group<'a> {
    if labels.is_empty() {
        return group.element(Origin::path(printable(&source.file_at(0).path)));
    }
    let file_of = |label: &Label| source.file_at(label.span.start).span.start;
    let mut pending = Vec::from_iter(labels.iter().enumerate());
    while let Some(&(_, first)) = pending.first() {
        let in_file: Vec<_>;
        (in_file, pending) = pending.iter().partition(|(_, it)| file_of(it) == file_of(first));
        group = with_file(group, source, &in_file);
    }
    group
}

/// `labels` are those of one file, each with its index among all labels. There is at least one.
fn with_file<'a>(group: Group<'a>, source: &'a Source, labels: &[(usize, &'a Label)]) -> Group<'a> {
    let place = Location { source, span: &labels[0].1.span };
    let path = printable(place.path());
    let starts = labels.iter().map(|(_, label)| label.span.start);
    let (first, last) = (starts.clone().fold(usize::MAX, usize::min), starts.fold(0, usize::max));
    let lines = source.line_around(first).start..source.line_around(last).end;
    let all = labels.iter().copied();
    if lines.len() <= MAX_STRETCH {
        let underlines = all.map(|(index, label)| underline(source, &lines, index, label));
        return group.element(snippet(source, &lines).path(path).annotations(underlines));
    }
    let origin = Origin::path(path).line(place.line()).char_column(place.column());
    group.element(origin).elements(all.map(|(index, label)| {
        let (at, line) = (label.span.start, source.line_around(label.span.start));
        let [start, end] = [at.saturating_sub(MARGIN).max(line.start), (at + MARGIN).min(line.end)];
        let part = source.character_at(start).start..source.character_at(end).start;
        snippet(source, &part).annotation(underline(source, &part, index, label))
    }))
}

fn snippet<'a>(source: &'a Source, shown: &Span) -> Snippet<'a, Annotation<'a>> {
    Snippet::source(&source.text[shown.clone()]).line_start(source.line_of(shown.start))
}

/// Of a part that runs over several lines, only the first is underlined.
fn underline<'a>(source: &Source, shown: &Span, index: usize, label: &'a Label) -> Annotation<'a> {
    let Label { span, text } = label;
    let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
    let end = span.end.min(source.line_around(span.start).end).min(shown.end);
    let underline = kind.span(span.start - shown.start..end - shown.start);
    underline.label((!text.is_empty()).then_some(text.as_str()))
}
