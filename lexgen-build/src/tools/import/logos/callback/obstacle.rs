//! Why a callback cannot be carried over, and what to do by hand.

use crate::diagnostic::text::quoted;

pub(in crate::tools::import::logos) enum Obstacle {
    /// The function of this name.
    NotInFile(String),
    Generic,
    TooLong,
    HandsOnLexer,
    /// It calls this method of the lexer.
    Method(String),
    SecondLexer,
    NestedFunction,
    UnknownResult,
    BorrowingAction,
    Macro,
    /// A closure's code starts with brackets, and goes on after them.
    LeadingBrackets,
    Static,
    Glob,
    /// It uses this, which the enum's module cannot see.
    Private(String),
    /// The meaning of this name would change, or may.
    Unresolved(String),
    /// It uses this item, which has a type of logos's.
    LogosItem(String),
}

impl Obstacle {
    /// Ends the sentence "the callback is not ported: ..".
    pub(in crate::tools::import::logos) fn reason(&self) -> String {
        match self {
            Self::NotInFile(name) => format!("the file has no one function {}", quoted(name)),
            Self::Generic => "it has a type parameter".to_owned(),
            Self::TooLong => "it is too long for a spec, or is not Rust".to_owned(),
            Self::HandsOnLexer => "it hands the lexer to other code".to_owned(),
            Self::Method(name) => format!("it calls the lexer's {}", quoted(name)),
            Self::SecondLexer => "it runs a second logos lexer".to_owned(),
            Self::NestedFunction => "it declares a function".to_owned(),
            Self::UnknownResult => "its code does not show what it returns".to_owned(),
            Self::BorrowingAction => "it needs an action, and its value borrows".to_owned(),
            Self::Macro => "a macro fills it in".to_owned(),
            Self::LeadingBrackets => "logos runs only what is in its first brackets".to_owned(),
            Self::Static => "it declares a static, which each rule would have anew".to_owned(),
            Self::Glob => "its module has a `use ..::*` that the enum's has not".to_owned(),
            Self::Private(name) => format!("the enum's module cannot see {}", quoted(name)),
            Self::Unresolved(name) => {
                format!("{} may mean something else beside the generated code", quoted(name))
            }
            Self::LogosItem(name) => format!(
                "{} has a type of logos's, so its own code does not show what it returns",
                quoted(name)
            ),
        }
    }

    pub(in crate::tools::import::logos) fn help(&self) -> &'static str {
        match self {
            Self::Method(name) if name == "source" => {
                "read the lexeme as `text` in a `convert`, and what follows as `cx.rest()` in an `action`"
            }
            Self::Method(_) | Self::SecondLexer => {
                "match the whole lexeme with a pattern or a mode, or import the other enum too"
            }
            Self::UnknownResult => "make it a function with a return type, and import again",
            Self::LeadingBrackets => "put braces around all of its code, and import again",
            Self::LogosItem(_) => "write that out in the callback, and import again",
            Self::Private(_) => "make that `pub`, and import again",
            Self::Glob | Self::Unresolved(_) => "write its names as full paths, and import again",
            Self::BorrowingAction => {
                "let a pattern or an `action` find the lexeme's end, and a `convert` make the value"
            }
            _ => "give the rule a `convert` to make its value, or an `action` for the rest",
        }
    }
}
