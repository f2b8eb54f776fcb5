//! Settles how a rule makes its value.

use super::closures::{self, Closure};
use super::types::{State, Type, normal_form};
use crate::diagnostic::Report;
use crate::read::Text;
use crate::read::syntax::{Outcome, RuleSyntax};

/// The value of a token, or of an error.
pub(crate) struct Value {
    pub(crate) of_type: Type,
    pub(crate) source: ValueSource,
}

pub(crate) enum ValueSource {
    /// The lexeme's text.
    Text(Reading),
    /// The rule's `convert`, with what is known of it if it is a closure.
    Conversion(Text, Option<Closure>),
}

/// How text becomes a value where there is no `convert`.
pub(crate) enum Reading {
    Str,
    Bytes,
    /// By the `FromStr` of this type.
    Parsed(String),
}

pub(super) fn resolve(
    rule: &RuleSyntax,
    state: Option<&State>,
    report: &mut Report,
) -> Option<Value> {
    let of_type = Type::of_value(rule.value.as_ref()?, state);
    if matches!(rule.outcome, Some(Outcome::Error(_))) && !of_type.lifetimes.is_empty() {
        let help = "name an error type that owns its data, and make it with `convert`";
        report.error(&of_type.span, "the value of an error cannot borrow").advise(help);
    }
    let source = match &rule.convert {
        Some(code) => ValueSource::Conversion(code.clone(), closures::conversion(&code.value)),
        None => ValueSource::Text(reading(&of_type.text, &of_type, report)),
    };
    Some(Value { of_type, source })
}

/// For the type `part`, which is `whole` or stands in it.
fn reading(part: &str, whole: &Type, report: &mut Report) -> Reading {
    let form = normal_form(part);
    let lifetime =
        form.strip_prefix('&').and_then(|it| it.strip_suffix("str").or(it.strip_suffix("[u8]")));
    match lifetime {
        Some("'s") if form.ends_with("str") => return Reading::Str,
        Some("'s") => return Reading::Bytes,
        Some("'static") => {
            let help = "leave out `'static` to borrow from the input, or add a `convert`";
            report.error(&whole.span, "the lexeme's text is not `'static`").advise(help);
        }
        Some(name) if whole.lifetimes.iter().any(|known| known == name) => {
            let help = "leave out the lifetime to borrow from the input, or add a `convert`";
            report
                .error(&whole.span, "the lexeme's text does not have the state's lifetime")
                .advise(help);
        }
        _ => {}
    }
    Reading::Parsed(part.to_owned())
}
