//! A callback's closure or function, taken apart.

use proc_macro2::{Delimiter, TokenTree};
use syn::{Expr, FnArg, ItemFn, Pat, ReturnType, Type};

use super::infer::infer;
use super::locals::{locals, variables};
use super::obstacle::Obstacle;
use super::shape::{Shape, Types};
use crate::tools::import::logos::items::{Kind, Namespace, Target};
use crate::tools::import::logos::surroundings::{Place, Surroundings};
use crate::tools::import::logos::tokens::{
    flattened, inside, is_punct, lifetimes, list, parse, parts, path, span, word,
};

pub(super) struct Callable {
    pub(super) place: Place,
    /// Those beside the lexer, with their types.
    pub(super) parameters: Vec<Vec<TokenTree>>,
    pub(super) output: Option<Type>,
    /// What it returns.
    pub(super) shape: Shape,
    pub(super) body: Vec<TokenTree>,
}

impl Callable {
    /// From a callback as an attribute has it.
    pub(super) fn new(callback: &[TokenTree], around: &Surroundings<'_>) -> Result<Self, Obstacle> {
        match (callback, path(callback)) {
            _ if flattened(callback).any(|token| is_punct(&token, '$')) => Err(Obstacle::Macro),
            ([a, lexer, b, body @ ..], _) if is_punct(a, '|') && is_punct(b, '|') => {
                Self::closure(word(lexer), body, around)
            }
            (_, (path, [])) => Self::function(&path, &around.home(), 0, around),
            (_, (path, _)) if !path.is_empty() => Err(Obstacle::Generic),
            _ => Err(Obstacle::TooLong),
        }
    }

    fn closure(
        lexer: Option<String>,
        body: &[TokenTree],
        around: &Surroundings<'_>,
    ) -> Result<Self, Obstacle> {
        parse::<Expr>(body).ok_or(Obstacle::TooLong)?;
        match body {
            [TokenTree::Group(_), _, ..] => return Err(Obstacle::LeadingBrackets),
            [only] if inside(only, Delimiter::Bracket).is_some() => {
                return Err(Obstacle::LeadingBrackets);
            }
            _ => {}
        }
        // logos calls the source's lifetime `'s` there, or as the enum does.
        let lifetimes = [vec!["s".to_owned()], lifetimes(around.item().generics())].concat();
        let (lexer, locals) = (lexer.filter(|name| name != "_"), locals(body));
        let place = Place { lexer, lifetimes, locals, ..around.home() };
        let shape = infer(body, &place, around);
        Ok(Self { place, parameters: Vec::new(), output: None, shape, body: body.to_vec() })
    }

    /// The function that `path` means at `caller`, which gives it the lexer as this argument.
    pub(super) fn function(
        path: &[String],
        caller: &Place,
        lexer_at: usize,
        around: &Surroundings<'_>,
    ) -> Result<Self, Obstacle> {
        let id = match around.resolve(path, caller, Namespace::Values) {
            Target::Item(id) if around.items[id].kind == Kind::Function => id,
            _ => return Err(Obstacle::NotInFile(path.join("::"))),
        };
        let tokens = &around.items[id].tokens;
        let ItemFn { sig, .. } = parse(tokens).ok_or(Obstacle::TooLong)?;
        let outer = around.items.owner(id).map_or(&[][..], |block| &block.parameters);
        if sig.generics.params.len() > sig.generics.lifetimes().count()
            || parts(outer).any(|parameter| !is_punct(&parameter[0], '\''))
        {
            return Err(Obstacle::Generic);
        }
        let mut parameters = Vec::from_iter(sig.inputs.iter());
        let lexer = (lexer_at < parameters.len()).then(|| parameters.remove(lexer_at));
        let Some(FnArg::Typed(lexer)) = lexer else { return Err(Obstacle::HandsOnLexer) };
        let lexer = match &*lexer.pat {
            Pat::Ident(it) => Some(it.ident.to_string()),
            Pat::Wild(_) => None,
            _ => return Err(Obstacle::HandsOnLexer),
        };
        let parameters = Vec::from_iter(parameters.iter().map(list));
        let body = tokens[tokens.len() - 1..].to_vec();
        let mut locals = locals(&body);
        let patterns = parameters.iter().filter_map(|it| it.split(|it| is_punct(it, ':')).next());
        locals.extend(patterns.flat_map(|pattern| variables(pattern, &span(tokens))));
        let lifetimes = [lifetimes(&list(&sig.generics)), lifetimes(outer)].concat();
        let place = Place { lexer, lifetimes, locals, ..around.place_of(id) };
        let shape = match Types::new(around, &place).of_output(&sig.output) {
            // It may be an alias, and then the code can show of what.
            named @ (Shape::Outside(_) | Shape::Unknown) => match infer(&body, &place, around) {
                Shape::Never | Shape::Open | Shape::Unknown => named,
                shown => shown.join(Shape::Open),
            },
            written => written,
        };
        let output = if let ReturnType::Type(_, it) = sig.output { Some(*it) } else { None };
        Ok(Self { place, parameters, output, shape, body })
    }
}
