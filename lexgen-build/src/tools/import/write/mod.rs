//! A spec as an importer builds it, and its RON.

mod shorten;

use crate::diagnostic::text::printable;

const INDENT: &str = "    ";

/// Comments are text that may have several lines.
#[derive(Default)]
pub(super) struct Spec {
    pub(super) header: Vec<String>,
    /// Top-level fields, each with its value as RON.
    pub(super) settings: Vec<(&'static str, String)>,
    pub(super) definitions: Vec<Line>,
    pub(super) modes: Vec<Line>,
    pub(super) rules: Vec<Line>,
    pub(super) footer: String,
}

/// A line of a list or a map.
#[derive(Clone, PartialEq)]
pub(super) enum Line {
    /// RON, and a comment of at most one line to stand behind it.
    Entry(String, String),
    /// The fields of a rule, each as `name: value`, and such a comment.
    Rule(Vec<String>, String),
    Comment(String),
    Blank,
}

impl Line {
    pub(super) fn pair(key: &str, value: &str) -> Self {
        Self::Entry(format!("{}: {value}", string(key)), String::new())
    }
}

pub(super) fn write(spec: &Spec) -> String {
    let mut ron = String::new();
    for paragraph in &spec.header {
        ron += &comment(paragraph, "");
        ron += "\n";
    }
    ron += "(\n";
    for (field, value) in &spec.settings {
        ron += &format!("    {field}: {value},\n");
    }
    for (field, lines) in [("define", &spec.definitions), ("modes", &spec.modes)] {
        if !lines.is_empty() {
            ron += &format!("    {field}: {{\n{}    }},\n", block(lines, 2));
        }
    }
    ron += &format!("    rules: [\n{}    ],\n)\n", shorten::rules(&spec.rules));
    if !spec.footer.trim().is_empty() {
        ron += "\n";
        ron += &comment(&spec.footer, "");
    }
    ron
}

/// The lines, indented `depth` times. Blank lines are kept between others, one at a time.
fn block(lines: &[Line], depth: usize) -> String {
    let indent = INDENT.repeat(depth);
    let entry = |entry: &str, remark: &str| match remark {
        "" => format!("{indent}{entry},\n"),
        _ => format!("{indent}{entry}, {}", comment(remark, "")),
    };
    let print = |line: &Line| match line {
        Line::Entry(ron, remark) => entry(ron, remark),
        Line::Rule(fields, remark) => entry(&format!("({})", fields.join(", ")), remark),
        Line::Comment(text) => comment(text, &indent),
        Line::Blank => String::new(),
    };
    let paragraphs = lines.split(|line| *line == Line::Blank);
    let paragraphs = paragraphs.map(|lines| lines.iter().map(print).collect::<String>());
    paragraphs.filter(|text| !text.is_empty()).collect::<Vec<_>>().join("\n")
}

/// `text` as `//` lines.
fn comment(text: &str, indent: &str) -> String {
    let print = |line: &str| format!("{indent}// {line}").trim_end().to_owned() + "\n";
    dedented(text).lines().map(print).collect()
}

/// `text` without blank lines around it, and without the indentation that all its lines share.
pub(super) fn dedented(text: &str) -> String {
    let lines = text.trim_end().lines().map(expanded);
    let lines: Vec<_> = lines.skip_while(String::is_empty).collect();
    let shared = lines.iter().filter_map(|line| line.find(|c| c != ' ')).min().unwrap_or(0);
    let lines: Vec<_> = lines.iter().map(|line| line.get(shared..).unwrap_or("")).collect();
    lines.join("\n")
}

/// A line with its tabs expanded and its other control characters escaped.
fn expanded(line: &str) -> String {
    let mut text = String::new();
    for piece in line.split('\t') {
        text += &printable(piece);
        text += &" ".repeat(8 - text.len() % 8);
    }
    text.trim_end().to_owned()
}

/// Rust code as a RON string that keeps its lines.
pub(super) fn code(text: &str) -> String {
    let is_plain = !text.contains(|c| needs_escape(c) && c != '\n' && c != '\t');
    if is_plain && text.contains('\n') { raw(text) } else { string(text) }
}

/// `text` as a RON string: a raw one where that spares escapes.
pub(super) fn string(text: &str) -> String {
    let spares_escapes = text.contains('\\') || text.matches('"').count() > 1;
    if spares_escapes && !text.contains(needs_escape) {
        return raw(text);
    }
    let escape = |c: char| if c == '\'' { c.to_string() } else { c.escape_debug().to_string() };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

fn needs_escape(character: char) -> bool {
    !character.is_ascii_graphic() && character.escape_debug().len() > 1
}

fn raw(text: &str) -> String {
    let hashes_after = |rest: &str| rest.len() - rest.trim_start_matches('#').len() + 1;
    let hashes = "#".repeat(text.split('"').skip(1).map(hashes_after).max().unwrap_or(0));
    format!("r{hashes}\"{text}\"{hashes}")
}
