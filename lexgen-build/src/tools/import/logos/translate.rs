//! Restates a derive as a spec.

use std::cmp::Reverse;

use lexgen_core::Input;
use proc_macro2::TokenTree;

use super::callback::{self, Obstacle, Port, Ported, at_rule, is_text, may_be_error, type_name};
use super::derive::Rule;
use super::items::{Item, Scope};
use super::mark::Mark;
use super::pattern::{Pattern, Patterns};
use super::surroundings::Surroundings;
use super::tokens::{in_angles, is_punct, parts, span};
use super::version::LogosVersion;
use crate::diagnostic::text::{excerpt, quoted};
use crate::diagnostic::{Report, Span};
use crate::tools::import::write::{Line, Spec, code, string};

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
    // 0.13 reads `source`, and then does not use it.
    let takes_bytes = derive.takes_bytes.filter(|_| version != LogosVersion::V0_13);
    let input = if takes_bytes.unwrap_or(implies_bytes) { Input::Bytes } else { Input::Text };
    let mut patterns = Patterns::new(input, version);
    for (name, literal) in &derive.subpatterns {
        patterns.define(name, literal, report);
    }
    let mut translator = Translator { around, report, rewritten: Vec::new() };
    let mut general = Vec::from_iter(derive.marks.iter().flat_map(|mark| translator.mark(mark)));
    general.push(Line::Blank);
    let mut rules = Vec::new();
    for rule in &derive.rules {
        let Some(pattern) = patterns.pattern(rule, translator.report) else { continue };
        // logos refuses a tie between rules that overlap, so such a tie points to an earlier version.
        let tie_break = if known.is_none() { pattern.early_priority } else { 0 };
        rules.push(((pattern.priority, tie_break), translator.rule(rule, pattern)));
    }
    rules.sort_by_key(|(priority, _)| Reverse(*priority));
    let mut spec = Spec {
        header: header(around, known),
        settings: settings(around, module, input),
        definitions: patterns.definitions(),
        rules: general.into_iter().chain(rules.into_iter().flat_map(|(_, lines)| lines)).collect(),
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
        text += &match may_be_error(error, around) {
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
    let item @ Item { name, scopes, .. } = around.item();
    let modules = scopes.iter().filter(|scope| matches!(scope, Scope::Module(_)));
    let modules: String = modules.map(|inner| format!("::{}", inner.name())).collect();
    let argument = |parameter: &[TokenTree]| {
        let length = if is_punct(&parameter[0], '\'') { 2 } else { 1 };
        type_name(&parameter[..length.min(parameter.len())], around)
    };
    let arguments = Vec::from_iter(parts(in_angles(item.generics()).0).map(argument)).join(", ");
    let arguments = if arguments.is_empty() { arguments } else { format!("<{arguments}>") };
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
    fn rule(&mut self, rule: &Rule, pattern: Pattern) -> Vec<Line> {
        let mut lines = Vec::from_iter(pattern.mark.iter().flat_map(|mark| self.mark(mark)));
        for condition in &rule.conditions {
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
        fields.extend(pattern.fields);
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
            // logos gives the slice. An alias of its type would be read with `FromStr`.
            None if rule.callback.is_none() && value.is_some_and(|value| !is_text(&value)) => {
                fields.push(format!("convert: {}", string("|text| text")));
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
        let subject = format!("the callback {}", quoted(&self.on_one_line(&span)));
        match callback::port(tokens, rule.variant.as_ref(), self.around) {
            Ok(Ported { port, doubt: Some(doubt) }) => {
                let cause = format!("{subject} is not ported for certain: {doubt}");
                lines.extend(self.mark(&Mark::new(&span, &cause, Obstacle::UnknownResult.help())));
                Some(port)
            }
            Ok(Ported { port: port @ (Port::Skip | Port::Conversion(_)), .. }) => Some(port),
            Ok(Ported { port, .. }) => {
                lines.push(self.comment("In logos", &span));
                self.rewritten.push(span);
                Some(port)
            }
            Err(obstacle) => {
                let cause = format!("{subject} is not ported: {}", obstacle.reason());
                lines.extend(self.mark(&Mark::new(&span, &cause, obstacle.help())));
                None
            }
        }
    }

    /// Warns, and gives the comment that says the same in the spec.
    fn mark(&mut self, Mark { span, cause, help }: &Mark) -> [Line; 2] {
        self.report.warning(cause).label(span, "").advise(help);
        let line = self.report.source.line_of(span.start);
        [Line::Comment(format!("Line {line}: {cause}.")), self.comment("NOT PORTED", span)]
    }

    /// Tells of what concerns no single rule.
    fn conclude(mut self, spec: &mut Spec) {
        let line = |span: &Span| {
            let (number, code) = (self.report.source.line_of(span.start), self.on_one_line(span));
            format!("line {number}: {}", excerpt(&code))
        };
        let list = Vec::from_iter(self.rewritten.iter().map(line)).join("\n");
        if let Some(span) = self.around.derive.error_callback.as_deref().map(span) {
            let name = quoted(&self.on_one_line(&span));
            let cause = format!("the callback {name} is not ported: it makes errors");
            let help = "make your error from the `LexError`, which has the span, in a `map_err`";
            spec.rules.push(Line::Blank);
            spec.rules.extend(self.mark(&Mark::new(&span, &cause, help)));
        }
        if !list.is_empty() {
            self.report
                .warning(
                    "these callbacks do more than read the slice, and are rewritten in the spec",
                )
                .explain(&list)
                .advise("look them over: where a pattern can do an action's work, it is faster");
        }
        let (item, derive) = (self.around.item(), self.around.derive);
        if let Some(error) =
            derive.error_type.as_deref().filter(|it| !may_be_error(it, self.around))
        {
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
                .label(&item.name_span(), "")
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
