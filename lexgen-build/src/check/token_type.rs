//! Settles which enum the tokens are: one that the module declares, or the user's own.

use super::types::{self, INPUT_LIFETIME, State, Type};
use super::{Token, derives, names};
use crate::diagnostic::Report;
use crate::diagnostic::text::excerpt;
use crate::read::Text;
use crate::read::syntax::SpecSyntax;

pub(crate) enum TokenType {
    Generated {
        /// As Rust, if the spec chooses it.
        name: Option<String>,
        derives: derives::Derives,
        /// Those of its values: the input's first, then the state's.
        lifetimes: Vec<String>,
    },
    Own {
        /// What stands before a variant's name.
        path: String,
        of_type: Type,
        /// The index of the token whose value gave it a lifetime that the spec does not write.
        borrower: Option<usize>,
    },
}

pub(super) fn resolve(
    spec: &SpecSyntax,
    tokens: &[Token],
    state: Option<&State>,
    report: &mut Report,
) -> TokenType {
    let lifetimes = lifetimes_of_values(tokens, state);
    let Some(code) = &spec.token_type else {
        return TokenType::Generated {
            name: spec.name.as_ref().and_then(|name| names::enum_name(name, report)),
            derives: derives::of_tokens(&spec.derive, tokens, report),
            lifetimes,
        };
    };
    refuse_settings(spec, code, report);
    let mut of_type = Type::of_value(code, state);
    let path = types::path_of(&of_type.text);
    // A bare path gets the lifetime of the values.
    let borrows = |value: &Type| value.lifetimes.iter().any(|name| lifetimes.contains(name));
    let borrower = tokens.iter().position(|token| token.value.as_ref().is_some_and(borrows));
    let borrower = borrower.filter(|_| !of_type.text.contains('<'));
    if borrower.is_some() {
        let arguments = lifetimes.join(", ");
        if lifetimes.len() > 1 {
            let help =
                format!("write them in its own order, as in `{}<{arguments}>`", excerpt(&path));
            report.error(&code.span, "this enum needs several lifetimes").advise(&help);
        }
        of_type.text = format!("{path}<{arguments}>");
        of_type.lifetimes = lifetimes;
    }
    TokenType::Own { path, of_type, borrower }
}

fn lifetimes_of_values(tokens: &[Token], state: Option<&State>) -> Vec<String> {
    let mut lifetimes = vec![INPUT_LIFETIME.to_owned()];
    lifetimes.extend_from_slice(state.map_or(&[], |state| &state.of_type.lifetimes));
    let values = || tokens.iter().filter_map(|token| token.value.as_ref());
    lifetimes.retain(|name| values().any(|value| value.lifetimes.contains(name)));
    lifetimes
}

/// Those that shape a generated enum.
fn refuse_settings(spec: &SpecSyntax, token_type: &Text, report: &mut Report) {
    for (field, value, help) in [
        ("name", spec.name.as_ref(), "remove it: your enum has its own name"),
        ("derive", spec.derive.first(), "derive it on your enum; `kind_derive` is for `TokenKind`"),
    ] {
        if let Some(value) = value {
            report
                .error(&value.span, &format!("`{field}` and `token_type` do not go together"))
                .label(&token_type.span, "no token enum is generated")
                .advise(help);
        }
    }
}
