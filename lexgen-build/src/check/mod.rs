//! The second stage: [`syntax`](crate::read::syntax) → rules for lexgen-core and names for the module.

mod actions;
mod closures;
mod code;
mod derives;
mod given;
mod groups;
mod growth;
mod last_tokens;
mod modes;
mod names;
mod patterns;
mod refusals;
mod remedies;
mod token_type;
mod tokens;
mod types;
mod values;
mod words;

use std::sync::Arc;

use lexgen_core::{Captures, Error, ErrorKind, Limits, ModeId, Outcome, Rule, RuleId, RuleSet};

use crate::diagnostic::text::quoted;
use crate::diagnostic::{Report, Source, Span};
use crate::read::Text;
use crate::read::syntax::{self, RuleSyntax, SpecSyntax, Trigger};
#[cfg(feature = "import")]
pub(crate) use closures::{OPEN_METHODS, OPEN_RESULT_METHODS};
pub(crate) use closures::{Returns, may_reject};
pub(crate) use derives::Derives;
pub(crate) use given::{given_dfa, has_user_code, outline};
pub(crate) use groups::GroupField;
pub(crate) use growth::way_to_shrink;
use last_tokens::TokenTable;
use modes::ModeTable;
pub(crate) use modes::after_kept_text;
use patterns::{Patterns, Regexes};
pub(crate) use remedies::NO_NESTING;
pub(crate) use token_type::TokenType;
pub(crate) use tokens::Token;
use types::State;
pub(crate) use types::{INPUT_LIFETIME, Type};
use values::Scope;
pub(crate) use values::{Conversion, GroupReading, Reading, Value, ValueSource};
pub(crate) use words::{joined, words};

/// A spec whose names all resolve and whose patterns and code all parse, unless the report says
/// otherwise.
pub(crate) struct Checked {
    pub(crate) syntax: SpecSyntax,
    /// The text that the syntax's spans count in.
    pub(crate) source: Arc<Source>,
    /// One for each rule of the syntax.
    pub(crate) rules: RuleSet,
    /// The value of each rule that has one.
    pub(crate) values: Vec<Option<Value>>,
    /// The tables for named groups, if a rule has `captures`.
    pub(crate) captures: Option<Captures>,
    pub(crate) state: Option<State>,
    pub(crate) token_type: TokenType,
    pub(crate) kind_derives: Derives,
    pub(crate) tokens: Vec<Token>,
    /// Each mode's variant, as Rust.
    pub(crate) mode_variants: Vec<String>,
    pub(crate) unused_definitions: Vec<Text>,
    pub(crate) regexes: Regexes,
}

pub(crate) fn check(syntax: SpecSyntax, limits: &Limits, report: &mut Report) -> Checked {
    let mut rules = RuleSet::new(syntax.input);
    rules.set_recovery(syntax.recovery);
    rules.set_bom(syntax.bom);
    let modes = ModeTable::declare(&syntax.modes, &mut rules, report);
    let mut patterns = Patterns::new(&syntax, limits, report);
    let state = syntax.state.as_ref().map(State::new);
    let tokens = tokens::collect(&syntax, state.as_ref(), report);
    let token_table = TokenTable::new(&tokens);
    for rule in &syntax.rules {
        let lowered = lower(rule, &modes, &mut patterns, report);
        rules.add(token_table.restrict(lowered, rule, report));
    }
    tokens.iter().for_each(|token| rules.add_token(&token.name));
    code::check(&syntax, report);
    let (regexes, unused_definitions) = patterns.finish(report);
    let mut values = Vec::new();
    for (syntax, rule) in syntax.rules.iter().zip(rules.rules()) {
        let groups = groups::of_rule(syntax, rule, report);
        let scope =
            Scope { state: state.as_ref(), groups: groups.as_deref(), regexes: &regexes.texts };
        values.push(values::resolve(syntax, &scope, report));
        actions::check(syntax, scope.groups, report);
    }

    let mut checked = Checked {
        source: Arc::clone(&report.source),
        values,
        captures: None,
        token_type: token_type::resolve(&syntax, &tokens, state.as_ref(), report),
        kind_derives: derives::of_kinds(&syntax.kind_derive, report),
        mode_variants: names::mode_variants(&rules),
        syntax,
        state,
        rules,
        tokens,
        unused_definitions,
        regexes,
    };
    for error in checked.rules.check(limits) {
        match *error.kind() {
            ErrorKind::SecondFallback { first, mode } => {
                checked.refuse_second_fallback(&error, first, mode, report)
            }
            _ => checked.refuse(&error, report),
        }
    }
    if checked.rules.rules().iter().any(Rule::has_captures) && !report.has_errors() {
        let captures = Captures::new(&checked.rules, limits);
        checked.captures = captures.map_err(|error| checked.refuse(&error, report)).ok();
    }
    checked
}

impl Checked {
    /// The rule's value, if it is a token's and is just the lexeme's text, so takes no conversion.
    pub(crate) fn text_value(&self, rule: usize) -> Option<(&Value, &Reading)> {
        let value = self.values[rule].as_ref()?;
        let ValueSource::Text(reading) = &value.source else { return None };
        let cannot_fail = matches!(
            (reading, self.rules.input()),
            (Reading::Bytes, _) | (Reading::Str, lexgen_core::Input::Text)
        );
        let is_token = matches!(self.rules.rules()[rule].outcome(), lexgen_core::Outcome::Token(_));
        (cannot_fail && is_token).then_some((value, reading))
    }

    /// Where a mode is declared. For the initial one, the list of rules.
    pub(crate) fn mode_place(&self, mode: ModeId) -> &Span {
        let declared = mode.index().checked_sub(1);
        declared.map_or(&self.syntax.rules_span, |index| &self.syntax.modes[index].name.span)
    }

    /// Reports an error of lexgen-core at the part of the spec that caused it.
    pub(crate) fn refuse(&self, error: &Error, report: &mut Report) {
        let rule = error.rule().and_then(|rule| self.syntax.rules.get(rule.index()));
        refusals::report(error, rule, &self.regexes.texts, &self.syntax, report);
    }

    fn refuse_second_fallback(
        &self,
        error: &Error,
        first: RuleId,
        mode: ModeId,
        report: &mut Report,
    ) {
        let [first, second] =
            [first, error.rule().unwrap_or(first)].map(|id| &self.syntax.rules[id.index()]);
        let name = self.rules.modes().nth(mode.index()).map_or("", |(_, name)| name);
        report
            .error(&second.span, &format!("the mode {} has two `fallback` rules", quoted(name)))
            .label(&first.span, "this is its first")
            .advise("remove one of them, or give them `modes` that do not overlap");
    }
}

fn lower(
    syntax: &RuleSyntax,
    modes: &ModeTable,
    patterns: &mut Patterns<'_>,
    report: &mut Report,
) -> Rule {
    let outcome = match &syntax.outcome {
        Some(syntax::Outcome::Token(name)) => Outcome::Token(name.value.clone()),
        Some(syntax::Outcome::Error(message)) => Outcome::Error(message.value.clone()),
        Some(syntax::Outcome::More) => Outcome::More,
        Some(syntax::Outcome::Skip) | None => Outcome::Skip,
    };
    let mut rule = match &syntax.trigger {
        // The reader has refused `more` and contexts here.
        Some(Trigger::Eof) if outcome == Outcome::More => Rule::eof(Outcome::Skip),
        Some(Trigger::Eof) => Rule::eof(outcome),
        Some(Trigger::Fallback) => Rule::fallback(outcome),
        _ => patterns.rule(syntax, outcome, report),
    };
    if let Some(names) = &syntax.modes {
        rule = rule.with_modes(modes.active_in(names, report));
    }
    if let Some(change) = &syntax.change {
        rule = modes.with_change(rule, change, report);
    }
    if let Some(max_len) = syntax.max_len {
        rule = rule.with_max_len(max_len);
    }
    rule.with_value(syntax.value.is_some())
        .with_action(syntax.action.is_some())
        .with_looks_ahead(syntax.looks_ahead.is_some())
}
