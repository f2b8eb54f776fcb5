//! What takes the place of logos's own names in a callback's code.
//!
//! A `Filter<T>` becomes an `Option<T>`, and a `FilterResult<T, E>` a `Result` of one.

use super::obstacle::Obstacle;

/// Whether a name is called, and with what.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Applied {
    Not,
    ToValue,
    /// The stand-in then replaces the whole call.
    ToLexer,
}

/// The text for this path below `logos`, and any that must follow its arguments.
pub(super) fn stand_in(
    path: &[String],
    applied: Applied,
) -> Result<(&'static str, &'static str), Obstacle> {
    let front = match (&Vec::from_iter(path.iter().map(String::as_str))[..], applied) {
        (["Skip"], Applied::Not) | (["skip"], Applied::ToLexer) => "()",
        (_, Applied::ToLexer) => return Err(Obstacle::HandsOnLexer),
        (["Filter", "Emit"], _) => "Some",
        (["Filter", "Skip"], _) => "None",
        (["FilterResult", "Emit"], Applied::ToValue) => return Ok(("Ok(Some", ")")),
        (["FilterResult", "Skip"], _) => "Ok(None)",
        (["FilterResult", "Error"], Applied::ToValue) => "Err",
        (["FilterResult", "Error"], _) => "Err(())",
        (["Span"], _) => "core::ops::Range<usize>",
        (["Logos" | "Lexer", ..], _) => return Err(Obstacle::SecondLexer),
        _ => return Err(Obstacle::UnknownResult),
    };
    Ok((front, ""))
}
