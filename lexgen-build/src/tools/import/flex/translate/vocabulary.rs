//! The spec's names for the file's tokens, start conditions and definitions.

use std::collections::BTreeMap;

use super::names::{Names, character, identifier};
use crate::tools::import::flex::action::{Action, Effect, Value};
use crate::tools::import::flex::read::LexFile;

/// What makes two rules give the same token.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Token {
    Returned(Value),
    /// The unknown result of the action on this line.
    OfLine(usize),
    Echo,
}

pub(super) struct Vocabulary {
    /// By id.
    pub(super) modes: Vec<String>,
    /// By id.
    pub(super) definitions: Vec<String>,
    tokens: BTreeMap<Token, String>,
    token_names: Names,
}

impl Vocabulary {
    pub(super) fn new<'a>(file: &LexFile, actions: impl Iterator<Item = &'a Action>) -> Self {
        let mut names = Names::default();
        let mut modes = vec![names.fresh_variant("initial")];
        let declared = file.conditions[1..].iter();
        modes.extend(declared.map(|condition| names.fresh_variant(&mode(&condition.name))));

        let mut names = Names::default();
        let definitions = file.definitions.iter();
        let definitions = definitions.map(|used| names.fresh(&used.name.replace('-', "_")));

        let mut vocabulary = Self {
            modes,
            definitions: definitions.collect(),
            tokens: BTreeMap::new(),
            token_names: Names::default(),
        };
        // The file's own names go first, so that a made-up name gives way to them.
        for action in actions {
            if let Effect::Return(value @ Value::Name(_)) = &action.effect {
                vocabulary.token(Token::Returned(value.clone()));
            }
        }
        vocabulary
    }

    pub(super) fn token(&mut self, token: Token) -> &str {
        self.tokens.entry(token).or_insert_with_key(|token| {
            self.token_names.fresh(&match token {
                Token::Returned(Value::Name(name)) => identifier(name),
                Token::Returned(Value::Number(digits)) => format!("Token{digits}"),
                Token::Returned(Value::Character(byte)) => character(*byte),
                Token::Returned(Value::FirstByte | Value::Computed) => "Char".to_owned(),
                Token::OfLine(line) => format!("Line{line}"),
                Token::Echo => "Echo".to_owned(),
                Token::Returned(Value::End) => "End".to_owned(),
            })
        })
    }
}

/// A mode's name becomes a variant, which drops its underscores and cannot be `Self`.
fn mode(condition: &str) -> String {
    let name = condition.replace('-', "_");
    let bare = name.trim_matches('_');
    let usable = bare.starts_with(char::is_alphabetic) && !bare.eq_ignore_ascii_case("self");
    if usable { name } else { format!("mode_{name}") }
}
