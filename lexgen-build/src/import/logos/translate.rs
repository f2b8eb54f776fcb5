//! Restates a derive as a spec.

use std::cmp::Reverse;

use lexgen_core::Input;
use proc_macro2::TokenTree;

use super::callback::{self, Port, Surroundings, at_rule, type_name};
use super::derive::Rule;
use super::items::{Enum, Scope};
use super::pattern::Patterns;
use super::tokens::{is_punct, parts, span};
use super::version::LogosVersion;
use crate::diagnostic::text::{excerpt, quoted};
use crate::diagnostic::{Report, Span};
use crate::import::write::{Line, Spec, code, string};

/// `module` is the path of the file's module, and `version` the logos that it is known to use.
pub(super) fn translate(
    around: &Surroundings<'_>,
    module: &str,
    version: Option<LogosVersion>,
    report: &mut Report,
) -> Spec {
    let derive = around.derive;
    let known = derive.version.or(version);
    let version = known.unwrap_or(LogosVersion::V0_15);
    let literals = derive.rules.iter().map(|rule| &rule.literal);
    let implies_bytes = version < LogosVersion::V0_16 && !literals.into_iter().all(|it| it.is_text);
    let input =
        if derive.takes_bytes.unwrap_or(implies_bytes) { Input::Bytes } else { Input::Text };
    let mut patterns = Patterns::new(input, version);
    for (name, literal) in &derive.subpatterns {
        patterns.define(name, literal, report);
    }
    let mut translator = Translator { around, report, rewritten: Vec::new() };
    let mut rules = Vec::new();
    for rule in &derive.rules {
        let Some(pattern) = patterns.pattern(rule, translator.report) else { continue };
        // logos refuses a tie between rules that overlap, so such a tie points to an earlier version.
        let tie_break = if known.is_none() { pattern.early_priority } else { 0 };
        rules.push(((pattern.priority, tie_break), translator.rule(rule, pattern.fields)));
    }
    rules.sort_by_key(|(priority, _)| Reverse(*priority));
    let mut spec = Spec {
        header: header(around, known),
        settings: settings(around, module, input),
        definitions: patterns.definitions(),
        rules: rules.into_iter().flat_map(|(_, lines)| lines).collect(),
        ..Spec::default()
    };
    translator.conclude(&mut spec);
    spec
}

fn header(around: &Surroundings<'_>, version: Option<LogosVersion>) -> Vec<String> {
    let order = match version {
        Some(version) => format!("logos {version}."),
        None => "logos 0.14 to 0.16.\nFor an earlier one, import again with `--logos`.".to_owned(),
    };
    let mut text = format!(
        "On a tie the first rule wins, so the rules stand in the order of their priorities in {order}\n\
         Include the lexer beside the enum, where its code finds the same names:\n    \
         mod lexer {{ use super::*; include!(concat!(env!(\"OUT_DIR\"), \"/tokens.rs\")); }}"
    );
    if let Some(variant) = &around.derive.error_variant {
        text += &format!("\nFor an error it gives an `Err`, where logos gave `{variant}`.");
    }
    if let Some(error) = &around.derive.error_type {
        let name = type_name(error, around);
        text += &match around.items.may_be_error(error) {
            true => format!(
                "\nIf `{name}` implements `std::error::Error`, an error gives it back:\n    \
                 error.downcast::<{name}>().unwrap_or_default()"
            ),
            false => format!(
                "\nAn error keeps `{name}` only as text, since it is no `std::error::Error`."
            ),
        };
    }
    vec![text]
}

fn settings(around: &Surroundings<'_>, module: &str, input: Input) -> Vec<(&'static str, String)> {
    let Enum { name, scopes, generics, .. } = around.item;
    let modules = scopes.iter().filter(|scope| matches!(scope, Scope::Module(_)));
    let modules: String = modules.map(|inner| format!("::{}", inner.name())).collect();
    let argument = |parameter: &[TokenTree]| {
        let length = if is_punct(&parameter[0], '\'') { 2 } else { 1 };
        type_name(&parameter[..length.min(parameter.len())], around)
    };
    let parameters = generics.iter().rposition(|token| is_punct(token, '>'));
    let parameters = parameters.and_then(|end| generics.get(1..end));
    let arguments = parameters.map(|list| Vec::from_iter(parts(list).map(argument)).join(", "));
    let arguments = arguments.map_or(String::new(), |arguments| format!("<{arguments}>"));
    let mut settings =
        vec![("token_type", string(&format!("{module}{modules}::{name}{arguments}")))];
    settings.push(match input {
        Input::Text => ("bom", "Keep".to_owned()),
        Input::Bytes => ("input", "Bytes".to_owned()),
    });
    let extras = around.derive.extras.as_deref();
    settings.extend(extras.map(|extras| ("state", string(&type_name(extras, around)))));
    settings
}

struct Translator<'a> {
    around: &'a Surroundings<'a>,
    report: &'a mut Report,
    /// The callbacks that were carried over, and that do more than read the slice.
    rewritten: Vec<Span>,
}

impl Translator<'_> {
    fn rule(&mut self, rule: &Rule, pattern: Vec<String>) -> Vec<Line> {
        let mut lines = Vec::new();
        if let Some(condition) = &rule.condition {
            lines.push(self.comment("Only under cfg", condition));
            self.report
                .warning("a spec has no `cfg`, so the rules under this one always apply")
                .label(condition, "")
                .advise(
                    "to leave them out of some builds, move them to a spec of their own, and \
                     `include` that before the others, since the first rule wins a tie",
                );
        }
        let port = rule.callback.as_ref().and_then(|it| self.callback(it, rule, &mut lines));
        let skips = match &port {
            Some(Port::Action(action)) => action.skips,
            other => matches!(other, Some(Port::Skip)),
        };
        let variant = rule.variant.as_ref().filter(|_| !skips);
        let name = variant.map(|variant| variant.name.trim_start_matches("r#"));
        let outcome = name.map(|name| format!("token: {}", string(name)));
        let mut fields = vec![outcome.unwrap_or("skip: true".to_owned())];
        fields.extend(pattern);
        let value = variant.and_then(|variant| variant.value.as_deref());
        let value = value.map(|value| type_name(value, self.around));
        fields.extend(value.iter().map(|value| format!("value: {}", string(value))));
        match port {
            Some(Port::Conversion(Some(conversion)) | Port::ConversionInContext(conversion)) => {
                fields.push(format!("convert: {}", code(&at_rule(&conversion))));
            }
            Some(Port::Action(action)) => {
                // The rule's own value is never asked for, so its type need not parse.
                fields
                    .extend(action.makes_value.then(|| format!("convert: {}", string("|_| None"))));
                fields.extend(action.looks_ahead.then(|| "looks_ahead: true".to_owned()));
                fields.push(format!("action: {}", code(&at_rule(&action.code))));
            }
            Some(Port::Skip | Port::Conversion(None)) | None => {}
        }
        lines.push(Line::Rule(fields, String::new()));
        lines
    }

    /// Unless it only skips or reads the slice, the callback stays as a comment in `lines`.
    fn callback(
        &mut self,
        tokens: &[TokenTree],
        rule: &Rule,
        lines: &mut Vec<Line>,
    ) -> Option<Port> {
        let span = span(tokens);
        match callback::port(tokens, rule.variant.as_ref(), self.around) {
            Ok(port @ (Port::Skip | Port::Conversion(_))) => Some(port),
            Ok(port) => {
                lines.push(self.comment("In logos", &span));
                self.rewritten.push(span);
                Some(port)
            }
            Err(obstacle) => {
                lines.push(self.comment("NOT PORTED", &span));
                let name = quoted(&self.on_one_line(&span));
                self.report
                    .warning(&format!("the callback {name} is not ported: {}", obstacle.reason()))
                    .label(&span, "")
                    .advise(obstacle.help());
                None
            }
        }
    }

    /// Tells of what concerns no single rule.
    fn conclude(self, spec: &mut Spec) {
        let line = |span: &Span| {
            let (number, code) = (self.report.source.line_of(span.start), self.on_one_line(span));
            format!("line {number}: {}", excerpt(&code))
        };
        let list = Vec::from_iter(self.rewritten.iter().map(line)).join("\n");
        if let Some(span) = self.around.derive.error_callback.as_deref().map(span) {
            spec.rules.extend([Line::Blank, self.comment("NOT PORTED, for errors", &span)]);
            let name = quoted(&self.on_one_line(&span));
            self.report
                .warning(&format!("the callback {name} is not ported: it makes errors"))
                .label(&span, "")
                .advise("make your error from the `LexError`, which has the span, in a `map_err`");
        }
        if !list.is_empty() {
            self.report
                .warning(
                    "these callbacks do more than read the slice, and are rewritten in the spec",
                )
                .explain(&list)
                .advise("look them over: where a pattern can do an action's work, it is faster");
        }
        let Surroundings { item, items, derive, .. } = self.around;
        if let Some(error) = derive.error_type.as_deref().filter(|it| !items.may_be_error(it)) {
            self.report
                .warning(
                    "this is no `std::error::Error`, so a `LexError` keeps only its `Debug` text",
                )
                .label(&span(error), "")
                .advise(
                    "to get its values back with `downcast`, implement `Error` and import again",
                );
        }
        if item.scopes.iter().any(|scope| !matches!(scope, Scope::Module(_))) {
            self.report
                .warning("`token_type` cannot name an enum inside a function")
                .label(&item.span, "")
                .advise("move the enum out to its module");
        }
    }

    fn comment(&self, title: &str, span: &Span) -> Line {
        let code = callback::at_margin(&self.around.source[span.clone()]);
        Line::Comment(format!("{title}: {code}"))
    }

    fn on_one_line(&self, span: &Span) -> String {
        Vec::from_iter(self.around.source[span.clone()].split_whitespace()).join(" ")
    }
}
