//! The settings of a build, and the calls that run one.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use lexgen_core::{Construction, Dfa, Layout, Limit, Limits, RuleSet, Tables};

use crate::diagnostic::{Levels, Lint, Severity};
use crate::emit::Naming;
use crate::output::{self, Output};
use crate::{Error, Spec, check, emit, spec, stack};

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
    pub(crate) construction: Construction,
    pub(crate) layout: Layout,
    pub(crate) limits: Limits,
    pub(crate) levels: Levels,
    pub(crate) naming: Naming,
    pub(crate) dfa: Option<Dfa>,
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
        self.construction = construction;
        self
    }

    /// Sets the form of the tables. The default is `Fast`.
    pub fn layout(mut self, layout: Layout) -> Self {
        self.layout = layout;
        self
    }

    /// Sets the sizes past which a spec is refused.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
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
        self.naming.runtime_path = path.into();
        self
    }

    /// Puts `prefix` in front of every generated name, so that several specs can share a module:
    /// `"json"` gives `json_lex`, `JsonToken`, `JsonMode` and so on.
    pub fn prefix(mut self, prefix: impl Into<String>) -> Self {
        self.naming.prefix = prefix.into();
        self
    }

    /// Turns a lint off.
    pub fn allow(mut self, lint: Lint) -> Self {
        self.levels.set(lint, None);
        self
    }

    /// Makes a lint a warning.
    pub fn warn(mut self, lint: Lint) -> Self {
        self.levels.set(lint, Some(Severity::Warning));
        self
    }

    /// Makes a lint an error.
    pub fn deny(mut self, lint: Lint) -> Self {
        self.levels.set(lint, Some(Severity::Error));
        self
    }

    /// Uses `dfa` as it is, in place of building one, and runs no lints. Build it from the spec's
    /// [`rule_set`](Self::rule_set): the spec still gives the names, values and actions, and rules
    /// that differ from its own in more than their patterns are an error.
    pub fn dfa(mut self, dfa: Dfa) -> Self {
        self.dfa = Some(dfa);
        self
    }
}

/// The calls. Each fails with all the errors of the spec, or with a file that it could not use.
impl Config {
    /// Writes the module for the spec at `path`, shows its warnings, and has Cargo watch the spec.
    ///
    /// An unchanged module is left untouched. After a failure there is none.
    pub fn compile(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        output::watch(path)?;
        self.write(path, &|| {
            let spec = self.load(path)?;
            output::warn(spec.warnings());
            Ok(spec.module())
        })
    }

    /// Returns the module for the spec at `path`. It writes and prints nothing.
    pub fn generate(&self, path: impl AsRef<Path>) -> Result<String, Error> {
        Ok(self.load(path)?.module())
    }

    /// Builds the tables for the spec at `path`, in memory.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Spec, Error> {
        let path = path.as_ref();
        Spec::load(&path.to_string_lossy(), &self.read(path)?, self)
    }

    /// As [`load`](Self::load), from a string or the bytes of a file. Messages call it `name`.
    pub fn load_source(&self, name: &str, source: impl AsRef<[u8]>) -> Result<Spec, Error> {
        Spec::load(name, source.as_ref(), self)
    }

    /// The checked rules of the spec at `path`, for a pipeline of your own. It builds no automaton.
    pub fn rule_set(&self, path: impl AsRef<Path>) -> Result<RuleSet, Error> {
        self.rule_set_source(&path.as_ref().to_string_lossy(), self.read(path.as_ref())?)
    }

    /// As [`rule_set`](Self::rule_set), from a string or the bytes of a file.
    pub fn rule_set_source(&self, name: &str, source: impl AsRef<[u8]>) -> Result<RuleSet, Error> {
        let (bytes, nesting) = (source.as_ref(), self.limits.get(Limit::Nesting));
        stack::with_room(nesting, &|| Ok(spec::checked(name, bytes, self)?.0.rules))
    }

    /// Writes the module for an automaton that has no spec, to the file `name`.
    pub fn compile_dfa(&self, dfa: &Dfa, name: &str) -> Result<(), Error> {
        let config = self.clone().out_name(name);
        config.write(Path::new(DFA_NAME), &|| self.generate_dfa(dfa))
    }

    /// Returns the module for an automaton that has no spec. Its rules name the tokens and modes,
    /// and can have no value or action.
    pub fn generate_dfa(&self, dfa: &Dfa) -> Result<String, Error> {
        self.naming.check()?;
        if check::has_user_code(dfa.rules()) {
            let message = format!("{DFA_NAME} has a rule with a value or an action");
            return Err(Error::new(message, "only a spec has their code: use `Config::dfa`"));
        }
        let (names, _) = spec::checked(DFA_NAME, check::outline(dfa.rules()).as_bytes(), self)?;
        let tables = Tables::new(dfa, self.layout).map_err(|error| {
            Error::new(
                format!("the DFA {}", error.kind()),
                "raise the limit that it was built with",
            )
        })?;
        Ok(emit::emit(&names, &tables, &self.naming))
    }

    fn write(
        &self,
        spec: &Path,
        generate: &dyn Fn() -> Result<String, Error>,
    ) -> Result<(), Error> {
        let output = Output::claim(spec, self.out_dir.as_deref(), self.out_name.as_deref())?;
        let written = generate().and_then(|module| output.write(&module));
        written.inspect_err(|_| output.remove_stale())
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        let one_too_many = self.limits.get(Limit::SpecSize) as u64 + 1;
        File::open(path).and_then(|file| file.take(one_too_many).read_to_end(&mut bytes)).map_err(
            |cause| {
                let help =
                    "check the path; in a build script it starts from the folder of Cargo.toml";
                Error::io("read the spec", path, &cause, help)
            },
        )?;
        Ok(bytes)
    }
}

/// What messages call an automaton that has no spec.
const DFA_NAME: &str = "the given DFA";
