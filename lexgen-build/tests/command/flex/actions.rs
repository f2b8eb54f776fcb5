//! What the importer makes of C code: either flex's tokens, or a warning and a mark.

use serde_json::Value;

use crate::harness::{Run, Sandbox};

/// Each case has a lex file, an input and flex's tokens. One that cannot be imported exactly has
/// a part of the warning that it must get.
fn cases() -> Vec<Value> {
    serde_json::from_str(include_str!("../../../../fixtures/tests/lex/actions.json")).unwrap()
}

fn import(lex_file: &str) -> Run {
    let run = Sandbox::new().feed(&["import", "-"], lex_file);
    assert_eq!(run.code, 0, "{lex_file}\n{}", run.err);
    run
}

fn marks(run: &Run) -> Vec<&str> {
    run.out.lines().filter_map(|line| line.trim_start().strip_prefix("// PORT: ")).collect()
}

#[test]
fn a_case_has_flexs_tokens_or_else_is_marked() {
    for case in cases() {
        let run = import(case["lex"].as_str().unwrap());
        let context = format!("{}:\n{}{}", case["name"], run.out, run.err);
        if let Some(warning) = case["warning"].as_str() {
            let mark = marks(&run).into_iter().find(|mark| mark.contains(warning));
            let mark = mark.unwrap_or_else(|| panic!("{context}"));
            assert!(mark.ends_with("the tokens differ from flex's"), "{context}");
            run.says(0, mark);
        } else {
            assert!(marks(&run).is_empty() && !run.err.contains("differ"), "{context}");
            let input = case["input"].as_str().unwrap();
            let lexed =
                Sandbox::with_spec(&run.out).feed(&["tokens", "--json", "spec.ron", "-"], input);
            let tokens = Value::from_iter(lexed.json().iter().map(|item| item["token"].clone()));
            assert_eq!(tokens, case["flex"], "{context}");
        }
    }
}

#[test]
#[ignore = "needs flex and a C compiler"]
fn the_cases_have_the_tokens_that_flex_gives() {
    const BEFORE: &str = "enum { A = 300, B, NAME, NUM, LONG, END };\n";
    const AFTER: &str = r#"
int main(int count, char **arguments) {
    const char *names[] = { "A", "B", "NAME", "NUM", "LONG", "END" };
    freopen("input", "rb", stdin);
    for (int token = 0; token != END && (token = yylex());) puts(names[token - A]);
}"#;
    for case in cases() {
        let (sandbox, lex_file) = (Sandbox::new(), case["lex"].as_str().unwrap());
        sandbox.write("scanner.l", lex_file);
        sandbox.write("input", case["input"].as_str().unwrap());
        sandbox.tool("flex", &["-o", "scanner.c", "scanner.l"]).unwrap();
        let wrap = if lex_file.contains("yywrap") { "" } else { "int yywrap(void) { return 1; }" };
        sandbox.write("whole.c", [BEFORE, &sandbox.read("scanner.c"), wrap, AFTER].concat());
        sandbox.tool("cc", &["-w", "-o", "scanner", "whole.c"]).unwrap();
        let tokens = sandbox.tool(sandbox.path("scanner").to_str().unwrap(), &[]).unwrap();
        assert_eq!(Value::from_iter(tokens.lines()), case["flex"], "{}", case["name"]);
    }
}

#[test]
fn code_that_the_file_does_not_show_is_doubted() {
    let with = |header: &str, action: &str| {
        import(&format!("%{{\n#include {header}\nvoid declared(void);\n%}}\n%%\na {{ {action} }}"))
    };
    for (header, action, name) in [
        ("<stdio.h>", "TOKEN(A);", "TOKEN"),
        ("<stdio.h>", "RETURN A;", "RETURN"),
        ("<stdio.h>", "Done;", "Done"),
        ("<stdio.h>", "c = NEXT(); return A;", "NEXT"),
        ("<stdio.h>", "declared();", "declared"),
        ("\"own.h\"", "if (n) check(n); return A;", "check"),
        ("<own/own.h>", "check(n); return A;", "check"),
        ("<stdio.h>", "\n#include \"action.c\"\n", "#include"),
    ] {
        with(header, action).says(0, &format!("this rule's `{name}` is not defined in the file"));
    }
    for (header, action) in [
        ("\"y.tab.h\"", "check(n); return A;"),
        ("<stdio.h>", "static int kinds[] = { A, B, C }; return B;"),
        ("\"own.h\"", "declared(); yylval.s = (char *) copy(yytext); return A;"),
        ("\"own.h\"", "FILE *f; printf(\"BEGIN\"); driver.input(1); n = a ? b() : c();"),
        ("\"own.h\"", "yyerror(\"bad\"); saved = YY_START;"),
    ] {
        assert!(marks(&with(header, action)).is_empty(), "{action}");
    }
}

#[test]
fn other_ways_to_steer_are_found() {
    for (file, warning) in [
        ("%option prefix=\"my\"\n%%\na { myrestart(f); return A; }", "`myrestart`"),
        ("%%\na { *yytext = toupper(*yytext); return yytext[0]; }", "computes"),
        ("%%\na return (A) + (B);", "computes"),
        ("%{\n#define YY_DECL int yylex(int wanted)\n%}\n%%\na return wanted;", "computes"),
        ("%%\na { yymore(); return f(A); }", "`yymore`"),
        ("%x S\n%%\na\n%%\nvoid raw(void) { BEGIN(S); }", "`raw` uses `BEGIN` outside the rules"),
        ("%%\na { f(); return A; }\n%%\nnamespace { void f() const { yyless(0); } }", "`yyless`"),
    ] {
        import(file).says(0, warning);
    }
}

#[test]
fn every_rule_is_marked_though_the_warnings_stop() {
    let run =
        import(&format!("%%\n{}", String::from_iter((0..300).map(|n| format!("a{n} REJECT;\n")))));
    assert_eq!(marks(&run).len(), 300);
    run.says(0, "in 300 places, the spec's tokens may differ");
}

#[test]
fn a_mode_that_waits_for_its_begin_is_not_called_unused() {
    let file = "%x WAITS NEXT SET NEVER\n%%\na if (n) yy_push_state(WAITS);\n<WAITS>b BEGIN(NEXT);
        <NEXT,SET,NEVER>c yy_pop_state();\n%%\nvoid set(void) { BEGIN SET; }";
    let check = Sandbox::with_spec(&import(file).out).run(&["check", "spec.ron"]);
    let warnings = Vec::from_iter(check.err.lines().filter(|line| line.starts_with("warning")));
    assert_eq!(warnings, ["warning[unused_mode]: the mode `NEVER` is never entered"]);
}

#[test]
fn macros_without_end_are_given_up_on() {
    let chain = |body: fn(usize) -> String| {
        let macros =
            String::from_iter((1..=500).map(|n| format!("#define M{n}(x) {}\n", body(n - 1))));
        format!("%{{\n#define M0(x) x\n{macros}%}}\n%%\na M500(return A);")
    };
    let branches = String::from_iter((0..500).map(|n| format!("#if C{n}\nn++;\n#endif\n")));
    for file in [
        chain(|n| format!("M{n}(x)")),
        chain(|n| format!("M{n}(x x)")),
        chain(|n| format!("M{n}(M{n}(x))")),
        format!("%{{\n#define M(x) x\n%}}\n%%\na {}n{};", "M(".repeat(50_000), ")".repeat(50_000)),
        format!("%%\na {{\n{branches}}}"),
    ] {
        import(&file).says(0, "too many to follow");
    }
    assert!(marks(&import("%{\n#define a b\n#define b a\n%}\n%%\na a = 1;")).is_empty());
}
