//! Writes the module to its file, and talks to Cargo.

pub(crate) mod cargo;
mod stale;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, process};

use crate::diagnostic::text::{printable_path, quoted};
use crate::error::Error;
use stale::Ledger;

const WRITABLE: &str = "check that the folder is writable and has room";

/// What the calls of one build script share.
struct Run {
    /// Each module's [`identity`], and that of the spec that it comes from.
    claims: Vec<(PathBuf, PathBuf)>,
    ledger: Option<Ledger>,
}

fn this_run() -> MutexGuard<'static, Run> {
    static RUN: Mutex<Run> = Mutex::new(Run { claims: Vec::new(), ledger: None });
    RUN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The file that the module of one spec goes to.
pub(crate) struct Output {
    path: PathBuf,
    identity: PathBuf,
}

impl Output {
    /// Reserves the module's path for `spec`, so that no other spec overwrites it. The first call
    /// in a build script also removes the [`stale`] modules.
    pub(crate) fn claim(
        spec: &Path,
        folder: Option<&Path>,
        name: Option<&str>,
    ) -> Result<Self, Error> {
        let Some(folder) = folder.map(Path::to_owned).or_else(cargo::out_dir) else {
            let help = "call this from build.rs, where Cargo sets it, or choose a folder with `Config::out_dir`";
            return Err(Error::new("OUT_DIR is not set".to_owned(), help));
        };
        let path = folder.join(file_name(spec, name)?);
        fs::create_dir_all(&folder)
            .map_err(|cause| Error::io("create", &folder, &cause, WRITABLE))?;
        let output = Self { identity: identity(&path), path };
        output.check_is_not(spec)?;

        let (mut run, owner) = (this_run(), identity(spec));
        if run.claims.is_empty() {
            run.ledger = Ledger::start(&output.identity);
        }
        match run.claims.iter().find(|(claimed, _)| *claimed == output.identity) {
            None => run.claims.push((output.identity.clone(), owner)),
            Some((_, first)) if *first == owner => {}
            Some((_, first)) => {
                let [first, second, path] =
                    [first, &owner, &output.path].map(|it| printable_path(it));
                let message = format!("`{first}` and `{second}` would both be written to `{path}`");
                let help = "give one of them another name with `Config::out_name`";
                return Err(Error::new(message, help));
            }
        }
        Ok(output)
    }

    /// Refuses `spec`, one of the spec's files, if the module would overwrite it.
    pub(crate) fn check_is_not(&self, spec: &Path) -> Result<(), Error> {
        if identity(spec) != self.identity {
            return Ok(());
        }
        let message = format!("the module would overwrite its spec, `{}`", printable_path(spec));
        Err(Error::new(message, "choose another name with `Config::out_name`"))
    }

    /// Replaces the file in one step. An unchanged file keeps its time, so nothing is rebuilt.
    pub(crate) fn write(&self, module: &str) -> Result<(), Error> {
        // The lock also makes threads that write the same module take turns at the draft.
        let mut run = this_run();
        if !fs::read(&self.path).is_ok_and(|old| old == module.as_bytes()) {
            let draft = self.path.with_extension(format!("{}.tmp", process::id()));
            let written = fs::write(&draft, module).and_then(|()| fs::rename(&draft, &self.path));
            if let Err(cause) = written {
                let _ = fs::remove_file(&draft);
                return Err(Error::io("write", &self.path, &cause, WRITABLE));
            }
        }
        if let Some(ledger) = &mut run.ledger {
            ledger.record(&self.identity, module);
        }
        Ok(())
    }

    /// Removes the module of an earlier run, which no longer matches its spec.
    pub(crate) fn remove(&self) {
        stale::remove(self.path.clone());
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
