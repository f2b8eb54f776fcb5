//! Finding the enum, and refusing what is none.

use super::{import, lexer, spec};
use crate::harness::Sandbox;

const ONE_RULE: &str = "#[token(\"a\")] A";

#[test]
fn the_enum_is_chosen_by_name() {
    let inner = "#[derive(Debug, logos::Logos)] #[logos(type S = &str, extras = Vec<S>)]
        pub(crate) enum Part<'s, S> { #[token(\"b\")] B(S) = 1, Other(&'s str) }";
    let file =
        format!("enum Plain {{}} {} mod a {{ {inner} }} fn b() {{ {inner} }}", lexer("", ONE_RULE));
    import(&file, &[]).says(1, "choose `Token`, `a::Part` or `b::Part` with `--enum`");
    import(&file, &["--enum", "Part"]).says(1, "choose `a::Part` or `b::Part`");
    import(&file, &["--enum", "Plain"]).says(1, "no enum `Plain` derives `Logos`");
    import(&file, &["--enum", "b::Part"]).says(0, "move the enum out");
    assert!(spec(&file, &["--enum", "Token"]).contains(r#"token_type: "crate::Token""#));
    let part = spec(&file, &["--enum", "a::Part"]);
    assert!(part.contains(r#""crate::a::Part<'s, &str>""#) && part.contains(r#"value: "&str""#));
}

#[test]
fn the_package_tells_the_module_and_the_version() {
    let sandbox = Sandbox::new();
    std::fs::create_dir_all(sandbox.path("member/src/syntax")).unwrap();
    sandbox.write("Cargo.toml", "[workspace.dependencies]\nlogos = '0.12.1'");
    for (manifest, file, module, version) in [
        ("[dependencies]\nlogos-derive = \"0.16\"\nlogos = \"^0.13\"", "lib", "crate", "0.13"),
        (
            "[dependencies]\nlogos = { features = [], version = \"0.14.2\" }",
            "lex",
            "crate::lex",
            "0.14",
        ),
        ("[dependencies.logos]\r\nversion = \"0.15\"", "syntax/mod", "crate::syntax", "0.15"),
        ("[dependencies]\nlogos.workspace = true", "syntax/lex", "crate::syntax::lex", "0.12"),
    ] {
        let file = format!("member/src/{file}.rs");
        sandbox.write("member/Cargo.toml", manifest);
        sandbox.write(&file, lexer("", ONE_RULE));
        let spec = sandbox.run(&["import", &file]).clean();
        assert!(spec.contains(&format!("\"{module}::Token\"")), "{spec}");
        assert!(spec.contains(&format!("in logos {version}.")), "{spec}");
    }
}

#[test]
fn a_file_may_be_saved_on_windows() {
    let file = lexer("", "#[token(\"a\", |lex| {\n    lex.slice().len()\n})] A(usize)");
    let windows = format!("\u{feff}{}", file.replace('\n', "\r\n"));
    let wide: Vec<_> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(import(windows, &[]).clean(), spec(&file, &[]));
    assert_eq!(import(wide, &[]).clean(), spec(&file, &[]));
}

#[test]
fn a_conditional_rule_is_kept_with_a_warning() {
    for variant in ["#[cfg(unix)] #[token(\"a\")] A", "#[cfg_attr(unix, token(\"a\"))] A"] {
        let run = import(lexer("", variant), &[]);
        run.says(0, "a spec has no `cfg`");
        assert!(run.out.contains("// Only under cfg: unix\n        (token: \"A\""));
    }
}

#[test]
fn faults_are_named() {
    for (file, message) in [
        ("fn main() {}".to_owned(), "no enum in this file derives `Logos`"),
        ("enum A { (".to_owned(), "this is not Rust"),
        (lexer("", "#[token($word)] A"), "expected a string"),
        (lexer("", "#[regex()] A"), "expected a string"),
        (lexer("", "#[regex(\"[a\")] A"), "invalid regex: unclosed character class"),
        (lexer("", "#[regex(\"(?&x)\")] A"), "no subpattern `x`"),
        (lexer("", "#[regex(\"a\", priority = high)] A"), "must be a whole number"),
        (lexer("#[logos(trivia = \" \")]", ONE_RULE), "has no option `trivia = \" \"`"),
    ] {
        let run = import(&file, &["--logos", "0.16"]);
        run.says(1, message);
        assert_eq!(run.out, "");
    }
    import("", &["--logos", "0.11"]).says(2, "from 0.12 to 0.16");
    import(lexer("", ONE_RULE), &["-i"]).says(2, "`-i` is for lex files");
}

#[test]
fn huge_code_is_refused_or_passed_over() {
    let deep = format!("{}1{}", "({".repeat(20_000), "})".repeat(20_000));
    let file = lexer("", &format!("#[token(\"a\", |_| {deep})] A(u8)"));
    import(format!("{file} fn f() {{ {deep} }}"), &[]).says(0, "too long for a spec");
    let doubling = (1..60).map(|n| format!(", subpattern s{n} = \"(?&s{0})(?&s{0})\"", n - 1));
    let attribute = format!(
        "#[logos(subpattern s0 = \"{}\"{})]",
        "a".repeat(2000),
        String::from_iter(doubling)
    );
    import(lexer(&attribute, ONE_RULE), &[]).says(1, "the subpatterns pass");
}
