//! Whatever a slip of the hand does to a spec, it gets a module or a message with a place.

use crate::load;

const SPEC: &str = r##"( // é
    define: { "d": "[0-9]\t", "s": Or([Literal("+")]) }, /* c */ modes: { "m": Inclusive }, state: "u8",
    rules: [
        (token: "A", regex: r#"{d}"é"#, value: "&str", max_len: 3, push: "m"),
        (skip: true, pattern: Seq([Literal(b"\x41"), Not(Regex("\u{e9}$"))]), action: "|a| ()"),
        (after: ["A"], rules: [(keywords: ["if"]), (literals: {"B": ["<"]}), (skip: true, regex: "[{s}]")]),
    ],
)"##;

fn check(spec: &str) {
    let Err(error) = load(spec).map(|spec| spec.module()) else { return };
    for diagnostic in error.diagnostics() {
        let place = diagnostic.location().unwrap_or_else(|| panic!("{spec}\n{diagnostic}"));
        assert!(spec.contains(place.text()));
        assert!(diagnostic.to_string().contains(&format!("spec.ron:{}:", place.line())));
    }
}

#[test]
fn any_character_left_out_or_put_in_and_any_cut() {
    let mut strays = "\"\\'()[]{},:#/*ré\n\r\0".chars().cycle();
    for (at, character) in SPEC.char_indices() {
        let (before, after) = SPEC.split_at(at);
        check(before);
        check(&format!("{before}{}", &after[character.len_utf8()..]));
        for stray in strays.by_ref().take(4) {
            check(&format!("{before}{stray}{after}"));
        }
    }
}
