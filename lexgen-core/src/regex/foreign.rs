//! The causes of errors that come of another dialect's habits, which regex-syntax does not name.

use regex_syntax::ast;

pub(super) const COMMENT: &str =
    "under the flag `x` this `#` starts a comment, even in a class, and hides the rest of its line";

/// How many lines are tried, at the cost of one parse each.
const MAX_TRIALS: usize = 8;

/// Words that are in the names of many blocks, and in that of no script or property.
const BLOCK_WORDS: [&str; 8] =
    ["latin", "supplement", "extend", "cjk", "symbols", "forms", "diacritical", "general"];

/// The offset of the `#` whose comment causes `error`: as a plain character, it would mend that.
pub(super) fn swallowing_comment(
    regex: &str,
    error: &ast::Error,
    error_of: &dyn Fn(&str) -> Option<Box<ast::Error>>,
) -> Option<usize> {
    use ast::ErrorKind::{ClassUnclosed, GroupUnclosed};
    if !matches!(error.kind(), ClassUnclosed | GroupUnclosed) {
        return None;
    }
    let mut end = error.span().start.offset;
    let lines = regex.get(end..)?.split_inclusive('\n').filter_map(|line| {
        let start = end;
        end += line.len();
        let mut marks = line.match_indices('#').map(|(at, _)| at);
        let first = marks.find(|&at| !line[..at].ends_with('\\'))?;
        Some(start + first..end)
    });
    let mut mending = lines.take(MAX_TRIALS).filter(|comment| {
        let mut trial = regex.to_owned();
        trial.replace_range(comment.clone(), &regex[comment.clone()].replace('#', "$"));
        error_of(&trial).is_none()
    });
    mending.next().map(|comment| comment.start)
}

/// Why there is no class `\p{..}`, if other dialects have it.
pub(super) fn missing_class(written: &str) -> Option<String> {
    let written = written.get(2..)?.strip_prefix('{')?.strip_suffix('}')?;
    let (property, name) = written.split_once(['=', ':']).unwrap_or(("", written));
    let (property, loose) = (loosely(property), loosely(name));
    if loose.contains("surrogate") || matches!(loose.as_str(), "cs" | "iscs") {
        return Some("surrogates are not characters here, so they have no class".into());
    }
    let block = match (property.as_str(), loose.split_at_checked(2)) {
        ("blk" | "block", _) => &loose,
        ("", Some(("in", rest))) if is_script(rest) || starts_a_word(name.get(2..)?) => rest,
        ("", Some(("is", rest))) if BLOCK_WORDS.iter().any(|word| rest.contains(word)) => rest,
        _ => return None,
    };
    // Most blocks are named after a script: `GreekExtended`, `BasicLatin`.
    let block = block.trim_start_matches("basic");
    let mut fronts = (4..=block.len().min(32)).rev().filter_map(|length| block.get(..length));
    Some(match fronts.find(|front| is_script(front)) {
        Some(script) => {
            let (initial, rest) = script.split_at(1);
            let script = initial.to_uppercase() + rest;
            format!(r"Unicode blocks are not supported, but the script `\p{{{script}}}` is")
        }
        None => "Unicode blocks are not supported".into(),
    })
}

/// `name` as Unicode compares it.
fn loosely(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}

fn starts_a_word(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_lowercase())
}

fn is_script(name: &str) -> bool {
    regex_syntax::parse(&format!(r"\p{{sc={name}}}")).is_ok()
}
