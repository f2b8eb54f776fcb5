//! What a name gives, or a call of it.

use super::shape::{Shape, Types, Wrapper, arguments, is_standard, segments};
use super::standard;
use crate::tools::import::logos::items::{ItemId, Kind, Namespace, Target};
use crate::tools::import::logos::surroundings::{Place, Surroundings};
use crate::tools::import::logos::tokens::parse;

/// For a path that is no variable, or for a call of it with this first argument.
pub(super) fn of_path(
    written: &syn::Path,
    argument: Option<Shape>,
    place: &Place,
    around: &Surroundings<'_>,
) -> Shape {
    let (path, types) = (segments(written), Types::new(around, place));
    let (name, front) = path.split_last().map_or(("", &[][..]), |(a, b)| (a.as_str(), b));
    let told = |from_end: usize| {
        let segment = written.segments.iter().nth_back(from_end);
        let told = segment.map(arguments).unwrap_or_default();
        Vec::from_iter(told.into_iter().map(|it| types.of(it)))
    };
    let hole = |at: usize| told(0).get(at).cloned().unwrap_or(Shape::Never);
    let given = argument.unwrap_or(Shape::Open);
    let owner = || {
        let target = around.resolve(front, place, Namespace::Types);
        types.of_target(target, told(1))
    };
    match around.resolve(&path, place, Namespace::Values) {
        Target::Item(id) => of_item(id, around),
        Target::Variant(id, _) => Shape::Own(id),
        Target::Logos(path) => match &Vec::from_iter(path.iter().map(String::as_str))[..] {
            ["Skip" | "skip"] => Shape::Skip,
            ["Filter", "Emit"] => Shape::wrapped(Wrapper::Filter, given, Shape::Never),
            ["Filter", _] => Shape::wrapped(Wrapper::Filter, Shape::Never, Shape::Never),
            ["FilterResult", "Emit"] => Shape::wrapped(Wrapper::FilterResult, given, Shape::Never),
            ["FilterResult", _] => Shape::wrapped(Wrapper::FilterResult, Shape::Never, Shape::Open),
            _ => Shape::Unknown,
        },
        Target::Outside(full) if full.len() == 1 || is_standard(&full) => {
            let before = full.iter().nth_back(1).map_or("", String::as_str);
            match (before, full.last().map_or("", String::as_str)) {
                (_, "Some") => Shape::option(given),
                (_, "None") => Shape::option(hole(0)),
                (_, "Ok") => Shape::result(given, hole(1)),
                (_, "Err") => Shape::result(hole(0), given),
                ("", name) if name != "drop" => of_outside(name),
                (before, name) => standard::associated(owner(), name)
                    .unwrap_or_else(|| standard::function(before, name)),
            }
        }
        _ if front.last().is_some_and(|it| it.starts_with(char::is_uppercase)) => {
            standard::associated(owner(), name).unwrap_or(Shape::Open)
        }
        // Another crate knows nothing of logos.
        Target::Outside(full) if !["crate", "super", "self"].contains(&&*full[0]) => Shape::Open,
        _ => of_outside(name),
    }
}

/// What naming or calling an item of the file gives, or what an alias stands for.
pub(super) fn of_item(id: ItemId, around: &Surroundings<'_>) -> Shape {
    let (item, place) = (&around.items[id], around.place_of(id));
    let types = Types::new(around, &place);
    let shape = match item.kind {
        Kind::Function => parse(&item.tokens[..item.tokens.len() - 1])
            .map(|it: syn::Signature| types.generic_in(&it.generics).of_output(&it.output)),
        Kind::Constant => item.declared_type().and_then(parse).map(|it| types.of(&it)),
        _ => Some(types.of_target(Target::Item(id), Vec::new())),
    };
    shape.unwrap_or(Shape::Unknown)
}

/// A name of the same crate, from another file. One in capitals is a constructor or a constant.
fn of_outside(name: &str) -> Shape {
    match (name.starts_with(char::is_uppercase), name.contains(char::is_lowercase)) {
        (true, true) => Shape::Holder,
        (true, false) => Shape::Open,
        (false, _) => Shape::Unknown,
    }
}
