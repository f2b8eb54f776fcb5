//! `lexgen tokens`.

use serde_json::{Value, json};

use crate::harness::{Run, Sandbox, spec_of};

pub(crate) const WORDS: &str = r#"(rules: [
    (token: "Word", regex: r"\p{L}+"),
    (token: "Semicolon", literal: ";"),
    (skip: true, regex: r"\s+"),
])"#;

fn tokens(spec: &str, options: &[&str], input: impl AsRef<[u8]>) -> Run {
    Sandbox::with_spec(spec).feed(&[&["tokens", "spec.ron", "-"], options].concat(), input)
}

/// Each item as `token text`, with `!` for an error and `-` for a skip.
fn items(spec: &str, options: &[&str], input: impl AsRef<[u8]>) -> String {
    let item = |item: &Value| {
        let name = item.get("token").map_or("!", |name| name.as_str().unwrap_or("-"));
        format!("{name} {}", item["text"].as_str().unwrap())
    };
    let run = tokens(spec, &[options, &["--json"]].concat(), input);
    run.json().iter().map(item).collect::<Vec<_>>().join("|")
}

#[test]
fn rows_are_aligned() {
    let run = tokens(WORDS, &[], format!("één;{}          two?", "\r\n".repeat(11)));
    let expected = [
        r#"   1:1    Word       "één""#,
        r#"   1:4    Semicolon  ";""#,
        r#"  12:11   Word       "two""#,
        r#"  12:14   error      "?"  unexpected character '?'"#,
    ];
    assert_eq!(run.out.lines().collect::<Vec<_>>(), expected);
    run.says(1, "error: <stdin>:12:14: unexpected character '?'\n");
}

#[test]
fn json_has_an_object_a_line() {
    let run = tokens(WORDS, &["--json"], "\u{feff}é\n \"");
    let error = "unexpected character '\"'";
    let expected = [
        json!({"token": "Word", "start": 3, "end": 5, "line": 1, "column": 1, "text": "é"}),
        json!({"error": error, "start": 7, "end": 8, "line": 2, "column": 2, "text": "\""}),
    ];
    assert_eq!((run.json(), run.code), (expected.to_vec(), 1));
    assert_eq!(tokens(WORDS, &["--json"], "").clean(), "");
}

#[test]
fn json_keeps_every_character() {
    let text: String = ('\0'..='\u{2100}').chain(['\u{feff}', '😀', '\u{e0001}']).collect();
    let run = tokens(&spec_of(&["(?s:.)+"]), &["--json"], &text);
    assert_eq!(run.json()[0]["text"], text);
    assert!(!run.out.trim_end().contains(char::is_control));
}

#[test]
fn skips_and_a_start_mode_on_request() {
    assert_eq!(items(WORDS, &["--skipped"], "a b"), "Word a|-  |Word b");
    let spec = r#"(modes: {"inner": Exclusive}, rules: [
        (token: "Outer", literal: "a", begin: "inner"),
        (token: "Inner", literal: "a", modes: ["inner"], begin: "initial"),
    ])"#;
    assert_eq!(items(spec, &["--mode", "inner"], "aa"), "Inner a|Outer a");
    tokens(spec, &["--mode", "x"], "").says(2, "no mode `x`; it has initial, inner");
}

#[test]
fn user_code_is_mentioned_once_and_the_declared_outcome_stands() {
    let spec = r#"(rules: [
        (token: "Int", regex: "[0-9]+", value: "u8"),
        (token: "Name", regex: "[a-z]", action: "|cx| cx.skip()"),
    ])"#;
    assert_eq!(items(spec, &[], "999ab"), "Int 999|Name a|Name b");
    let run = tokens(spec, &[], "999ab");
    assert_eq!((run.code, run.err.matches("cannot run here").count()), (0, 1));
}

#[test]
fn errors_show_their_own_text_however_the_reads_fall() {
    let spec = r#"(recovery: SkipOffending, rules: [
        (token: "One", regex: "a*b", max_len: 3),
        (token: "Two", regex: "c+"),
    ])"#;
    let once = "One aab|! d|One adb|Two cc|! é|! aaéab";
    assert_eq!(items(spec, &[], "aabadbccaaéab".repeat(2000)), [once; 2000].join("|"));
}

#[test]
fn bytes_that_are_not_text() {
    let run = tokens(WORDS, &[], b"a\xFFb\xE2\x82");
    assert!(run.out.contains(r#""\xFF"  invalid UTF-8"#) && run.out.contains(r#""\xE2\x82""#));
    run.says(1, "2 lexical errors");
    let spec = r#"(input: Bytes, rules: [(token: "High", regex: r"[\x80-\xFF]+")])"#;
    assert!(tokens(spec, &[], b"\xFF\x80").clean().ends_with("High   \"\\xFF\\x80\"\n"));
}

#[test]
fn the_settings_of_a_build_change_no_token() {
    let input = "één; twee?";
    let expected = "Word één|Semicolon ;|Word twee|! ?";
    assert_eq!(
        items(WORDS, &["--layout", "dense", "--construction", "derivatives"], input),
        expected
    );
    assert_eq!(
        items(WORDS, &["--layout=four-array", "--construction=mcnaughton-yamada"], input),
        expected
    );
}

#[test]
fn json_has_the_groups_of_the_rule_that_matched() {
    let spec = r#"(define: {"zone": "(?<zone>Z)"}, rules: [
        (token: "Date", regex: "(?<year>[0-9]{4}){zone}?", captures: true),
        (token: "Date", regex: "(?<day>[0-9]*)th", captures: true),
        (token: "Date", regex: "(?<unasked>now)"),
        (more: true, regex: "(?<kept>[0-9]~)", captures: true, action: "|_| ()"),
        (skip: true, literal: " "),
        (token: "End", eof: true),
    ])"#;
    let once = "2026 1999Z th now 1~2th ";
    let run = tokens(spec, &["--json"], once.repeat(1000) + "1~");
    let groups: Vec<_> = run.json().iter().map(|item| item.get("groups").cloned()).collect();
    let expected = [
        Some(json!({"year": "2026", "zone": null})),
        Some(json!({"year": "1999", "zone": "Z"})),
        Some(json!({"day": ""})),
        None,
        Some(json!({"day": "2"})),
    ];
    assert_eq!(groups, Vec::from_iter(expected.iter().cycle().take(5000).cloned().chain([None])));
}

pub(crate) const TEMPLATE: &str =
    r#"(bom: Keep, rules: [(token: "Open", literal: "{{"), (token: "Text", fallback: true)])"#;

#[test]
fn a_fallback_takes_the_text_between_tokens_and_a_kept_mark() {
    assert_eq!(items(TEMPLATE, &[], "\u{feff}c{{{{d{"), "Text \u{feff}c|Open {{|Open {{|Text d{");
}
