//! Recognises a callback whose value is always the lexeme itself, however far it has bumped.
//!
//! An action cannot emit a value that borrows, but this one is the rule's own.

use proc_macro2::TokenTree;
use syn::{Block, Expr, Stmt};

use super::callable::Callable;
use crate::tools::import::logos::tokens::{is_word, list, mentions, parse, returned};

pub(super) fn gives_whole_slice(callable: &Callable) -> bool {
    let Some(lexer) = &callable.place.lexer else { return false };
    let results = Results { slice: format!("{lexer}.slice()") };
    returned(&callable.body).iter().all(|result| results.of_leaf(result))
        && parse(&callable.body).is_some_and(|body| results.of_tail(&body))
}

/// Each method tells whether the results in one place are the slice, or failures.
struct Results {
    slice: String,
}

impl Results {
    fn of_tail(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Block(block) => self.of_block(&block.block),
            Expr::If(choice) => {
                let other = choice.else_branch.as_ref();
                self.of_block(&choice.then_branch) && other.is_some_and(|it| self.of_tail(&it.1))
            }
            Expr::Match(choice) => choice.arms.iter().all(|arm| self.of_tail(&arm.body)),
            Expr::Loop(endless) => !mentions(&list(endless), "break"),
            Expr::Return(_) => true,
            _ => self.of_leaf(&list(expr)),
        }
    }

    fn of_block(&self, block: &Block) -> bool {
        matches!(block.stmts.last(), Some(Stmt::Expr(last, _)) if self.of_tail(last))
    }

    fn of_leaf(&self, tokens: &[TokenTree]) -> bool {
        let Self { slice } = self;
        let text = String::from_iter(tokens.iter().map(ToString::to_string)).replace(' ', "");
        matches!(tokens, [name, _] if is_word(name, "Err"))
            || [slice, &format!("Some({slice})"), &format!("Ok({slice})"), "None"].contains(&&*text)
    }
}
