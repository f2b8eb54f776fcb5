//! Carries a callback over as a conversion or an action, where that needs no guess.
//!
//! A function's code is written into the spec as a closure, so the spec builds without a change to
//! the file, and the function can go with logos.

mod callable;
mod infer;
mod layout;
mod locals;
mod named;
mod names;
mod obstacle;
mod porter;
mod returns;
mod rewrite;
mod shape;
mod stand_in;
mod standard;
mod whole_slice;
mod written;

use proc_macro2::TokenTree;

use super::derive::Variant;
use super::items::{Namespace, Target};
use super::surroundings::Surroundings;
use super::tokens::{list, parse, path};
use callable::Callable;
pub(super) use layout::{at_margin, at_rule};
pub(super) use obstacle::Obstacle;
pub(super) use porter::Port;
use porter::{Field, Porter};
use returns::Returns;
use rewrite::{Rewriter, Vocabulary};
use shape::Shape;
use whole_slice::gives_whole_slice;
use written::{borrows, shape_of};
pub(super) use written::{is_text, may_be_error, type_name};

pub(super) struct Ported {
    pub(super) port: Port,
    /// What may be wrong with it, if the importer cannot rule that out.
    pub(super) doubt: Option<&'static str>,
}

/// `variant` is none for a `skip` attribute.
pub(super) fn port(
    callback: &[TokenTree],
    variant: Option<&Variant>,
    around: &Surroundings<'_>,
) -> Result<Ported, Obstacle> {
    if is_skip(callback, around) {
        return Ok(Ported { port: Port::Skip, doubt: None });
    }
    let callable = Callable::new(callback, around)?;
    // A first pass finds what the code uses, which decides the words for the second.
    let no_words = Vocabulary::default();
    let mut survey = Rewriter::new(around, &no_words);
    let body = survey.body(&callable)?;
    let value = variant.and_then(|variant| Some((variant, variant.value.as_deref()?)));
    let returns = match value {
        Some((_, value)) => Returns::with_field(&callable.shape, &shape_of(value, around)),
        None => Returns::without_field(&callable.shape, around.lexer),
    };
    let is_logos_type = returns.is_some_and(Returns::is_logos_type);
    if is_logos_type != survey.uses.logos_type || !callable.parameters.is_empty() {
        return Err(Obstacle::UnknownResult);
    }
    let porter = Porter { around, callable: &callable, uses: survey.uses, returns };
    let port = match value.map(|(variant, value)| (variant, type_name(value, around))) {
        Some((_, value)) if !is_logos_type && !porter.uses.rest => {
            porter.conversion(if is_text(&value) { "text" } else { "text.parse()" })
        }
        Some((_, value)) if is_text(&value) && gives_whole_slice(&callable) => {
            porter.action(Field::Lexeme)
        }
        Some((_, value)) if borrows(&value) => Err(Obstacle::BorrowingAction),
        None if callable.shape == Shape::Skip
            && body.code.replace(['{', '}'], "").trim() == "()" =>
        {
            Ok(Port::Skip)
        }
        Some((variant, _)) => porter.action(Field::MadeFor(variant)),
        None => porter.action(Field::None),
    }?;
    let code = match &port {
        Port::Conversion(Some(code)) | Port::ConversionInContext(code) => code,
        Port::Action(action) => &action.code,
        Port::Skip | Port::Conversion(None) => return Ok(Ported { port, doubt: None }),
    };
    let tokens = code.parse::<proc_macro2::TokenStream>().map(list).unwrap_or_default();
    parse::<syn::Expr>(&tokens).ok_or(Obstacle::TooLong)?;
    Ok(Ported { port, doubt: returns.map_or_else(|| doubt(&callable.shape, around), |_| None) })
}

fn is_skip(callback: &[TokenTree], around: &Surroundings<'_>) -> bool {
    let (path, rest) = path(callback);
    let target = around.resolve(&path, &around.home(), Namespace::Values);
    rest.is_empty() && matches!(target, Target::Logos(path) if path == ["skip"])
}

/// A `convert` takes a value, an `Option` or a `Result` as logos does, so its type may stay open.
fn doubt(shape: &Shape, around: &Surroundings<'_>) -> Option<&'static str> {
    match shape {
        Shape::Wrapped(shape::Wrapper::Option, ..) => None,
        _ if around.derive.error_type.is_some() => {
            Some("if it returns a `Result`, its error still needs an `Into`")
        }
        Shape::Unknown | Shape::Outside(_) => {
            Some("the file does not show that it returns no `Filter`")
        }
        _ => None,
    }
}
