//! Reads one rule from its fields.

use super::entry::{Entry, OUTCOMES, PATTERNS};
use super::syntax::{Change, Outcome, RuleSyntax, Trigger};
use super::tree::Node;
use super::values::{Field, Fields};
use super::{Text, pattern};
use crate::diagnostic::{Report, Span};

/// One item of `keywords` or `literals`.
pub(super) struct Word<'a> {
    pub(super) span: Span,
    pub(super) token: Text,
    pub(super) literal: &'a Node,
}

/// The rule that `entry` is, or that it has for `word`.
pub(super) fn read(entry: &Entry<'_>, word: Option<Word<'_>>, report: &mut Report) -> RuleSyntax {
    entry.refuse_clashes(report);
    entry.refuse_second_change(report);
    let (span, trigger, outcome) = match word {
        Some(Word { span, token, literal }) => (
            span,
            pattern::literal(literal, report).map(Trigger::Pattern),
            Some(Outcome::Token(token)),
        ),
        None => (
            entry.span.clone(),
            entry.exactly_one(PATTERNS, report).and_then(|field| read_trigger(field, report)),
            entry.exactly_one(OUTCOMES, report).and_then(|field| read_outcome(field, report)),
        ),
    };
    let fields = &entry.fields;
    RuleSyntax {
        span,
        trigger,
        outcome,
        modes: fields.get("modes").and_then(|node| read_modes(node, report)),
        after: fields.get("after").and_then(|node| read_tokens(node, report)),
        not_after: fields.get("not_after").and_then(|node| read_tokens(node, report)),
        followed_by: fields.text("followed_by", report),
        not_followed_by: fields.text("not_followed_by", report),
        ignore_case: fields.get("ignore_case").and_then(|node| node.flag(report)),
        max_len: fields.get("max_len").and_then(|node| node.count(report)),
        change: read_change(fields, report),
        value: fields.text("value", report),
        convert: fields.text("convert", report),
        action: fields.text("action", report),
        doc: fields.text("doc", report),
        looks_ahead: fields.find("looks_ahead").map(Field::span),
        captures: fields.find("captures").map(Field::span),
    }
}

fn read_trigger(Field { name, value, .. }: Field<'_>, report: &mut Report) -> Option<Trigger> {
    let pattern = match name {
        "regex" => pattern::regex(value, report),
        "literal" => pattern::literal(value, report),
        "pattern" => pattern::read(value, report),
        "fallback" => return Some(Trigger::Fallback),
        _ => return Some(Trigger::Eof),
    };
    pattern.map(Trigger::Pattern)
}

fn read_outcome(Field { name, value, .. }: Field<'_>, report: &mut Report) -> Option<Outcome> {
    match name {
        "token" => value.text(report).map(Outcome::Token),
        "error" => value.text(report).map(Outcome::Error),
        "skip" => Some(Outcome::Skip),
        _ => Some(Outcome::More),
    }
}

fn read_change(fields: &Fields<'_>, report: &mut Report) -> Option<Change> {
    match (fields.text("begin", report), fields.text("push", report)) {
        (Some(begin), Some(push)) => Some(Change::BeginAndPush(begin, push)),
        (Some(begin), None) => Some(Change::Begin(begin)),
        (None, Some(push)) => Some(Change::Push(push)),
        (None, None) => fields.find("pop").map(|_| Change::Pop),
    }
}

fn read_tokens(node: &Node, report: &mut Report) -> Option<Vec<Text>> {
    node.filled_list("tokens", report)?;
    node.texts(report)
}

fn read_modes(node: &Node, report: &mut Report) -> Option<Vec<Text>> {
    let modes = node.texts(report)?;
    if modes.is_empty() {
        report
            .error(&node.span, "this rule is active in no mode")
            .advise(r#"name a mode, write `["*"]` for all, or leave `modes` out"#);
    }
    Some(modes)
}
