//! `lexgen trace`, on examples worked by hand.

use crate::harness::{Run, Sandbox, cells, spec_of};

fn trace(spec: &str, input: impl AsRef<[u8]>) -> Run {
    Sandbox::with_spec(spec).feed(&["trace", "spec.ron", "-"], input)
}

/// The step and action of each row that is not a plain move.
fn events(run: &Run) -> Vec<String> {
    let rows = cells(&run.out).into_iter().skip(1);
    let rows = rows.filter(|row| !row.last().unwrap().starts_with("go to"));
    let event = |row: Vec<&str>| match row[..] {
        [step, .., action] => format!("{step} {action}"),
        _ => row.concat(),
    };
    rows.map(event).collect()
}

#[test]
fn the_textbook_table() {
    let run = trace(&spec_of(&["int", "[a-z][a-z0-9]*", "[0-9]+", "=", ";"]), "int int32=5;\n");
    let expected = [
        r#"4 found A "int""#,
        r#"5 discard " ", error: unexpected character ' '"#,
        r#"11 found B "int32""#,
        r#"13 found D "=""#,
        r#"15 found C "5""#,
        r#"17 found E ";""#,
        r#"18 discard "\n", error: unexpected character '\n'"#,
    ];
    assert_eq!(events(&run), expected);
    run.says(1, "2 lexical errors");
    let rows = cells(&run.out);
    assert_eq!(rows[0], ["step", "state", "matched", "buffer", "next", "final", "mark", "action"]);
    assert_eq!(rows[1][2..7], [r#""""#, r#""int int32=5;\n""#, r#""i""#, "-", "-"]);
    let [_, state, matched, buffer, next, last_final, mark, _] = rows[9][..] else { panic!() };
    assert_eq!([matched, buffer, next, mark], [r#""int""#, r#""32=5;\n""#, r#""3""#, "7"]);
    assert_eq!([state, last_final], [rows[4][1]; 2]);
    assert_eq!(rows[9][7], format!("go to {}", rows[10][1]));
}

#[test]
fn the_mark_stays_while_the_forward_pointer_runs_on() {
    let run = trace(&spec_of(&["load", "loadaddress", "add", "sub", "store"]), "loadaddsub");
    let expected =
        [r#"8 retract from 7 to 4, found A "load""#, r#"12 found C "add""#, r#"16 found D "sub""#];
    assert_eq!(events(&run), expected);
    let rows = cells(&run.out);
    assert!(rows[5..=8].iter().all(|row| row[5..7] == [rows[5][1], "4"]));
    assert_eq!((rows[16][4], run.code), ("end", 0));
}

#[test]
fn modes_kept_text_context_and_the_end_of_input() {
    let spec = r#"(modes: {"string": Exclusive}, rules: [
        (token: "Call", literal: "f", followed_by: "'"),
        (more: true, literal: "'", push: "string"),
        (token: "Str", literal: "'", modes: ["string"], pop: true),
        (error: "unclosed", eof: true, modes: ["string"]),
    ])"#;
    let run = trace(spec, "\u{feff}f'''");
    let expected = [
        r#"skip "\u{feff}""#,
        r#"3 retract from 5 to 4, found Call "f""#,
        r#"5 keep "'", push string"#,
        r#"7 found Str "''", pop"#,
        r#"9 keep "'", push string"#,
        r#"discard "'", error: unclosed"#,
    ];
    assert_eq!(events(&run), expected);
    let rows = cells(&run.out);
    assert_eq!(
        [rows[0][1], rows[6][1], rows[7][1], rows[9][1]],
        ["mode", "initial", "string", "initial"]
    );
}

#[test]
fn a_recovery_shows_the_dropped_character_and_then_its_lexeme() {
    let spec = spec_of(&["a*b", "c+"]).replacen('(', "(recovery: SkipOffending, ", 1);
    let expected = [
        r#"2 retract from 1 to 0, discard "d", error: unexpected character 'd'"#,
        r#"found A "adb""#,
    ];
    assert_eq!(events(&trace(&spec, "adb")), expected);
}

#[test]
fn long_and_wide_text_keeps_the_columns() {
    let run = trace(&spec_of(&["(?s:.)+"]), "日本語\u{202e}é\n".repeat(9));
    let action = |line: &str| {
        unicode_width::UnicodeWidthStr::width(line.rsplit_once("  ").unwrap().0.trim_end())
    };
    assert!(
        run.out.lines().all(|line| action(line) == action(run.out.lines().next().unwrap())),
        "{}",
        run.out
    );
}

#[test]
fn input_that_cannot_be_traced() {
    trace(&spec_of(&["a"]), b"aa\xFF").says(1, "invalid UTF-8 at byte 2");
    trace(&spec_of(&["a"]), vec![b'a'; 5 << 20]).says(2, "at most 4194304 bytes");
}

#[test]
fn a_fallback_is_one_step() {
    let out = trace(crate::tokens::TEMPLATE, "a{b{{").clean();
    assert!(out.lines().nth(1).unwrap().ends_with(r#"no match, fall back to 3, found Text "a{b""#));
    assert_eq!(out.lines().count(), 5);
}
