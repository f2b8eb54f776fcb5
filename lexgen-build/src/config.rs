//! The settings of a build, and the calls that run one.

use std::path::{Path, PathBuf};

use lexgen_core::{Construction, Dfa, Layout, Limit, Limits, RuleSet, Tables};

use crate::diagnostic::{Lint, Severity};
use crate::error::Error;
use crate::output::{Output, cargo};
use crate::read::{self, OnInclude, RootFile};
use crate::spec::{self, Settings, Spec};
use crate::{check, emit, stack};

/// How to build a lexer. [`compile`](crate::compile) uses the defaults.
///
/// ```no_run
/// use lexgen_build::{Config, Layout, Lint};
///
/// Config::new()
///     .layout(Layout::FourArray)
///     .deny(Lint::ShadowedRule)
///     .compile("tokens.ron")?;
/// # Ok::<(), lexgen_build::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Config {
    settings: Settings,
    /// The file that the text given to `load_source` was read from.
    source_path: Option<PathBuf>,
    out_dir: Option<PathBuf>,
    out_name: Option<String>,
}

/// The settings.
impl Config {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how the automaton is built. All give the same lexer. The default is `Thompson`.
    pub fn construction(mut self, construction: Construction) -> Self {
        self.settings.construction = construction;
        self
    }

    /// Sets the form of the tables. The default is `Fast`.
    pub fn layout(mut self, layout: Layout) -> Self {
        self.settings.layout = layout;
        self
    }

    /// Sets the sizes past which a spec is refused.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.settings.limits = limits;
        self
    }

    /// Sets the folder that the module goes to. The default is Cargo's `OUT_DIR`.
    pub fn out_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.out_dir = Some(folder.into());
        self
    }

    /// Sets the module's file name, to which `.rs` is added if it is missing. The default is the
    /// spec's name with `.rs` as its extension.
    pub fn out_name(mut self, name: impl Into<String>) -> Self {
        self.out_name = Some(name.into());
        self
    }

    /// Sets the path by which the module names lexgen-rt, for a crate that renames or re-exports
    /// it. The default is `::lexgen_rt`.
    pub fn runtime_path(mut self, path: impl Into<String>) -> Self {
        self.settings.naming.runtime_path = path.into();
        self
    }

    /// Puts `prefix` in front of every generated name, so that several specs can share a module:
    /// `"json"` gives `json_lex`, `JsonToken`, `JsonMode` and so on.
    pub fn prefix(mut self, prefix: impl Into<String>) -> Self {
        self.settings.naming.prefix = prefix.into();
        self
    }

    /// Turns a lint off.
    pub fn allow(mut self, lint: Lint) -> Self {
        self.settings.levels.set(lint, None);
        self
    }

    /// Makes a lint a warning.
    pub fn warn(mut self, lint: Lint) -> Self {
        self.settings.levels.set(lint, Some(Severity::Warning));
        self
    }

    /// Makes a lint an error.
    pub fn deny(mut self, lint: Lint) -> Self {
        self.settings.levels.set(lint, Some(Severity::Error));
        self
    }

    /// Uses `dfa` as it is, in place of building one, and runs no lints. Build it from the spec's
    /// [`rule_set`](Self::rule_set): the spec still gives the names, values and actions, and rules
    /// that differ from its own in more than their patterns are an error.
    pub fn dfa(mut self, dfa: Dfa) -> Self {
        self.settings.dfa = Some(dfa);
        self
    }

    /// For the command, which reads a spec itself: lets the text that is given to `load_source` or
    /// `rule_set_source` include others, as the file at `path` would.
    #[doc(hidden)]
    pub fn source_path(mut self, path: impl Into<PathBuf>) -> Self {
        self.source_path = Some(path.into());
        self
    }
}

/// The calls.
impl Config {
    /// Writes the module for the spec at `path`, shows its warnings, and has Cargo watch the spec
    /// and the files that it includes, except those in `OUT_DIR`.
    ///
    /// An unchanged module keeps its time. After a failure there is none, and neither is there one
    /// in `OUT_DIR` that only an earlier run of the build script made.
    ///
    /// The module is replaced in one step. A script that no longer calls `compile` at all leaves
    /// its modules until `cargo clean`. Files in other folders, and those that the script writes
    /// itself, always stay.
    ///
    /// `path` counts from the current folder, which in a build script starts as that of
    /// `Cargo.toml`.
    ///
    /// # Errors
    ///
    /// As for [`load`](Self::load). Also if the module cannot be written, has no folder because
    /// `OUT_DIR` is not set, or would take the place of another spec's.
    pub fn compile(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        cargo::watch(path)?;
        self.write(path, &|output| {
            let on_include = |file: &Path| cargo::watch(file).and(output.check_is_not(file));
            let spec = self.load_file(path, &on_include)?;
            cargo::warn(spec.warnings());
            Ok(spec.module())
        })
    }

    /// Returns the module for the spec at `path`. It writes and prints nothing.
    ///
    /// # Errors
    ///
    /// As for [`load`](Self::load).
    pub fn generate(&self, path: impl AsRef<Path>) -> Result<String, Error> {
        Ok(self.load(path)?.module())
    }

    /// Builds the tables for the spec at `path`, in memory.
    ///
    /// # Errors
    ///
    /// With all the errors of the spec, among them denied lints and limits that it passes. Also if
    /// the file cannot be read, or the prefix or the runtime's path is not valid Rust.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Spec, Error> {
        self.load_file(path.as_ref(), &|_| Ok(()))
    }

    /// As [`load`](Self::load), from a string or the bytes of a file. Messages call it `name`.
    ///
    /// # Errors
    ///
    /// As for [`load`](Self::load). This call opens no file, so an `include` is an error.
    pub fn load_source(&self, name: &str, source: impl AsRef<[u8]>) -> Result<Spec, Error> {
        let root = RootFile::new(name, source.as_ref(), self.source_path.as_deref());
        Spec::load(&root, &self.settings)
    }

    /// The checked rules of the spec at `path`, for a pipeline of your own. It builds no automaton.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or with those errors of the spec that show without an automaton.
    pub fn rule_set(&self, path: impl AsRef<Path>) -> Result<RuleSet, Error> {
        let path = path.as_ref();
        self.rules_of(&RootFile::new(&path.to_string_lossy(), &self.read(path)?, Some(path)))
    }

    /// As [`rule_set`](Self::rule_set), from a string or the bytes of a file.
    ///
    /// # Errors
    ///
    /// As for [`rule_set`](Self::rule_set). This call opens no file, so an `include` is an error.
    pub fn rule_set_source(&self, name: &str, source: impl AsRef<[u8]>) -> Result<RuleSet, Error> {
        self.rules_of(&RootFile::new(name, source.as_ref(), self.source_path.as_deref()))
    }

    /// Writes the module for an automaton that has no spec, to the file `name`.
    ///
    /// # Errors
    ///
    /// As for [`generate_dfa`](Self::generate_dfa), and if the module cannot be written.
    pub fn compile_dfa(&self, dfa: &Dfa, name: &str) -> Result<(), Error> {
        let config = self.clone().out_name(name);
        config.write(Path::new(DFA_NAME), &|_| self.generate_dfa(dfa))
    }

    /// Returns the module for an automaton that has no spec. Its rules name the tokens and modes.
    ///
    /// # Errors
    ///
    /// If a rule has a value or an action, a name is not valid Rust, or the tables pass their limit.
    pub fn generate_dfa(&self, dfa: &Dfa) -> Result<String, Error> {
        let Settings { naming, layout, .. } = &self.settings;
        naming.check()?;
        if check::has_user_code(dfa.rules()) {
            let message = format!("{DFA_NAME} has a rule with a value or an action");
            return Err(Error::new(message, "only a spec has their code: use `Config::dfa`"));
        }
        let outline = check::outline(dfa.rules());
        let root = RootFile::new(DFA_NAME, outline.as_bytes(), None);
        let (names, _) = spec::checked(&root, &self.settings)?;
        let tables = Tables::new(dfa, *layout).map_err(|error| {
            let help = "raise the limit that it was built with";
            Error::new(format!("the DFA {}", error.kind()), help)
        })?;
        Ok(emit::emit(&names, &tables, naming))
    }

    fn load_file(&self, path: &Path, on_include: OnInclude<'_>) -> Result<Spec, Error> {
        let (name, bytes) = (&path.to_string_lossy(), &self.read(path)?);
        Spec::load(&RootFile { name, bytes, path: Some(path), on_include }, &self.settings)
    }

    fn rules_of(&self, root: &RootFile<'_>) -> Result<RuleSet, Error> {
        let nesting = self.settings.limits.get(Limit::Nesting);
        stack::with_room(nesting, &|| Ok(spec::checked(root, &self.settings)?.0.rules))
    }

    /// Writes what `generate` returns, as the module of `spec`. If that fails, there is no module.
    fn write(
        &self,
        spec: &Path,
        generate: &dyn Fn(&Output) -> Result<String, Error>,
    ) -> Result<(), Error> {
        let output = Output::claim(spec, self.out_dir.as_deref(), self.out_name.as_deref())?;
        let written = generate(&output).and_then(|module| output.write(&module));
        written.inspect_err(|_| output.remove())
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, Error> {
        read::read_file(path, self.settings.limits.get(Limit::SpecSize)).map_err(|cause| {
            let help = "check the path; in a build script it starts from the folder of Cargo.toml";
            Error::io("read the spec", path, &cause, help)
        })
    }
}

/// What messages call an automaton that has no spec.
const DFA_NAME: &str = "the given DFA";
