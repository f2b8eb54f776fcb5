//! The library, through its public interface. `fixtures/tests/modules` compiles and runs its output.

mod build_script;
mod data;
mod dialects;
mod files;
mod includes;
mod limits;
mod mangled;
mod messages;
mod output;
mod shorthand;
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

/// The names in `folder`, sorted.
fn files_in(folder: &Path) -> Vec<String> {
    let names = fs::read_dir(folder).unwrap().map(|it| it.unwrap().file_name().into_string());
    let mut names = Vec::from_iter(names.map(Result::unwrap));
    names.sort();
    names
}

fn write(path: PathBuf, contents: impl AsRef<[u8]>) -> PathBuf {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, contents).unwrap();
    path
}
