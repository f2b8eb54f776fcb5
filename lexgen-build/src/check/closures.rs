//! What the text of a closure tells about it.

use syn::{Expr, ExprClosure, Pat, ReturnType, Stmt};

use super::words::{Word, is_too_long, words};

/// Methods whose result has whatever type is expected of it.
pub(crate) const OPEN_METHODS: &[&str] = &["into", "collect", "sum", "product"];
/// The same, inside a `Result`.
pub(crate) const OPEN_RESULT_METHODS: &[&str] = &["parse", "try_into"];
const UNWRAPPING: &[&str] =
    &["unwrap", "expect", "unwrap_or", "unwrap_or_else", "unwrap_or_default"];

/// The members of `Action` that cannot reject. Any other may come from a trait of the user's.
const HARMLESS: &str = "state text matched span keep emit emit_at emit_with skip fail more less \
                        take take_through take_while mode begin push pop \
                        rest bump group mode_depth";

/// A `convert` that is a closure.
pub(crate) struct Closure {
    /// The text, then perhaps the state, then perhaps the span.
    pub(crate) parameters: usize,
    pub(crate) returns: Returns,
}

/// What a conversion returns. It may be the value, an `Option` or a `Result`, so the compiler
/// cannot tell from the value's type alone.
pub(crate) enum Returns {
    /// Its own code says.
    Inferred,
    /// It ends in a call such as `into()`, which needs to be told.
    Value,
    /// It ends in `Ok(..)`, and names no error type.
    Result,
}

fn expression(code: &str) -> Option<Expr> {
    if is_too_long(code) { None } else { syn::parse_str(code).ok() }
}

fn parse(code: &str) -> Option<ExprClosure> {
    if let Expr::Closure(closure) = expression(code)? { Some(closure) } else { None }
}

pub(super) fn is_path(code: &str) -> bool {
    matches!(expression(code), Some(Expr::Path(_)))
}

pub(super) fn conversion(code: &str) -> Option<Closure> {
    let closure = parse(code)?;
    Some(Closure { parameters: closure.inputs.len(), returns: returns(&closure, code) })
}

fn returns(closure: &ExprClosure, code: &str) -> Returns {
    let has_return = words(code).iter().any(|word| word.text == "return");
    match tail(&closure.body) {
        _ if has_return || !matches!(closure.output, ReturnType::Default) => Returns::Inferred,
        Expr::Call(call) => match &*call.func {
            Expr::Path(name) if name.path.is_ident("Ok") => Returns::Result,
            _ => Returns::Inferred,
        },
        last if is_open(last) => Returns::Value,
        _ => Returns::Inferred,
    }
}

/// The expression that gives `expr` its value.
fn tail(expr: &Expr) -> &Expr {
    match expr {
        Expr::Block(inner) => match inner.block.stmts.last() {
            Some(Stmt::Expr(last, None)) => tail(last),
            _ => expr,
        },
        _ => expr,
    }
}

fn is_open(expr: &Expr) -> bool {
    let unwrapped = receiver(expr, UNWRAPPING);
    receiver(expr, OPEN_METHODS).or_else(|| receiver(unwrapped?, OPEN_RESULT_METHODS)).is_some()
}

/// What one of `methods` is called on, if `expr` is such a call and names no types.
fn receiver<'a>(expr: &'a Expr, methods: &[&str]) -> Option<&'a Expr> {
    let Expr::MethodCall(call) = expr else { return None };
    let is_named = methods.iter().any(|method| call.method == method);
    (is_named && call.turbofish.is_none()).then_some(&call.receiver)
}

/// False only for a closure that neither rejects nor hands its parameter to other code.
pub(crate) fn may_reject(action: &str) -> bool {
    let words = words(action);
    uses_of_context(action, &words).is_none_or(|uses| {
        uses.iter().any(|after| match after {
            [dot, member, ..] if dot.text == "." => {
                !HARMLESS.split(' ').any(|known| known == member.text)
            }
            _ => true,
        })
    })
}

/// For each mention of an action's parameter, the words after it. Nothing is known of a path.
pub(super) fn uses_of_context<'a>(
    action: &str,
    words: &'a [Word<'a>],
) -> Option<Vec<&'a [Word<'a>]>> {
    let closure = parse(action)?;
    let mut pattern = closure.inputs.first()?;
    if let Pat::Type(typed) = pattern {
        pattern = &typed.pat;
    }
    let name = match pattern {
        Pat::Ident(parameter) => parameter.ident.to_string(),
        Pat::Wild(_) => return Some(Vec::new()),
        _ => return None,
    };
    let mentions = (0..words.len()).filter(|&at| words[at].text == name);
    Some(mentions.skip(1).map(|at| &words[at + 1..]).collect())
}
