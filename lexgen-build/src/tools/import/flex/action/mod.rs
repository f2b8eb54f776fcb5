//! Finds in a C action what a spec's fields can say.
//!
//! Macros are expanded first. A statement then either has a field, or is known to leave the tokens
//! alone, or else gives the action a [`Doubt`]: the default is to doubt.

mod doubt;
mod fields;
mod hooks;
mod names;
mod program;
mod value;

use std::collections::{BTreeMap, BTreeSet};

use super::c::tokens::{Token, significant};
use super::read::{ConditionId, LexFile};
pub(super) use doubt::Doubt;
use fields::FieldReader;
use program::Program;
pub(super) use value::Value;

#[derive(Clone, Debug, Default)]
pub(super) struct Action {
    pub(super) effect: Effect,
    pub(super) change: Option<Change>,
    /// Whether the C code does more than this says.
    pub(super) has_other_code: bool,
    /// The weightiest reason why that other code may change the tokens.
    pub(super) doubt: Option<Doubt>,
    /// The start conditions that code with a doubt names, and so may enter.
    pub(super) named_conditions: BTreeSet<ConditionId>,
}

/// What becomes of the matched text.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Effect {
    #[default]
    Skip,
    More,
    Echo,
    Return(Value),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Change {
    Begin(ConditionId),
    Push(ConditionId),
    BeginAndPush(ConditionId, ConditionId),
    Pop,
}

impl Change {
    /// The conditions that it names, in the order in which they are entered.
    pub(super) fn targets(self) -> Vec<ConditionId> {
        match self {
            Self::Begin(id) | Self::Push(id) => vec![id],
            Self::BeginAndPush(begun, pushed) => vec![begun, pushed],
            Self::Pop => Vec::new(),
        }
    }
}

impl Action {
    pub(super) fn has_returned(&self) -> bool {
        matches!(self.effect, Effect::Return(_))
    }

    /// Whether it returns a token, and not the end of input.
    pub(super) fn returns_token(&self) -> bool {
        self.has_returned() && self.effect != Effect::Return(Value::End)
    }

    /// Notes code that no field stands for.
    fn leave(&mut self, doubts: impl IntoIterator<Item = Doubt>) {
        self.has_other_code = true;
        self.doubt = self.doubt.take().into_iter().chain(doubts).min_by_key(Doubt::rank);
    }

    /// The action whose code is either of these two, as an `#if` decides.
    fn or(self, other: Self) -> Self {
        // A token is easier to notice than a skip.
        let (mut kept, other) = if other.has_returned() && !self.has_returned() {
            (other, self)
        } else {
            (self, other)
        };
        let differ = (&kept.effect, kept.change) != (&other.effect, other.change);
        if differ || other.has_other_code {
            kept.leave(other.doubt.into_iter().chain(differ.then_some(Doubt::Conditional)));
        }
        kept.named_conditions.extend(other.named_conditions);
        kept.named_conditions
            .extend(other.change.filter(|_| differ).into_iter().flat_map(Change::targets));
        kept
    }
}

/// Reads the actions of one file.
pub(super) struct ActionReader<'t> {
    file: &'t LexFile<'t>,
    program: Program<'t>,
    conditions: BTreeMap<Token<'t>, ConditionId>,
}

impl<'t> ActionReader<'t> {
    pub(super) fn new(file: &'t LexFile<'t>) -> Self {
        let names = file.conditions.iter().map(|condition| condition.name.as_bytes());
        let conditions = names.zip((0..).map(ConditionId)).collect();
        let mut reader = Self { file, program: Program::of(file), conditions };
        // An `ECHO` that only writes somewhere else is still an echo.
        let echo = reader.read(b"ECHO;");
        if echo.has_other_code && reader.doubt_before_action(b"ECHO").is_none() {
            reader.program.preprocessor.macros.remove(b"ECHO");
        }
        reader
    }

    pub(super) fn read(&self, code: &[u8]) -> Action {
        let fields = FieldReader { program: &self.program, conditions: &self.conditions };
        let expansions = self.program.preprocessor.expansions(code).unwrap_or_default();
        let action = expansions.iter().map(|expansion| fields.read(expansion)).reduce(Action::or);
        action.unwrap_or_else(|| Action {
            effect: Effect::Return(Value::Computed),
            change: None,
            has_other_code: true,
            doubt: Some(Doubt::TooLarge),
            named_conditions: self.conditions_named_in(code),
        })
    }

    pub(super) fn conditions_named_in(&self, code: &[u8]) -> BTreeSet<ConditionId> {
        significant(code).iter().filter_map(|name| self.conditions.get(name)).copied().collect()
    }
}
