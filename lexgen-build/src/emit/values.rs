//! `Language::value`, which makes the values of tokens and errors.
//!
//! The spec's code is in the scope of its variables, hence the unlikely names.

use lexgen_core::Input;

use super::groups;
use super::module::Module;
use super::origin::Arm;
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

/// The function, with an empty line in front, if a rule has any other value.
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
        let mut arm = Arm::new(&module.origins, &spec.syntax.rules[rule], &value.of_type.span);
        arm.line(&format!("{rule} => {{"));
        bind_value(module, rule, value, &mut arm);
        arm.line(&match variants[rule] {
            Some(variant) => format!("    {}::{variant}(__value)", module.token_path),
            None => "    return ::core::result::Result::Err(__rt::Failure(__value).into_cause());"
                .into(),
        });
        arm.line("}");
        arm.finish()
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

/// Adds the statements that set `__value`, or return the error.
fn bind_value(module: &Module<'_>, rule: usize, value: &Value, arm: &mut Arm<'_>) {
    match &value.source {
        ValueSource::Text(reading) => {
            arm.line(&format!("    let __value = {};", read(module, reading, "__text")));
        }
        ValueSource::Group(group) => {
            bind_groups(module, rule, arm);
            arm.line(&format!("    let __value = {};", read_group(module, group, 0)));
        }
        ValueSource::Tuple(groups) => {
            bind_groups(module, rule, arm);
            arm.line("    let __value = (");
            for (index, group) in groups.iter().enumerate() {
                arm.line(&format!("        {},", read_group(module, group, index)));
            }
            arm.line("    );");
        }
        ValueSource::Conversion(conversion) => {
            if let Some(fields) = &conversion.groups {
                bind_groups(module, rule, arm);
                name_groups(module, fields, arm);
            }
            convert(&value.of_type.text, conversion, arm);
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
            format!("__rt::parse::<{of_type}>({text}){OR_RETURN_FAILURE}")
        }
    }
}

/// Sets `__groups` to an array of options.
fn bind_groups(module: &Module<'_>, rule: usize, arm: &mut Arm<'_>) {
    arm.line(&format!("    let __groups = {};", groups::find(module, rule, "?")));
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
fn name_groups(module: &Module<'_>, fields: &[GroupField], arm: &mut Arm<'_>) {
    let part = format!("&'s {}", module.input);
    arm.line("    #[derive(Debug, Clone, Copy)]");
    arm.line("    #[allow(non_snake_case)]");
    arm.line("    struct __Groups<'s> {");
    for GroupField { name, is_optional } in fields {
        arm.line(&match is_optional {
            true => format!("        {name}: ::core::option::Option<{part}>,"),
            false => format!("        {name}: {part},"),
        });
    }
    arm.line("    }");
    arm.line("    let __groups = __Groups {");
    for (index, GroupField { name, is_optional }) in fields.iter().enumerate() {
        let unwrap = if *is_optional { "" } else { ".unwrap_or_default()" };
        arm.line(&format!("        {name}: __groups[{index}]{unwrap},"));
    }
    arm.line("    };");
}

fn convert(of_type: &str, Conversion { code, closure, groups }: &Conversion, arm: &mut Arm<'_>) {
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
    arm.line(&format!("    let __value = __rt::{function}::<{of_type}, _, _, {result}>("));
    arm.line(&format!("        ({first}, __state, __start..__start + __text.len()),"));
    arm.code("        ", code);
    arm.line(&format!("    ){OR_RETURN_FAILURE};"));
}
