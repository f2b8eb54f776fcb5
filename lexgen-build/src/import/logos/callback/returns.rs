//! What a callback returns, which decides what logos does with the match.
//!
//! logos leaves this to the compiler. Here a function's signature tells, or a closure's last
//! expression.

use syn::{BinOp, Block, Expr, GenericArgument, Lit, PathArguments, ReturnType, Stmt, Type, UnOp};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Returns {
    pub(super) wrapper: Wrapper,
    pub(super) content: Content,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wrapper {
    None,
    Bool,
    Option,
    Result,
    Filter,
    FilterResult,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Content {
    /// The variant's field, or `()`.
    Value,
    /// Any variant of the enum.
    Token,
    Skip,
}

/// The standard library's methods whose names tell what they return.
const METHODS: &[(Wrapper, &str)] = &[
    (Wrapper::Bool, "all any contains contains_key ends_with eq_ignore_ascii_case starts_with"),
    (Wrapper::Option, "ok then then_some"),
    (Wrapper::Result, "map_err ok_or ok_or_else parse try_into"),
    (
        Wrapper::None,
        "bump clear count len push push_str slice to_owned to_string unwrap unwrap_or expect",
    ),
];

impl Returns {
    pub(super) fn plain(wrapper: Wrapper) -> Self {
        Self { wrapper, content: Content::Value }
    }

    /// Whether this needs a type of logos's, which the spec's code must do without.
    pub(super) fn is_logos_type(self) -> bool {
        matches!(self.wrapper, Wrapper::Filter | Wrapper::FilterResult)
            || self.content == Content::Skip
    }

    pub(super) fn of_signature(output: &ReturnType, enum_name: &str) -> Self {
        let ReturnType::Type(_, output) = output else { return Self::plain(Wrapper::None) };
        let (name, arguments) = named(output);
        let wrapper = match (name.as_str(), arguments.len()) {
            ("bool", 0) => Wrapper::Bool,
            ("Option", 1) => Wrapper::Option,
            ("Filter", 1) => Wrapper::Filter,
            ("FilterResult", 1..) => Wrapper::FilterResult,
            (name, 1..) if name.ends_with("Result") => Wrapper::Result,
            _ => Wrapper::None,
        };
        let inner = arguments.first().filter(|_| wrapper != Wrapper::None);
        let content = match inner.map_or(name, |inner| named(inner).0).as_str() {
            "Skip" => Content::Skip,
            name if name == enum_name || name == "Self" => Content::Token,
            _ => Content::Value,
        };
        Self { wrapper, content }
    }
}

/// A type's last name, and the types in its angle brackets.
pub(super) fn named(of: &Type) -> (String, Vec<&Type>) {
    let Type::Path(path) = of else { return Default::default() };
    let Some(last) = path.path.segments.last() else { return Default::default() };
    let mut types = Vec::new();
    if let PathArguments::AngleBracketed(arguments) = &last.arguments {
        for argument in &arguments.args {
            types.extend(if let GenericArgument::Type(it) = argument { Some(it) } else { None });
        }
    }
    (last.ident.to_string(), types)
}

/// Tells what an expression gives, where its form shows that.
pub(super) struct Inference<'a> {
    pub(super) enum_name: &'a str,
    /// What the function of this path returns, if the file has it.
    pub(super) function: &'a dyn Fn(&[String]) -> Option<Returns>,
}

impl Inference<'_> {
    pub(super) fn of(&self, expr: &Expr) -> Option<Returns> {
        let plain = |wrapper| Some(Returns::plain(wrapper));
        match expr {
            Expr::Block(block) => self.of_block(&block.block),
            Expr::Paren(inner) => self.of(&inner.expr),
            Expr::If(choice) => match &choice.else_branch {
                Some((_, other)) => joined([self.of_block(&choice.then_branch), self.of(other)]),
                None => plain(Wrapper::None),
            },
            Expr::Match(choice) => joined(choice.arms.iter().map(|arm| self.of(&arm.body))),
            Expr::Path(path) => self.of_path(&path.path, None),
            Expr::Call(call) => match &*call.func {
                Expr::Path(path) => self.of_path(&path.path, call.args.first()),
                _ => None,
            },
            Expr::MethodCall(call) => self.of_method(call),
            Expr::Macro(call) if call.mac.path.is_ident("matches") => plain(Wrapper::Bool),
            Expr::Lit(literal) if matches!(literal.lit, Lit::Bool(_)) => plain(Wrapper::Bool),
            Expr::Unary(unary) if matches!(unary.op, UnOp::Not(_)) => plain(Wrapper::Bool),
            Expr::Binary(binary) => {
                use BinOp::{And, Eq, Ge, Gt, Le, Lt, Ne, Or};
                let tests = matches!(
                    binary.op,
                    And(_) | Or(_) | Eq(_) | Ne(_) | Lt(_) | Le(_) | Gt(_) | Ge(_)
                );
                plain(if tests { Wrapper::Bool } else { Wrapper::None })
            }
            Expr::Assign(_) | Expr::Cast(_) | Expr::ForLoop(_) | Expr::While(_) => {
                plain(Wrapper::None)
            }
            Expr::Lit(_) | Expr::Reference(_) | Expr::Tuple(_) => plain(Wrapper::None),
            _ => None,
        }
    }

    fn of_block(&self, block: &Block) -> Option<Returns> {
        match block.stmts.last() {
            Some(Stmt::Expr(last, None)) => self.of(last),
            Some(Stmt::Expr(Expr::Return(exit), _)) => self.of(exit.expr.as_ref()?),
            Some(Stmt::Macro(_)) => None,
            _ => Some(Returns::plain(Wrapper::None)),
        }
    }

    /// For a path, or a call of it with this first argument.
    fn of_path(&self, path: &syn::Path, argument: Option<&Expr>) -> Option<Returns> {
        let segments = Vec::from_iter(path.segments.iter().map(|it| it.ident.to_string()));
        let around = |wrapper| {
            let inner = argument.and_then(|argument| self.of(argument));
            Some(Returns { wrapper, content: inner.map_or(Content::Value, |it| it.content) })
        };
        let bare = |content| Some(Returns { wrapper: Wrapper::None, content });
        match Vec::from_iter(segments.iter().map(String::as_str))[..] {
            ["Some" | "None"] => around(Wrapper::Option),
            ["Ok"] => around(Wrapper::Result),
            ["Err"] | [_, "from_str" | "from_str_radix"] => Some(Returns::plain(Wrapper::Result)),
            [.., "Filter", "Emit" | "Skip"] => around(Wrapper::Filter),
            [.., "FilterResult", "Emit" | "Skip"] => around(Wrapper::FilterResult),
            [.., "FilterResult", "Error"] => Some(Returns::plain(Wrapper::FilterResult)),
            ["Skip"] | ["logos", "Skip"] => bare(Content::Skip),
            [.., owner, variant]
                if (owner == self.enum_name || owner == "Self")
                    && variant.starts_with(char::is_uppercase) =>
            {
                bare(Content::Token)
            }
            _ => (self.function)(&segments),
        }
    }

    fn of_method(&self, call: &syn::ExprMethodCall) -> Option<Returns> {
        let name = call.method.to_string();
        let mut known = METHODS.iter().filter(|(_, names)| names.split(' ').any(|it| it == name));
        let wrapper = match known.next() {
            Some(&(wrapper, _)) => wrapper,
            None if name.starts_with("is_") => Wrapper::Bool,
            None if name == "map" => self.of(&call.receiver)?.wrapper,
            None => return None,
        };
        let content = match (name.as_str(), call.args.first()) {
            ("map" | "then", Some(Expr::Closure(closure))) => self.of(&closure.body),
            ("map" | "then_some" | "unwrap_or", Some(argument)) => self.of(argument),
            (_, _) if wrapper == Wrapper::Bool => None,
            _ => self.of(&call.receiver),
        };
        Some(Returns { wrapper, content: content.map_or(Content::Value, |it| it.content) })
    }
}

/// The branches have one type, and each may show a part of it.
fn joined(branches: impl IntoIterator<Item = Option<Returns>>) -> Option<Returns> {
    let join = |a: Returns, b: Returns| Returns { content: a.content.max(b.content), ..a };
    branches.into_iter().flatten().reduce(join)
}
