//! Turns a lex or flex file into a spec that finds the same tokens.
//!
//! `read` parses the file, with its patterns as `regex` trees; `action` makes out what it can of
//! the code, with the help of `c`; `translate` restates each rule in lexgen's terms.

mod action;
mod c;
mod read;
mod regex;
mod remark;
mod translate;

use std::ops::Range;

use crate::diagnostic::text::excerpt;
use crate::diagnostic::{Diagnostic, Report, Source};
use crate::error::Error;
use crate::read::decode;
use crate::tools::import::write;
use translate::{MARK, Translation, unbraced};

/// Turns the lex file `name`, whose content is `bytes`, into the text of a spec, with warnings
/// about what the spec does differently. `ignore_case` is flex's `-i`.
///
/// This is for the `lexgen` command and its fuzz target, and may change in any version.
#[doc(hidden)]
pub fn import_lex(
    name: &str,
    bytes: &[u8],
    ignore_case: bool,
) -> Result<(String, Vec<Diagnostic>), Error> {
    let (mut report, source) = open(name, bytes);
    if !report.has_errors() {
        match read::read(&source, ignore_case) {
            Ok(file) => {
                let translation = translate::translate(&file);
                warn(&mut report, &translation);
                return Ok((write::write(&translation.spec), report.finish()));
            }
            Err(errors) => {
                for error in errors {
                    report.error(&shown(&report, &error.span), &error.message);
                }
            }
        }
    }
    Err(Error::in_spec(report.finish()))
}

/// Starts the report, and returns the bytes to read, which have the same offsets as its text.
fn open(name: &str, bytes: &[u8]) -> (Report, Vec<u8>) {
    let mut report = decode(name, bytes);
    let mut source = report.source.text.clone().into_bytes();
    if report.has_errors() && bytes.contains(&0) {
        report = Report::new(Source::new(name, String::new()));
        report.unplaced_error("this is not a lex file: it is binary, or damaged UTF-16");
    } else if report.has_errors() {
        // A legacy code page is no fault here: flex takes its bytes as they are.
        let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
        let widened: String = bytes.iter().copied().map(char::from).collect();
        let text = decode(name, widened.as_bytes()).source.text.clone();
        source = text.chars().filter_map(|c| u8::try_from(c).ok()).collect();
        report = Report::new(Source::new(name, text.replace(|c: char| !c.is_ascii(), "?")));
        let first = source.iter().position(|byte| !byte.is_ascii()).unwrap_or(0);
        report
            .warning("the file is not UTF-8, so a byte such as this matches only itself")
            .label(&(first..first + 1), "")
            .advise("if the input will be UTF-8, save the lex file as UTF-8 too");
    }
    source.push(b'\n');
    (report, source)
}

/// `span`, widened to whole characters of the report's text.
fn shown(report: &Report, span: &Range<usize>) -> Range<usize> {
    let first = report.source.character_at(span.start);
    first.start..report.source.character_at(span.end.saturating_sub(1)).end.max(first.start)
}

fn warn(report: &mut Report, translation: &Translation) {
    for difference in &translation.differences {
        let span = shown(report, &difference.span);
        report.warning(&difference.message).label(&span, "");
    }
    if translation.marks > 0 {
        let places = match translation.marks {
            1 => "1 place".to_owned(),
            count => format!("{count} places"),
        };
        report
            .warning(&format!("in {places}, the spec's tokens may differ from flex's"))
            .advise(&format!("search the spec for `{MARK}`, which marks each of them"));
    }
    let mut places = translation.unported.clone();
    places.sort_by_key(|place| place.start);
    places.dedup();
    let first_line = |place: &Range<usize>| {
        let span = shown(report, place);
        let code = &report.source.text[span.clone()];
        let start = span.end - code.trim_start_matches(['{', ' ', '\t', '\n']).len();
        let code = unbraced(code).replace('\t', " ");
        let first = code.trim().lines().next().unwrap_or("");
        format!("line {}: {}", report.source.line_of(start), excerpt(first))
    };
    let list: Vec<_> = places.iter().map(first_line).collect();
    if !list.is_empty() {
        report
            .warning("this C code is kept as comments, and does not run")
            .explain(&list.join("\n"))
            .advise("port what you need to `action`, `convert` or the code that takes the tokens");
    }
    if translation.has_default_rule {
        report
            .warning("flex echoes a byte that no rule matches; the spec gives it as a token")
            .advise("to make such a byte an error, remove the spec's default rule");
    }
}
