//! A pattern as logos hands it to regex-syntax, and what that makes of it.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::Hir;

use super::ascii;
use crate::tools::import::logos::derive::{Case, Literal, Syntax};

pub(super) struct Regex {
    pub(super) written: String,
    /// With its subpatterns written out.
    pub(super) expanded: String,
    /// The subpatterns that it names.
    pub(super) references: Vec<String>,
    /// Whether it is about characters, and not bytes.
    pub(super) unicode: bool,
    pub(super) meaning: Hir,
}

impl Regex {
    pub(super) fn with_case(&self, case: Case) -> Hir {
        match case {
            Case::Kept => self.meaning.clone(),
            Case::AsciiIgnored if self.unicode => ascii::with_both_cases(&self.meaning),
            _ => parse(&self.expanded, self.unicode, case).unwrap_or_else(|_| self.meaning.clone()),
        }
    }

    /// Whether it matches only ASCII, and so means the same of bytes as of characters.
    pub(super) fn is_ascii(&self, case: Case) -> bool {
        let as_either = [true, false].map(|unicode| parse(&self.expanded, unicode, case));
        as_either.iter().all(|meaning| meaning.as_ref().is_ok_and(ascii::is_ascii))
    }
}

/// The text that logos gives to regex-syntax.
pub(super) fn as_regex(literal: &Literal, syntax: Syntax) -> String {
    let piece = |text: &str| match syntax {
        Syntax::Token => regex_syntax::escape(text),
        Syntax::Regex => text.to_owned(),
    };
    if literal.is_text {
        return piece(&String::from_utf8_lossy(&literal.bytes));
    }
    let byte = |&byte: &u8| match byte.is_ascii() {
        true => piece(&char::from(byte).to_string()),
        false => format!(r"\x{byte:02X}"),
    };
    literal.bytes.iter().map(byte).collect()
}

pub(super) fn parse(regex: &str, unicode: bool, case: Case) -> Result<Hir, String> {
    let mut builder = ParserBuilder::new();
    builder.utf8(false).unicode(unicode).case_insensitive(case != Case::Kept);
    builder.build().parse(regex).map_err(|error| match error {
        regex_syntax::Error::Parse(error) => format!("invalid regex: {}", error.kind()),
        regex_syntax::Error::Translate(error) => format!("invalid regex: {}", error.kind()),
        _ => "invalid regex".to_owned(),
    })
}
