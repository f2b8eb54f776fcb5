//! What the text of a closure tells about it. All code here has passed the checks.

use proc_macro2::{TokenStream, TokenTree};
use syn::{Expr, ExprClosure, Pat, ReturnType, Stmt};

/// Methods whose result has whatever type is expected of it.
const OPEN: &[&str] = &["into", "collect", "sum", "product"];
/// The same, inside a `Result`.
const OPEN_RESULT: &[&str] = &["parse", "try_into"];
const UNWRAPPING: &[&str] =
    &["unwrap", "expect", "unwrap_or", "unwrap_or_else", "unwrap_or_default"];

/// The members of `Action` that cannot reject. Any other may come from a trait of the user's.
const HARMLESS: &str = "state text matched span keep emit emit_at emit_with skip fail more less \
                        take take_through take_while mode begin push pop";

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

fn closure(code: &str) -> Option<ExprClosure> {
    if let Ok(Expr::Closure(closure)) = syn::parse_str(code) { Some(closure) } else { None }
}

/// Whether a conversion also takes the state.
pub(crate) fn takes_state(conversion: &str) -> bool {
    closure(conversion).is_some_and(|closure| closure.inputs.len() == 2)
}

pub(crate) fn returns(conversion: &str) -> Returns {
    let Some(ExprClosure { output: ReturnType::Default, body, .. }) = closure(conversion) else {
        return Returns::Inferred;
    };
    let mentions = |name: &str| words(conversion).iter().any(|word| word == name);
    match tail(&body) {
        _ if mentions("return") => Returns::Inferred,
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
    receiver(expr, OPEN).or_else(|| receiver(unwrapped?, OPEN_RESULT)).is_some()
}

/// What one of `methods` is called on, if `expr` is such a call and names no types.
fn receiver<'a>(expr: &'a Expr, methods: &[&str]) -> Option<&'a Expr> {
    let Expr::MethodCall(call) = expr else { return None };
    let is_named = methods.iter().any(|method| call.method == method);
    (is_named && call.turbofish.is_none()).then_some(&call.receiver)
}

/// False only for a closure that neither rejects nor hands its parameter to other code.
pub(crate) fn may_reject(action: &str) -> bool {
    let parameter = match closure(action).as_ref().and_then(|closure| closure.inputs.first()) {
        Some(Pat::Ident(parameter)) => parameter.ident.to_string(),
        other => return !matches!(other, Some(Pat::Wild(_))),
    };
    let words = words(action);
    let mut uses = (0..words.len()).filter(|&at| words[at] == parameter).skip(1);
    uses.any(|at| match &words[at + 1..] {
        [dot, member, ..] if dot == "." => !HARMLESS.split(' ').any(|known| known == member),
        _ => true,
    })
}

/// Every token in order, with an empty word for each bracket.
fn words(code: &str) -> Vec<String> {
    fn add(tokens: TokenStream, words: &mut Vec<String>) {
        for token in tokens {
            if let TokenTree::Group(group) = token {
                words.push(String::new());
                add(group.stream(), words);
                words.push(String::new());
            } else {
                words.push(token.to_string());
            }
        }
    }
    let mut words = Vec::new();
    add(code.parse().unwrap_or_default(), &mut words);
    words
}
