//! Which regexes from other dialects get a message, and that sound ones get none.

use lexgen_build::Lint;

use crate::{load, only_error};

fn spec(regex: &str) -> String {
    format!("(rules: [\n(token: \"A\", regex: {regex:?}),\n])")
}

/// The messages of `misleading_regex`.
#[track_caller]
fn warnings(spec: &str) -> Vec<String> {
    let spec = load(spec).unwrap();
    let found = spec.warnings().iter().filter(|it| it.lint() == Some(Lint::MisleadingRegex));
    found.map(|it| it.message().to_owned()).collect()
}

#[test]
fn each_kind_gets_its_warning() {
    for (meaning, regexes) in [
        (
            "ends there",
            r"\u104A0 \u1f600+ \u0001F600 [\u104A0-\u104A9] [\u20000-\u2A6DF] [a\u10FFFF]",
        ),
        ("ends there", r"\x20AC \x00e9 \x1F600 \x3B1 \x416 [a\x17F] [^\x2028] (?-u)\x20AC"),
        ("no negation", r#"#~[\r\n]* ~[\r\n]+ "(~["\\]|\\.)*" '~[']' <~[>]*> /\*(~[*]|\*~[/])*"#),
        ("no negation", r"//~('\r'|'\n')* #~(\r|\n)* #~\n* ~[\u0000-\u007F] ~[<&]+"),
        ("nested class", r"\[[^[\]]*] [[\]]+] \[[^[]*]] [(){}[\]]|x] [^[a-z]*] [[(]+x[)]]"),
        ("no named class", "[:letter:]+ [^:jletterdigit:] [_:letter:] [:L:] [:Script=Greek:]"),
        ("takes nothing away", r"[+--/]+ [a-z*--/0-9] [\w+--.] [^!--~] [+---/]"),
        ("intersection", "a|[|&&!]"),
        ("symmetric", "[!~~^]"),
        ("no range", "[--/] [^--9]"),
    ] {
        for regex in regexes.split(' ') {
            let found = warnings(&spec(regex));
            let is_right = !found.is_empty() && found.iter().all(|it| it.contains(meaning));
            assert!(is_right, "{regex}: {found:?}");
        }
    }
}

#[test]
fn sound_regexes_get_none() {
    for regexes in [
        r"\u00e9e \u00E9cole \u20ACa \u2014and \u4e2da \u{104A}0 [\u20ACa-z] [\u20280-9] \U0001F6000",
        r"\x7FELF \x1B7 \x1bc \x20a \x41b \x0A0 [\x00-\x1F0-9] [\x7Fa-f] \x{20}AC \\x20AC",
        r#"~[a-z]+ ~[=>]? ~[/\\] ~[01] ~[^\r\n]* \~[\r\n]* ~\n ~" ~[-+*/=<>]+ (~[a-z]+)+ ~(a|b)*"#,
        r"[a-z&&[^aeiou]] [a-d[m-p]] [[a-z][_]]+ [\w[^\x00-\x7F]] [!-~--[\]]] [^\[\]]* [a[\[\]]]",
        r"[\w--\d]+ [\w--_] [a-z--aeiou] [\w$--_] [!-~--/] [a-z--[0-9]] (?i)[a-z--K] [\p{L}--é]",
        r"[+\-/] [-+/] [+-/] [\--/] [a-f~~d-k] [a-z&&d-k] [:a-z:] [::] [a:b] [[:alpha:]_[:digit:]]",
    ] {
        for regex in regexes.split(' ') {
            assert_eq!(warnings(&spec(regex)), [""; 0], "{regex}");
        }
    }
}

#[test]
fn a_byte_may_come_before_a_number() {
    let of_bytes = |regex| warnings(&spec(regex).replace("(rules", "(input: Bytes, rules")).len();
    assert_eq!([r"\xA920", r"\xE9a", r"\xFEFF", r"\x2028"].map(of_bytes), [0, 0, 1, 1]);
}

#[test]
fn a_comment_allows_the_warning() {
    let allowed = spec(r"\x20AC").replace("),\n", "), // allow(misleading_regex)\n");
    assert_eq!(warnings(&allowed), [""; 0]);
}

#[test]
fn a_refusal_names_the_cause() {
    for (cause, regexes) in [
        ("starts a comment", "(?x)[a-z#]+ (?x)[#]|[#] (?x:a|#) (?x)a#one\n[\\#b#]#two\nc"),
        ("unclosed", "[a-z#+ (?x)[a#b (a#"),
        ("surrogates", r"[^\p{Cs}] \P{Surrogate} \p{gc=Cs} \p{IsCs} \p{InHighSurrogates}"),
        (r"the script `\p{Greek}`", r"\p{InGreek} [\P{blk=Greek}] \p{InGreek_Extended}"),
        (r"the script `\p{Latin}`", r"\p{IsBasicLatin} \p{InLatin-1Supplement}"),
        ("blocks are not supported", r"\p{InArrows} \p{Block:Arrows} \p{IsCJKUnifiedIdeographs}"),
        ("not found", r"\p{Invalid} \p{Greeek} \p{Iné}"),
    ] {
        for regex in regexes.split(' ') {
            let error = only_error(load(spec(regex)));
            assert!(error.message().contains(cause), "{regex}: {error}");
        }
    }
}
