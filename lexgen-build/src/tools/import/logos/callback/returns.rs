//! What logos does with the match, which a callback's return type decides.
//!
//! logos leaves this to the compiler. That its code compiles narrows the choice: `CallbackRetVal`
//! in its source has the types that may go with each kind of variant.

use super::shape::{Shape, Wrapper};
use crate::tools::import::logos::items::ItemId;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    /// The match always stands.
    None,
    Bool,
    Wrapper(Wrapper),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    /// The variant's field, or `()`.
    Value,
    /// Any variant of the enum.
    Token,
    Skip,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Returns {
    pub(super) verdict: Verdict,
    pub(super) content: Content,
}

impl Returns {
    /// For a variant of `lexer` that has no field, or for a skip.
    pub(super) fn without_field(shape: &Shape, lexer: ItemId) -> Option<Self> {
        let (verdict, inner) = match shape {
            Shape::Bool => (Verdict::Bool, &Shape::Unit),
            Shape::Wrapped(Wrapper::Option, ..) => {
                (Verdict::Wrapper(Wrapper::Option), &Shape::Unit)
            }
            Shape::Wrapped(wrapper, inner, _) => (Verdict::Wrapper(*wrapper), &**inner),
            bare => (Verdict::None, bare),
        };
        let content = match *inner {
            Shape::Unit | Shape::Never => Content::Value,
            Shape::Skip => Content::Skip,
            Shape::Own(id) if id == lexer => Content::Token,
            _ => return None,
        };
        Some(Self { verdict, content })
    }

    /// For a variant with a `field`, which may itself be a `bool`, an `Option` or a `Result`.
    pub(super) fn with_field(shape: &Shape, field: &Shape) -> Option<Self> {
        let verdict = match (shape, is_same_depth(shape, field)?) {
            (Shape::Wrapped(wrapper, ..), false) => Verdict::Wrapper(*wrapper),
            _ => Verdict::None,
        };
        Some(Self { verdict, content: Content::Value })
    }

    /// Whether this needs a type of logos's, which the spec's code must do without.
    pub(super) fn is_logos_type(self) -> bool {
        matches!(self.verdict, Verdict::Wrapper(Wrapper::Filter | Wrapper::FilterResult))
            || self.content == Content::Skip
    }
}

/// Whether `shape` is the `field` itself, and not a wrapper around it.
fn is_same_depth(shape: &Shape, field: &Shape) -> Option<bool> {
    match (shape, field) {
        (Shape::Wrapped(a, inner, _), Shape::Wrapped(b, of_field, _)) if a == b => {
            is_same_depth(inner, of_field)
        }
        (Shape::Wrapped(..), _) => Some(false),
        (Shape::Outside(_), _) => (shape == field).then_some(true),
        _ if shape.is_vague() => None,
        _ => Some(true),
    }
}
