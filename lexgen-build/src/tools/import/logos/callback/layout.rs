//! Indents code for its place in the spec.

use proc_macro2::{TokenStream, TokenTree};

use crate::tools::import::logos::tokens::{flattened, list};

const STEP: &str = "    ";

/// An action that matches `result` against `arms`, each a pattern and its expression.
pub(super) fn matching(parameter: &str, result: &str, arms: &[(String, String)]) -> String {
    let result = indented(result, 1);
    let arms = arms.iter().map(|(pattern, then)| format!("{STEP}{STEP}{pattern} => {then},\n"));
    let arms: String = arms.collect();
    format!(
        "|{parameter}| {{\n{STEP}let result = {result};\n{STEP}match result {{\n{arms}{STEP}}}\n}}"
    )
}

/// `code` as it stands in a rule.
pub(in crate::tools::import::logos) fn at_rule(code: &str) -> String {
    indented(code, 2)
}

/// `code` as it stands in a comment.
pub(in crate::tools::import::logos) fn at_margin(code: &str) -> String {
    indented(code, 0)
}

/// `code` with its lines after the first moved, so that the leftmost is `steps` in.
fn indented(code: &str, steps: usize) -> String {
    let tokens = code.parse::<TokenStream>().map(list).unwrap_or_default();
    let has_line_break =
        |token| matches!(token, TokenTree::Literal(it) if it.to_string().contains('\n'));
    // The spaces inside a string are a part of it.
    let Some((first, rest)) =
        code.split_once('\n').filter(|_| !flattened(&tokens).any(has_line_break))
    else {
        return code.to_owned();
    };
    let margin = |line: &str| line.find(|c| c != ' ' && c != '\t');
    let shared = rest.lines().filter_map(margin).min().unwrap_or(0);
    let moved = rest.lines().map(|line| match margin(line) {
        Some(_) => format!("\n{}{}", STEP.repeat(steps), &line[shared..]),
        None => "\n".to_owned(),
    });
    first.to_owned() + &moved.collect::<String>()
}
