//! Why the fields of a rule may not give the tokens that its action does.

use super::names::Steering;
use crate::diagnostic::text::quoted;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Doubt {
    /// No field stands for `word`, which the action reaches directly or `through` a macro or
    /// function.
    Unported { word: String, through: Option<String>, steering: Steering },
    /// The token's number comes from running the code.
    ComputedToken,
    /// An `#if` chooses between codes that have different fields.
    Conditional,
    /// The action's macros pass a limit.
    TooLarge,
    /// A name that the file does not define, and a header may define as any code.
    UnknownMacro(String),
    /// A function from another file. It cannot return for the action, but it may stop the scan,
    /// change the input, or hand a token to the parser itself.
    UnknownFunction(String),
}

impl Doubt {
    pub(crate) fn only_stops(&self) -> bool {
        matches!(self, Self::Unported { steering: Steering::Stops, .. })
    }

    /// Of an action's doubts, the user is told the first that has the lowest rank.
    pub(super) fn rank(&self) -> u8 {
        match self {
            Self::UnknownMacro(_) => 1,
            _ if self.only_stops() => 2,
            Self::UnknownFunction(_) => 3,
            _ => 0,
        }
    }

    /// `owner` is whose code it is, as in "this rule's".
    pub(crate) fn message(&self, owner: &str) -> String {
        const UNPORTED: &str = "until you port it";
        let (cause, condition) = match self {
            Self::Unported { word, through: None, .. } => {
                (format!("no field stands for {owner} {}", quoted(word)), UNPORTED)
            }
            Self::Unported { word, through: Some(helper), .. } => {
                let (word, helper) = (quoted(word), quoted(helper));
                (format!("no field stands for the {word} behind {owner} {helper}"), UNPORTED)
            }
            Self::ComputedToken => (format!("C code computes {owner} token"), UNPORTED),
            Self::Conditional => (format!("an `#if` decides {owner} outcome"), UNPORTED),
            Self::TooLarge => {
                (format!("{owner} macros and `#if`s are too many to follow"), "if they do anything")
            }
            Self::UnknownMacro(name) | Self::UnknownFunction(name) => (
                format!("{owner} {} is not defined in the file", quoted(name)),
                "if it gives a token or steers the scanner",
            ),
        };
        format!("{cause}: {condition}, the tokens differ from flex's")
    }
}
