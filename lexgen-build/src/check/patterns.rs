//! Hands regexes and definitions to lexgen-core's parser, and builds the combinators.

use lexgen_core::{
    Combinator, Error, Input, Limits, Outcome, Parser, Pattern, Pitfall, Place, Rule, SourceId,
};

use super::refusals;
use crate::diagnostic::text::quoted;
use crate::diagnostic::{Report, Source, Span};
use crate::read::Text;
use crate::read::syntax::{PatternKind, PatternSyntax, RuleSyntax, SpecSyntax};

/// The regexes that lexgen-core has parsed.
pub(crate) struct Regexes {
    /// By `SourceId`.
    pub(crate) texts: Vec<Text>,
    pub(crate) pitfalls: Vec<(Pitfall, Place)>,
}

impl Regexes {
    /// Where a part of one is written in the spec.
    pub(crate) fn locate(&self, place: &Place, source: &Source) -> Span {
        self.texts[place.source.index()].locate(&place.span, source)
    }
}

pub(super) struct Patterns<'a> {
    spec: &'a SpecSyntax,
    parser: Parser,
    /// Every regex given to the parser, by `SourceId`.
    regexes: Vec<Text>,
    definitions: Vec<&'a Text>,
}

impl<'a> Patterns<'a> {
    pub(super) fn new(spec: &'a SpecSyntax, limits: &Limits, report: &mut Report) -> Self {
        let mut patterns = Self {
            spec,
            parser: Parser::new(spec.input, limits),
            regexes: Vec::new(),
            definitions: Vec::new(),
        };
        for definition in &spec.definitions {
            patterns.define(&definition.name, definition.pattern.as_ref(), report);
        }
        patterns
    }

    fn define(&mut self, name: &'a Text, pattern: Option<&PatternSyntax>, report: &mut Report) {
        let body = pattern.map_or_else(stand_in, |pattern| self.combinator(pattern, report));
        if self.parser.define_as(&name.value, body).is_ok() {
            self.definitions.push(name);
        } else {
            let message = format!("{} cannot name a definition", quoted(&name.value));
            let help = "a name is a letter or `_`, then letters, digits, `_` and `-`";
            report.error(&name.span, &message).advise(help);
        }
    }

    /// A definition's pattern, which the parser reads anew under the flags of each use.
    fn combinator(&mut self, pattern: &PatternSyntax, report: &mut Report) -> Combinator {
        let mut part = |part: &PatternSyntax| self.combinator(part, report);
        match &pattern.kind {
            PatternKind::Seq(parts) => Combinator::Seq(parts.iter().map(part).collect()),
            PatternKind::Or(parts) => Combinator::Or(parts.iter().map(part).collect()),
            PatternKind::And(parts) => Combinator::And(parts.iter().map(part).collect()),
            PatternKind::Not(inner) => Combinator::Not(Box::new(part(inner))),
            PatternKind::UpTo(inner) => Combinator::UpTo(Box::new(part(inner))),
            PatternKind::Regex(regex) => {
                Combinator::Regex(regex.value.clone(), self.register(regex))
            }
            PatternKind::Literal(text) => Combinator::Literal(text.clone()),
            PatternKind::Bytes(bytes) if self.takes_bytes(pattern, report) => {
                let mut parts = Vec::new();
                for chunk in bytes.utf8_chunks() {
                    let text = Some(chunk.valid()).filter(|text| !text.is_empty());
                    parts.extend(text.map(|text| Combinator::Literal(text.to_owned())));
                    parts.extend(chunk.invalid().iter().copied().map(Combinator::Byte));
                }
                Combinator::Seq(parts)
            }
            PatternKind::Bytes(_) => stand_in(),
        }
    }

    /// A rule with the pattern and the contexts of `syntax`.
    pub(super) fn rule(
        &mut self,
        syntax: &RuleSyntax,
        outcome: Outcome,
        report: &mut Report,
    ) -> Rule {
        self.parser.set_ignore_case(syntax.ignore_case.unwrap_or(self.spec.ignore_case));
        self.parser.set_keep_groups(syntax.captures.is_some());
        let pattern = syntax.pattern().and_then(|pattern| self.lower(pattern, syntax, report));
        self.parser.set_keep_groups(false);
        let has_captures = syntax.captures.is_some() && pattern.is_some();
        let mut rule = Rule::new(pattern.unwrap_or_else(|| Pattern::literal(STAND_IN)), outcome);
        let mut context = |regex: &Option<Text>| self.regex(regex.as_ref()?, syntax, report);
        if let Some(context) = context(&syntax.followed_by) {
            rule = rule.followed_by(context);
        }
        if let Some(forbidden) = context(&syntax.not_followed_by) {
            rule = rule.not_followed_by(forbidden);
        }
        rule.with_captures(has_captures)
    }

    /// Checks the definitions that no rule has used, and returns all regexes and those names.
    pub(super) fn finish(mut self, report: &mut Report) -> (Regexes, Vec<Text>) {
        let mut unused = Vec::new();
        for name in std::mem::take(&mut self.definitions) {
            if report.has_room() && !self.parser.is_used(&name.value) {
                unused.push(name.clone());
                if let Err(error) = self.parser.check_definition(&name.value) {
                    self.refuse(&error, None, report);
                }
            }
        }
        (Regexes { texts: self.regexes, pitfalls: self.parser.pitfalls().to_vec() }, unused)
    }

    fn lower(
        &mut self,
        pattern: &PatternSyntax,
        rule: &RuleSyntax,
        report: &mut Report,
    ) -> Option<Pattern> {
        let mut all = |parts: &[PatternSyntax]| -> Option<Vec<Pattern>> {
            let parts: Vec<_> = parts.iter().map(|part| self.lower(part, rule, report)).collect();
            parts.into_iter().collect()
        };
        match &pattern.kind {
            PatternKind::Seq(parts) => all(parts).map(Pattern::seq),
            PatternKind::Or(parts) => all(parts).map(Pattern::or),
            PatternKind::And(parts) => all(parts).map(Pattern::and),
            PatternKind::Not(part) => self.lower(part, rule, report).map(Pattern::complement),
            PatternKind::UpTo(part) => self.lower(part, rule, report).map(Pattern::up_to),
            PatternKind::Regex(regex) => self.regex(regex, rule, report),
            PatternKind::Literal(text) => Some(self.parser.literal(text)),
            PatternKind::Bytes(bytes) => {
                self.takes_bytes(pattern, report).then(|| self.bytes(bytes))
            }
        }
    }

    /// Refuses `literal`, which is not UTF-8, if the spec is for text.
    fn takes_bytes(&self, literal: &PatternSyntax, report: &mut Report) -> bool {
        if self.spec.input == Input::Text {
            let help = "set `input: Bytes`, or write the literal as text";
            report.error(&literal.span, "this literal is not valid UTF-8").advise(help);
        }
        self.spec.input == Input::Bytes
    }

    fn bytes(&mut self, bytes: &[u8]) -> Pattern {
        let mut parts = Vec::new();
        for chunk in bytes.utf8_chunks() {
            parts.push(self.parser.literal(chunk.valid()));
            parts.extend(chunk.invalid().iter().map(|&byte| Pattern::bytes([byte..=byte])));
        }
        Pattern::seq(parts)
    }

    fn regex(&mut self, regex: &Text, rule: &RuleSyntax, report: &mut Report) -> Option<Pattern> {
        let id = self.register(regex);
        let pattern = self.parser.parse(&regex.value, id);
        pattern.map_err(|error| self.refuse(&error, Some(rule), report)).ok()
    }

    fn register(&mut self, regex: &Text) -> SourceId {
        self.regexes.push(regex.clone());
        SourceId::new(self.regexes.len() - 1)
    }

    fn refuse(&self, error: &Error, rule: Option<&RuleSyntax>, report: &mut Report) {
        refusals::report(error, rule, &self.regexes, self.spec, report);
    }
}

/// Takes the place of a pattern that has an error, so that all around it can still be checked.
const STAND_IN: &str = "x";

fn stand_in() -> Combinator {
    Combinator::Literal(STAND_IN.to_owned())
}
