//! Names for tokens, modes and definitions that a spec accepts.

use std::collections::BTreeSet;

/// Hands out names that differ from each other.
#[derive(Default)]
pub(super) struct Names {
    taken: BTreeSet<String>,
}

impl Names {
    /// `wanted`, with a number behind it if it is taken.
    pub(super) fn fresh(&mut self, wanted: &str) -> String {
        self.fresh_by(wanted, str::to_owned)
    }

    /// For names that must still differ once they are turned into `UpperCamelCase`.
    pub(super) fn fresh_variant(&mut self, wanted: &str) -> String {
        self.fresh_by(wanted, |name| name.replace('_', "").to_ascii_lowercase())
    }

    fn fresh_by(&mut self, wanted: &str, key: fn(&str) -> String) -> String {
        let mut name = wanted.to_owned();
        let mut number = 1;
        while !self.taken.insert(key(&name)) {
            number += 1;
            name = format!("{wanted}_{number}");
        }
        name
    }
}

/// A C or lex name as a Rust identifier.
pub(super) fn identifier(name: &str) -> String {
    let name = name.replace('-', "_");
    if syn::parse_str::<syn::Ident>(&name).is_ok() { name } else { name + "_" }
}

/// A name for the token that C would number by this character.
pub(super) fn character(byte: u8) -> String {
    let name = match byte {
        b'\t' => "Tab",
        b'\n' => "Newline",
        b'\r' => "CarriageReturn",
        b' ' => "Space",
        b'!' => "Bang",
        b'"' => "DoubleQuote",
        b'#' => "Hash",
        b'$' => "Dollar",
        b'%' => "Percent",
        b'&' => "Ampersand",
        b'\'' => "Quote",
        b'(' => "LParen",
        b')' => "RParen",
        b'*' => "Star",
        b'+' => "Plus",
        b',' => "Comma",
        b'-' => "Minus",
        b'.' => "Dot",
        b'/' => "Slash",
        b':' => "Colon",
        b';' => "Semicolon",
        b'<' => "Less",
        b'=' => "Equals",
        b'>' => "Greater",
        b'?' => "Question",
        b'@' => "At",
        b'[' => "LBracket",
        b'\\' => "Backslash",
        b']' => "RBracket",
        b'^' => "Caret",
        b'_' => "Underscore",
        b'`' => "Backtick",
        b'{' => "LBrace",
        b'|' => "Pipe",
        b'}' => "RBrace",
        b'~' => "Tilde",
        _ if byte.is_ascii_alphanumeric() => return format!("Char_{}", char::from(byte)),
        _ => return format!("Byte{byte}"),
    };
    name.to_owned()
}
