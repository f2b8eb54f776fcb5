//! `Language::value`, which makes the values of tokens and errors.
//!
//! The spec's code is in the scope of its variables, hence the unlikely names.

use lexgen_core::Input;

use super::format::verbatim;
use super::groups;
use super::module::Module;
use super::text::lines;
use crate::check::{Conversion, GroupField, GroupReading, Reading, Returns, Value, ValueSource};

/// It stands in the module, since how an error is kept depends on which traits its type has.
const OR_RETURN_FAILURE: &str = ".map_err(|failure| failure.into_cause())?";

/// The rule's value and the expression for it, if it is a token's and is just the lexeme's text.
/// `Language::token` makes such a token, as quickly as one without a value.
pub(super) fn as_text<'a>(module: &Module<'a>, rule: usize) -> Option<(&'a Value, String)> {
    let (value, reading) = module.spec.text_value(rule)?;
    Some((value, read(module, reading, "__text")))
}

/// The function, if a rule has any other value.
pub(super) fn function(module: &Module<'_>) -> String {
    let Module { spec, rt, input, .. } = module;
    let mut variants = vec![None; spec.values.len()];
    for token in &spec.tokens {
        token.rules.iter().for_each(|&rule| variants[rule] = Some(&token.variant));
    }
    let arms = lines(&spec.values, &|rule, value| {
        let Some(value) = value.as_ref().filter(|_| as_text(module, rule).is_none()) else {
            return String::new();
        };
        let origin = module.origins.attribute(&value.of_type.span, spec.syntax.rules[rule].name());
        let result = match variants[rule] {
            Some(variant) => format!("{}::{variant}(__value)", module.token_path),
            None => {
                "return ::core::result::Result::Err(__rt::Failure(__value).into_cause());".into()
            }
        };
        format!("{origin} {rule} => {{ {} {result} }}\n", bind_value(module, rule, value))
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
        __matched: &'s {input},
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

/// The statements that set `__value`, or return the error.
fn bind_value(module: &Module<'_>, rule: usize, value: &Value) -> String {
    let find_groups = format!("let __groups = {};", groups::find(module, rule, "?"));
    match &value.source {
        ValueSource::Text(reading) => format!("let __value = {};", read(module, reading, "__text")),
        ValueSource::Group(group) => {
            format!("{find_groups} let __value = {};", read_group(module, group, 0))
        }
        ValueSource::Tuple(groups) => {
            let parts = lines(groups, &|index, group| read_group(module, group, index) + ",");
            format!("{find_groups} let __value = ({parts});")
        }
        ValueSource::Conversion(conversion) => {
            let groups =
                conversion.groups.as_ref().map(|it| find_groups + &name_groups(module, it));
            let code =
                module.origins.argument(&conversion.code, module.spec.syntax.rules[rule].name());
            groups.unwrap_or_default() + &convert(&value.of_type.text, conversion, &code)
        }
    }
}

/// The expression that reads `text`.
fn read(module: &Module<'_>, reading: &Reading, text: &str) -> String {
    match (reading, module.spec.rules.input()) {
        (Reading::Str, Input::Text) | (Reading::Bytes, Input::Bytes) => text.to_owned(),
        (Reading::Str, Input::Bytes) => format!("__rt::utf8({text})?"),
        (Reading::Bytes, Input::Text) => format!("{text}.as_bytes()"),
        (Reading::Parsed(of_type), _) => {
            let text = read(module, &Reading::Str, text);
            format!("__rt::parse::<{}>({text}){OR_RETURN_FAILURE}", verbatim(of_type))
        }
    }
}

fn read_group(module: &Module<'_>, group: &GroupReading, index: usize) -> String {
    if !group.is_option {
        return read(module, &group.reading, &format!("__groups[{index}].unwrap_or_default()"));
    }
    let (option, value) = ("::core::option::Option", read(module, &group.reading, "__part"));
    format!(
        "if let {option}::Some(__part) = __groups[{index}] {{ {option}::Some({value}) }} else {{ {option}::None }}"
    )
}

/// Turns `__groups` into a struct, so that a wrong name fails to compile.
fn name_groups(module: &Module<'_>, fields: &[GroupField]) -> String {
    let part = format!("&'s {}", module.input);
    let types = lines(fields, &|_, GroupField { name, is_optional }| match is_optional {
        true => format!("{name}: ::core::option::Option<{part}>,"),
        false => format!("{name}: {part},"),
    });
    let values = lines(fields, &|index, GroupField { name, is_optional }| {
        let unwrap = if *is_optional { "" } else { ".unwrap_or_default()" };
        format!("{name}: __groups[{index}]{unwrap},")
    });
    format!(
        "#[derive(Debug, Clone, Copy)]
        #[allow(non_snake_case)]
        struct __Groups<'s> {{ {types} }}
        let __groups = __Groups {{ {values} }};"
    )
}

fn convert(of_type: &str, Conversion { closure, groups, .. }: &Conversion, code: &str) -> String {
    let function = match closure.as_ref().map(|closure| closure.parameters) {
        None => "convert_by_function",
        Some(1) => "convert",
        Some(2) => "convert_with_state",
        Some(_) => "convert_with_span",
    };
    let result = match closure.as_ref().map(|closure| &closure.returns) {
        None => "_, _".to_owned(),
        Some(Returns::Inferred) => "_".to_owned(),
        Some(Returns::Value) => of_type.to_owned(),
        Some(Returns::Result) => format!("::core::result::Result<{of_type}, __rt::Cause>"),
    };
    let first = if groups.is_some() { "__groups" } else { "__text" };
    let given = format!("({first}, __state, __start..__start + __text.len())");
    let function = verbatim(&format!("__rt::{function}::<{of_type}, _, _, {result}>"));
    format!(
        "let __result = {function}({given}, {code}); let __value = __result{OR_RETURN_FAILURE};"
    )
}
