//! Input that is not UTF-8, for `tokens` and `trace`.

use crate::harness::{Run, Sandbox};
use crate::tokens::WORDS;

const BYTES: &str = r#"(input: Bytes, rules: [(token: "All", regex: "(?s:.)+")])"#;

fn run(spec: &str, command: &str, input: impl AsRef<[u8]>) -> Run {
    let arguments: Vec<_> = command.split(' ').chain(["spec.ron", "-"]).collect();
    Sandbox::with_spec(spec).feed(&arguments, input)
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn the_output_is_that_for_the_same_text_in_utf_8() {
    let (text, marked) = ("één;\r\n𝐀 x", "\u{feff}één;\r\n𝐀 x");
    for (option, input, text) in [
        ("", utf16(marked, u16::to_le_bytes), text),
        ("", utf16(marked, u16::to_be_bytes), text),
        ("", utf16("\u{feff}", u16::to_le_bytes), ""),
        (" --encoding UTF-16LE", utf16(text, u16::to_le_bytes), text),
        (" --encoding latin1", utf16(marked, u16::to_be_bytes), text),
        (" --encoding latin1", marked.into(), marked),
        (" --encoding windows-1252", b"\x8Auk;\xE9".into(), "Šuk;é"),
        (" --encoding shift_jis", b"\x93\xFA\x96\x7B;".into(), "日本;"),
    ] {
        for command in ["tokens --json", "trace"] {
            let found = run(WORDS, &format!("{command}{option}"), &input).clean();
            assert_eq!(found, run(WORDS, command, text).clean(), "{command}{option}");
        }
    }
}

#[test]
fn characters_are_whole_across_reads() {
    let text = "a𝐀;".repeat(30_000);
    let found = run(WORDS, "tokens", utf16(&format!("\u{feff}{text}"), u16::to_le_bytes));
    assert!(found.clean() == run(WORDS, "tokens", text).clean());
}

#[test]
fn a_spec_of_bytes_is_decoded_only_on_request() {
    assert!(run(BYTES, "tokens", b"\xFF\xFEa\0").clean().contains(r#""\xFF\xFEa"#));
    assert!(run(BYTES, "tokens --encoding latin1", b"\xE9").clean().contains("\"é\""));
}

#[test]
fn damage_is_an_error_with_its_place() {
    for command in ["tokens", "trace"] {
        run(WORDS, command, b"\xFF\xFEa\0;\0\0\xD8a\0").says(1, "not valid UTF-16LE at byte 6");
        run(WORDS, command, b"\xFE\xFF\0a\0").says(1, "not valid UTF-16BE at byte 4");
        run(WORDS, command, b"\xFF\xFE\0\0a\0\0\0").says(1, "it is UTF-32");
        run(WORDS, command, b"caf\xE9").says(1, "--encoding windows-1252");
        run(WORDS, command, b"a\0b\0").says(1, "utf-16le");
        run(WORDS, &format!("{command} --encoding ebcdic"), "").says(2, "such as utf-16le");
    }
    let before = run(WORDS, "tokens --encoding shift_jis", b"a;b \x93");
    before.says(1, "not valid Shift_JIS at byte 4");
    assert_eq!(before.out.lines().count(), 3);
}
