//! Carries a callback over as a conversion or an action, where that needs no guess.
//!
//! A function's code is written into the spec as a closure, so the spec builds without a change to
//! the file, and the function can go with logos.

mod callable;
mod layout;
mod obstacle;
mod returns;
mod rewrite;
mod whole_slice;

use proc_macro2::TokenTree;

use super::derive::Variant;
use super::tokens::{is_punct, is_same, is_too_long, list, mentions, parse, path, span, word};
pub(super) use callable::Surroundings;
use callable::{Callable, Place};
pub(super) use layout::{at_margin, at_rule};
pub(super) use obstacle::Obstacle;
use returns::{Content, Returns, Wrapper, named};
use rewrite::{Body, Rewriter, Uses, Vocabulary, from_parent};
use whole_slice::gives_whole_slice;

/// What a callback becomes.
pub(super) enum Port {
    /// It only skips.
    Skip,
    /// It reads only the slice. With no code, the value's type says all.
    Conversion(Option<String>),
    /// It also reads the span or the extras.
    ConversionInContext(String),
    Action(Action),
}

pub(super) struct Action {
    pub(super) code: String,
    pub(super) looks_ahead: bool,
    /// Whether the rule should skip, unless the action fails.
    pub(super) skips: bool,
    /// Whether it emits the rule's variant itself, with the value.
    pub(super) makes_value: bool,
}

/// A type as the generated module must spell it.
pub(super) fn type_name(tokens: &[TokenTree], around: &Surroundings<'_>) -> String {
    let name = match tokens {
        [only] => word(only),
        _ => None,
    };
    let given = around.derive.types.iter().find(|(parameter, _)| Some(parameter) == name.as_ref());
    let tokens = given.map_or(tokens, |(_, given)| given);
    let place = Place { scopes: around.item.scopes.clone(), ..Place::default() };
    let vocabulary = Vocabulary::default();
    let rewrite = || Rewriter::new(around, &vocabulary).rewrite(tokens, &place).ok();
    let rewritten = (!is_too_long(tokens)).then(rewrite).flatten();
    rewritten.unwrap_or_else(|| around.source[span(tokens)].to_owned())
}

/// `variant` is none for a `skip` attribute.
pub(super) fn port(
    callback: &[TokenTree],
    variant: Option<&Variant>,
    around: &Surroundings<'_>,
) -> Result<Port, Obstacle> {
    if is_skip(callback, around) {
        return Ok(Port::Skip);
    }
    let callable = Callable::new(callback, around)?;
    // A first pass finds what the code uses, which decides the words for the second.
    let no_words = Vocabulary::default();
    let mut survey = Rewriter::new(around, &no_words);
    let body = survey.body(&callable)?;
    let value = variant.and_then(|variant| Some((variant, variant.value.as_deref()?)));
    let returns = match value {
        Some((_, value)) => of_value(&callable, value),
        None => callable.returns,
    };
    let is_logos_type = returns.is_some_and(Returns::is_logos_type);
    if is_logos_type != survey.uses.logos_type || !callable.parameters.is_empty() {
        return Err(Obstacle::UnknownResult);
    }
    let porter = Porter { around, callable: &callable, uses: survey.uses, returns };
    let port = match value {
        Some(_) if !is_logos_type && !porter.uses.rest => porter.conversion(),
        Some(_) if gives_whole_slice(&callable) => porter.action(Field::Lexeme),
        Some((_, value)) if borrows(value, around) => Err(Obstacle::BorrowingAction),
        None if is_logos_type && body.code.replace(['{', '}'], "").trim() == "()" => Ok(Port::Skip),
        Some((variant, _)) => porter.action(Field::MadeFor(variant)),
        None => porter.action(Field::None),
    }?;
    let code = match &port {
        Port::Conversion(Some(code)) | Port::ConversionInContext(code) => code,
        Port::Action(action) => &action.code,
        Port::Skip | Port::Conversion(None) => return Ok(port),
    };
    let tokens = code.parse::<proc_macro2::TokenStream>().map(list).unwrap_or_default();
    parse::<syn::Expr>(&tokens).map(|_| port).ok_or(Obstacle::TooLong)
}

fn is_skip(callback: &[TokenTree], around: &Surroundings<'_>) -> bool {
    let leading_colons = callback.iter().take_while(|token| is_punct(token, ':')).count();
    match path(&callback[leading_colons..]) {
        (path, []) if path == ["skip"] => around.items.function(&path, &[]).is_none(),
        (path, []) => path.ends_with(&["logos".to_owned(), "skip".to_owned()]),
        _ => false,
    }
}

/// What `callable` returns for a variant with a field, where a `bool` or an `Option` may be that field.
fn of_value(callable: &Callable, value: &[TokenTree]) -> Option<Returns> {
    let may_be_wrapper = mentions(value, "Option") || mentions(value, "Result");
    let wrapper = match (callable.returns?.wrapper, &callable.output) {
        (Wrapper::Bool, _) => Wrapper::None,
        (_, Some(output)) if is_same(&list(output), value) => Wrapper::None,
        (Wrapper::Option | Wrapper::Result, None) if may_be_wrapper => return None,
        (wrapper, _) => wrapper,
    };
    Some(Returns::plain(wrapper))
}

/// Whether a type borrows from the source.
fn borrows(tokens: &[TokenTree], around: &Surroundings<'_>) -> bool {
    let name = type_name(tokens, around).replace("&'static", "").replace("'static", "");
    name.contains(['&', '\''])
}

/// The field of an action's variant.
#[derive(Clone, Copy)]
enum Field<'a> {
    None,
    Lexeme,
    /// The callback makes it.
    MadeFor(&'a Variant),
}

/// Writes one callback as the code of a rule.
struct Porter<'a> {
    around: &'a Surroundings<'a>,
    callable: &'a Callable,
    uses: Uses,
    returns: Option<Returns>,
}

impl Porter<'_> {
    fn conversion(&self) -> Result<Port, Obstacle> {
        let [text, state, span] = ["text", "state", "span"].map(|name| self.unused(name));
        let body = self.body(&Vocabulary {
            slice: text.clone(),
            span: format!("{span}.clone()"),
            extras: state.clone(),
            action: String::new(),
        })?;
        let Uses { slice: uses_text, extras: uses_state, span: uses_span, .. } = self.uses;
        let parameters = [(&text, uses_text), (&state, uses_state), (&span, uses_span)];
        let count = parameters.iter().rposition(|&(_, is_used)| is_used).unwrap_or(0) + 1;
        let parameters = parameters.map(|(name, is_used)| if is_used { name } else { "_" });
        let parameters = parameters[..count].join(", ");
        let code = match self.error_conversion() {
            Some(into) if body.code.ends_with(')') && body.code.starts_with(&text) => {
                format!("|{parameters}| {}.map_err({into})", body.result())
            }
            Some(into) => format!("|{parameters}| ({}).map_err({into})", body.result()),
            None if [text.clone(), format!("{text}.parse()")].contains(&body.code) => {
                return Ok(Port::Conversion(None));
            }
            None => body.closure(&parameters),
        };
        Ok(if count == 1 { Port::Conversion(Some(code)) } else { Port::ConversionInContext(code) })
    }

    fn action(&self, field: Field<'_>) -> Result<Port, Obstacle> {
        let Returns { wrapper, content } = self.returns.ok_or(Obstacle::UnknownResult)?;
        let cx = self.unused("cx");
        let body = self.body(&Vocabulary {
            slice: format!("{cx}.text()"),
            span: format!("{cx}.span()"),
            extras: format!("{cx}.state"),
            action: cx.clone(),
        })?;
        let item = self.around.item;
        let may_borrow = item.generics.iter().any(|token| is_punct(token, '\''));
        if content == Content::Token && may_borrow && (self.uses.slice || self.uses.rest) {
            return self.borrowing_token(&cx);
        }
        // The pattern for what the callback gives, and what to do with that.
        let (given, take) = match (field, content) {
            (Field::MadeFor(Variant { name, .. }), _) => {
                let owner = from_parent(&item.name);
                ("value", format!("{cx}.emit({owner}::{name}(value))"))
            }
            (Field::Lexeme, _) => ("_", "{}".to_owned()),
            (Field::None, Content::Token) => ("token", format!("{cx}.emit(token)")),
            (Field::None, _) => ("()", "{}".to_owned()),
        };
        let (skip, refuse) = (format!("{cx}.skip()"), format!("{cx}.fail(\"invalid token\")"));
        let (failed, fail) = match self.around.derive.error_type.as_deref() {
            Some(error) => {
                let own = format!("Into::<{}>::into(error)", type_name(error, self.around));
                let cause = match self.around.items.may_be_error(error) {
                    true => own,
                    false => format!("format!(\"{{:?}}\", {own})"),
                };
                ("Err(error)".to_owned(), format!("{cx}.fail({cause})"))
            }
            None => ("Err(_)".to_owned(), refuse.clone()),
        };
        let arms = match wrapper {
            Wrapper::None => vec![(given.to_owned(), take)],
            Wrapper::Bool => vec![("true".to_owned(), take), ("false".to_owned(), refuse)],
            Wrapper::Option => vec![(format!("Some({given})"), take), ("None".to_owned(), refuse)],
            Wrapper::Filter => vec![(format!("Some({given})"), take), ("None".to_owned(), skip)],
            Wrapper::Result => vec![(format!("Ok({given})"), take), (failed, fail)],
            Wrapper::FilterResult => {
                let skipped = ("Ok(None)".to_owned(), skip);
                vec![(format!("Ok(Some({given}))"), take), skipped, (failed, fail)]
            }
        };
        let Uses { slice, span, extras, rest, .. } = self.uses;
        let code = match &arms[..] {
            [(given, _)] if given == "()" => {
                body.closure(if slice || span || extras || rest { &cx } else { "_" })
            }
            _ => layout::matching(&cx, &body.result(), &arms),
        };
        let (skips, makes_value) = (content == Content::Skip, matches!(field, Field::MadeFor(_)));
        Ok(Port::Action(Action { code, looks_ahead: rest, skips, makes_value }))
    }

    /// An action can make a token that borrows only from the text alone.
    fn borrowing_token(&self, cx: &str) -> Result<Port, Obstacle> {
        let Uses { span, extras, rest, .. } = self.uses;
        if span || extras || rest || self.returns.is_some_and(|it| it.wrapper != Wrapper::None) {
            return Err(Obstacle::BorrowingAction);
        }
        let text = self.unused("text");
        let body = self.body(&Vocabulary { slice: text.clone(), ..Vocabulary::default() })?;
        let code = format!("|{cx}| {cx}.emit_with(|{text}| {})", body.code);
        Ok(Port::Action(Action { code, looks_ahead: false, skips: false, makes_value: false }))
    }

    fn body(&self, vocabulary: &Vocabulary) -> Result<Body, Obstacle> {
        Rewriter::new(self.around, vocabulary).body(self.callable)
    }

    /// The function that makes the enum's error type of the callback's, as logos does, unless the
    /// code shows that they are the same.
    fn error_conversion(&self) -> Option<String> {
        let error = self.around.derive.error_type.as_deref()?;
        let name = named(&parse(error)?).0;
        let is_named = match &self.callable.output {
            Some(output) => named(output).1.get(1).is_some_and(|own| is_same(&list(own), error)),
            None => mentions(&self.callable.body, &name),
        };
        (self.returns?.wrapper == Wrapper::Result && !name.is_empty() && !is_named)
            .then(|| format!("Into::<{}>::into", type_name(error, self.around)))
    }

    /// `name`, changed until the code does not have it.
    fn unused(&self, name: &str) -> String {
        let mut name = name.to_owned();
        while self.uses.names.contains(&name) {
            name.push('_');
        }
        name
    }
}
