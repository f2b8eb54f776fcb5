//! `lexgen import` on logos lexers. The right answers are from logos's handbook and source;
//! `fixtures/tests/ports` compares with logos itself.

mod callbacks;
mod files;
mod patterns;
mod unusual;

use crate::harness::{Run, Sandbox};

/// A file with one enum, which has these attributes and variants.
fn lexer(attributes: &str, variants: &str) -> String {
    format!("#[derive(Logos)]\n{attributes}\nenum Token {{\n{variants}\n}}\n")
}

fn import(file: impl AsRef<[u8]>, options: &[&str]) -> Run {
    Sandbox::new().feed(&[&["import", "-"], options].concat(), file)
}

/// The spec, which must build.
#[track_caller]
fn spec(file: &str, options: &[&str]) -> String {
    let run = import(file, options);
    assert_eq!(run.code, 0, "{}{}", run.out, run.err);
    run.out
}

/// What the imported spec makes of `input`, as `Name:text`, with `!` for an error.
#[track_caller]
fn tokens(file: &str, options: &[&str], input: impl AsRef<[u8]>) -> String {
    let sandbox = Sandbox::with_spec(&spec(file, options));
    let run = sandbox.feed(&["tokens", "--json", "spec.ron", "-"], input);
    let item = |item: &serde_json::Value| {
        format!("{}:{}", item["token"].as_str().unwrap_or("!"), item["text"].as_str().unwrap())
    };
    run.json().iter().map(item).collect::<Vec<_>>().join(" ")
}
