//! The functions of `Language` that run the spec's own code: values and actions.
//!
//! That code is in the scope of their variables, hence the unlikely names.

use lexgen_core::Input;

use super::module::Module;
use super::origin::Origins;
use super::text::lines;
use crate::check::{Closure, Reading, Returns, Value, ValueSource};
use crate::diagnostic::Span;
use crate::read::Text;
use crate::read::syntax::RuleSyntax;

/// Each function has an empty line in front. A spec with no code needs none of them.
pub(super) fn functions(module: &Module<'_>) -> String {
    value_function(module) + &act_function(module)
}

/// The lines of one rule in a `match`, each of which says where it comes from.
struct Arm<'a> {
    origins: &'a Origins<'a>,
    /// The token's name, or the rule's outcome.
    subject: &'a str,
    /// The comment for the lines that are not the spec's own.
    origin: String,
    text: String,
}

impl<'a> Arm<'a> {
    fn new(module: &'a Module<'a>, rule: &'a RuleSyntax, place: &Span) -> Self {
        let (origins, subject) = (&module.origins, rule.name());
        Self { origins, subject, origin: origins.comment(place, subject), text: String::new() }
    }

    fn line(&mut self, line: &str) {
        self.text += &format!("            {} {line}\n", self.origin);
    }

    fn code(&mut self, indent: &str, code: &Text) {
        for (origin, line) in self.origins.code_lines(code, self.subject) {
            self.text += &format!("            {origin} {indent}{line}\n");
        }
    }
}

fn value_function(module: &Module<'_>) -> String {
    let Module { spec, rt, input, .. } = module;
    let mut variants = vec![None; spec.values.len()];
    for token in &spec.tokens {
        token.rules.iter().for_each(|&rule| variants[rule] = Some(&token.variant));
    }
    let arms = lines(&spec.values, &|index, value| {
        let Some(value) = value else { return String::new() };
        let mut arm = Arm::new(module, &spec.syntax.rules[index], &value.of_type.span);
        arm.line(&format!("{index} => {{"));
        bind_value(module, value, &mut arm);
        arm.line(&match variants[index] {
            Some(variant) => format!("    {}::{variant}(__value)", module.token_path),
            None => "    return ::core::result::Result::Err(__rt::Failure(__value).into_cause());"
                .to_owned(),
        });
        arm.line("}");
        arm.text
    });
    if arms.is_empty() {
        return arms;
    }
    format!(
        "
    #[inline]
    fn value<'s>(
        __rule: u32,
        __text: &'s {input},
        __start: usize,
        __state: &mut Self::State,
    ) -> ::core::result::Result<Self::Token<'s>, {rt}::__private::Cause> {{
        #[allow(unused_imports)]
        use {rt}::__private::{{self as __rt, Describe as _}};
        ::core::result::Result::Ok(match __rule {{
{arms}            _ => return ::core::result::Result::Err(__rt::no_such_rule()),
        }})
    }}
"
    )
}

/// Adds the statement that sets `__value`, or returns the error.
fn bind_value(module: &Module<'_>, value: &Value, arm: &mut Arm<'_>) {
    match &value.source {
        ValueSource::Text(reading) => {
            arm.line(&format!("    let __value = {};", read(module, reading, "__text")));
        }
        ValueSource::Conversion(code, closure) => convert(value, code, closure.as_ref(), arm),
    }
}

/// Its closure is where the error's type is known, which decides how it is kept.
const OR_RETURN_FAILURE: &str = ".map_err(|failure| failure.into_cause())?";

/// The expression that reads `text`.
fn read(module: &Module<'_>, reading: &Reading, text: &str) -> String {
    match (reading, module.spec.rules.input()) {
        (Reading::Str, Input::Text) | (Reading::Bytes, Input::Bytes) => text.to_owned(),
        (Reading::Str, Input::Bytes) => format!("__rt::utf8({text})?"),
        (Reading::Bytes, Input::Text) => format!("{text}.as_bytes()"),
        (Reading::Parsed(of_type), _) => {
            format!(
                "__rt::parse::<{of_type}>({}){OR_RETURN_FAILURE}",
                read(module, &Reading::Str, text)
            )
        }
    }
}

fn convert(value: &Value, code: &Text, closure: Option<&Closure>, arm: &mut Arm<'_>) {
    let of_type = &value.of_type.text;
    let function = match closure.map(|closure| closure.parameters) {
        None => "convert_by_function",
        Some(1) => "convert",
        Some(2) => "convert_with_state",
        Some(_) => "convert_with_span",
    };
    let result = match closure.map(|closure| &closure.returns) {
        None => "_, _".to_owned(),
        Some(Returns::Inferred) => "_".to_owned(),
        Some(Returns::Value) => of_type.clone(),
        Some(Returns::Result) => format!("::core::result::Result<{of_type}, __rt::Cause>"),
    };
    arm.line(&format!("    let __value = __rt::{function}::<{of_type}, _, _, {result}>("));
    arm.line("        (__text, __state, __start..__start + __text.len()),");
    arm.code("        ", code);
    arm.line(&format!("    ){OR_RETURN_FAILURE};"));
}

fn act_function(module: &Module<'_>) -> String {
    let rt = &module.rt;
    let arms = lines(&module.spec.syntax.rules, &|index, rule| {
        let Some(action) = &rule.action else { return String::new() };
        let mut arm = Arm::new(module, rule, &action.span);
        arm.line(&format!("{index} => {rt}::__private::act(__action,"));
        arm.code("    ", action);
        arm.line("),");
        arm.text
    });
    if arms.is_empty() {
        return arms;
    }
    // The compiler prints the line of `__action` when text from it is kept too long.
    format!(
        "
    #[inline]
    fn act(
        __rule: u32,
        /* A token that borrows the text needs `cx.emit_with(|text| ..)`. */ __action: &mut {rt}::Action<'_, Self>,
    ) {{
        match __rule {{
{arms}            _ => {{}}
        }}
    }}
"
    )
}
