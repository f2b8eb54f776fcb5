//! The lexers of `fixtures/tests/ports/own/unusual.rs`: each is translated rightly, or marked.

use super::{import, lexer};
use crate::harness::Sandbox;

const CASES: &str = include_str!("../../../../fixtures/tests/ports/own/unusual.rs");

/// What `spec` makes of a byte string's text, as `Name:span`, with `!` for an error.
fn spans(spec: &str, input: &str) -> String {
    let mut pieces = input.split(r"\x");
    let mut bytes = pieces.next().unwrap().as_bytes().to_vec();
    for piece in pieces {
        bytes.push(u8::from_str_radix(&piece[..2], 16).unwrap());
        bytes.extend(piece[2..].bytes());
    }
    let run = Sandbox::with_spec(spec).feed(&["tokens", "--json", "spec.ron", "-"], bytes);
    let item = |item: &serde_json::Value| {
        format!("{}:{}..{}", item["token"].as_str().unwrap_or("!"), item["start"], item["end"])
    };
    Vec::from_iter(run.json().iter().map(item)).join(" ")
}

#[test]
fn each_is_translated_or_marked() {
    let cases = Vec::from_iter(CASES.split("\n// === ").skip(1));
    assert!(!cases.is_empty());
    let cases = cases.iter().map(|case| case.split_once('\n').unwrap());
    let versions = |case: (&'static str, _)| case.0.split(' ').skip(1).map(move |it| (case, it));
    for ((title, rest), version) in cases.flat_map(versions) {
        let (facts, code): (Vec<_>, Vec<_>) = rest.lines().partition(|it| it.starts_with("// "));
        let all = |key| facts.iter().filter_map(move |fact| fact[3..].strip_prefix(key));
        let run = import(code.join("\n"), &["--logos", version]);
        let shown = format!("{title}\n{}{}", run.out, run.err);
        assert_eq!(run.code, 0, "{shown}");
        let cause = all("marked: ").next();
        assert_eq!(run.out.contains("NOT PORTED"), cause.is_some(), "{shown}");
        if let Some(cause) = cause {
            assert!(run.err.contains(cause.rsplit(": ").next().unwrap()), "{shown}");
        }
        for text in all("has: ").chain(cause) {
            assert!(run.out.contains(text), "no `{text}` in {shown}");
        }
        for tokens in all("tokens: ") {
            assert_eq!(spans(&run.out, all("input: ").next().unwrap()), tokens, "{shown}");
        }
    }
}

#[test]
fn what_another_file_may_decide_is_marked() {
    for (around, variant, cause) in [
        ("use super::*;", "#[token(\"a\", skip)] A", "no one function `skip`"),
        ("use crate::own::skip;", "#[token(\"a\", skip)] A", "no one function `skip`"),
        ("mod own; fn f(_: &mut Lexer<Token>) {}", "#[token(\"a\", own::f)] A", "no one function"),
        (
            "fn f(l: &mut Lexer<Token>) -> crate::Out { g(l.slice()) }",
            "#[token(\"a\", f)] A",
            "not show",
        ),
        ("use crate::f;", "#[token(\"a\", |l| f(l.slice()))] A(u8)", "returns no `Filter`"),
        (
            "mod m { use a::*; pub fn f(_: &mut Lexer<Token>) {} }",
            "#[token(\"a\", m::f)] A",
            "`use ..::*`",
        ),
        ("#[add_keywords]", "#[token(\"a\")] A", "may change the enum"),
    ] {
        let run = import(around.to_owned() + &lexer("", variant), &[]);
        run.says(0, cause);
        assert!(run.out.contains("NOT PORTED"), "{}", run.out);
    }
    let shown = "fn f(_: &mut Lexer<Token>) -> crate::Out { Ok(()) }".to_owned();
    assert!(import(shown + &lexer("", "#[token(\"a\", f)] A"), &[]).out.contains("Ok(()) => {}"));
    let twins = ["#[cfg(a)]", "#[cfg(not(a))]"].map(|cfg| lexer(cfg, "#[token(\"a\")] A"));
    import(twins.concat(), &["--enum", "Token"]).says(0, "has the same name");
    let named = "macro_rules! m { ($name:ident) => { #[derive(Logos)] enum $name {} } }";
    import(named, &[]).says(1, "a macro fills in this enum's name");
}

#[test]
fn a_path_from_the_crate_leads_into_the_file_only_by_its_module() {
    let sandbox = Sandbox::new();
    std::fs::create_dir_all(sandbox.path("src")).unwrap();
    sandbox.write("Cargo.toml", "");
    let variants = "#[token(\"a\", crate::lex::f)] A(u8), #[token(\"b\", crate::f)] B(u8)";
    sandbox.write("src/lex.rs", lexer("", variants) + "fn f(_: &mut Lexer<Token>) -> u8 { 7 }");
    let run = sandbox.run(&["import", "src/lex.rs"]);
    run.says(0, "no one function `crate::f`");
    assert_eq!(run.out.matches("{ 7 }").count(), 1);
}

#[test]
fn cycles_of_names_end() {
    let cycles = "use a as b; use b as a; type A = Result<B, B>; type B = Option<A>;
        mod m { pub use super::n::*; } mod n { pub use super::m::*; } use m::*;
        fn f(_: &mut Lexer<Token>) -> A { g() }";
    for callback in ["a", "m::lost", "f"] {
        let file = lexer("", &format!("#[token(\"a\", {callback})] A")) + cycles;
        import(file, &[]).says(0, "is not ported");
    }
}
