//! What the standard library's functions and methods give. Any other is `Open`.

use super::shape::{Shape, Wrapper};
use crate::check::{OPEN_METHODS, OPEN_RESULT_METHODS};

const TESTS: &str = "all any contains contains_key ends_with eq eq_ignore_ascii_case ge gt le lt \
                     ne starts_with";
const CHANGES: &str = "clear clone_from extend extend_from_slice for_each insert_str push \
                       push_back push_front push_str reserve retain reverse sort truncate";
/// Numbers and text, whatever they are called on.
const MEASURES: &str = "count len to_string";
/// Those that keep the shape that they are called on.
const COPIES: &str =
    "as_deref as_mut as_ref clone cloned copied filter inspect inspect_err to_owned";
/// On numbers, text and their iterators, these give more of the same.
const PLAIN: &str = "abs as_bytes as_str bytes char_indices chars chunks clamp concat enumerate \
    escape_ascii escape_debug escape_default into_boxed_slice into_boxed_str into_bytes into_iter \
    into_owned iter join len_utf8 lines matches peekable pow powf powi repeat replace replacen rev \
    rsplit rsplitn skip skip_while split split_at split_terminator split_whitespace splitn step_by \
    take take_while to_ascii_lowercase to_ascii_uppercase to_bits to_lowercase to_uppercase to_vec \
    unsigned_abs windows";
/// The same, in an `Option`.
const SEARCHES: &str = "find first get last next next_back nth nth_back peek pop position rfind \
    rposition rsplit_once split_first split_last split_once strip_prefix strip_suffix to_digit";

fn is_in(names: &str, name: &str) -> bool {
    names.split_whitespace().any(|known| known == name)
}

/// A call of a method.
pub(super) struct Call<'a> {
    pub(super) name: &'a str,
    pub(super) receiver: Shape,
    /// The type in its `::<>`.
    pub(super) told: Option<Shape>,
    /// For a function among them, what that returns.
    pub(super) arguments: Vec<Shape>,
}

pub(super) fn method(Call { name, receiver, told, arguments }: Call<'_>) -> Shape {
    let argument = |at: usize| arguments.get(at).cloned().unwrap_or(Shape::Open);
    let has_prefix = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
    let (content, error) = (receiver.content(), receiver.error());
    let wrapper = if let Shape::Wrapped(wrapper, ..) = receiver { Some(wrapper) } else { None };
    let is_collection = matches!(receiver, Shape::Plain | Shape::Holder);
    match (name, wrapper) {
        _ if is_in(TESTS, name) || has_prefix(&["is_"]) => Shape::Bool,
        _ if is_in(MEASURES, name) => Shape::Plain,
        _ if is_in(COPIES, name) => receiver,
        _ if OPEN_METHODS.contains(&name) => told.unwrap_or(Shape::Holder),
        _ if OPEN_RESULT_METHODS.contains(&name) => {
            Shape::result(told.unwrap_or(Shape::Holder), Shape::Open)
        }
        ("then" | "then_some", _) => Shape::option(argument(0)),
        ("ok", _) => Shape::option(content),
        ("err", _) => Shape::option(error),
        ("ok_or" | "ok_or_else" | "map_err", _) => Shape::result(content, argument(0)),
        ("unwrap" | "expect" | "unwrap_or_default", _) => content,
        ("unwrap_or" | "unwrap_or_else", _) => argument(0).join(content),
        ("map_or" | "map_or_else", _) => argument(0).join(argument(1)),
        ("fold", _) => argument(0).join(argument(1)),
        ("try_fold", _) => argument(1),
        ("map", Some(wrapper)) => Shape::wrapped(wrapper, argument(0), error),
        ("and_then" | "and", Some(wrapper)) => {
            argument(0).join(Shape::wrapped(wrapper, Shape::Never, error))
        }
        ("or_else" | "or", Some(wrapper)) => {
            argument(0).join(Shape::wrapped(wrapper, content, Shape::Never))
        }
        ("take", Some(Wrapper::Option)) => receiver,
        ("flatten", Some(_)) => content,
        ("and_then", None) => argument(0).join(Shape::Open),
        ("map", None) if is_collection => Shape::holding([argument(0)]),
        ("filter_map", None) if is_collection => Shape::holding([argument(0).content()]),
        ("find_map", None) if is_collection => argument(0).join(Shape::option(Shape::Never)),
        ("min" | "max", None) if is_collection && arguments.is_empty() => Shape::option(content),
        ("min" | "max", None) if is_collection => receiver,
        _ if !is_collection => Shape::Open,
        _ if is_in(CHANGES, name) => Shape::Unit,
        _ if is_in(SEARCHES, name) || has_prefix(&["checked_"]) => Shape::option(content),
        _ if is_in(PLAIN, name) || has_prefix(&["trim", "wrapping_", "saturating_"]) => receiver,
        _ => Shape::Open,
    }
}

/// What the function `name` of the type `owner` gives, if a trait or a custom settles that.
pub(super) fn associated(owner: Shape, name: &str) -> Option<Shape> {
    match name {
        "from" | "default" | "from_iter" => Some(owner),
        "from_str" | "from_str_radix" | "try_from" => Some(Shape::result(owner, Shape::Open)),
        _ if name.starts_with(char::is_uppercase) => Some(owner),
        _ => None,
    }
}

/// What the standard library's item at the end of this path gives.
pub(super) fn function(owner: &str, name: &str) -> Shape {
    let plain_or_error = || Shape::result(Shape::Plain, Shape::Open);
    match (owner, name) {
        (_, "from_utf8" | "from_utf16") => plain_or_error(),
        ("char", "from_u32" | "from_digit") => Shape::option(Shape::Plain),
        (_, "from_utf8_lossy" | "from_be_bytes" | "from_le_bytes" | "from_bits") => Shape::Plain,
        (_, "to_owned" | "to_string" | "len") | ("String", "new" | "with_capacity") => Shape::Plain,
        ("Vec" | "Box" | "Rc" | "Arc", "new" | "with_capacity") => Shape::Holder,
        (_, "drop") => Shape::Unit,
        _ if name.starts_with("is_") => Shape::Bool,
        _ => Shape::Open,
    }
}

pub(super) fn of_macro(name: &str) -> Shape {
    match name {
        "matches" | "cfg" => Shape::Bool,
        "format" | "concat" | "stringify" => Shape::Plain,
        "vec" => Shape::Holder,
        "panic" | "todo" | "unimplemented" | "unreachable" => Shape::Never,
        "write" | "writeln" => Shape::result(Shape::Unit, Shape::Open),
        "print" | "println" | "eprint" | "eprintln" => Shape::Unit,
        _ if name.trim_start_matches("debug_").starts_with("assert") => Shape::Unit,
        _ => Shape::Unknown,
    }
}
