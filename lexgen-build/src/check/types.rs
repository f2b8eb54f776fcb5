//! The types of a spec, with their lifetimes tied to the input or to the state.

use super::words::{Word, joined, words};
use crate::diagnostic::Span;
use crate::read::Text;

/// The lifetime of the input, in a module.
pub(crate) const INPUT_LIFETIME: &str = "'s";
/// Lifetimes that a module declares itself, and so cannot leave to the state.
const RESERVED: &[&str] = &["'_", INPUT_LIFETIME, "'cx", "'any"];

/// A type as a module writes it: on one line, with every lifetime named.
#[derive(Clone)]
pub(crate) struct Type {
    pub(crate) text: String,
    /// The lifetimes that must be declared for it, each once.
    pub(crate) lifetimes: Vec<String>,
    /// Where the spec has it.
    pub(crate) span: Span,
}

/// The spec's `state`, whose lifetimes are the only ones beside the input's.
pub(crate) struct State {
    pub(crate) of_type: Type,
    /// What the spec calls each of the type's lifetimes.
    written: Vec<String>,
}

impl State {
    pub(super) fn new(code: &Text) -> Self {
        let (mut written, mut names) = (Vec::<String>::new(), Vec::<String>::new());
        let of_type = with_lifetimes(code, &mut |name| {
            if let Some(index) = written.iter().position(|known| known == name && name != "'_") {
                return names[index].clone();
            }
            let is_free = !RESERVED.contains(&name);
            written.push(name.to_owned());
            names.push(if is_free { name.to_owned() } else { format!("'state{}", names.len()) });
            names[names.len() - 1].clone()
        });
        Self { of_type, written }
    }
}

impl Type {
    /// The type of a value. A lifetime that the state names is the state's, and any other the
    /// input's.
    pub(super) fn of_value(code: &Text, state: Option<&State>) -> Self {
        let of_state = |name: &str| {
            let index = state?.written.iter().position(|known| known == name && name != "'_")?;
            state?.of_type.lifetimes.get(index).cloned()
        };
        with_lifetimes(code, &mut |name| of_state(name).unwrap_or(INPUT_LIFETIME.to_owned()))
    }
}

/// A form in which two spellings of one type are equal.
pub(super) fn normal_form(type_text: &str) -> String {
    type_text.replace(' ', "")
}

/// `code` with each free lifetime as `rename` gives it. One that is left out after `&` counts as `'_`.
fn with_lifetimes(code: &Text, rename: &mut dyn FnMut(&str) -> String) -> Type {
    let words = words(&code.value);
    let mut result = Type { text: String::new(), lifetimes: Vec::new(), span: code.span.clone() };
    let mut bound = vec!["'static"];
    // Up to this word, a lifetime that is left out is not ours to name.
    let mut foreign_until = 0;
    for (at, word) in words.iter().enumerate() {
        let (after, is_ours) = (&words[at + 1..], at >= foreign_until);
        let next = after.first().map_or("", |next| next.text);
        match (word.text, next) {
            ("for", "<") => {
                let binder = after.iter().take_while(|word| word.text != ">");
                bound.extend(binder.filter(|word| word.is_lifetime()).map(|word| word.text));
            }
            // A signature has lifetimes of its own, and in a constant `&` is an operator.
            ("fn" | "Fn" | "FnMut" | "FnOnce", "(") if is_ours => {
                foreign_until = at + 1 + length_before(&[",", ";", "+"], after);
            }
            (";" | "{", _) if is_ours => foreign_until = at + 1 + length_before(&[], after),
            _ => {}
        }
        if word.is_spaced {
            result.text.push(' ');
        }
        let is_free = word.is_lifetime() && !bound.contains(&word.text);
        if is_free && (is_ours || word.text != "'_") {
            result.push_lifetime(rename(word.text));
            continue;
        }
        result.text += word.text;
        if word.text == "&" && is_ours && !next.starts_with('\'') {
            result.push_lifetime(rename("'_"));
            result.text.push(' ');
        }
    }
    result
}

impl Type {
    fn push_lifetime(&mut self, name: String) {
        self.text += &name;
        if !self.lifetimes.contains(&name) {
            self.lifetimes.push(name);
        }
    }
}

/// How many words come before one of `separators`, or the bracket that closes around them all.
fn length_before(separators: &[&str], words: &[Word<'_>]) -> usize {
    let (mut brackets, mut angles) = (0, 0);
    for (at, word) in words.iter().enumerate() {
        let is_arrow = at > 0 && words[at - 1].text == "-";
        match word.text {
            "(" | "[" | "{" => brackets += 1,
            ")" | "]" | "}" if brackets == 0 => return at,
            ")" | "]" | "}" => brackets -= 1,
            _ if brackets > 0 || is_arrow => {}
            "<" => angles += 1,
            ">" if angles > 0 => angles -= 1,
            ">" if !separators.is_empty() => return at,
            text if angles == 0 && separators.contains(&text) => return at,
            _ => {}
        }
    }
    words.len()
}

/// The path of a type, without its generic arguments.
pub(super) fn path_of(type_text: &str) -> String {
    let words = words(type_text);
    let length = words.iter().take_while(|word| word.text != "<").count();
    normal_form(&joined(&words[..length])).trim_end_matches("::").to_owned()
}

/// The elements of a tuple type.
pub(super) fn elements(type_text: &str) -> Option<Vec<String>> {
    let words = words(type_text);
    let [Word { text: "(", .. }, inside @ .., Word { text: ")", .. }] = &words[..] else {
        return None;
    };
    let (mut elements, mut rest) = (Vec::new(), inside);
    while !rest.is_empty() {
        let (element, after) = rest.split_at(length_before(&[","], rest));
        elements.push(joined(element));
        rest = after.get(1..).unwrap_or_default();
    }
    // `(T)` is only a `T`.
    let is_tuple = elements.len() != 1 || inside.last().is_some_and(|last| last.text == ",");
    is_tuple.then_some(elements)
}

/// The `T` of an `Option<T>`.
pub(super) fn inside_option(type_text: &str) -> Option<String> {
    let paths = ["Option", "std::option::Option", "core::option::Option"];
    let inside = type_text.split_once('<')?.1.strip_suffix('>')?;
    paths.contains(&path_of(type_text).trim_start_matches("::")).then(|| inside.trim().to_owned())
}
