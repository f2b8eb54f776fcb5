//! Brackets, statements and calls, in code whose macros have been expanded.

use super::tokens::Token;

/// What stands in the bracket that `code` starts with, and what follows it. An unclosed bracket
/// takes all the rest.
pub(crate) fn bracketed<'a, 't>(code: &'a [Token<'t>]) -> (&'a [Token<'t>], &'a [Token<'t>]) {
    let mut depth = 0_usize;
    for (index, &token) in code.iter().enumerate() {
        match token {
            b"(" | b"[" | b"{" => depth += 1,
            b")" | b"]" | b"}" if depth == 1 => return (&code[1..index], &code[index + 1..]),
            b")" | b"]" | b"}" => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    (code.get(1..).unwrap_or_default(), &[])
}

/// The parts of `code` between the `separator`s that are outside all brackets.
pub(crate) fn split<'a, 't>(code: &'a [Token<'t>], separator: Token<'_>) -> Vec<&'a [Token<'t>]> {
    let mut depth = 0_usize;
    let is_separator = |&token: &Token<'_>| {
        match token {
            b"(" | b"[" | b"{" => depth += 1,
            b")" | b"]" | b"}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && token == separator
    };
    code.split(is_separator).collect()
}

/// `code` without the parentheses, or the braces of a C++ initialiser, around all of it.
pub(crate) fn unwrapped<'a, 't>(mut code: &'a [Token<'t>]) -> &'a [Token<'t>] {
    // The bound keeps the time linear.
    for _ in 0..16 {
        match (code, bracketed(code)) {
            ([b"(" | b"{", ..], (inside, [])) => code = inside,
            _ => break,
        }
    }
    code
}

/// The statements that run whatever happens, with plain blocks and `do { .. } while (0)` opened
/// up. A compound statement may come in several pieces, but none of them looks like a simple one.
pub(crate) fn statements<'a, 't>(mut code: &'a [Token<'t>]) -> Vec<&'a [Token<'t>]> {
    let mut statements = Vec::new();
    // How many of the `do`s that were opened up have their `while (0)` still to come.
    let mut open_loops = 0;
    loop {
        code = match code {
            [] => return statements,
            [b"}", b"while", b"(", b"0" | b"false", b")", rest @ ..] if open_loops > 0 => {
                open_loops -= 1;
                rest
            }
            [b"{" | b"}" | b";", rest @ ..] => rest,
            [b"do", rest @ ..] if open_loops < 16 && runs_once(rest) => {
                open_loops += 1;
                rest
            }
            _ => {
                let (statement, rest) = code.split_at(statement_length(code));
                statements.push(statement.strip_suffix(&[&b";"[..]]).unwrap_or(statement));
                rest
            }
        };
    }
}

/// Whether `code`, which follows a `do`, is a block that runs once, to its end.
fn runs_once(code: &[Token<'_>]) -> bool {
    let (body, rest) = bracketed(code);
    matches!((code, rest), ([b"{", ..], [b"while", b"(", b"0" | b"false", b")", ..]))
        && escaping_jump(body).is_none()
}

/// How many tokens the first statement has. For an `if`, that leaves out its `else`.
pub(crate) fn statement_length(code: &[Token<'_>]) -> usize {
    let mut depth = 0_usize;
    for (index, &token) in code.iter().enumerate() {
        match (token, depth) {
            (b"}", 0) => return index,
            (b";", 0) | (b"}", 1) => return index + 1,
            (b"{" | b"(", _) => depth += 1,
            (b"}" | b")", _) => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    code.len()
}

/// A `break` or `continue` that leaves `code`, and not only a loop or `switch` inside it.
pub(crate) fn escaping_jump(code: &[Token<'_>]) -> Option<&'static str> {
    let escapes = |jump: &str, catchers: &[Token<'_>]| {
        let mut rest = code;
        while let Some(&token) = rest.first().filter(|&&token| token != jump.as_bytes()) {
            rest = &rest[if catchers.contains(&token) { statement_length(rest) } else { 1 }..];
        }
        !rest.is_empty()
    };
    let jumps: [(_, &[Token<'_>]); 2] = [
        ("break", &[b"do", b"for", b"while", b"switch"]),
        ("continue", &[b"do", b"for", b"while"]),
    ];
    jumps.into_iter().find(|(jump, catchers)| escapes(jump, catchers)).map(|(jump, _)| jump)
}

/// The expression of each `return` in `code`.
pub(crate) fn returned<'a, 't>(code: &'a [Token<'t>]) -> impl Iterator<Item = &'a [Token<'t>]> {
    let up_to_semicolon = |rest: &'a [Token<'t>]| rest.split(|&token| token == b";").next();
    code.split(|&token| token == b"return").skip(1).filter_map(up_to_semicolon).map(unwrapped)
}

/// Whether the name at `index` is that of a field or a method.
pub(crate) fn is_member(code: &[Token<'_>], index: usize) -> bool {
    match code[..index] {
        // A C++ scanner's own functions are methods.
        [.., b"this", b"->"] => false,
        [.., b"." | b"->"] => true,
        _ => false,
    }
}

/// The indices at which a statement starts, at any depth.
pub(crate) fn statement_starts(code: &[Token<'_>]) -> Vec<usize> {
    let mut starts = vec![0];
    // For each open parenthesis, whether a statement follows it.
    let mut open = Vec::new();
    let mut in_choice = false;
    for (index, &token) in code.iter().enumerate() {
        let is_before_statement = match token {
            b"(" => {
                open.push(matches!(code[..index], [.., b"if" | b"while" | b"for"]));
                false
            }
            b")" => open.pop().unwrap_or(false),
            b":" => !in_choice,
            _ => matches!(token, b";" | b"{" | b"}" | b"else" | b"do"),
        };
        in_choice = token == b"?" || in_choice && !is_before_statement;
        starts.extend(is_before_statement.then_some(index + 1));
    }
    starts
}
