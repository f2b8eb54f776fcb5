//! Writes the module, and talks to Cargo.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fs, process};

use crate::diagnostic::text::{printable, quoted};
use crate::diagnostic::{Diagnostic, MAX_SHOWN};
use crate::error::Error;

const WRITABLE: &str = "check that the folder is writable and has room";

/// For each module that this process has written, the spec that it came from.
static CLAIMS: Mutex<Vec<(PathBuf, PathBuf)>> = Mutex::new(Vec::new());

/// The file that the module of one spec goes to.
pub(crate) struct Output {
    path: PathBuf,
}

impl Output {
    /// Reserves the module's path for `spec`, so that no other spec overwrites it.
    pub(crate) fn claim(
        spec: &Path,
        folder: Option<&Path>,
        name: Option<&str>,
    ) -> Result<Self, Error> {
        let folder = match folder {
            Some(folder) => folder.to_owned(),
            None => env::var_os("OUT_DIR").map(PathBuf::from).ok_or_else(|| {
                let help = "call this from build.rs, where Cargo sets it, or choose a folder with `Config::out_dir`";
                Error::new("OUT_DIR is not set".to_owned(), help)
            })?,
        };
        let path = folder.join(file_name(spec, name)?);
        fs::create_dir_all(&folder)
            .map_err(|cause| Error::io("create", &folder, &cause, WRITABLE))?;
        let (module, owner) = (identity(&path), identity(spec));
        if module == owner {
            let message = format!("the module would overwrite its spec, `{}`", shown(spec));
            return Err(Error::new(message, "choose another name with `Config::out_name`"));
        }
        let mut claims = CLAIMS.lock().unwrap_or_else(PoisonError::into_inner);
        match claims.iter().find(|(claimed, _)| *claimed == module) {
            None => claims.push((module, owner)),
            Some((_, first)) if *first == owner => {}
            Some((_, first)) => {
                let (first, second, path) = (shown(first), shown(&owner), shown(&path));
                let message = format!("`{first}` and `{second}` would both be written to `{path}`");
                let help = "give one of them another name with `Config::out_name`";
                return Err(Error::new(message, help));
            }
        }
        Ok(Self { path })
    }

    /// Replaces the file in one step. An unchanged file keeps its time, so nothing is rebuilt.
    pub(crate) fn write(&self, module: &str) -> Result<(), Error> {
        if fs::read(&self.path).is_ok_and(|old| old == module.as_bytes()) {
            return Ok(());
        }
        // Threads that write the same module take turns, as they share the draft's name.
        let _turn = CLAIMS.lock();
        let draft = self.path.with_extension(format!("{}.tmp", process::id()));
        let written = fs::write(&draft, module).and_then(|()| fs::rename(&draft, &self.path));
        written.map_err(|cause| {
            let _ = fs::remove_file(&draft);
            Error::io("write", &self.path, &cause, WRITABLE)
        })
    }

    /// Removes the module of an earlier run, which no longer matches its spec.
    pub(crate) fn remove_stale(&self) {
        let is_ours = |old: Vec<u8>| old.starts_with(crate::emit::BANNER.as_bytes());
        if fs::read(&self.path).is_ok_and(is_ours) {
            // The error that brought us here matters more than a failure to clean up.
            let _ = fs::remove_file(&self.path);
        }
    }
}

fn file_name(spec: &Path, name: Option<&str>) -> Result<PathBuf, Error> {
    let Some(name) = name else {
        return Ok(Path::new(spec.file_name().unwrap_or(OsStr::new("lexer"))).with_extension("rs"));
    };
    if Path::new(name).file_name() != Some(OsStr::new(name)) {
        let message = format!("the output name {} is not a file name", quoted(name));
        return Err(Error::new(
            message,
            "give a name such as `tokens.rs`, and the folder with `Config::out_dir`",
        ));
    }
    let extension = if name.ends_with(".rs") { "" } else { ".rs" };
    Ok(format!("{name}{extension}").into())
}

/// One path for all the spellings of a file, which need not exist yet.
fn identity(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().and_then(|folder| folder.canonicalize().ok());
    match (folder, path.file_name()) {
        (Some(folder), Some(name)) => folder.join(name),
        _ => path,
    }
}

fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

fn in_build_script() -> bool {
    env::var_os("OUT_DIR").is_some()
}

/// Has Cargo run the build script again when `spec` changes.
pub(crate) fn watch(spec: &Path) -> Result<(), Error> {
    if !in_build_script() {
        return Ok(());
    }
    let Some(path) = spec.to_str().filter(|path| !path.contains(['\n', '\r'])) else {
        let message = format!("Cargo cannot watch `{}` for changes", shown(spec));
        return Err(Error::new(
            message,
            "give the spec a path that is Unicode and has no line break",
        ));
    };
    println!("cargo::rerun-if-changed={path}");
    Ok(())
}

/// Shows `warnings` through Cargo, which takes one line at a time, or else on standard error.
pub(crate) fn warn(warnings: &[Diagnostic]) {
    let mut texts: Vec<_> = warnings.iter().take(MAX_SHOWN).map(Diagnostic::to_string).collect();
    if warnings.len() > MAX_SHOWN {
        texts.push(format!("... and {} more", warnings.len() - MAX_SHOWN));
    }
    for text in texts {
        if in_build_script() {
            // Cargo says "warning" itself.
            let text = text.strip_prefix("warning").unwrap_or(&text).replacen("]:", "]", 1);
            text.lines().for_each(|line| println!("cargo::warning={line}"));
        } else {
            eprintln!("{text}\n");
        }
    }
}
