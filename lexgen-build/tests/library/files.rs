//! A spec means the same however it was saved.

use lexgen_build::Config;

use crate::{folder, load, only_error, write};

const CLEAN: &str = r#"(
    rules: [
        (token: "Café", literal: "café 🥐"),
        (token: "Break", literal: "a
b"),
        (token: "Word", regex: r"(?x) [a-z]+ # letters
            [0-9]*")
    ]
)
"#;

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn utf32(text: &str, unit: fn(u32) -> [u8; 4]) -> Vec<u8> {
    text.chars().map(u32::from).flat_map(unit).collect()
}

fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let mut files = Vec::new();
    for (mark, line_end) in [("", "\n"), ("\u{feff}", "\r\n"), ("", "\r\n"), ("\u{feff}", "\r")] {
        let text = format!("{mark}{}", text.replace('\n', line_end));
        files.extend([u16::to_le_bytes, u16::to_be_bytes].map(|unit| utf16(&text, unit)));
        files.extend([u32::to_le_bytes, u32::to_be_bytes].map(|unit| utf32(&text, unit)));
        files.push(text.into_bytes());
    }
    files
}

#[test]
fn encodings_and_line_ends_give_the_same_module() {
    let expected = load(CLEAN).unwrap().module();
    for file in as_saved(CLEAN) {
        assert_eq!(load(&file).unwrap().module(), expected, "{:?}", &file[..8]);
    }
}

#[test]
fn encodings_and_line_ends_give_the_same_message() {
    let broken = CLEAN.replace("[0-9]*", "[0-9]*?");
    let expected = load(&broken).unwrap_err().to_string();
    assert!(expected.contains("spec.ron:7:18"), "{expected}");
    for file in as_saved(&broken) {
        assert_eq!(load(file).unwrap_err().to_string(), expected);
    }
}

#[test]
fn comments_commas_and_headers_give_the_same_module() {
    let expected = load(CLEAN).unwrap().module();
    for spec in [
        CLEAN.replace("*\")\n    ]", "*\",),\n    ],"),
        CLEAN.replace("(token:", "/* a /* nested */ \\d \" */ ( // ) \\\n token /**/ :"),
        format!("// A title.\n#![enable(implicit_some)]\n{CLEAN}// no line break"),
        format!("Lexer{CLEAN}"),
        CLEAN.replace("    rules", "\trules").replace("é 🥐", r"\u{e9}\x20\u{1F950}"),
    ] {
        assert_eq!(load(&spec).unwrap().module(), expected, "{spec}");
    }
}

#[test]
fn the_path_leaves_no_trace_in_the_module() {
    let path = write(folder("path").join("mes spécifications/jetons é.ron"), CLEAN);
    assert_eq!(Config::new().generate(path).unwrap(), load(CLEAN).unwrap().module());
}

#[test]
fn a_legacy_code_page_is_named() {
    let error = only_error(load(b"(rules: [\r\n(token: \"A\", literal: \"caf\xE9\")])"));
    assert_eq!(error.location().unwrap().to_string(), "spec.ron:2:27");
    assert!(error.note().unwrap().contains("0xE9 suggests a legacy code page"));
    assert_eq!(error.help(), Some("save the file as UTF-8"));
}

#[test]
fn damaged_utf16_is_named() {
    let mut file = utf16(CLEAN, u16::to_le_bytes);
    file.pop();
    assert_eq!(only_error(load(file)).message(), "the spec is damaged UTF-16");
}

#[test]
fn a_missing_spec_is_named() {
    let error = Config::new().load("no/such.ron").unwrap_err();
    assert!(error.is_io());
    assert!(error.to_string().starts_with("error: cannot read the spec `no/such.ron`: "));
}
