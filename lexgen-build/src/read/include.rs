//! Follows `include` from a spec's own file to all the others.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use lexgen_core::{Limit, Limits};

use super::decode::decode_into;
use super::string::Text;
use super::tree::{self, Node};
use crate::diagnostic::text::{printable, printable_path, quoted};
use crate::diagnostic::{Report, Span, suggest};
use crate::error::Error;
use crate::index::NameIndex;

/// Is told of each included file before it is read, and may refuse it.
pub(crate) type OnInclude<'a> = &'a (dyn Fn(&Path) -> Result<(), Error> + Sync);

/// The file that a spec starts from.
pub(crate) struct RootFile<'a> {
    /// What messages call it.
    pub(crate) name: &'a str,
    pub(crate) bytes: &'a [u8],
    /// Where it is. A spec without a path can include nothing.
    pub(crate) path: Option<&'a Path>,
    pub(crate) on_include: OnInclude<'a>,
}

impl<'a> RootFile<'a> {
    pub(crate) fn new(name: &'a str, bytes: &'a [u8], path: Option<&'a Path>) -> Self {
        Self { name, bytes, path, on_include: &|_| Ok(()) }
    }
}

/// Reads a file, or one byte more than `max` of it, which is enough to tell that it is too large.
pub(crate) fn read_file(path: &Path, max: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(max as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The RON trees of a spec's files.
pub(super) struct Trees {
    /// Each file once, after those that it includes.
    pub(super) roots: Vec<Node>,
    /// Whether every file could be read and parsed.
    pub(super) is_complete: bool,
}

/// Parses `root`, which is within the size limit, and all that it includes.
pub(super) fn parse_all(root: &RootFile<'_>, limits: &Limits, report: &mut Report) -> Trees {
    let mut loader = Loader {
        limits,
        on_include: root.on_include,
        report,
        bytes_read: 0,
        seen: NameIndex::default(),
        open: Vec::new(),
        trees: Trees { roots: Vec::new(), is_complete: true },
    };
    let file = loader.seen.insert(&root.path.map(identity).unwrap_or_default());
    loader.add(file, root.name, root.bytes, root.path);
    loader.trees
}

struct Loader<'a> {
    limits: &'a Limits,
    on_include: OnInclude<'a>,
    report: &'a mut Report,
    bytes_read: usize,
    /// Numbers the files by their [`identity`].
    seen: NameIndex,
    /// The entries of `include` that are being followed, outermost first.
    open: Vec<OpenInclude>,
    trees: Trees,
}

struct OpenInclude {
    /// The number of the file that holds the entry.
    file: usize,
    entry: Span,
}

impl Loader<'_> {
    /// Recursion is as deep as the includes nest, which is limited.
    fn add(&mut self, file: usize, name: &str, bytes: &[u8], path: Option<&Path>) {
        self.bytes_read += bytes.len();
        let text = decode_into(self.report, name, bytes);
        let max_nesting = self.limits.get(Limit::Nesting);
        let Some(root) = text.and_then(|text| tree::parse(&text, max_nesting, self.report)) else {
            self.trees.is_complete = false;
            return;
        };
        for entry in self.entries(&root) {
            self.open.push(OpenInclude { file, entry: entry.span.clone() });
            self.trees.is_complete &= self.follow(&entry, path).is_some();
            self.open.pop();
        }
        self.trees.roots.push(root);
    }

    /// The entries of the file's `include`.
    fn entries(&mut self, root: &Node) -> Vec<Text> {
        let tree::Value::Record(fields) = &root.value else { return Vec::new() };
        let field = fields.iter().find(|(key, _)| key.written(self.report) == "include");
        let entries = field.map_or(Some(Vec::new()), |(_, list)| list.texts(self.report));
        self.trees.is_complete &= entries.is_some();
        entries.unwrap_or_default()
    }

    /// Adds the file that `entry` names, unless it is there already. `None` stands for an error.
    fn follow(&mut self, entry: &Text, includer: Option<&Path>) -> Option<()> {
        let max_size = self.limits.get(Limit::SpecSize);
        if self.bytes_read > max_size {
            return None;
        }
        let path = self.resolve(entry, includer)?;
        let identity = identity(&path);
        if let Some(file) = self.seen.get(&identity) {
            return self.refuse_cycle(file, entry);
        }
        let max_nesting = self.limits.get(Limit::Nesting);
        if self.open.len() > max_nesting {
            let help = "flatten them, or raise `Limit::Nesting` with `Config::limits`";
            return self.refuse(
                entry,
                &format!("includes nest more than {max_nesting} deep"),
                help,
            );
        }
        let file = self.seen.insert(&identity);
        let bytes = self.read(&path, entry, max_size - self.bytes_read)?;
        if self.bytes_read + bytes.len() > max_size {
            self.bytes_read += bytes.len();
            let message = format!("with this file, the spec has more than {max_size} bytes");
            let help = "all files count together: shorten them, or raise `Limit::SpecSize` with `Config::limits`";
            return self.refuse(entry, &message, help);
        }
        self.add(file, &path.to_string_lossy(), &bytes, Some(&path));
        Some(())
    }

    /// The path that `entry` stands for in the file at `includer`.
    fn resolve(&mut self, entry: &Text, includer: Option<&Path>) -> Option<PathBuf> {
        let Some(includer) = includer else {
            let message = format!(
                "cannot include {}: this spec does not come from a file",
                quoted(&entry.value)
            );
            let help = "paths count from the including file: save the spec, and give its path to `Config::load` or the command";
            return self.refuse(entry, &message, help);
        };
        if entry.value.is_empty() || entry.value.contains(char::is_control) {
            let help = r#"name a file, with `/` after each folder: `"shared/common.ron"`"#;
            return self.refuse(entry, &format!("{} is not a path", quoted(&entry.value)), help);
        }
        // A spec means the same on every system, also one that was written on Windows.
        let path = includer.parent().unwrap_or(includer).join(entry.value.replace('\\', "/"));
        Some(path.components().filter(|part| *part != Component::CurDir).collect())
    }

    fn read(&mut self, path: &Path, entry: &Text, max: usize) -> Option<Vec<u8>> {
        if let Err(refusal) = (self.on_include)(path) {
            let refusal = &refusal.diagnostics()[0];
            return self.refuse(entry, refusal.message(), refusal.help().unwrap_or_default());
        }
        // Opening a pipe or a terminal would wait for input.
        let bytes = fs::metadata(path).and_then(|metadata| match metadata.is_file() {
            true => read_file(path, max),
            false => Err(io::Error::other("it is not a regular file")),
        });
        let cause = match bytes {
            Ok(bytes) => return Some(bytes),
            Err(cause) => cause,
        };
        let is_missing = cause.kind() == io::ErrorKind::NotFound;
        let help = match (is_missing && self.report.has_room()).then(|| similar_file(path)) {
            _ if entry.value.contains('*') => "`*` is no wildcard here: list each file".to_owned(),
            Some(Some(name)) => format!("did you mean {}?", quoted(&name)),
            _ => "name a spec, by its path from the folder of the file that includes it".to_owned(),
        };
        let path = printable_path(path);
        self.refuse(entry, &format!("cannot read the included spec `{path}`: {cause}"), &help)
    }

    /// Reports a cycle if `file`, which `entry` names again, is still being read.
    fn refuse_cycle(&mut self, file: usize, entry: &Text) -> Option<()> {
        let Some(first) = self.open.iter().position(|open| open.file == file) else {
            return Some(());
        };
        let cycle = &self.open[first..];
        let path =
            |open: &OpenInclude| printable(&self.report.source.file_at(open.entry.start).path);
        let paths = Vec::from_iter(cycle.iter().chain(&cycle[..1]).map(path));
        let error = self.report.error(&entry.span, &format!("`{}` includes itself", paths[0]));
        error.advise("remove this entry, and move what both files need to a third");
        if cycle.len() == 1 {
            error.advise("remove this entry");
        } else {
            error.label(&cycle[0].entry, "the cycle starts here").explain(&paths.join(" -> "));
        }
        None
    }

    fn refuse<T>(&mut self, entry: &Text, message: &str, help: &str) -> Option<T> {
        self.report.error(&entry.span, message).advise(help);
        None
    }
}

/// One name for all the paths of a file, also through symbolic links.
fn identity(path: &Path) -> String {
    path.canonicalize().as_deref().unwrap_or(path).to_string_lossy().into_owned()
}

/// The file beside the missing `path` whose name was probably meant.
fn similar_file(path: &Path) -> Option<String> {
    let wanted = path.file_stem()?.to_str()?.trim();
    let entries = fs::read_dir(Path::new(".").join(path.parent()?)).ok()?;
    let mut stems = Vec::from_iter(entries.filter_map(|entry| {
        let name = entry.ok()?.file_name();
        Some(name.to_str()?.strip_suffix(".ron")?.to_owned())
    }));
    stems.sort();
    Some(format!("{}.ron", suggest::nearest(wanted, &mut stems.iter().map(String::as_str))?))
}
