//! Settles what the generated enums derive.

use super::{Token, code};
use crate::diagnostic::text::{one_of, quoted};
use crate::diagnostic::{Report, Span};
use crate::read::Text;

const FIELDLESS: &[&str] =
    &["Debug", "Clone", "Copy", "PartialEq", "Eq", "Hash", "PartialOrd", "Ord"];
const WITH_VALUES: &[&str] = &["Debug", "Clone", "PartialEq"];

pub(crate) struct Derives {
    /// Those that the spec does not drop with `!`.
    pub(crate) defaults: Vec<&'static str>,
    /// The paths of the others that it names, with their places.
    pub(crate) added: Vec<(String, Span)>,
}

pub(super) fn of_tokens(asked: &[Text], tokens: &[Token], report: &mut Report) -> Derives {
    let has_values = tokens.iter().any(|token| token.value.is_some());
    resolve(asked, if has_values { WITH_VALUES } else { FIELDLESS }, report)
}

pub(super) fn of_kinds(asked: &[Text], report: &mut Report) -> Derives {
    resolve(asked, FIELDLESS, report)
}

fn resolve(asked: &[Text], defaults: &[&'static str], report: &mut Report) -> Derives {
    let mut derives = Derives { defaults: defaults.to_vec(), added: Vec::new() };
    for text in asked {
        match text.value.trim().strip_prefix('!') {
            Some(name) if defaults == WITH_VALUES && defaults.contains(&name) => {
                derives.defaults.retain(|&kept| kept != name)
            }
            Some(name) => {
                let help =
                    format!("only an enum with values can do without {}", one_of(WITH_VALUES));
                report
                    .error(&text.span, &format!("{} cannot be dropped", quoted(name)))
                    .advise(&help);
            }
            None => derives.add(text, report),
        }
    }
    derives
}

impl Derives {
    fn add(&mut self, text: &Text, report: &mut Report) {
        let Some(path) = code::derive_path(text, report).map(shortened) else { return };
        if path == "Default" {
            let help = "write `impl Default` for it in your crate";
            report.error(&text.span, "`Default` cannot be derived for tokens").advise(help);
        }
        let is_added = self.added.iter().any(|(added, _)| *added == path);
        if !is_added && !self.defaults.contains(&path.as_str()) {
            self.added.push((path, text.span.clone()));
        }
    }
}

/// `std::fmt::Debug` is the `Debug` of the prelude, and must not be derived beside it.
fn shortened(path: String) -> String {
    let segments: Vec<_> = path.split("::").filter(|part| !part.is_empty()).collect();
    match segments[..] {
        ["std" | "core", .., name] if FIELDLESS.contains(&name) || name == "Default" => {
            name.to_owned()
        }
        _ => path,
    }
}
