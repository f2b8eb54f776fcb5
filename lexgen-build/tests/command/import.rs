//! `lexgen import`. The right answers are from flex's manual; `flex` compares with flex itself.

use crate::harness::{Run, Sandbox};
use crate::manual::blocks;

fn import(lex_file: impl AsRef<[u8]>) -> Run {
    Sandbox::new().feed(&["import", "-"], lex_file)
}

/// What the imported spec makes of `input`, as `NAME:text`, with `!` for an error.
#[track_caller]
fn tokens(lex_file: impl AsRef<[u8]>, input: impl AsRef<[u8]>) -> String {
    let import = import(lex_file);
    assert_eq!(import.code, 0, "{}", import.err);
    let run = Sandbox::with_spec(&import.out).feed(&["tokens", "--json", "spec.ron", "-"], input);
    let item = |item: &serde_json::Value| {
        format!("{}:{}", item["token"].as_str().unwrap_or("!"), item["text"].as_str().unwrap())
    };
    run.json().iter().map(item).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_manuals_example_is_what_the_command_prints() {
    let page = include_str!("../../../docs/migrating.md").split_once("## From flex").unwrap().1;
    let run = import(blocks(page, "lex")[0]);
    assert_eq!(run.out, blocks(page, "ron")[0]);
    run.says(0, "line 4: yylval = atoi(yytext);");
    run.says(0, "flex echoes a byte that no rule matches");
    Sandbox::with_spec(&run.out).run(&["check", "spec.ron"]).says(0, "");
}

#[test]
fn dot_and_anchors_know_only_line_feeds() {
    assert_eq!(tokens("%%\n.+ return A;", "a\rb\n"), "A:a\rb Echo:\n");
    assert_eq!(tokens("%%\n^a return A;\n[a\\r\\n]", "a\ra\naa"), "A:a A:a");
    let line_end = "%%\na return A;\na$ return END;\n\\r|\\n";
    assert_eq!(tokens(line_end, "a\na\r\na"), "END:a A:a A:a");
}

#[test]
fn the_dialect_keeps_its_meaning() {
    for (pattern, input, expected) in [
        (r#""a.b"+"#, "a.ba.b", "A:a.ba.b"),
        (r"\101\x42\d\b\0", "ABd\x08\0", "A:ABd\x08\0"),
        (r"[[:upper:][:digit:]]+", "A1b", "A:A1 Echo:b"),
        (r"[]a&&~~-]+", "]&~-", "A:]&~-"),
        (r"[a-z]{-}[aeiou]{+}[0]", "b0a", "A:b A:0 Echo:a"),
        (r"a^b$c<d>", "a^b$c<d>", "A:a^b$c<d>"),
        (r"xa+?", "xaa", "A:xaa"),
        (r"ab{2}", "abb", "A:abb"),
        (r"a|b/c", "acab", "A:a Echo:c Echo:a Echo:b"),
        (r"(?i:if)(?s:.)(?x: a b )(?# c)", "iF\nab", "A:iF\nab"),
        ("é+", "éé", "A:é A:é"),
    ] {
        assert_eq!(tokens(format!("%%\n{pattern} return A;"), input), expected, "{pattern}");
    }
    assert_eq!(tokens("%option posix-compat\n%%\nab{2} return A;", "abab"), "A:abab");
    assert_eq!(tokens("%option lex-compat\nX ab\n%%\n{X}+ return A;", "abb"), "A:abb");
}

#[test]
fn a_definition_is_a_group_under_the_flags_of_its_use() {
    let file = "a-b a|b\nend x$\n%%\n{a-b}+ return A;\n(?i:_{a-b}) return B;\n{end} return C;";
    assert_eq!(tokens(file, "ba_BBx\n"), "A:ba B:_B Echo:B C:x Echo:\n");
}

#[test]
fn case_is_ignored_as_flex_ignores_it() {
    let rules = "%%\nif return IF;\n(?-i:x) return X;\n[ -B] return LOW;\né return E;";
    let expected = "IF:iF X:x Echo:X LOW:A Echo:a E:é Echo:\u{fffd} Echo:\u{fffd}";
    assert_eq!(tokens(format!("%option case-insensitive\n{rules}"), "iFxXAaéÉ"), expected);
    let by_flag = Sandbox::new().feed(&["import", "-i", "-"], rules);
    assert_eq!(by_flag.out, import(format!("%option caseless\n{rules}")).out);
}

#[test]
fn conditions_scopes_and_stacks() {
    let file = "%s IN\n%x OUT initial\n%%
        \ns BEGIN IN;\nx yy_push_state(OUT);\n<INITIAL>a return FIRST;\na return ANY;
        <OUT>{\n  p yy_pop_state();\n  <IN>b |\n  c { yymore(); }\n}\n<*>d return D;";
    assert_eq!(tokens(file, "asabdxacdpa"), "FIRST:a ANY:a D:bd Echo:a D:cd ANY:a");
}

#[test]
fn conditions_wait_past_comments_for_their_rule() {
    for rule in [
        "<S> /* note */\na return A;",
        "<S,T>\t/* note\n more */\n\na return A;",
        "<S> // note\n /* more */\n  a return A;",
        "<S>\n /* note */\na return A;",
        "<S> /* note */\n{\na return A;\n}",
        "<T>{\n<S> /* note */\na return A;\n}",
    ] {
        let file = format!("%s S T\n%%\nq BEGIN(S);\n{rule}\nb return B;\n");
        assert_eq!(tokens(&file, "abqab"), "Echo:a B:b A:a B:b", "{rule}");
        assert!(import(&file).out.contains("note"), "{rule}");
    }
    assert_eq!(import("%s S\n%%\nq ;\n<S> /* note */\n").code, 1);
}

#[test]
fn an_unqualified_end_rule_covers_what_is_left() {
    let file = "%x A B C\n%%\na BEGIN(A);\nb BEGIN(B);\nc BEGIN(C);
        <A><<EOF>> return IN_A;\n<C><<EOF>> BEGIN(A);\n<<EOF>> return END;";
    let ends = ["", "a", "b", "c"].map(|input| tokens(file, input));
    assert_eq!(ends, ["END:", "IN_A:", "END:", "IN_A:"]);
    assert_eq!(tokens("%%\na yymore();", "aa"), "");
}

#[test]
fn the_default_rule_stands_only_where_flex_would_run_it() {
    assert_eq!(tokens("%%\na", "ab"), "Echo:b");
    assert_eq!(tokens("%option nodefault\n%%\na", "ab"), "!:b");
    assert!(!import("%%\n.\n\\n").clean().contains("Echo"));
    let only_inside = import("%x S\n%%\n.|\\n BEGIN(S);").out;
    assert!(only_inside.contains(r#"(token: "Echo", regex: "(?s:.)", modes: ["S"])"#));
}

#[test]
fn returned_values_become_names() {
    let file = "%{\n#define GIVE(x) \\\n return x\n%}\n%%
a return (Plus);\nb return '+';\nc return 300;\nd return token::Self;\ne return f(yytext);
f if (x) return A; else return B;\ng GIVE(G);\n[<>] return *yytext;\nh return word(H, 1);\ni return yy::parser::make_I(at);
. return yytext[0];";
    let expected = "Plus:a Plus_2:b Token300:c Self_:d Line10:e Line11:f G:g H:h I:i Less:< Char:?";
    assert_eq!(tokens(file, "abcdefghi<?"), expected);
    import(file).says(0, "line 14: return word(H, 1);");
}

#[test]
fn no_code_is_dropped_silently() {
    let file = "%top{\none();\n}\n%{\ntwo();\n%}\n three();\n%x S\n%%\n four();
a if (five) BEGIN(S);\nb %{ six(\"}\"); %}\n%{\nseven();\n%}\nc {\n  eight('}'); /* } */\n  return C;\n}
d yymore(); return nine;\n<<EOF>> ten(); yyterminate();\n\"\" eleven();\n%%\ntwelve();\n";
    let run = import(file);
    let words = "one two three four five six seven eight nine ten eleven twelve";
    for word in words.split(' ') {
        let comments = run.out.lines().filter_map(|line| Some(line.split_once("//")?.1));
        assert!(comments.collect::<String>().contains(word), "{word} in\n{}", run.out);
        run.says(0, word);
    }
    assert_eq!(tokens(file, "ac"), "C:c", "a conditional BEGIN is no field");
}

#[test]
fn a_long_shared_action_is_kept_once() {
    let spec = import("%%\na |\nb {\n  first();\n  second();\n}").out;
    assert_eq!((spec.matches("second").count(), spec.matches("// as above").count()), (1, 1));
}

#[test]
fn differences_from_flex_get_a_warning() {
    for call in ["REJECT", "yyless(1)", "c = input()", "if (x) BEGIN(0)", "yymore(); return A"] {
        import(format!("%%\na {call};")).says(0, "the tokens differ from flex's");
    }
    assert!(!import("%%\na BEGIN(0); input++;").err.contains("differ"));
    import("%%\na*/b").says(0, "no text before its context");
    import("%%\nzx*/xy*").says(0, "where flex may not");
    import("%%\n[a]{-}[a]").says(0, "matches no text");
    import("%%\n<<EOF>> return A;\n<<EOF>> return B;").says(0, "comes first everywhere");
    import("%x S\n%%\n<S><<EOF>> BEGIN 0; return A;\n<<EOF>> return B;").says(0, "stops after one");
}

#[test]
fn an_early_exit_gets_a_warning_if_fields_come_after_it() {
    for (action, word) in [
        ("if (depth) break; return A;", "break"),
        ("if (--depth) break; BEGIN(0);", "break"),
        ("if (a) { while (b) { break; } if (c) break; } return A;", "break"),
        ("switch (a) { case 1: continue; } yymore();", "continue"),
        ("if (n) return A; BEGIN(0);", "return"),
        ("if (n) return A; return B;", "return"),
        ("if (n) yyterminate(); return A;", "yyterminate"),
    ] {
        import(format!("%%\na {{ {action} }}")).says(0, &format!("this rule's `{word}`: until"));
    }
    for action in [
        "for (;;) if (a) break; return A;",
        "switch (a) { case 1: f(); break; } return A;",
        "do { continue; } while (a); BEGIN(0);",
        "if (a) break; count++;",
        "return A; break;",
    ] {
        assert!(!import(format!("%%\na {{ {action} }}")).err.contains("differ"), "{action}");
    }
    for action in [
        "if (open) return A; yyterminate();",
        "if (!open) yyterminate(); else return A;",
        "if (open) { if (last) yyterminate(); return A; }",
    ] {
        import(format!("%%\n<<EOF>> {action}")).says(0, "this rule's `return`");
    }
    assert!(!import("%%\n<<EOF>> if (last) yyterminate();").err.contains("differ"));
    assert_eq!(tokens("%%\na { if (depth) break; return A; }", "a"), "A:a");
}

#[test]
fn what_a_macro_or_function_does_to_the_tokens_gets_a_warning() {
    let with = |action: &str| {
        import(format!(
            "%{{\nvoid note(char *);\n#define RESET do {{ BEGIN(0); }} while (0)
#define LEAVE(x) {{ RESET; \\\n return x; }}\n#define GIVE(x) return x\n%}}\n%%\na {{ {action} }}\n%%
static int comment(void (*f)(int)) {{ if (f) {{ again(); }} }}\nagain(n) int n; {{ input(); comment(0); }}
void note(char *text) {{ return; }}"
        ))
    };
    for (action, word, helper) in [
        ("if (n) RESET;", "BEGIN", "RESET"),
        ("yy_pop_state(); LEAVE(A)", "BEGIN", "LEAVE"),
        ("comment(0);", "input", "comment"),
        ("return again(1);", "input", "again"),
        ("if (n) GIVE(A); return B;", "return", "GIVE"),
    ] {
        with(action).says(0, &format!("the `{word}` behind this rule's `{helper}`"));
    }
    assert!(!with("note(yytext); GIVE(A);").err.contains("differ"));
    assert!(with("LEAVE(A)").out.contains("(token: \"A\", literal: \"a\", begin: \"initial\"),\n"));
}

#[test]
fn a_bad_file_gets_its_place_and_cause() {
    for (file, place, cause) in [
        ("a b", "1:1", "no `%%` line"),
        ("%{\n%%", "1:1", "has no `%}`"),
        ("%union\n%%", "1:1", "no directive `%union`"),
        ("A a\nA b\n%%", "2:1", "defined twice"),
        ("A a /* b */\n%%\n{A}", "1:4", "no comment after it"),
        ("A a{A}\n%%\n{A}", "1:4", "uses itself"),
        ("A {A}$\n%%\n{A}", "3:4", "uses itself"),
        ("%%\nx{A}", "2:2", "`A` is not defined"),
        ("%%\n<S>a", "2:2", "`S` is not declared"),
        ("%%\n[a", "2:1", "has no `]`"),
        ("%%\n[z-a]", "2:2", "backwards"),
        ("%%\n[[:word:]]", "2:2", "no class"),
        ("%%\n\"a", "2:1", "no closing"),
        ("%%\n(a", "2:1", "has no `)`"),
        ("%%\n(a/b)", "2:3", "cannot start in a group"),
        ("%%\na/b$", "2:4", "only one trailing context"),
        ("%%\na{3,2}", "2:2", "m at least n"),
        ("%%\n*a", "2:1", "out of place"),
        ("%%\na {\nb", "2:3", "never closed"),
        ("%%\na\n  {\n f();\n}", "3:3", "on the line of its pattern"),
        ("%%\na |", "2:1", "no rule after it"),
        ("%%\n<*>{\na", "2:1", "has no `}`"),
    ] {
        let run = import(file);
        run.says(1, cause);
        run.says(1, &format!("<stdin>:{place}\n"));
        assert_eq!(run.out, "");
    }
    assert_eq!(import("%%\n[a\nb\n(c").err.matches("error: ").count(), 2);
}

#[test]
fn huge_files_are_refused() {
    import(format!("%%\n{}", "a\n".repeat(30_000))).says(1, "more than 20000 rules");
    let conditions: String = (0..2000).map(|n| format!("%x C{n}\n")).collect();
    import(conditions + "%%").says(1, "more than 1000 start conditions");
    import(format!("%%\n{}", "(".repeat(50_000))).says(1, "nests more than 100 deep");
    import(format!("%%\na{}", "*".repeat(50_000))).says(1, "nests more than 100 deep");
    let chain = |count, body: fn(usize) -> String| {
        let definitions: String = (1..=count).map(|n| format!("D{n} {}\n", body(n - 1))).collect();
        format!("D0 a\n{definitions}%%\n{{D{count}}}")
    };
    import(chain(5000, |n| format!("{{D{n}}}"))).says(1, "nests more than 100 deep");
    let doubling = chain(40, |n| format!("{{D{n}}}{{D{n}}}"));
    import(&doubling).says(1, "the imported spec does not build");
    import(format!("%option lex-compat\n{doubling}")).says(1, "expands to more than 1 MiB");
}

#[test]
fn files_as_people_save_them() {
    let file = "/* café */\nW [a-z]+\n%%\n{W} {\n  f();\n  return W;\n}\né$ return E;\n";
    let clean = import(file).out;
    let utf16 = format!("\u{feff}{file}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let others =
        [format!("\u{feff}{file}"), file.replace('\n', "\r\n"), file.trim_end().to_owned()];
    for saved in others.map(String::into_bytes).into_iter().chain([utf16]) {
        assert_eq!(import(saved).out, clean);
    }
    import(b"\x7FELF\0\xFF").says(1, "it is binary");
    import(b"%%\n\xE9").says(0, "the file is not UTF-8");
    assert_eq!(tokens(b"/* \xE9 */\r\n%%\r\n\xE9 return E;\r\n", b"\xE9"), "E:\u{fffd}");
}

#[test]
fn the_files_text_stays_text() {
    let file = "%%\n\"\\\"#\\\"\x1B\" return A; // \x1B[2J\u{202e}\r), (\n";
    let run = import(file);
    assert!(!(run.out + &run.err).contains(['\x1B', '\u{202e}', '\r']));
    assert_eq!(tokens(file, "\"#\"\x1B"), "A:\"#\"\x1B");
}
