//! Specs that include others. `snapshots/includes.txt` has their messages.

use std::path::PathBuf;

use lexgen_build::{Config, Error, Limit, Limits, Spec};
use lexgen_core::{Bom, ModeId, RuleId};

use crate::{WORDS, folder, load, only_error, write};

/// Writes the files, and returns the path of the first.
fn save(test: &str, files: &[(&str, &str)]) -> PathBuf {
    let folder = folder(test);
    files.iter().for_each(|(name, text)| drop(write(folder.join(name), text)));
    folder.join(files[0].0)
}

fn load_files(test: &str, files: &[(&str, &str)]) -> Result<Spec, Error> {
    Config::new().load(save(test, files))
}

const DIALECT: &[(&str, &str)] = &[
    (
        "dialects/sql.ron",
        r#"(
            ignore_case: true,
            derive: ["Eq"],
            define: { "letter": "[a-z]" },
            rules: [(token: "Name", regex: "{word}", value: "&str")],
            include: ["../common/keywords.ron", r"..\common\numbers.ron", "../common/keywords.ron"],
        )"#,
    ),
    (
        "common/keywords.ron",
        r#"(include: ["base/blank.ron"], name: "Piece", rules: [(token: "If", literal: "if")])"#,
    ),
    (
        "common/numbers.ron",
        r#"(
            include: ["./base/../base/blank.ron"],
            name: r"Piece",
            define: { "digit": r"[0-9]", "word": "{letter}+" },
            modes: { "note": Exclusive },
            rules: [(token: "Int", regex: "{digit}+", modes: ["*"])],
            extra_tokens: [(token: "Indent")],
        )"#,
    ),
    (
        "common/base/blank.ron",
        r#"(
            recovery: SkipOffending,
            derive: ["Hash"],
            define: { "digit": "[0-9]", "spare": "x" },
            modes: { "note": Exclusive },
            rules: [(skip: true, literal: " ")],
        )"#,
    ),
];

const DIALECT_IN_ONE_FILE: &str = r#"(
    name: "Piece", ignore_case: true, recovery: SkipOffending, derive: ["Hash", "Eq"],
    define: { "digit": "[0-9]", "word": "{letter}+", "letter": "[a-z]" },
    modes: { "note": Exclusive },
    rules: [
        (skip: true, literal: " "),
        (token: "If", literal: "if"),
        (token: "Int", regex: "{digit}+", modes: ["*"]),
        (token: "Name", regex: "{word}", value: "&str"),
    ],
    extra_tokens: [(token: "Indent")],
)"#;

#[test]
fn included_files_count_once_in_order_as_if_they_were_one() {
    let (split, whole) =
        (load_files("dialect", DIALECT).unwrap(), load(DIALECT_IN_ONE_FILE).unwrap());
    assert_eq!(split.token_names(), ["If", "Int", "Name", "Indent"]);
    assert_eq!(split.image(), whole.image());
    let code = |spec: &Spec| {
        // Only the comments that lead back to the spec tell the files apart.
        let without_origin = |line: &str| line.split_once("*/").map_or(line, |it| it.1).to_owned();
        Vec::from_iter(spec.module().lines().map(without_origin))
    };
    assert_eq!(code(&split), code(&whole));
}

#[test]
fn the_manuals_dialect_has_the_shared_rules_in_any_case() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../fixtures/specs/includes/postgres.ron");
    let spec = Config::new().load(path).unwrap();
    assert_eq!(spec.token_names(), ["Select", "Int", "Parameter", "Name"]);
    let dfa = spec.dfa();
    assert_eq!(dfa.rule(dfa.walk(dfa.start(ModeId::INITIAL), b"SELECT")), Some(RuleId::new(1)));
    assert!(spec.warnings().is_empty());
}

#[test]
fn files_may_repeat_each_others_settings_derives_and_extra_tokens() {
    let shared = r#"bom: Keep, state: "&'a mut Vec<u8>", derive: ["Hash", "!Clone"],
        kind_derive: ["serde::Serialize"], extra_tokens: [(token: "Indent", value: "u8")],"#;
    let rules = r#"rules: [(token: "A", literal: "a")]"#;
    let including = format!(r#"({shared} include: ["b.ron"])"#).replace("Vec<u8>", "Vec< u8 >");
    let files = [("a.ron", &*including), ("b.ron", &format!("({shared} {rules})"))];
    let spec = load_files("repeats", &files).unwrap();
    assert_eq!(spec.token_names(), ["A", "Indent"]);
    assert_eq!(spec.rule_set().bom(), Bom::Keep);
    let derives = |spec: Spec| {
        Vec::from_iter(spec.module().lines().filter(|it| it.contains("derive(")).map(str::to_owned))
    };
    assert_eq!(derives(spec), derives(Config::new().load_source("b.ron", files[1].1).unwrap()));
}

#[test]
fn a_shared_file_may_hold_definitions_and_modes_for_other_dialects() {
    assert!(load_files("spare", DIALECT).unwrap().warnings().is_empty());
}

#[test]
fn the_module_is_the_same_wherever_the_files_are() {
    let [here, there] = ["here", "over/there"].map(|to| load_files(to, DIALECT).unwrap().module());
    assert_eq!(here, there);
    assert!(!here.contains("common/") && !here.contains("base/"));
}

#[test]
fn the_rule_set_has_the_included_rules() {
    assert_eq!(Config::new().rule_set(save("rule_set", DIALECT)).unwrap().rules().len(), 4);
}

#[test]
fn a_spec_from_memory_opens_no_file() {
    let shared = save("memory", &[("words.ron", WORDS)]);
    let (name, spec) = (shared.with_file_name("a.ron"), format!("(include: [{shared:?}])"));
    let error = only_error(Config::new().load_source(name.to_str().unwrap(), &spec));
    assert!(error.message().ends_with("does not come from a file"), "{error}");
    assert!(Config::new().rule_set_source("a.ron", &spec).is_err());
    assert!(Config::new().load(write(name, spec)).is_ok());
}

#[test]
fn the_size_limit_counts_each_file_once() {
    let root = r#"(include: ["words.ron", "words.ron"])"#;
    let path = save("size", &[("a.ron", root), ("words.ron", WORDS)]);
    let within =
        |max| Config::new().limits(Limits::default().with(Limit::SpecSize, max)).load(&path);
    assert!(within(root.len() + WORDS.len()).is_ok());
    let error = only_error(within(root.len() + WORDS.len() - 1));
    assert!(error.help().unwrap().contains("`Limit::SpecSize`"), "{error}");
    assert_eq!(error.location().unwrap().text(), r#""words.ron""#);
}

#[test]
fn a_long_chain_of_files_is_refused() {
    let folder = folder("chain");
    for link in 0..300 {
        write(folder.join(format!("{link}.ron")), format!("(include: [\"{}.ron\"])", link + 1));
    }
    write(folder.join("300.ron"), WORDS);
    assert!(Config::new().load(folder.join("50.ron")).is_ok());
    let error = only_error(Config::new().load(folder.join("49.ron")));
    assert!(error.help().unwrap().contains("`Limit::Nesting`"), "{error}");
}

#[test]
fn each_file_has_its_own_encoding_and_line_ends() {
    let path = save("encodings", &[("a.ron", "(include: [\"b.ron\", \"c.ron\"])\r")]);
    let broken = "\u{feff}// é\r\n(rules: [\r\n(token: \"É\", regex: \"a*?\")])\r\n";
    write(path.with_file_name("b.ron"), WORDS);
    let utf16 = Vec::from_iter(broken.encode_utf16().flat_map(u16::to_le_bytes));
    let broken = write(path.with_file_name("c.ron"), utf16);
    let place = |error: lexgen_build::Diagnostic| error.location().unwrap().to_string();
    assert_eq!(place(only_error(Config::new().load(&path))), format!("{}:3:23", broken.display()));
    write(broken.clone(), b"\n// caf\xE9\n()");
    assert_eq!(place(only_error(Config::new().load(&path))), format!("{}:2:7", broken.display()));
}

#[test]
fn any_cut_of_an_included_file_is_an_error_in_that_file() {
    let path = save("cuts", &[("a.ron", r#"(include: ["b.ron", "c.ron"]) "#), ("c.ron", WORDS)]);
    let whole = r#"/* é */ (define: { "d": "\t" }, rules: [(skip: true, regex: r"{d}")])"#;
    for (cut, _) in whole.char_indices() {
        write(path.with_file_name("b.ron"), &whole[..cut]);
        let error = only_error(Config::new().load(&path));
        assert!(error.location().unwrap().path().ends_with("b.ron"), "{error}");
        assert!(error.to_string().contains("b.ron:1:"), "{error}");
    }
}

#[test]
fn a_message_names_both_files_however_long_their_lines_are() {
    let gap = " ".repeat(100_000);
    let [a, b] = [r#"include: ["b.ron"], input: Text"#, "rules: [], input: Bytes"]
        .map(|fields| format!("({gap}{fields})"));
    let error = only_error(load_files("long_lines", &[("a.ron", &a), ("b.ron", &b)]));
    for shown in [error.to_string(), error.to_colored_string()] {
        assert!(shown.contains("a.ron:1:100029") && shown.contains("b.ron:1:100020"), "{shown}");
        assert_eq!(shown.matches(":::").count(), 1, "{shown}");
    }
}

#[test]
fn the_module_does_not_overwrite_an_included_file() {
    let path = save("overwrite", &[("a.ron", r#"(include: ["a.rs"])"#), ("a.rs", WORDS)]);
    let error = Config::new().out_dir(path.parent().unwrap()).compile(&path).unwrap_err();
    assert!(error.to_string().contains("would overwrite its spec"), "{error}");
    assert!(Config::new().load(path).is_ok());
}

#[cfg(unix)]
#[test]
fn a_link_is_the_file_that_it_leads_to() {
    let files = [("a.ron", r#"(include: ["b.ron", "link/b.ron"])"#), ("b.ron", WORDS)];
    let path = save("link", &files);
    std::os::unix::fs::symlink(".", path.with_file_name("link")).unwrap();
    assert_eq!(Config::new().rule_set(&path).unwrap().rules().len(), 1);
    write(path.with_file_name("b.ron"), r#"(include: ["link/a.ron"])"#);
    assert!(only_error(Config::new().load(&path)).message().ends_with("includes itself"));
}
