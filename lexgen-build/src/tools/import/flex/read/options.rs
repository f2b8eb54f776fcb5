//! The `%option`s that bear on what a scanner matches. The rest only shape flex's C code.

use crate::tools::import::flex::regex::Case;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Dialect {
    #[default]
    Flex,
    /// `{n}` repeats all that comes before it.
    Posix,
    /// As `Posix`, and a definition is pasted in without parentheses.
    Lex,
}

#[derive(Default)]
pub(crate) struct Options {
    pub(crate) case: Case,
    pub(crate) dialect: Dialect,
    /// Whether unmatched input is an error, where flex would copy it to the output.
    pub(crate) no_default_rule: bool,
    /// What takes the place of `yy` in the names of flex's functions.
    pub(crate) prefix: Option<String>,
}

impl Options {
    /// Applies one word of an `%option` line.
    pub(super) fn set(&mut self, word: &str) {
        let word = word.to_ascii_lowercase();
        let name = word.trim_start_matches("no");
        let on = ((word.len() - name.len()) / 2).is_multiple_of(2);
        match (name, on) {
            ("caseless" | "case-insensitive", true) | ("caseful" | "case-sensitive", false) => {
                self.case = Case::Ignored;
            }
            ("caseless" | "case-insensitive", false) | ("caseful" | "case-sensitive", true) => {
                self.case = Case::Kept;
            }
            ("default", _) => self.no_default_rule = !on,
            ("lex-compat", true) => self.dialect = Dialect::Lex,
            ("posix-compat", true) if self.dialect == Dialect::Flex => {
                self.dialect = Dialect::Posix
            }
            _ => {}
        }
    }
}
