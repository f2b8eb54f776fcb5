//! The functions and variables of a file, found by their shape: without its headers, C cannot be
//! parsed.

use std::collections::BTreeSet;

use super::directives::{Compiled, Part, compiled, parts};
use super::syntax::{bracketed, is_member, split};
use super::tokens::{Token, is_among, is_in_capitals, is_name};

const ASSIGNMENTS: &str = "= += -= *= /= %= &= |= ^= <<= >>= ++ --";
const INTEGER_TYPES: &str = "auto bool char int long short signed unsigned";
/// Words that a name can follow without being declared.
const NOT_TYPES: &str = "BEGIN case class do else enum goto namespace return struct union";

pub(crate) struct Function<'t> {
    pub(crate) name: Token<'t>,
    pub(crate) parameters: Vec<Token<'t>>,
    pub(crate) body: Vec<Token<'t>>,
}

/// What stands outside all functions.
#[derive(Default)]
pub(crate) struct TopLevel<'t> {
    /// A function is here once for each way to read it.
    pub(crate) functions: Vec<Function<'t>>,
    /// The names of all functions, also of those that are only declared.
    pub(crate) declared: BTreeSet<Token<'t>>,
}

impl<'t> TopLevel<'t> {
    pub(crate) fn of(pieces: &[&'t [u8]]) -> Self {
        let parts = Vec::from_iter(pieces.iter().flat_map(|piece| parts(piece)));
        let mut top_level = Self::default();
        // All branches of an `#if` together may open a brace twice, so the first is also read alone.
        for branches in [Compiled::Maybe, Compiled::Always] {
            let token = |(part, _): (&Part<'t>, _)| match *part {
                Part::Code(token) => Some(token),
                Part::Directive(_) => None,
            };
            let code = compiled(&parts, &mut |_| branches).into_iter().filter_map(token);
            top_level.read(&Vec::from_iter(code));
        }
        top_level
    }

    fn read(&mut self, mut code: &[Token<'t>]) {
        // Each `name(..)` of the current declaration. Beside the function's own, there may be
        // attributes; and in old C, the parameters' declarations come between it and the body.
        let mut heads: Vec<(Token<'t>, &[Token<'t>])> = Vec::new();
        let mut is_ended = false;
        loop {
            code = match *code {
                [] => return,
                [name, b"(", ..] if is_name(name) => {
                    let (parameters, rest) = bracketed(&code[1..]);
                    if std::mem::take(&mut is_ended) || heads.len() > 8 {
                        heads.clear();
                    }
                    heads.push((name, parameters));
                    self.declared.extend((!is_in_capitals(name)).then_some(name));
                    rest
                }
                // The braces that come next hold declarations or data.
                [b"namespace" | b"class" | b"=", ref rest @ ..]
                | [b"extern", [b'"', ..], ref rest @ ..] => {
                    heads.clear();
                    rest
                }
                [b"struct" | b"union" | b"enum", b"{", ref rest @ ..]
                | [b"struct" | b"union" | b"enum", _, b"{", ref rest @ ..] => {
                    heads.clear();
                    rest
                }
                [b"{", ..] if !heads.is_empty() => {
                    let (body, rest) = bracketed(code);
                    self.functions.extend(heads.drain(..).map(|head| Function::new(head, body)));
                    rest
                }
                [token, ref rest @ ..] => {
                    is_ended |= token == b";";
                    rest
                }
            };
        }
    }
}

impl<'t> Function<'t> {
    fn new((name, list): (Token<'t>, &[Token<'t>]), body: &[Token<'t>]) -> Self {
        let last_word = |parameter: &[Token<'t>]| parameter.last().copied().unwrap_or_default();
        let parameters = split(list, b",").into_iter().map(last_word).collect();
        Self { name, parameters, body: body.to_vec() }
    }
}

/// The names that `code` declares as variables, or changes.
pub(crate) fn variables<'t>(code: &[Token<'t>]) -> Vec<Token<'t>> {
    let mut variables = Vec::new();
    let (mut in_enum, mut in_declaration) = (false, false);
    for (index, &name) in code.iter().enumerate() {
        let (before, after) = (&code[..index], &code[index + 1..]);
        match (before, name) {
            ([.., b"enum"] | [.., b"enum", _] | [.., b"enum", b"class", _], b"{") => in_enum = true,
            (_, b"}") => in_enum = false,
            (_, b";" | b"(" | b")" | b"{") => in_declaration = false,
            _ => {}
        }
        if in_enum || !is_name(name) || is_named_number(before, name, after) {
            continue;
        }
        let is_declared = matches!(after, [b";" | b"," | b")" | b"[" | b"=", ..])
            && match *before {
                [.., b","] => in_declaration,
                [.., word] if is_among(word, INTEGER_TYPES) => true,
                // `RETURN Name;` has the shape of a declaration too.
                [.., word] => {
                    is_name(word) && !is_among(word, NOT_TYPES) && name[0].is_ascii_lowercase()
                }
                [] => false,
            };
        in_declaration |= is_declared;
        variables.extend((is_declared || is_changed(code, index)).then_some(name));
    }
    variables
}

/// Whether the name at `index` is assigned to, or its address is passed on.
pub(crate) fn is_changed(code: &[Token<'_>], index: usize) -> bool {
    let is_assigned = code.get(index + 1).is_some_and(|next| is_among(next, ASSIGNMENTS));
    matches!(code[..index], [.., b"++" | b"--"] | [.., b"(" | b"," | b"=", b"&"])
        || is_assigned && !is_member(code, index)
}

/// Whether this is the name in `const int NAME = 3`.
fn is_named_number(before: &[Token<'_>], name: Token<'_>, after: &[Token<'_>]) -> bool {
    matches!(before, [.., b"const" | b"constexpr", _])
        && name[0].is_ascii_uppercase()
        && matches!(after, [b"=", [b'0'..=b'9', ..], b";" | b",", ..])
}
