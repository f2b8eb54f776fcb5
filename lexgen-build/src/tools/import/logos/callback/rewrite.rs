//! Rewrites a callback's code so that it needs neither logos nor its `Lexer`.
//!
//! It goes by tokens, which reach into the arguments of macros, and edits the text in place. A use
//! of the lexer that it does not know is an obstacle, so nothing is guessed.

use std::collections::HashSet;

use proc_macro2::{Delimiter, TokenTree};

use super::callable::Callable;
use super::named::of_item;
use super::names::Names;
use super::obstacle::Obstacle;
use super::shape::{Shape, Types, Wrapper, arguments, segments};
use super::stand_in::{Applied, stand_in};
use crate::tools::import::logos::edits::Edits;
use crate::tools::import::logos::items::{Kind, Namespace, Target};
use crate::tools::import::logos::surroundings::{Place, Surroundings};
use crate::tools::import::logos::tokens::{
    ends_with, flattened, inside, is_attribute, is_member, is_punct, is_word, list, mentions,
    parse, parts, path, span, word,
};

/// How many calls that hand on the lexer are written out in one callback. This ends recursion.
const MAX_CALLS: usize = 8;

/// The expression that stands for each part of logos's lexer.
#[derive(Default)]
pub(super) struct Vocabulary {
    pub(super) slice: String,
    pub(super) span: String,
    /// A `&mut` of the state.
    pub(super) extras: String,
    /// The action's parameter.
    pub(super) action: String,
}

/// What the rewritten code was found to use.
#[derive(Default)]
pub(super) struct Uses {
    pub(super) slice: bool,
    pub(super) span: bool,
    pub(super) extras: bool,
    /// `remainder` or `bump`.
    pub(super) rest: bool,
    /// `Skip`, `Filter` or `FilterResult`.
    pub(super) logos_type: bool,
    /// All that may be variables.
    pub(super) names: HashSet<String>,
}

pub(super) struct Rewriter<'a> {
    around: &'a Surroundings<'a>,
    vocabulary: &'a Vocabulary,
    pub(super) uses: Uses,
    calls: usize,
}

/// A callable's code, rewritten.
pub(super) struct Body {
    pub(super) code: String,
    /// The return type, if it was written. The code is then a block.
    pub(super) output: Option<String>,
    /// Whether it has a `return` or a `?`.
    exits: bool,
}

impl Body {
    pub(super) fn closure(&self, parameters: &str) -> String {
        match &self.output {
            Some(output) => format!("|{parameters}| -> {output} {}", self.code),
            None => format!("|{parameters}| {}", self.code),
        }
    }

    /// An expression for its result.
    pub(super) fn result(&self) -> String {
        let stands_alone = !self.exits && self.output.is_none();
        if stands_alone { self.code.clone() } else { format!("({})()", self.closure("")) }
    }
}

/// How many tokens are replaced, and by what.
type Replacement = Option<(usize, String)>;

impl<'a> Rewriter<'a> {
    pub(super) fn new(around: &'a Surroundings<'a>, vocabulary: &'a Vocabulary) -> Self {
        Self { around, vocabulary, uses: Uses::default(), calls: 0 }
    }

    pub(super) fn body(&mut self, callable: &Callable) -> Result<Body, Obstacle> {
        let Callable { place, body, .. } = callable;
        let output = callable.output.as_ref().map(|output| self.output(output, place));
        let mut code = self.rewrite(body, place)?;
        if code.starts_with('{') {
            code.insert_str(1, &Names { around: self.around, place }.trait_imports(body)?);
        }
        let is_exit = |token| is_word(&token, "return") || is_punct(&token, '?');
        let exits = flattened(body).any(is_exit);
        Ok(Body { output: output.transpose()?.filter(|output| output != "()"), code, exits })
    }

    /// A return type, with the stand-ins for logos's.
    fn output(&mut self, output: &syn::Type, place: &Place) -> Result<String, Obstacle> {
        let (around, shape) = (self.around, Types::new(self.around, place).of(output));
        let syn::Type::Path(named) = output else { return self.rewrite(&list(output), place) };
        let arguments = named.path.segments.last().map(arguments).unwrap_or_default();
        let target = around.resolve(&segments(&named.path), place, Namespace::Types);
        let mut rewrite = |part: &syn::Type| self.rewrite(&list(part), place);
        match (target, &shape, &arguments[..]) {
            (Target::Logos(_), Shape::Wrapped(Wrapper::Filter, ..), [value]) => {
                Ok(format!("Option<{}>", rewrite(value)?))
            }
            (Target::Logos(_), Shape::Wrapped(Wrapper::FilterResult, ..), [value, error @ ..]) => {
                let error = error.first().map_or(Ok("()".to_owned()), |error| rewrite(error))?;
                Ok(format!("core::result::Result<Option<{}>, {error}>", rewrite(value)?))
            }
            // The alias goes with logos, so what it stands for is written out.
            (Target::Item(id), _, []) if shape.is_logos_type() => {
                let alias: syn::ItemType =
                    parse(&around.items[id].tokens).ok_or(Obstacle::TooLong)?;
                let lifetimes = alias.generics.lifetimes().map(|it| it.lifetime.ident.to_string());
                self.output(
                    &alias.ty,
                    &Place { lifetimes: lifetimes.collect(), ..around.place_of(id) },
                )
            }
            _ => rewrite(output),
        }
    }

    pub(super) fn rewrite(
        &mut self,
        code: &[TokenTree],
        place: &Place,
    ) -> Result<String, Obstacle> {
        let mut edits = Edits::default();
        self.edit(code, place, &mut edits)?;
        Ok(edits.apply(self.around.source, span(code)))
    }

    fn edit(
        &mut self,
        code: &[TokenTree],
        place: &Place,
        edits: &mut Edits,
    ) -> Result<(), Obstacle> {
        let mut at = 0;
        while let Some(token) = code.get(at) {
            let (before, rest) = code.split_at(at);
            let replacement = match (token, word(token)) {
                // A doc comment is one too, whose tokens have no text of their own to edit.
                (TokenTree::Group(_), _) if is_attribute(before) => None,
                (TokenTree::Group(group), _) => {
                    self.edit(&Vec::from_iter(group.stream()), place, edits)?;
                    None
                }
                (_, Some(name)) if ends_with(before, "'") => {
                    place.lifetimes.contains(&name).then(|| (1, "_".to_owned()))
                }
                (_, Some(name)) if ends_with(before, "::") || is_member(before) => {
                    Names { around: self.around, place }.check_part(&name)?;
                    None
                }
                (_, None) if matches!(&path(rest).0[..], [root, name, ..] if root.is_empty() && name == "logos") => {
                    self.path(rest, place, edits)?
                }
                (_, Some(name)) if place.lexer.as_ref() == Some(&name) => {
                    Some(self.lexer_part(before, rest)?)
                }
                (_, Some(name)) if place.substitutes.contains_key(&name) => {
                    Some((1, place.substitutes[&name].clone()))
                }
                (_, Some(name)) => {
                    self.uses.names.insert(name);
                    self.path(rest, place, edits)?
                }
                _ => None,
            };
            let count = replacement.as_ref().map_or(1, |(count, _)| *count);
            if let Some((_, text)) = replacement {
                edits.replace(span(&rest[..count]), text);
            }
            at += count;
        }
        Ok(())
    }

    /// For `code` that starts with the lexer.
    fn lexer_part(
        &mut self,
        before: &[TokenTree],
        code: &[TokenTree],
    ) -> Result<(usize, String), Obstacle> {
        let (member, after) = match code {
            [_, dot, TokenTree::Ident(member), after @ ..] if is_punct(dot, '.') => (member, after),
            _ => return Err(Obstacle::HandsOnLexer),
        };
        let Vocabulary { slice, span, extras, action } = self.vocabulary;
        let uses = &mut self.uses;
        let (used, count, text) = match (member.to_string().as_str(), after) {
            ("slice", [_, ..]) => (&mut uses.slice, 4, slice.clone()),
            ("span" | "range", [_, _, end, ..]) if is_word(end, "start") || is_word(end, "end") => {
                (&mut uses.span, 4, span.trim_end_matches(".clone()").to_owned())
            }
            ("span" | "range", [_, ..]) => (&mut uses.span, 4, span.clone()),
            ("remainder", [_, ..]) => (&mut uses.rest, 4, format!("{action}.rest()")),
            ("bump", _) => (&mut uses.rest, 3, format!("{action}.bump")),
            ("extras", _) => (&mut uses.extras, 3, dereferenced(extras, before, after)),
            (other, _) => return Err(Obstacle::Method(other.to_owned())),
        };
        *used = true;
        Ok((count, text))
    }

    /// For `code` that starts with a path.
    fn path(
        &mut self,
        code: &[TokenTree],
        place: &Place,
        edits: &mut Edits,
    ) -> Result<Replacement, Obstacle> {
        let (segments, after) = path(code);
        let length = code.len() - after.len();
        let arguments = after.first().and_then(|token| inside(token, Delimiter::Parenthesis));
        let names = Names { around: self.around, place };
        let is_mark = |mark| after.first().is_some_and(|next| is_punct(next, mark));
        let has_turbofish = after.get(..2).is_some_and(|next| ends_with(next, "::"));
        let target = match &Vec::from_iter(segments.iter().map(String::as_str))[..] {
            ["fn"] if arguments.is_none() => return Err(Obstacle::NestedFunction),
            ["static"] => return Err(Obstacle::Static),
            [_, .., "lexer" | "lexer_with_extras"] => return Err(Obstacle::SecondLexer),
            [name] if is_mark('!') && matches!(after.get(1), Some(TokenTree::Group(_))) => {
                return names.check_macro(name).map(|()| None);
            }
            // A field's name, or a variable with its type.
            [field] if is_mark(':') && !has_turbofish => {
                return names.check_part(field).map(|()| None);
            }
            _ if place.is_local(&segments, span(code).start) => return Ok(None),
            _ => names.target(&segments),
        };
        if let Target::Logos(path) = &target {
            let applied = match &arguments {
                _ if has_turbofish => return Err(Obstacle::UnknownResult),
                Some(arguments) if is_lexer(arguments, place) => Applied::ToLexer,
                Some(_) => Applied::ToValue,
                None => Applied::Not,
            };
            let (front, back) = stand_in(path, applied)?;
            self.uses.logos_type |= path[0] != "Span";
            if !back.is_empty() {
                let end = span(&after[..1]).end;
                edits.replace(end..end, back);
            }
            return Ok(Some((length + usize::from(applied == Applied::ToLexer), front.to_owned())));
        }
        if let Some(arguments) = &arguments {
            if hands_on_lexer(arguments, place) {
                return Ok(Some((length + 1, self.call(&segments, arguments, place)?)));
            }
            segments.last().map_or(Ok(()), |constructor| names.check_part(constructor))?;
        }
        if let Target::Item(id) = target
            && matches!(self.around.items[id].kind, Kind::Function | Kind::Constant | Kind::Alias)
            && of_item(id, self.around).is_logos_type()
        {
            return Err(Obstacle::LogosItem(segments.join("::")));
        }
        // A segment is a word and two colons.
        Ok(names.moved(&segments)?.map(|(count, spelling)| (3 * count - 2, spelling)))
    }

    /// A call that hands on the lexer, with the function written out as a closure.
    fn call(
        &mut self,
        path: &[String],
        arguments: &[TokenTree],
        place: &Place,
    ) -> Result<String, Obstacle> {
        self.calls += 1;
        let lexer_at = parts(arguments).take_while(|part| !is_lexer(part, place)).count();
        let callable = Callable::function(path, place, lexer_at, self.around)?;
        let values = Vec::from_iter(parts(arguments).filter(|part| !is_lexer(part, place)));
        let uses_lexer = |value: &&[_]| place.lexer.iter().any(|lexer| mentions(value, lexer));
        if self.calls > MAX_CALLS
            || values.len() != callable.parameters.len()
            || values.iter().any(uses_lexer)
        {
            return Err(Obstacle::HandsOnLexer);
        }
        let parameters = callable.parameters.iter().map(|it| self.rewrite(it, &callable.place));
        let parameters = parameters.collect::<Result<Vec<_>, _>>()?.join(", ");
        let values = values.iter().map(|value| self.rewrite(value, place));
        let values = values.collect::<Result<Vec<_>, _>>()?.join(", ");
        Ok(format!("({})({values})", self.body(&callable)?.closure(&parameters)))
    }
}

fn hands_on_lexer(arguments: &[TokenTree], place: &Place) -> bool {
    parts(arguments).any(|argument| is_lexer(argument, place))
}

/// Whether `argument` is the lexer, perhaps borrowed again.
fn is_lexer(argument: &[TokenTree], place: &Place) -> bool {
    let borrows = |token| is_punct(token, '&') || is_punct(token, '*') || is_word(token, "mut");
    argument.split_last().is_some_and(|(last, front)| {
        place.lexer.is_some() && word(last) == place.lexer && front.iter().all(borrows)
    })
}

/// What `reference` points to, as an expression between these tokens.
fn dereferenced(reference: &str, before: &[TokenTree], after: &[TokenTree]) -> String {
    let is_group = |token: &TokenTree| matches!(token, TokenTree::Group(_));
    match after {
        [index, ..] if inside(index, Delimiter::Bracket).is_some() => reference.to_owned(),
        [a, b, ..] if is_punct(a, '.') && is_punct(b, '.') => format!("(*{reference})"),
        // A method such as `min` or `into` would take the reference itself.
        [dot, _, call, ..] if is_punct(dot, '.') && is_group(call) => format!("(*{reference})"),
        [dot, ..] if is_punct(dot, '.') => reference.to_owned(),
        [next, ..] if is_punct(next, '?') => format!("(*{reference})"),
        _ if ends_with(before, "/") => format!("(*{reference})"),
        _ => format!("*{reference}"),
    }
}
