//! The types that the enum and its attributes name.

use proc_macro2::TokenTree;

use super::rewrite::{Rewriter, Vocabulary};
use super::shape::{Shape, Types, is_standard};
use crate::tools::import::logos::items::{Namespace, Target};
use crate::tools::import::logos::surroundings::{Place, Surroundings};
use crate::tools::import::logos::tokens::{is_too_long, parse, path, span, word};

/// A type as the generated module must spell it.
pub(in crate::tools::import::logos) fn type_name(
    tokens: &[TokenTree],
    around: &Surroundings<'_>,
) -> String {
    let spell = |tokens: &[TokenTree], place: &Place| {
        let rewrite = || Rewriter::new(around, &Vocabulary::default()).rewrite(tokens, place).ok();
        let rewritten = (!is_too_long(tokens)).then(rewrite).flatten();
        rewritten.unwrap_or_else(|| around.source[span(tokens)].to_owned())
    };
    let given = around.derive.types.iter();
    let substitutes = given.map(|(name, given)| (name.clone(), spell(given, &around.home())));
    spell(tokens, &Place { substitutes: substitutes.collect(), ..around.home() })
}

pub(super) fn shape_of(tokens: &[TokenTree], around: &Surroundings<'_>) -> Shape {
    let name = if let [only] = tokens { word(only) } else { None };
    let given = around.derive.types.iter().find(|(parameter, _)| Some(parameter) == name.as_ref());
    let written = parse(given.map_or(tokens, |(_, given)| given));
    written.map_or(Shape::Unknown, |it| Types::new(around, &around.home()).of(&it))
}

/// Whether a type can be the cause of a `LexError`. One from another file is taken to.
pub(in crate::tools::import::logos) fn may_be_error(
    tokens: &[TokenTree],
    around: &Surroundings<'_>,
) -> bool {
    match (
        shape_of(tokens, around),
        around.resolve(&path(tokens).0, &around.home(), Namespace::Types),
    ) {
        (Shape::Own(id), _) => around.items.is_error(id),
        (Shape::Outside(_), _) => true,
        (_, Target::Outside(path)) => is_standard(&path) && path.concat().ends_with("Error"),
        _ => false,
    }
}

/// Whether a `value` of this type, with no `convert`, is the text itself.
pub(in crate::tools::import::logos) fn is_text(value: &str) -> bool {
    let referent = value.rsplit([' ', '&']).next().unwrap_or_default();
    value.starts_with('&') && (referent == "str" || referent == "[u8]")
}

/// Whether a type borrows from the source.
pub(super) fn borrows(value: &str) -> bool {
    value.replace("&'static", "").replace("'static", "").contains(['&', '\''])
}
