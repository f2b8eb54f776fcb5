//! Removes the modules that a build script no longer makes.
//!
//! Cargo never empties `OUT_DIR`, so an `include!` of such a module would go on compiling, with
//! the old rules. A script cannot tell us which call is its last. So its first call removes all
//! that its last run made, and a module that is made again unchanged gets its old time back.
//!
//! Only files on a list that we keep in `OUT_DIR` are removed, never those of the script itself.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

use super::cargo;
use crate::emit::BANNER;

/// The modules in `OUT_DIR` of this run, and of the last one.
///
/// A failure to keep it is ignored: at worst a stale module stays, which must not stop a build.
pub(super) struct Ledger {
    /// With all links resolved, as are the paths that are compared with it.
    out_dir: PathBuf,
    /// The file that names this run's modules, one a line, from `out_dir`.
    list: PathBuf,
    removed: Vec<RemovedModule>,
}

pub(super) struct RemovedModule {
    path: PathBuf,
    contents: Vec<u8>,
    modified: SystemTime,
}

impl Ledger {
    /// Removes the modules of the last run, but for `kept`, which is about to be made again.
    /// There is no ledger outside Cargo.
    pub(super) fn start(kept: &Path) -> Option<Self> {
        let out_dir = cargo::out_dir()?.canonicalize().ok()?;
        let mut ledger = Self { list: out_dir.join(list_name()), out_dir, removed: Vec::new() };
        let listed_at = modified(&ledger.list);
        for line in fs::read_to_string(&ledger.list).unwrap_or_default().lines() {
            let is_inside =
                Path::new(line).components().all(|it| matches!(it, Component::Normal(_)));
            let path = ledger.out_dir.join(line);
            // A file that is newer than the list has been replaced by something other than us.
            if is_inside && path != kept && modified(&path) <= listed_at {
                ledger.removed.extend(remove(path));
            }
        }
        let _ = fs::remove_file(&ledger.list);
        Some(ledger)
    }

    /// Notes that `path`, in a canonical folder, now holds `module`.
    pub(super) fn record(&mut self, path: &Path, module: &str) {
        if let Some(index) = self.removed.iter().position(|old| old.path == path) {
            let old = self.removed.swap_remove(index);
            if old.contents == module.as_bytes() {
                let file = fs::File::options().write(true).open(path);
                let _ = file.and_then(|file| file.set_modified(old.modified));
            }
        }
        // Another folder may be shared with other builds, or be under version control.
        if let Some(name) = path.strip_prefix(&self.out_dir).ok().and_then(Path::to_str) {
            let list = fs::File::options().create(true).append(true).open(&self.list);
            let _ = list.and_then(|mut list| writeln!(list, "{name}"));
        }
    }
}

/// Each program has a list of its own. `OUT_DIR` is also set for the tools that a script runs and
/// for the package's tests, and those must not remove the script's modules, or each other's.
fn list_name() -> String {
    let mut arguments = env::args_os();
    let program = PathBuf::from(arguments.next().unwrap_or_default());
    let mut hasher = DefaultHasher::new();
    (env!("CARGO_PKG_VERSION"), program.file_name()).hash(&mut hasher);
    arguments.for_each(|argument| argument.hash(&mut hasher));
    format!(".lexgen-{:016x}", hasher.finish())
}

fn modified(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).and_then(|metadata| metadata.modified()).ok()
}

/// Removes the file at `path` if it is a module of ours.
pub(super) fn remove(path: PathBuf) -> Option<RemovedModule> {
    let contents = fs::read(&path).ok().filter(|old| old.starts_with(BANNER.as_bytes()))?;
    let modified = modified(&path)?;
    fs::remove_file(&path).ok()?;
    Some(RemovedModule { path, contents, modified })
}
