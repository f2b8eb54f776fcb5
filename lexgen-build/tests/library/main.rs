//! The library, through its public interface. `fixtures/modules` compiles and runs its output.

mod data;
mod files;
mod limits;
mod mangled;
mod messages;
mod output;
mod text;

use std::fs;
use std::path::{Path, PathBuf};

use lexgen_build::{Config, Diagnostic, Error, Spec};

const WORDS: &str = r#"(rules: [(token: "Word", regex: "[a-z]+")])"#;

fn load(source: impl AsRef<[u8]>) -> Result<Spec, Error> {
    Config::new().load_source("spec.ron", source)
}

/// The one error of a spec.
#[track_caller]
fn only_error(result: Result<Spec, Error>) -> Diagnostic {
    match result.unwrap_err().diagnostics() {
        [error] => error.clone(),
        errors => panic!("expected one error: {errors:#?}"),
    }
}

/// An empty folder for one test.
fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("library").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

fn write(path: PathBuf, contents: impl AsRef<[u8]>) -> PathBuf {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, contents).unwrap();
    path
}
