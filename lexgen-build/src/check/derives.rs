//! Settles what the token enum derives.

use super::{Token, code};
use crate::diagnostic::Report;
use crate::diagnostic::text::{one_of, quoted};
use crate::read::Text;

const FIELDLESS: &[&str] =
    &["Debug", "Clone", "Copy", "PartialEq", "Eq", "Hash", "PartialOrd", "Ord"];
const WITH_VALUES: &[&str] = &["Debug", "Clone", "PartialEq"];

/// The defaults, less those that `asked` drops with `!`, and then the others that it names.
pub(super) fn resolve(asked: &[Text], tokens: &[Token], report: &mut Report) -> Vec<String> {
    let has_values = tokens.iter().any(|token| token.value.is_some());
    let defaults = if has_values { WITH_VALUES } else { FIELDLESS };
    let mut derives: Vec<String> = defaults.iter().map(|&name| name.to_owned()).collect();
    for text in asked {
        match text.value.trim().strip_prefix('!') {
            Some(name) if has_values && defaults.contains(&name) => {
                derives.retain(|kept| kept != name)
            }
            Some(name) => {
                let help =
                    format!("only an enum with values can do without {}", one_of(WITH_VALUES));
                report
                    .error(&text.span, &format!("{} cannot be dropped", quoted(name)))
                    .advise(&help);
            }
            None => {
                let path = code::derive_path(text, report).map(shortened);
                if path.as_deref() == Some("Default") {
                    let help = "write `impl Default` for it in your crate";
                    report.error(&text.span, "`Default` cannot be derived for tokens").advise(help);
                }
                derives.extend(path.filter(|path| !derives.contains(path)));
            }
        }
    }
    derives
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
