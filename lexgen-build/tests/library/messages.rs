//! Snapshots of the messages. A case is `=== title`, a spec, `---` and what the spec gets.
//! Files that the spec includes follow it, each under `>>> path`.
//!
//! `UPDATE_SNAPSHOTS=1 cargo test -p lexgen-build` rewrites them: read the difference.

use std::path::MAIN_SEPARATOR;
use std::{env, fs};

use lexgen_build::{Config, Lint};

use crate::{folder, write};

/// The messages for the files of a case, which are saved in a folder called `name`.
fn messages(name: &str, files: &str, config: &Config) -> String {
    let folder = folder(name);
    for file in format!("spec.ron\n{files}").split(">>> ") {
        let (path, text) = file.split_once('\n').unwrap();
        write(folder.join(path), text);
    }
    let diagnostics = match config.load(folder.join("spec.ron")) {
        Ok(spec) => spec.warnings().to_vec(),
        Err(error) => error.diagnostics().to_vec(),
    };
    for diagnostic in &diagnostics {
        assert!(diagnostic.help().is_some(), "no way out:\n{diagnostic}");
        assert!(diagnostic.location().is_some(), "no place:\n{diagnostic}");
    }
    let shown = String::from_iter(diagnostics.iter().map(|found| format!("{found}\n\n")));
    shown.replace(&format!("{}{MAIN_SEPARATOR}", folder.display()), "")
}

fn check(name: &str, config: &Config) {
    let path = format!("{}/tests/library/snapshots/{name}.txt", env!("CARGO_MANIFEST_DIR"));
    let is_update = env::var_os("UPDATE_SNAPSHOTS").is_some();
    let mut updated = String::new();
    for case in fs::read_to_string(&path).unwrap().split("=== ").skip(1) {
        let (head, expected) = case.split_once("---\n").unwrap();
        let (title, spec) = head.split_once('\n').unwrap();
        let actual = messages(&format!("snapshot_{name}"), spec, config);
        assert!(is_update || actual == expected, "{name}: {title}\n\n{actual}is not\n\n{expected}");
        updated += &format!("=== {head}---\n{actual}");
    }
    assert!(!updated.is_empty());
    if is_update {
        fs::write(path, updated).unwrap();
    }
}

#[test]
fn syntax() {
    check("syntax", &Config::new());
}

#[test]
fn fields() {
    check("fields", &Config::new());
}

#[test]
fn patterns() {
    check("patterns", &Config::new());
}

#[test]
fn names_and_code() {
    check("names_and_code", &Config::new());
}

#[test]
fn shorthand() {
    check("shorthand", &Config::new());
}

#[test]
fn captures() {
    check("captures", &Config::new());
}

/// Some of these messages quote the operating system.
#[cfg(unix)]
#[test]
fn includes() {
    check("includes", &Config::new());
}

#[test]
fn warnings() {
    check("warnings", &Config::new());
}

#[test]
fn other_dialects() {
    check("dialects", &Config::new());
}

#[test]
fn warnings_on_request() {
    check("on_request", &Config::new().warn(Lint::UnmatchedInput).warn(Lint::Backtracking));
}
