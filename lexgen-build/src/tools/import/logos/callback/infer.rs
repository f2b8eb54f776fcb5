//! Tells what an expression gives, where its form or a signature in the file shows that.

use proc_macro2::TokenTree;
use syn::{BinOp, Block, Expr, Lit, Member, Pat, Stmt, UnOp};

use super::named::{of_item, of_path};
use super::shape::{Shape, Types, segments};
use super::standard::{self, Call};
use crate::tools::import::logos::items::{Namespace, Target};
use crate::tools::import::logos::surroundings::{Place, Surroundings};
use crate::tools::import::logos::tokens::{flattened, list, mentions, parse, returned, span, word};

struct Inference<'a> {
    around: &'a Surroundings<'a>,
    place: &'a Place,
    types: Types<'a>,
    /// Those in scope, innermost last.
    variables: Vec<(String, Shape)>,
}

/// What a callback's `body` gives, at its end or by a `return`.
pub(super) fn infer(body: &[TokenTree], place: &Place, around: &Surroundings<'_>) -> Shape {
    let of = |code: &[TokenTree]| {
        let types = Types::new(around, place);
        let mut inference = Inference { around, place, types, variables: Vec::new() };
        parse(code).map_or(Shape::Open, |expr| inference.of(&expr))
    };
    returned(body).iter().fold(of(body), |all, code| all.join(of(code)))
}

impl Inference<'_> {
    fn of(&mut self, expr: &Expr) -> Shape {
        match expr {
            Expr::Block(inner) if inner.label.is_some() => {
                self.block(&inner.block).join(Shape::Open)
            }
            Expr::Block(inner) => self.block(&inner.block),
            Expr::Unsafe(inner) => self.block(&inner.block),
            Expr::Paren(inner) => self.of(&inner.expr),
            Expr::Reference(inner) => self.of(&inner.expr),
            Expr::Try(inner) => self.of(&inner.expr).content(),
            Expr::If(choice) => {
                let Some((_, other)) = &choice.else_branch else { return Shape::Unit };
                let then = self.scoped(|this| {
                    this.of(&choice.cond);
                    this.block(&choice.then_branch)
                });
                then.join(self.of(other))
            }
            Expr::Match(choice) => {
                let matched = self.of(&choice.expr);
                let arms = choice.arms.iter().map(|arm| self.with([&arm.pat], &matched, &arm.body));
                arms.fold(Shape::Never, Shape::join)
            }
            Expr::Let(test) => {
                let matched = self.of(&test.expr);
                self.bind(&test.pat, matched);
                Shape::Bool
            }
            Expr::Path(named) if named.qself.is_none() => self.path(&named.path, None),
            Expr::Struct(named) => self.structure(&named.path),
            Expr::Call(call) => match &*call.func {
                Expr::Path(named) if named.qself.is_none() => {
                    let first = call.args.first().map_or(Shape::Unit, |first| self.of(first));
                    self.path(&named.path, Some(first))
                }
                _ => Shape::Unknown,
            },
            Expr::MethodCall(call) => self.method(call),
            Expr::Field(access) => self.field(access),
            Expr::Index(access) if matches!(*access.index, Expr::Range(_)) => self.of(&access.expr),
            Expr::Index(access) => self.of(&access.expr).content(),
            Expr::Macro(call) => self.of_macro(&call.mac),
            Expr::Lit(literal) if matches!(literal.lit, Lit::Bool(_)) => Shape::Bool,
            Expr::Lit(_) | Expr::Cast(_) | Expr::Range(_) => Shape::Plain,
            Expr::Unary(unary) => match (&unary.op, self.of(&unary.expr)) {
                (UnOp::Not(_), Shape::Open | Shape::Unknown) => Shape::Bool,
                (UnOp::Neg(_), Shape::Open | Shape::Unknown) => Shape::Holder,
                (_, operand) => operand,
            },
            Expr::Binary(binary) => self.binary(binary),
            Expr::Tuple(tuple) if tuple.elems.is_empty() => Shape::Unit,
            Expr::Tuple(tuple) => Shape::holding(tuple.elems.iter().map(|it| self.of(it))),
            Expr::Array(array) => Shape::holding(array.elems.iter().map(|it| self.of(it))),
            Expr::Repeat(_) => Shape::Holder,
            Expr::Assign(_) | Expr::ForLoop(_) | Expr::While(_) => Shape::Unit,
            Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) => Shape::Never,
            Expr::Loop(endless) if !mentions(&list(endless), "break") => Shape::Never,
            Expr::Loop(_) => Shape::Open,
            _ => Shape::Unknown,
        }
    }

    fn scoped(&mut self, work: impl FnOnce(&mut Self) -> Shape) -> Shape {
        let outer = self.variables.len();
        let shape = work(self);
        self.variables.truncate(outer);
        shape
    }

    /// What `body` gives where each pattern has matched a `value`.
    fn with<'p>(
        &mut self,
        patterns: impl IntoIterator<Item = &'p Pat>,
        value: &Shape,
        body: &Expr,
    ) -> Shape {
        self.scoped(|this| {
            patterns.into_iter().for_each(|pattern| this.bind(pattern, value.clone()));
            this.of(body)
        })
    }

    fn bind(&mut self, pattern: &Pat, value: Shape) {
        match pattern {
            // A later assignment may fill in what the first value leaves out.
            Pat::Ident(name) if name.mutability.is_some() => {
                self.variables.push((name.ident.to_string(), value.join(Shape::Open)));
            }
            Pat::Ident(name) if name.ident.to_string().starts_with(char::is_uppercase) => {}
            Pat::Ident(name) => self.variables.push((name.ident.to_string(), value)),
            Pat::Type(typed) => self.bind(&typed.pat, self.types.of(&typed.ty).join(value)),
            Pat::Reference(inner) => self.bind(&inner.pat, value),
            Pat::TupleStruct(it) if it.path.is_ident("Some") || it.path.is_ident("Ok") => {
                it.elems.iter().for_each(|inner| self.bind(inner, value.content()));
            }
            _ => {
                let part =
                    if matches!(value, Shape::Wrapped(..)) { Shape::Open } else { value.content() };
                let names = flattened(&list(pattern)).filter_map(|token| word(&token));
                let names = names.filter(|name| !name.starts_with(char::is_uppercase));
                self.variables.extend(names.map(|name| (name, part.clone())));
            }
        }
    }

    fn block(&mut self, block: &Block) -> Shape {
        self.scoped(|this| block.stmts.iter().fold(Shape::Unit, |_, it| this.statement(it)))
    }

    /// What a block gives that ends with `statement`.
    fn statement(&mut self, statement: &Stmt) -> Shape {
        let (shape, semicolon) = match statement {
            Stmt::Expr(expr, semicolon) => (self.of(expr), semicolon.is_some()),
            Stmt::Macro(call) => (self.of_macro(&call.mac), call.semi_token.is_some()),
            Stmt::Local(local) => {
                let value = local.init.as_ref().map_or(Shape::Open, |init| self.of(&init.expr));
                self.bind(&local.pat, value);
                return Shape::Unit;
            }
            Stmt::Item(_) => return Shape::Unit,
        };
        if semicolon && shape != Shape::Never { Shape::Unit } else { shape }
    }

    fn of_macro(&self, call: &syn::Macro) -> Shape {
        let name = call.path.get_ident().map(ToString::to_string);
        let name = name.filter(|name| self.around.items.macro_text_of(name).is_none());
        name.map_or(Shape::Unknown, |name| standard::of_macro(&name))
    }

    fn binary(&mut self, binary: &syn::ExprBinary) -> Shape {
        use BinOp::{Add, And, BitAnd, BitOr, BitXor, Div, Mul, Or, Rem, Shl, Shr, Sub};
        use BinOp::{Eq, Ge, Gt, Le, Lt, Ne};
        let [left, right] = [&binary.left, &binary.right].map(|side| self.of(side));
        match binary.op {
            And(_) | Or(_) | Eq(_) | Ne(_) | Lt(_) | Le(_) | Gt(_) | Ge(_) => Shape::Bool,
            BitAnd(_) | BitOr(_) | BitXor(_) => left.join(right),
            Add(_) | Sub(_) | Mul(_) | Div(_) | Rem(_) | Shl(_) | Shr(_) => Shape::holding([left]),
            _ => Shape::Unit,
        }
    }

    fn structure(&self, path: &syn::Path) -> Shape {
        match self.around.resolve(&segments(path), self.place, Namespace::Types) {
            Target::Variant(id, _) => Shape::Own(id),
            Target::Item(id) => self.types.of_target(Target::Item(id), Vec::new()),
            _ => Shape::Holder,
        }
    }

    /// For a path, or for a call of it with this first argument.
    fn path(&self, written: &syn::Path, argument: Option<Shape>) -> Shape {
        let path = segments(written);
        if let Some((_, shape)) = self.variables.iter().rfind(|(name, _)| [name.clone()] == *path) {
            return if argument.is_some() { Shape::Open } else { shape.clone() };
        }
        if self.place.is_local(&path, span(&list(written)).start) {
            return Shape::Open;
        }
        of_path(written, argument, self.place, self.around)
    }

    fn is_lexer(&self, expr: &Expr) -> bool {
        matches!((expr, &self.place.lexer), (Expr::Path(it), Some(lexer)) if it.path.is_ident(lexer))
    }

    fn field(&mut self, access: &syn::ExprField) -> Shape {
        if self.is_lexer(&access.base) {
            let extras = self.around.derive.extras.as_deref().and_then(parse);
            let home = self.around.home();
            return extras.map_or(Shape::Open, |it| Types::new(self.around, &home).of(&it));
        }
        let base = self.of(&access.base);
        let Shape::Own(id) = base else { return base.content() };
        let declared = parse::<syn::ItemStruct>(&self.around.items[id].tokens).and_then(|item| {
            let field = match &access.member {
                Member::Named(name) => {
                    item.fields.iter().find(|it| it.ident.as_ref() == Some(name))
                }
                Member::Unnamed(at) => item.fields.iter().nth(at.index as usize),
            };
            let place = self.around.place_of(id);
            Some(Types::new(self.around, &place).generic_in(&item.generics).of(&field?.ty))
        });
        declared.unwrap_or(Shape::Open)
    }

    fn method(&mut self, call: &syn::ExprMethodCall) -> Shape {
        let name = &call.method.to_string();
        if self.is_lexer(&call.receiver) {
            return if name == "bump" { Shape::Unit } else { Shape::Plain };
        }
        let receiver = self.of(&call.receiver);
        let items = self.around.items;
        if let Shape::Own(id) = receiver
            && let Target::Item(member) = items.child(Target::Item(id), name)
        {
            return of_item(member, self.around);
        }
        let argument = |argument: &Expr| match argument {
            Expr::Closure(closure) => {
                let is_of_error = name == "map_err" || name.ends_with("_else");
                let given = if is_of_error { Shape::Open } else { receiver.content() };
                let shape = self.with(&closure.inputs, &given, &closure.body);
                if mentions(&list(closure), "return") { shape.join(Shape::Open) } else { shape }
            }
            other => self.of(other),
        };
        let arguments = call.args.iter().map(argument).collect();
        let told = call.turbofish.as_ref().and_then(|it| parse(&list(it.args.first()?)));
        let told = told.map(|it| self.types.of(&it));
        let is_settled = matches!(receiver, Shape::Plain | Shape::Holder | Shape::Wrapped(..));
        let standard = standard::method(Call { name, receiver, told, arguments });
        // The method may be one of the file's, of a trait or of a type that is not known here.
        match items.members(name) {
            _ if is_settled && standard != Shape::Open => standard,
            [] => standard,
            &[only] if standard == Shape::Open || standard == of_item(only, self.around) => {
                of_item(only, self.around)
            }
            _ => Shape::Unknown,
        }
    }
}
