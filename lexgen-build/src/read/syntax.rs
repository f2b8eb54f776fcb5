//! A spec as it is written, with the place of every part. Groups and lists of words are
//! written out, but names are not yet resolved.
//!
//! A part that could not be read is `None` here, and an error in the report.

use std::mem;

use lexgen_core::{Bom, Input, ModeKind, Recovery};

use super::Text;
use crate::diagnostic::Span;
use crate::diagnostic::text::quoted;

pub(crate) struct SpecSyntax {
    /// The list of rules.
    pub(crate) rules_span: Span,
    pub(crate) definitions: Vec<Definition>,
    pub(crate) modes: Vec<Mode>,
    pub(crate) name: Option<Text>,
    pub(crate) derive: Vec<Text>,
    pub(crate) token_type: Option<Text>,
    pub(crate) kind_derive: Vec<Text>,
    pub(crate) bom: Bom,
    pub(crate) state: Option<Text>,
    pub(crate) ignore_case: bool,
    pub(crate) input: Input,
    pub(crate) recovery: Recovery,
    pub(crate) rules: Vec<RuleSyntax>,
    pub(crate) extra_tokens: Vec<ExtraToken>,
}

pub(crate) struct Definition {
    pub(crate) name: Text,
    pub(crate) pattern: Option<PatternSyntax>,
}

pub(crate) struct Mode {
    pub(crate) name: Text,
    pub(crate) kind: Option<ModeKind>,
}

pub(crate) struct ExtraToken {
    pub(crate) name: Text,
    pub(crate) value: Option<Text>,
    pub(crate) doc: Option<Text>,
}

pub(crate) struct RuleSyntax {
    /// The rule's brackets, or its entry in `keywords` or `literals`. Fields that it shares with
    /// other rules lie outside.
    pub(crate) span: Span,
    pub(crate) trigger: Option<Trigger>,
    pub(crate) outcome: Option<Outcome>,
    pub(crate) modes: Option<Vec<Text>>,
    pub(crate) after: Option<Vec<Text>>,
    pub(crate) not_after: Option<Vec<Text>>,
    pub(crate) followed_by: Option<Text>,
    pub(crate) not_followed_by: Option<Text>,
    pub(crate) ignore_case: Option<bool>,
    pub(crate) max_len: Option<u32>,
    pub(crate) change: Option<Change>,
    pub(crate) value: Option<Text>,
    pub(crate) convert: Option<Text>,
    pub(crate) action: Option<Text>,
    pub(crate) doc: Option<Text>,
    /// The field `looks_ahead`, if it is `true`.
    pub(crate) looks_ahead: Option<Span>,
    /// The field `captures`, if it is `true`.
    pub(crate) captures: Option<Span>,
}

impl RuleSyntax {
    pub(crate) fn pattern(&self) -> Option<&PatternSyntax> {
        match &self.trigger {
            Some(Trigger::Pattern(pattern)) => Some(pattern),
            _ => None,
        }
    }

    /// The token's name, or else the field that gives the outcome.
    pub(crate) fn name(&self) -> &str {
        match &self.outcome {
            Some(Outcome::Token(name)) => &name.value,
            Some(Outcome::Error(_)) => "error",
            Some(Outcome::More) => "more",
            Some(Outcome::Skip) | None => "skip",
        }
    }

    /// "the rule for `If`", or "the `skip` rule".
    pub(crate) fn title(&self) -> String {
        match self.outcome {
            Some(Outcome::Token(_)) => format!("the rule for {}", quoted(self.name())),
            _ => format!("the `{}` rule", self.name()),
        }
    }

    /// The part to underline when a message is about what the rule matches.
    pub(crate) fn place(&self) -> &Span {
        self.pattern().map_or(&self.span, |pattern| &pattern.span)
    }
}

pub(crate) enum Trigger {
    Pattern(PatternSyntax),
    Eof,
    Fallback,
}

pub(crate) enum Outcome {
    Token(Text),
    Skip,
    Error(Text),
    More,
}

pub(crate) enum Change {
    Begin(Text),
    Push(Text),
    BeginAndPush(Text, Text),
    Pop,
}

pub(crate) struct PatternSyntax {
    pub(crate) span: Span,
    pub(crate) kind: PatternKind,
}

pub(crate) enum PatternKind {
    Regex(Text),
    Literal(String),
    Bytes(Vec<u8>),
    Seq(Vec<PatternSyntax>),
    Or(Vec<PatternSyntax>),
    And(Vec<PatternSyntax>),
    Not(Box<PatternSyntax>),
    UpTo(Box<PatternSyntax>),
}

impl Drop for PatternSyntax {
    /// Without recursion, as a [`Spec`](crate::Spec) is dropped on its owner's stack.
    fn drop(&mut self) {
        let mut pending = vec![self.kind.take_parts()];
        while let Some(parts) = pending.pop() {
            pending.extend(parts.into_iter().map(|mut part| part.kind.take_parts()));
        }
    }
}

impl PatternKind {
    fn take_parts(&mut self) -> Vec<PatternSyntax> {
        match mem::replace(self, Self::Bytes(Vec::new())) {
            Self::Seq(parts) | Self::Or(parts) | Self::And(parts) => parts,
            Self::Not(part) | Self::UpTo(part) => vec![*part],
            Self::Regex(_) | Self::Literal(_) | Self::Bytes(_) => Vec::new(),
        }
    }
}
