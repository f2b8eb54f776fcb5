//! Collects the variants of the token enum.

use super::names;
use super::types::{State, Type, normal_form};
use crate::diagnostic::text::{excerpt, quoted};
use crate::diagnostic::{Report, Span};
use crate::index::NameIndex;
use crate::read::Text;
use crate::read::syntax::{Outcome, SpecSyntax};

/// A variant of the token enum.
pub(crate) struct Token {
    pub(crate) name: String,
    /// The name as Rust.
    pub(crate) variant: String,
    /// Where the spec first names it.
    pub(crate) span: Span,
    pub(crate) value: Option<Type>,
    /// The different `doc`s of its rules.
    pub(crate) docs: Vec<String>,
    /// The indices of the rules that give it.
    pub(crate) rules: Vec<usize>,
}

/// One place where the spec names a token.
#[derive(Clone, Copy)]
struct Mention<'a> {
    name: &'a Text,
    value: Option<&'a Text>,
    doc: Option<&'a Text>,
    rule: Option<usize>,
}

/// The tokens in order of first appearance.
pub(super) fn collect(spec: &SpecSyntax, state: Option<&State>, report: &mut Report) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    let (mut seen, mut firsts) = (NameIndex::default(), Vec::new());
    for mention in mentions(spec) {
        let index = seen.insert(&mention.name.value);
        if index == tokens.len() {
            firsts.push(mention);
            tokens.push(Token {
                name: mention.name.value.clone(),
                variant: names::identifier(mention.name, "a token", report).unwrap_or_default(),
                span: mention.name.span.clone(),
                value: mention.value.map(|value| Type::of_value(value, state)),
                docs: Vec::new(),
                rules: Vec::new(),
            });
        } else if mention.rule.is_none() {
            report.repeated(
                &mention.name.span,
                &firsts[index].name.span,
                ("token", &mention.name.value),
            );
        } else {
            compare_values(firsts[index], mention, state, report);
        }
        let Token { rules, docs, .. } = &mut tokens[index];
        rules.extend(mention.rule);
        let doc = mention.doc.map(|doc| doc.value.trim().to_owned());
        docs.extend(doc.filter(|doc| !doc.is_empty() && !docs.contains(doc)));
    }
    tokens
}

fn mentions(spec: &SpecSyntax) -> Vec<Mention<'_>> {
    let mut mentions = Vec::new();
    for (index, rule) in spec.rules.iter().enumerate() {
        if let Some(Outcome::Token(name)) = &rule.outcome {
            let (value, doc) = (rule.value.as_ref(), rule.doc.as_ref());
            mentions.push(Mention { name, value, doc, rule: Some(index) });
        }
    }
    mentions.extend(spec.extra_tokens.iter().map(|extra| Mention {
        name: &extra.name,
        value: extra.value.as_ref(),
        doc: extra.doc.as_ref(),
        rule: None,
    }));
    mentions
}

fn compare_values(
    first: Mention<'_>,
    second: Mention<'_>,
    state: Option<&State>,
    report: &mut Report,
) {
    let kind =
        |mention: Mention<'_>| Some(normal_form(&Type::of_value(mention.value?, state).text));
    if kind(first) == kind(second) {
        return;
    }
    let shown = |mention: Mention<'_>| match mention.value {
        Some(value) => (value.span.clone(), format!("`{}`", excerpt(&value.value))),
        None => (mention.name.span.clone(), "no value".to_owned()),
    };
    let ((there, old), (here, new)) = (shown(first), shown(second));
    let name = quoted(&first.name.value);
    report
        .error(&here, &format!("the token {name} has {new} here, but {old} before"))
        .label(&there, &format!("it first has {old}"))
        .advise("give all of its rules the same `value`, or use two token names");
}
