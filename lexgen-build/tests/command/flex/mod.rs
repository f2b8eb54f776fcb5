//! Imported specs against flex's own scanners, token by token.

mod actions;
mod examples;
mod generate;

use lexgen_oracle::Dice;

use crate::harness::Sandbox;

/// Comes before a scanner's own code. Each item is printed as `name start end`.
const PROLOGUE: &str = r#"
#include <stdio.h>
#include <stdlib.h>
static char input_text[1 << 20];
static int at_end;
static void report(const char *name);
#define ECHO report("Echo")
#define YY_FATAL_ERROR(message) (puts("error"), exit(0))
"#;

/// Scans in place, so that `yytext` tells the offset. A token is returned as its number.
const EPILOGUE: &str = r#"
int yywrap(void) { at_end = 1; ON_END; return 1; }
static void report(const char *name) {
    int start = yytext - input_text;
    if (at_end) printf("%s end\n", name);
    else printf("%s %d %d\n", name, start, start + (int) yyleng);
}
int main(int count, char **arguments) {
    size_t size = fread(input_text, 1, sizeof input_text - 2, fopen(arguments[1], "rb"));
    yy_scan_buffer(input_text, size + 2);
    for (int token; !at_end && (token = yylex());) {
        char name[16];
        sprintf(name, "T%d", token);
        report(name);
    }
}
"#;

impl Sandbox {
    fn compile_c(&self, scanner: &str, on_end: &str) {
        self.write("whole.c", [PROLOGUE, scanner, EPILOGUE].concat());
        let on_end = format!("-DON_END={on_end}");
        self.tool("cc", &["-w", &on_end, "-o", "scanner", "whole.c"]).unwrap();
    }

    /// Compares the compiled scanner with `spec.ron`, and returns how many items agreed.
    /// `rename` gives the scanner's name for a token of the spec.
    fn compare(&self, input: &[u8], context: &str, rename: fn(&str) -> &str) -> usize {
        self.write("input", input);
        let theirs = self.tool(self.path("scanner").to_str().unwrap(), &["input"]).unwrap();
        let run = self.run(&["tokens", "--json", "spec.ron", "input"]);
        let mut ours = Vec::new();
        for item in run.json() {
            let (start, end) = (&item["start"], &item["end"]);
            let Some(name) = item["token"].as_str().map(rename) else {
                // flex gives up at its first error.
                ours.push("error".to_owned());
                break;
            };
            let is_end_rule = name.strip_prefix("T").and_then(|n| n.parse().ok())
                >= Some(generate::FIRST_END_TOKEN);
            ours.push(if is_end_rule {
                format!("{name} end")
            } else {
                format!("{name} {start} {end}")
            });
        }
        let theirs: Vec<_> = theirs.lines().collect();
        if let Some(at) =
            (0..=ours.len()).find(|&at| ours.get(at).map(String::as_str) != theirs.get(at).copied())
        {
            let (ours, theirs) = (ours.get(at), theirs.get(at));
            let shown = input[..input.len().min(400)].escape_ascii();
            panic!(
                "{context}\n{}{}item {at} is {ours:?}, but flex gives {theirs:?}, on\n{shown}",
                self.read("spec.ron"),
                run.err
            );
        }
        ours.len()
    }
}

/// `LEXGEN_FLEX_SEEDS=1000..2000` tries other seeds.
fn seeds() -> std::ops::Range<u64> {
    let Ok(range) = std::env::var("LEXGEN_FLEX_SEEDS") else { return 0..150 };
    let (start, end) = range.split_once("..").expect("a range");
    start.parse().unwrap()..end.parse().unwrap()
}

#[test]
#[ignore = "needs flex and a C compiler"]
fn generated_scanners_give_the_same_tokens() {
    let (mut scanners, mut items) = (0, 0);
    for seed in seeds() {
        let (sandbox, dice) = (Sandbox::new(), &mut Dice::seeded(seed));
        let lex_file = generate::lex_file(dice);
        let context = format!("seed {seed}:\n{lex_file}");
        sandbox.write("scanner.l", &lex_file);
        let import = sandbox.run(&["import", "scanner.l"]);
        let remarks = sandbox.tool("flex", &["-o", "scanner.c", "scanner.l"]);
        let remarks = remarks.unwrap_or_else(|error| panic!("{context}{error}"));
        assert_eq!(import.code, 0, "{context}{}{}", import.out, import.err);
        // Here flex is known to be wrong or to hang, and one of the two says so.
        let doubts = [
            "dangerous trailing context",
            "already have <<EOF>>",
            "where flex may not",
            "no text before its context",
            "stops after one",
        ];
        if doubts.iter().any(|doubt| remarks.contains(doubt) || import.err.contains(doubt)) {
            continue;
        }
        sandbox.write("spec.ron", &import.out);
        sandbox.compile_c(&sandbox.read("scanner.c"), "");
        for _ in 0..3 {
            items += sandbox.compare(&generate::input(dice), &context, |name| name);
        }
        scanners += 1;
    }
    println!("{items} tokens of {scanners} scanners agree");
    assert!(scanners * 3 > seeds().count() * 2, "only {scanners} scanners were compared");
}
