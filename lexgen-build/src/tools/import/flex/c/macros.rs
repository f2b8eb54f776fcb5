//! The macros that a file defines.

use std::collections::{BTreeMap, BTreeSet};

use super::directives::{Compiled, Part, compiled, parts};
use super::syntax::{bracketed, split, unwrapped};
use super::tokens::{Token, is_among, is_name};

/// The headers of the C library and of POSIX that scanners use, without their `.h`.
const STANDARD_HEADERS: &str = "alloca assert ctype errno fcntl float inttypes libgen limits locale
    malloc math memory setjmp signal stdarg stdbool stddef stdint stdio stdlib string strings sys
    time unistd wchar wctype";

pub(crate) struct Macro<'t> {
    pub(crate) name: Token<'t>,
    /// `None` if it takes no parentheses.
    pub(super) parameters: Option<Vec<Token<'t>>>,
    /// Whether the last parameter takes all remaining arguments.
    pub(super) is_variadic: bool,
    pub(crate) body: Vec<Token<'t>>,
    /// Whether it stands under an `#if`.
    pub(super) is_conditional: bool,
}

#[derive(Default)]
pub(crate) struct Macros<'t> {
    /// A name has several definitions where an `#if` chooses between them.
    by_name: BTreeMap<Token<'t>, Vec<Macro<'t>>>,
    /// The macros that stand for a fixed number other than 0, as a token's name does.
    constants: BTreeSet<Token<'t>>,
    /// Whether a header is included that may define any other name as a macro.
    pub(crate) has_unknown_header: bool,
}

impl<'t> Macros<'t> {
    /// Takes in the directives of `pieces`, which the compiler sees one after the other.
    pub(crate) fn read(&mut self, pieces: &[&'t [u8]]) {
        self.read_as(pieces, Compiled::Always);
    }

    /// As [`read`](Self::read), for code that only some uses of a macro come after.
    pub(crate) fn read_as_alternatives(&mut self, pieces: &[&'t [u8]]) {
        self.read_as(pieces, Compiled::Maybe);
    }

    fn read_as(&mut self, pieces: &[&'t [u8]], at_best: Compiled) {
        let parts = Vec::from_iter(pieces.iter().flat_map(|piece| parts(piece)));
        for (part, certainty) in compiled(&parts, &mut |_| Compiled::Maybe) {
            let Part::Directive(line) = part else { continue };
            let is_conditional = certainty.min(at_best) == Compiled::Maybe;
            match line[..] {
                [b"define", name, ref rest @ ..] if is_name(name) => {
                    self.define(Macro::new(name, rest, is_conditional));
                }
                [b"undef", name] if !is_conditional => self.remove(name),
                [b"include", ref header @ ..] => self.has_unknown_header |= !is_known(header),
                _ => {}
            }
        }
    }

    fn define(&mut self, new: Macro<'t>) {
        if !new.is_conditional {
            self.remove(new.name);
        }
        let is_fixed = |token: &Token<'_>| !is_name(token) || self.constants.contains(token);
        let is_constant = new.parameters.is_none()
            && !matches!(unwrapped(&new.body), [] | [b"0" | br"'\0'"])
            && new
                .body
                .iter()
                .all(|token| is_fixed(token) && !matches!(*token, b";" | b"{" | b"}"));
        let definitions = self.by_name.entry(new.name).or_default();
        if !is_constant {
            self.constants.remove(new.name);
        } else if definitions.is_empty() {
            self.constants.insert(new.name);
        }
        definitions.push(new);
    }

    pub(crate) fn remove(&mut self, name: Token<'t>) {
        self.by_name.remove(name);
        self.constants.remove(name);
    }

    /// The definitions that `name` may have.
    pub(crate) fn get(&self, name: Token<'_>) -> &[Macro<'t>] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    pub(super) fn is_constant(&self, name: Token<'_>) -> bool {
        self.constants.contains(name)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Macro<'t>> {
        self.by_name.values().flatten()
    }
}

impl<'t> Macro<'t> {
    /// `rest` is what follows the name in its `#define`.
    fn new(name: Token<'t>, rest: &[Token<'t>], is_conditional: bool) -> Self {
        // A blank before the parenthesis makes it part of the body.
        let touches_name = |open: Token<'_>| open.as_ptr() == name.as_ptr_range().end;
        let (list, body) = match rest {
            [open @ b"(", ..] if touches_name(open) => (Some(bracketed(rest).0), bracketed(rest).1),
            _ => (None, rest),
        };
        let parameter = |written: &[Token<'t>]| match written {
            [b"..."] => Some(&b"__VA_ARGS__"[..]),
            _ => written.first().copied(),
        };
        Self {
            name,
            parameters: list.map(|it| split(it, b",").into_iter().filter_map(parameter).collect()),
            is_variadic: matches!(list, Some([.., b"..."])),
            body: body.to_vec(),
            is_conditional,
        }
    }
}

/// Whether `header` is the standard library's, or the list of tokens that yacc writes.
fn is_known(header: &[Token<'_>]) -> bool {
    match header {
        [b"<", _, b">"] => true,
        [b"<", name, b"." | b"/", ..] => is_among(name, STANDARD_HEADERS),
        [quoted] => quoted.windows(5).any(|part| part == b".tab."),
        _ => false,
    }
}
