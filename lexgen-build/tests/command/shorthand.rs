//! The command on the spec's short forms, and the importers writing them.

use crate::harness::Sandbox;

const DIVISION: &str = r#"(rules: [
    (token: "Name", regex: "[a-z]+"),
    (literals: { "Slash": "/", "Eq": "=" }),
    (token: "Regex", regex: "/[a-z]/", not_after: ["Name", "Regex"]),
])"#;

#[test]
fn start_states_name_their_last_tokens() {
    let sandbox = Sandbox::with_spec(DIVISION);
    sandbox.run(&["check", "--strict", "spec.ron"]).clean();
    let table = sandbox.run(&["explain", "spec.ron", "--show", "minimal"]).clean();
    assert_eq!(table.matches('→').count(), 2, "{table}");
    assert!(table.contains("after Name|Regex →"), "{table}");
    let drawing = sandbox.run(&["graph", "spec.ron"]).clean();
    assert!(drawing.contains("after Name, Regex"), "{drawing}");
    let part = sandbox.run(&["graph", "spec.ron", "--rule", "Regex", "--stage", "nfa"]).clean();
    assert!(part.contains("not after Name, Regex"), "{part}");
}

#[test]
fn a_trace_shows_both_changes() {
    let spec = r#"(modes: { "a": Inclusive, "b": Inclusive }, rules: [(keywords: ["x"], begin: "a", push: "b")])"#;
    let trace = Sandbox::with_spec(spec).feed(&["trace", "spec.ron", "-"], "x").clean();
    assert!(trace.contains(r#"found X "x", begin a, push b"#), "{trace}");
}

/// The rules of the spec that `file` gives, which must build.
fn imported(name: &str, file: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox.write(name, file);
    let spec = sandbox.run(&["import", name]).out;
    Sandbox::with_spec(&spec).run(&["check", "spec.ron"]).says(0, "");
    let rules = spec.split_once("    rules: [").unwrap().1.split_once("\n    ],").unwrap().0;
    rules.replace("\n        ", "\n")
}

#[test]
fn a_lex_file_gets_lists_and_groups() {
    let file = r#"%option nodefault
%x STR
%%
"if"    return If;
"else"  { count(); return Else; }
"do"    return Do;
"+"     return PLUS;
"-"     return MINUS;
"<>"    return NE;
"!="    return NE;
"IF"    return If;
"ELSE"  return Else;
"DO"    return Do;

" "     ;
"\t"    ;
\"      BEGIN(STR);
<STR>\"     BEGIN(INITIAL);
<STR>[a-z]+ return TEXT;
<STR>[0-9]+ return DIGITS;
"#;
    let expected = r#"
(keywords: [
    "if",
    "else", // count(); return Else;
    "do",
]),
(literals: {
    "PLUS": "+", "MINUS": "-", "NE": ["<>", "!="], "If": "IF", "Else": "ELSE", "Do": "DO",
}),

(skip: true, literal: [" ", "\t"]),
(skip: true, literal: "\"", begin: "STR"),
(modes: ["STR"], rules: [
    (skip: true, literal: "\"", begin: "initial"),
    (token: "TEXT", regex: "[a-z]+"),
    (token: "DIGITS", regex: "[0-9]+"),
]),"#;
    assert_eq!(imported("scanner.l", file), expected);
}

#[test]
fn a_begin_before_a_push_is_carried_over() {
    let file =
        "%option nodefault\n%x A B\n%%\na BEGIN(A); yy_push_state(B);\n<A,B>b yy_pop_state();";
    let rules = imported("scanner.l", file);
    assert!(
        rules.starts_with("\n(skip: true, literal: \"a\", begin: \"A\", push: \"B\"),\n"),
        "{rules}"
    );
}

#[test]
fn a_logos_enum_gets_lists() {
    let file = r#"#[derive(Logos)]
enum Token {
    #[token("let")] Let,
    #[token("for")] For,
    #[token("mut")] Mut,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("[")] #[token("]")] Bracket,
    #[token("+")] Plus,
    #[regex("[a-z]+")] Name,
}"#;
    let expected = r#"
(keywords: ["let", "for", "mut"]),
(literals: {"Open": "(", "Close": ")", "Bracket": ["[", "]"], "Plus": "+"}),
(token: "Name", regex: "[a-z]+"),"#;
    assert_eq!(imported("token.rs", file), expected);
}
