//! The preprocessor's lines, and the code that its conditions leave.

use super::tokens::{Kind, Token, tokens};

pub(super) enum Part<'t> {
    Code(Token<'t>),
    /// The tokens of a line that starts with `#`, after that sign.
    Directive(Vec<Token<'t>>),
}

pub(super) fn parts(code: &[u8]) -> Vec<Part<'_>> {
    let mut parts = Vec::new();
    let (mut at_line_start, mut in_directive) = (true, false);
    for (kind, token) in tokens(code) {
        match (kind, parts.last_mut()) {
            (Kind::LineEnd, _) => in_directive = false,
            (Kind::Code, Some(Part::Directive(line))) if in_directive => line.push(token),
            (Kind::Code, _) if at_line_start && token == b"#" => {
                in_directive = true;
                parts.push(Part::Directive(Vec::new()));
            }
            (Kind::Code, _) => parts.push(Part::Code(token)),
            _ => continue,
        }
        at_line_start = kind == Kind::LineEnd;
    }
    parts
}

/// Whether the compiler sees some code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Compiled {
    Never,
    Maybe,
    Always,
}

/// An `#if` whose `#endif` is still to come.
struct OpenIf {
    /// For the code around it.
    outside: Compiled,
    /// For an `#else` that would come next.
    otherwise: Compiled,
}

/// The parts that may be compiled, but for the conditions themselves. `decide` gets the line of
/// each condition that is not a plain `0` or `1`.
pub(super) fn compiled<'a, 't>(
    parts: &'a [Part<'t>],
    decide: &mut dyn FnMut(&[Token<'t>]) -> Compiled,
) -> Vec<(&'a Part<'t>, Compiled)> {
    let (mut kept, mut open, mut current) = (Vec::new(), Vec::new(), Compiled::Always);
    for part in parts {
        let line = if let Part::Directive(line) = part { line.as_slice() } else { &[] };
        match line {
            [b"if" | b"ifdef" | b"ifndef", ..] => {
                open.push(OpenIf { outside: current, otherwise: current });
            }
            [b"elif" | b"elifdef" | b"elifndef" | b"else", ..] => {}
            [b"endif", ..] => {
                current = open.pop().map_or(current, |closed| closed.outside);
                continue;
            }
            _ => {
                kept.extend((current != Compiled::Never).then_some((part, current)));
                continue;
            }
        }
        let Some(OpenIf { otherwise, .. }) = open.last_mut() else { continue };
        let branch = match line {
            _ if *otherwise == Compiled::Never => Compiled::Never,
            [b"else", ..] | [_, b"1"] => Compiled::Always,
            [_, b"0"] => Compiled::Never,
            _ => decide(line),
        };
        current = branch.min(*otherwise);
        *otherwise = match branch {
            Compiled::Never => *otherwise,
            Compiled::Maybe => Compiled::Maybe,
            Compiled::Always => Compiled::Never,
        };
    }
    kept
}
