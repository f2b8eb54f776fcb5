//! What a build script tells Cargo: the files to watch, and the warnings.
//!
//! The directives have one colon: Cargo refuses two in a package whose `rust-version` is below 1.77.

use std::env;
use std::path::{Path, PathBuf};

use crate::diagnostic::text::printable_path;
use crate::diagnostic::{Diagnostic, MAX_SHOWN};
use crate::error::Error;

/// Cargo's folder for what the build script makes, if this runs under Cargo.
pub(super) fn out_dir() -> Option<PathBuf> {
    env::var_os("OUT_DIR").map(PathBuf::from)
}

/// Has Cargo run the build script again when `file` changes.
pub(crate) fn watch(file: &Path) -> Result<(), Error> {
    // What the script itself wrote is newer than the script's start, so it would always seem changed.
    if out_dir().is_none_or(|out_dir| is_inside(file, &out_dir)) {
        return Ok(());
    }
    let file = as_cargo_finds_it(file);
    // Cargo trims each line that it reads.
    let is_one_line = |path: &&str| !path.contains(['\n', '\r']) && path.trim_end() == *path;
    let Some(path) = file.to_str().filter(is_one_line) else {
        let message = format!("Cargo cannot watch `{}` for changes", printable_path(&file));
        let help =
            "give the spec a path that is Unicode, with no line break and no blank at its end";
        return Err(Error::new(message, help));
    };
    println!("cargo:rerun-if-changed={path}");
    Ok(())
}

/// Follows links and `..`, either of which may lead out of `folder`.
fn is_inside(file: &Path, folder: &Path) -> bool {
    let real = |path: &Path| path.canonicalize().ok();
    real(file).zip(real(folder)).is_some_and(|(file, folder)| file.starts_with(folder))
}

/// Cargo counts a relative path from the package's folder, which the script may have left.
fn as_cargo_finds_it(file: &Path) -> PathBuf {
    let resolved = |folder: PathBuf| folder.canonicalize().unwrap_or(folder);
    let (Some(package), Ok(current)) = (env::var_os("CARGO_MANIFEST_DIR"), env::current_dir())
    else {
        return file.to_owned();
    };
    // Within the package the path stays relative, so that moving the package rebuilds nothing.
    match resolved(current.clone()).strip_prefix(resolved(package.into())) {
        Ok(below_package) => below_package.join(file),
        Err(_) => current.join(file),
    }
}

/// Shows `warnings` through Cargo, which takes one line at a time, or else on standard error.
pub(crate) fn warn(warnings: &[Diagnostic]) {
    let mut texts: Vec<_> = warnings.iter().take(MAX_SHOWN).map(Diagnostic::to_string).collect();
    if warnings.len() > MAX_SHOWN {
        texts.push(format!("... and {} more", warnings.len() - MAX_SHOWN));
    }
    for text in texts {
        if out_dir().is_some() {
            // Cargo says "warning" itself.
            let text = text.strip_prefix("warning").unwrap_or(&text).replacen("]:", "]", 1);
            text.lines().for_each(|line| println!("cargo:warning={line}"));
        } else {
            eprintln!("{text}\n");
        }
    }
}
