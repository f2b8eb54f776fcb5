//! Priorities, and what the patterns mean.

use super::{import, lexer, spec, tokens};

/// The priority of an attribute: that of the highest rival which does not come before it.
#[track_caller]
fn priority(attribute: &str, version: &str) -> usize {
    let rivals = (0..20).map(|n| format!("#[token(\"{n}~\", priority = {n})] Rival{n},"));
    let file = lexer("", &format!("#[{attribute}] It, {}", rivals.collect::<String>()));
    let spec = spec(&file, &["--logos", version]);
    spec.split_once("\"It\"").unwrap().1.matches("Rival").count() - 1
}

#[test]
fn priorities_follow_the_version() {
    for (attribute, expected) in [
        (r#"token("foobar")"#, [12, 12, 12]),
        (r#"token("é")"#, [4, 4, 4]),
        (r#"regex("Été")"#, [6, 6, 6]),
        (r#"regex("[a-z]+")"#, [1, 2, 2]),
        (r#"regex("a|b")"#, [2, 2, 2]),
        (r#"regex("a|[b-z]")"#, [1, 2, 2]),
        (r#"regex("(fooz|bar)+qux")"#, [12, 12, 12]),
        (r#"regex("x[a].?[0-9]{3,}")"#, [6, 10, 10]),
        (r#"regex("(?i:a)b")"#, [3, 4, 4]),
        (r#"token("é-a", ignore(case))"#, [4, 6, 8]),
        (r#"regex("[a-z]+", priority = 7)"#, [7, 7, 7]),
    ] {
        let found = ["0.13", "0.15", "0.16"].map(|version| priority(attribute, version));
        assert_eq!(found, expected, "{attribute}");
    }
    let ascii = r#"token("é-a", ignore(ascii_case))"#;
    assert_eq!([priority(ascii, "0.12"), priority(ascii, "0.14")], [6, 8]);
}

#[test]
fn priority_decides_a_tie_and_source_order_does_not() {
    let variants = r#"#[regex("[a-z0-9]+")] Name, #[regex("[0-9]+", priority = 3)] Int,
        #[token("if")] If,"#;
    let file = lexer(r#"#[logos(skip " ")]"#, variants);
    assert_eq!(tokens(&file, &[], "12 if iffy 1a"), "Int:12 If:if Name:iffy Name:1a");
}

#[test]
fn an_unknown_version_is_told_from_the_attributes() {
    let rivals = r#"#[regex("[a-z][a-z]")] Two, #[regex("[a-z]+", priority = 3)] Any,"#;
    assert_eq!(tokens(&lexer("", rivals), &[], "ab"), "Two:ab");
    assert_eq!(tokens(&lexer("", &format!("{rivals} #[error] Bad")), &[], "ab"), "Any:ab");
    // Only 0.13 and before take these two.
    let tied = lexer("", r#"#[regex("[a-z]+")] Name, #[token("a")] A"#);
    assert_eq!(tokens(&tied, &[], "a"), "A:a");
}

#[test]
fn skips_in_every_spelling() {
    let attributes = r#"#[logos(skip "1", skip("2", priority = 9))] #[logos(skip("3"))]"#;
    let variants = r#"#[regex("4", logos::skip)] #[token("5", skip)] #[token("6", |_| Skip)]
        #[regex("7", callback = |_| { logos::Skip })] Gap, #[token("2")] #[token("x")] X"#;
    let file = lexer(attributes, variants);
    assert_eq!(tokens(&file, &[], "1234567x"), "X:x");
    assert!(!import(&file, &[]).clean().contains("action"));
}

#[test]
fn signs_keep_their_meaning() {
    for (regex, input, expected) in [
        ("#.*", "#a\rb\n", "A:#a\rb !:\n"),
        ("(?s:a.)b.", "a\nb\n", "!:a !:\n !:b !:\n"),
        ("(?R)a.", "a\r", "!:a !:\r"),
        (r"[.]\.", "..", "A:.."),
        ("a$", "a\na", "!:a !:\n A:a"),
        ("(?m)a$", "a\ra\n", "!:a !:\r A:a !:\n"),
        ("<.*?>", "<a><b>", "A:<a><b>"),
        ("[^a]", "\u{feff}", "A:\u{feff}"),
    ] {
        let file = lexer("", &format!("#[regex({regex:?})] A"));
        assert_eq!(tokens(&file, &[], input), expected, "{regex}");
    }
    import(lexer("", r#"#[regex("<.*?>")] A"#), &[]).says(0, "UpTo");
}

#[test]
fn subpatterns_become_definitions_and_follow_flags() {
    let attributes = r#"#[logos(subpattern any = "x|.", subpattern two = "(?&any)(?&any)")]
        #[logos(subpattern spare = "y")]"#;
    let file = lexer(attributes, r#"#[regex("a(?&two)")] A, #[regex("(?s)b(?&two)")] B"#);
    assert!(spec(&file, &[]).contains(r#"regex: "a{two}""#));
    assert_eq!(tokens(&file, &[], "a\rxb\n\nax\n"), "A:a\rx B:b\n\n !:a !:x !:\n");
    let sandbox = crate::harness::Sandbox::with_spec(&spec(&file, &[]));
    sandbox.run(&["check", "spec.ron"]).clean();
}

#[test]
fn case_is_ignored_as_far_as_the_flag_says() {
    for (attribute, input, expected) in [
        (r#"token("ké", ignore(case))"#, "\u{212a}É", "A:\u{212a}É"),
        (r#"token("k|s", ignore(ascii_case))"#, "K|S\u{212a}|s", "A:K|S !:\u{212a} !:| !:s"),
        (r#"regex("a|k", ignore(ascii_case))"#, "AK\u{212a}", "A:A A:K !:\u{212a}"),
        (r#"regex("é[a-cß]+", ignore(ascii_case))"#, "éBßÉa", "A:éBß !:É !:a"),
        (r#"token(b"a\xC3\xA9", ignore(case))"#, "AéaÉ", "A:Aé !:a !:\u{fffd} !:\u{fffd}"),
    ] {
        let file = lexer("", &format!("#[{attribute}] A"));
        assert_eq!(tokens(&file, &[], input), expected, "{attribute}");
    }
}

#[test]
fn a_text_pattern_in_a_byte_source_still_reads_characters() {
    let variants = r#"#[regex(b"b.")] Byte, #[regex("c.|d")] Character, #[token(b"\xFF\0")] Mark"#;
    let expected = "Character:cé Byte:b\u{fffd} !:\u{fffd} Mark:\u{fffd}\0";
    for attributes in ["", "#[logos(source = [u8])]", "#[logos(utf8 = false)]"] {
        let input = ["cébé".as_bytes(), b"\xFF\0"].concat();
        assert_eq!(tokens(&lexer(attributes, variants), &[], input), expected, "{attributes}");
    }
    let ascii_bytes = lexer("", r#"#[regex(br"\w+")] Word"#);
    assert!(spec(&ascii_bytes, &["--logos", "0.15"]).contains("input: Bytes"));
    assert_eq!(tokens(&ascii_bytes, &["--logos", "0.16"], "aé"), "Word:a !:é");
}

#[test]
fn a_subpattern_keeps_its_own_mode_from_0_16() {
    let file =
        lexer(r#"#[logos(subpattern one = ".", source = [u8])]"#, r#"#[regex(b"(?&one)")] A"#);
    assert_eq!(tokens(&file, &["--logos", "0.15"], "é"), "A:\u{fffd} A:\u{fffd}");
    assert_eq!(tokens(&file, &["--logos", "0.16"], "é"), "A:é");
}
