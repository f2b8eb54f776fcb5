//! What is known of a type: enough to tell what logos does with a callback that returns it.

use std::cell::Cell;
use std::collections::HashMap;

use syn::{GenericArgument, PathArguments, ReturnType, Type};

use crate::tools::import::logos::items::{ItemId, Kind, Namespace, Target};
use crate::tools::import::logos::surroundings::{Place, Surroundings};
use crate::tools::import::logos::tokens::parse;

/// How many aliases one type may lead through. This ends cycles.
const MAX_ALIASES: usize = 64;

const PRELUDE_TYPES: &str = "u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64 char str \
                             bool String Vec Box Option Result Default";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wrapper {
    Option,
    Result,
    Filter,
    FilterResult,
}

#[derive(Clone, PartialEq)]
pub(super) enum Shape {
    /// No value comes of it: a `return`, or the content of a `None`.
    Never,
    Unit,
    Bool,
    /// A number, text, or a collection or iterator of such.
    Plain,
    /// Any other type that means nothing to logos. What it holds is not known.
    Holder,
    /// A struct or enum of the file.
    Own(ItemId),
    /// A type from another file, which may be an alias.
    Outside(Vec<String>),
    Skip,
    /// With its content and its error.
    Wrapped(Wrapper, Box<Shape>, Box<Shape>),
    /// Anything but a type of logos's.
    Open,
    Unknown,
}

impl Shape {
    /// The inside of an error does not matter, and leaving it out keeps a shape from doubling.
    pub(super) fn wrapped(wrapper: Wrapper, content: Self, error: Self) -> Self {
        let error = if matches!(error, Self::Wrapped(..)) { Self::Holder } else { error };
        Self::Wrapped(wrapper, content.into(), error.into())
    }

    pub(super) fn option(content: Self) -> Self {
        Self::wrapped(Wrapper::Option, content, Self::Never)
    }

    pub(super) fn result(content: Self, error: Self) -> Self {
        Self::wrapped(Wrapper::Result, content, error)
    }

    /// A collection of `parts`.
    pub(super) fn holding(parts: impl IntoIterator<Item = Self>) -> Self {
        if parts.into_iter().all(|part| part == Self::Plain) { Self::Plain } else { Self::Holder }
    }

    /// What unwrapping, indexing or iterating gives.
    pub(super) fn content(&self) -> Self {
        match self {
            Self::Wrapped(_, content, _) => (**content).clone(),
            Self::Plain | Self::Unknown => self.clone(),
            _ => Self::Open,
        }
    }

    pub(super) fn error(&self) -> Self {
        if let Self::Wrapped(_, _, error) = self { (**error).clone() } else { Self::Open }
    }

    pub(super) fn is_vague(&self) -> bool {
        matches!(self, Self::Open | Self::Unknown)
    }

    pub(super) fn is_logos_type(&self) -> bool {
        match self {
            Self::Skip | Self::Wrapped(Wrapper::Filter | Wrapper::FilterResult, ..) => true,
            Self::Wrapped(_, content, _) => content.is_logos_type(),
            _ => false,
        }
    }

    /// Two branches have one type, and each may show a part of it.
    pub(super) fn join(self, other: Self) -> Self {
        match (self, other) {
            (Self::Never, known) | (known, Self::Never) => known,
            (Self::Wrapped(wrapper, a, a_error), Self::Wrapped(_, b, b_error)) => {
                Self::wrapped(wrapper, a.join(*b), a_error.join(*b_error))
            }
            (Self::Wrapped(wrapper, content, error), vague)
            | (vague, Self::Wrapped(wrapper, content, error)) => {
                let vague = if vague == Self::Unknown { vague } else { Self::Open };
                Self::wrapped(wrapper, content.join(vague), error.join(Self::Open))
            }
            (Self::Unknown, known) | (known, Self::Unknown) => known,
            (Self::Open, known) | (known, _) => known,
        }
    }
}

/// Whether `path` leads into the standard library.
pub(super) fn is_standard(path: &[String]) -> bool {
    let first = path.iter().find(|segment| !segment.is_empty()).map_or("", String::as_str);
    ["std", "core", "alloc"].contains(&first) || PRELUDE_TYPES.split(' ').any(|name| name == first)
}

pub(super) fn segments(path: &syn::Path) -> Vec<String> {
    let names = path.segments.iter().map(|segment| segment.ident.to_string());
    path.leading_colon.iter().map(|_| String::new()).chain(names).collect()
}

/// The types in the angle brackets of a segment.
pub(super) fn arguments(segment: &syn::PathSegment) -> Vec<&Type> {
    let PathArguments::AngleBracketed(list) = &segment.arguments else { return Vec::new() };
    let types = list.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(it) => Some(it),
        _ => None,
    });
    types.collect()
}

/// Reads types as they are written in one place.
pub(super) struct Types<'a> {
    around: &'a Surroundings<'a>,
    place: &'a Place,
    /// What the type parameters stand for.
    parameters: HashMap<String, Shape>,
}

impl<'a> Types<'a> {
    pub(super) fn new(around: &'a Surroundings<'a>, place: &'a Place) -> Self {
        Self { around, place, parameters: HashMap::new() }
    }

    /// In a function with these type parameters, which the caller chooses.
    pub(super) fn generic_in(mut self, generics: &syn::Generics) -> Self {
        self.parameters
            .extend(generics.type_params().map(|it| (it.ident.to_string(), Shape::Open)));
        self
    }

    pub(super) fn of_output(&self, output: &ReturnType) -> Shape {
        if let ReturnType::Type(_, written) = output { self.of(written) } else { Shape::Unit }
    }

    pub(super) fn of(&self, written: &Type) -> Shape {
        self.read(written, &Cell::new(MAX_ALIASES))
    }

    pub(super) fn of_target(&self, target: Target, arguments: Vec<Shape>) -> Shape {
        self.named(target, arguments, &Cell::new(MAX_ALIASES))
    }

    fn read(&self, written: &Type, aliases_left: &Cell<usize>) -> Shape {
        let read = |inner| self.read(inner, aliases_left);
        match written {
            Type::Paren(inner) => read(&inner.elem),
            Type::Never(_) => Shape::Never,
            Type::Infer(_) => Shape::Open,
            Type::Tuple(tuple) if tuple.elems.is_empty() => Shape::Unit,
            Type::Tuple(tuple) => Shape::holding(tuple.elems.iter().map(read)),
            Type::Reference(inner) => read(&inner.elem),
            Type::Slice(inner) => Shape::holding([read(&inner.elem)]),
            Type::Array(inner) => Shape::holding([read(&inner.elem)]),
            Type::Path(named) if named.qself.is_none() => {
                let path = segments(&named.path);
                if let Some(given) = self.parameters.get(&path.join("::")) {
                    return given.clone();
                }
                let written = named.path.segments.last().map(arguments).unwrap_or_default();
                let target = self.around.resolve(&path, self.place, Namespace::Types);
                self.named(target, written.into_iter().map(read).collect(), aliases_left)
            }
            _ => Shape::Unknown,
        }
    }

    fn named(&self, target: Target, arguments: Vec<Shape>, aliases_left: &Cell<usize>) -> Shape {
        let argument = |at: usize, absent| arguments.get(at).cloned().unwrap_or(absent);
        let wrapped =
            |wrapper| Shape::wrapped(wrapper, argument(0, Shape::Open), argument(1, Shape::Open));
        match target {
            Target::Item(id) => match self.around.items[id].kind {
                Kind::Alias => self.alias(id, arguments, aliases_left).unwrap_or(Shape::Unknown),
                _ => Shape::Own(id),
            },
            Target::Logos(path) => match path.join("::").as_str() {
                "Skip" => Shape::Skip,
                "Filter" => wrapped(Wrapper::Filter),
                "FilterResult" => wrapped(Wrapper::FilterResult),
                "Span" => Shape::Plain,
                _ => Shape::Unknown,
            },
            Target::Outside(path) => match (path.last().map_or("", String::as_str), &arguments[..])
            {
                // Such as `io::Result<T>`. Another alias of this name has the content first too.
                ("Result", [_, ..]) => wrapped(Wrapper::Result),
                _ if !is_standard(&path) => Shape::Outside(path),
                ("Result", []) => Shape::result(Shape::Unit, Shape::Open),
                ("Option", _) => Shape::option(argument(0, Shape::Open)),
                ("bool", _) => Shape::Bool,
                _ => Shape::holding(arguments),
            },
            _ => Shape::Unknown,
        }
    }

    fn alias(&self, id: ItemId, given: Vec<Shape>, aliases_left: &Cell<usize>) -> Option<Shape> {
        aliases_left.set(aliases_left.get().checked_sub(1)?);
        let alias: syn::ItemType = parse(&self.around.items[id].tokens)?;
        let place = self.around.place_of(id);
        let given = given.into_iter().chain(std::iter::repeat(Shape::Open));
        let names = alias.generics.type_params().map(|parameter| parameter.ident.to_string());
        let inside =
            Types { around: self.around, place: &place, parameters: names.zip(given).collect() };
        Some(inside.read(&alias.ty, aliases_left))
    }
}
