//! What becomes of callbacks.

use super::{import, lexer, spec};
use crate::manual::blocks;

/// The fields after the pattern, on one line, for a variant with this field and callback.
#[track_caller]
fn fields(field: &str, callback: &str, functions: &str) -> String {
    let attributes = "#[logos(extras = State, error = Bad)]";
    let file = lexer(attributes, &format!("#[token(\"a\", {callback})] A{field}")) + functions;
    let spec = Vec::from_iter(spec(&file, &[]).split_whitespace()).join(" ");
    let fields = spec.split_once("literal: \"a\"").unwrap().1.rsplit_once("), ],").unwrap().0;
    fields.replace("r#\"", "\"").replace("\"#", "\"").replace(": r\"", ": \"")
}

#[test]
fn the_manuals_example_is_what_the_command_prints() {
    let page = include_str!("../../../../docs/migrating.md");
    let run = import(blocks(page, "rust")[0], &["--logos", "0.16"]);
    assert_eq!(run.out, blocks(page, "ron")[0]);
    run.says(0, "raw_string");
}

#[test]
fn reading_the_slice_is_a_conversion() {
    let function = "fn inner<'a>(l: &mut Lexer<'a, Token>) -> Cow<'a, str> { l.slice().into() }";
    for (field, callback, expected) in [
        ("(&'a str)", "|lex| lex.slice()", r#"value: "&'a str""#),
        ("(bool)", "|_| true", r#"value: "bool", convert: "|_| true""#),
        ("(u8)", "|l| l.slice().parse().ok()", r#"convert: "|text| text.parse().ok()""#),
        ("(u8)", "|l| l.slice().parse()", r#""|text| text.parse().map_err(Into::<Bad>::into)""#),
        (
            "(u8)",
            "|l| { let text = 1; f(text, l.slice()) }",
            "|text_| { let text = 1; f(text, text_) }\"",
        ),
        ("(String)", r#"|l| format!("{}", l.slice())"#, r#"|text| format!("{}", text)""#),
        ("(Mode)", "|_| Mode::On", r#"value: "super::Mode", convert: "|_| super::Mode::On""#),
        ("(Cow<'a, str>)", "inner", r#""|text| -> Cow<'_, str> { text.into() }""#),
    ] {
        let found = fields(field, callback, function);
        assert!(found.ends_with(expected), "{found}");
    }
    import(lexer("", "#[token(\"a\", inner)] A(Cow<'a, str>)") + function, &[]).clean();
}

#[test]
fn extras_and_the_span_are_more_parameters() {
    let function = "fn at(lex: &mut Lexer<Token>, by: usize) -> usize { lex.span().end / by }";
    for (callback, expected) in [
        ("|l| l.extras.names.add(l.slice())", "|text, state| state.names.add(text)"),
        ("|l| l.extras.min(8 /l.extras)", "|_, state| (*state).min(8 /(*state))"),
        ("|l| l.span().len()", "|_, _, span| span.clone().len()"),
        ("|l| at(l, 2)", "|_, _, span| (|by: usize| -> usize { span.end / by })(2)"),
    ] {
        let expected = format!(r#", value: "usize", convert: "{expected}""#);
        assert_eq!(fields("(usize)", callback, function), expected);
    }
}

#[test]
fn the_return_type_decides_what_an_action_does() {
    for (field, returns, body, expected) in [
        ("", "bool", "true", "true => {}, false => cx.fail("),
        ("", "Result<(), E>", "Ok(())", "Err(error) => cx.fail(Into::<Bad>::into(error))"),
        ("", "Token", "Token::B", "token => cx.emit(token)"),
        (
            "",
            "Filter<()>",
            "Filter::Skip",
            "-> Option<()> { None })(); match result { Some(()) => {}, None => cx.skip()",
        ),
        (
            "(u8)",
            "FilterResult<u8, E>",
            "FilterResult::Emit(1)",
            "{ Ok(Some(1)) })(); match result { Ok(Some(value)) => cx.emit(Token::A(value))",
        ),
        (
            "(u8)",
            "u8",
            "lex.bump(lex.remainder().len()); 1",
            "looks_ahead: true, action: \"|cx| { let result = (|| -> u8 { cx.bump(cx.rest().len()); 1 })()",
        ),
    ] {
        let function = format!("fn f(lex: &mut Lexer<Token>) -> {returns} {{ {body} }}");
        let found = fields(field, "f", &function);
        assert!(found.contains(expected), "{found}");
    }
    let counts = lexer("", r#"#[token("\n", |lex| { lex.extras += 1; Skip })] Line"#);
    let expected = r#"(skip: true, literal: "\n", action: "|cx| { *cx.state += 1; () }")"#;
    assert!(spec(&counts, &[]).contains(expected));
}

#[test]
fn a_value_that_is_the_extended_lexeme_is_the_rules_own() {
    let function = |early| {
        format!(
            "fn f<'a>(l: &mut Lexer<'a, Token>) -> Option<&'a str> {{
            if l.remainder().is_empty() {{ return {early}; }} l.bump(1); Some(l.slice()) }}"
        )
    };
    let expected = r#", value: "&'a str", looks_ahead: true, action:"#;
    assert!(fields("(&'a str)", "f", &function("None")).starts_with(expected));
    assert_eq!(fields("(&'a str)", "f", &function("Some(\"\")")), r#", value: "&'a str""#);
}

#[test]
fn any_other_callback_is_kept_and_named() {
    let functions = "fn again(lex: &mut Lexer<Token>) { again(lex) }
        fn generic<T: FromStr>(lex: &mut Lexer<Token>) -> Option<T> { lex.slice().parse().ok() }
        fn sift(text: &str) -> Filter<u8> { Filter::Skip }";
    for (field, callback, reason) in [
        ("", "other::again", "no one function `other::again`"),
        ("", "again", "hands the lexer to other code"),
        ("(u8)", "generic", "type parameter"),
        ("", "|l| l.source().is_empty()", "calls the lexer's `source`"),
        ("", "|l| Inner::lexer(l.remainder()).count() > 0", "second logos lexer"),
        ("", "|l| check(l.slice())", "does not show what it returns"),
        ("(u8)", "|l| sift(l.slice())", "does not show what it returns"),
        ("(&'a str)", "|l| { l.bump(1); &l.slice()[1..] }", "its value borrows"),
    ] {
        let run =
            import(lexer("", &format!("#[token(\"a\", {callback})] A{field}")) + functions, &[]);
        run.says(0, &format!("the callback `{callback}` is not ported"));
        run.says(0, reason);
        assert!(run.out.contains(&format!("// NOT PORTED: {callback}\n        (token: \"A\"")));
    }
    let run = import(lexer("#[logos(error(Bad, Bad::at))]", "#[token(\"a\")] A"), &[]);
    run.says(0, "the callback `Bad::at` is not ported");
    assert!(run.out.contains("Bad::at"));
}

#[test]
fn an_error_type_that_is_no_error_is_kept_as_text() {
    let file = lexer("#[logos(error = Bad)]", r#"#[token("a", |_| Err(Bad))] A"#) + "struct Bad;";
    let run = import(&file, &[]);
    run.says(0, "keeps only its `Debug` text");
    assert!(run.out.contains("cx.fail(format!("));
    assert!(!spec(&(file + "impl std::error::Error for Bad {}"), &[]).contains("format!"));
}

#[test]
fn a_string_over_several_lines_keeps_its_spaces() {
    let function = "fn f(_: &mut Lexer<Token>) -> &'static str {\n    \"a\n b\"\n}";
    let file = lexer("", "#[token(\"a\", f)] A(&'static str)") + function;
    assert!(spec(&file, &[]).contains("\"a\n b\""));
}
