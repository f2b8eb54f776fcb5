//! The error that a build script returns.

use std::path::Path;
use std::{fmt, io};

use crate::diagnostic::text::printable_path;
use crate::diagnostic::{Diagnostic, MAX_SHOWN, Severity};

/// Why no lexer was generated: every error of the spec, or a file that could not be used.
///
/// `Debug` renders the messages as `Display` does, so that `main` can return it.
pub struct Error {
    diagnostics: Vec<Diagnostic>,
    fault: Fault,
}

/// Where the fault lies. The command has an exit code for each.
#[derive(PartialEq)]
enum Fault {
    Spec,
    File,
    Setting,
}

impl Error {
    /// The errors, and any warnings found with them, in the order of the spec.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether the fault lies with a file or folder that could not be read or written,
    /// and not with what the spec says.
    pub fn is_io(&self) -> bool {
        self.fault == Fault::File
    }

    /// For the command, whose flags are these settings.
    #[doc(hidden)]
    pub fn is_in_settings(&self) -> bool {
        self.fault == Fault::Setting
    }

    pub(crate) fn in_spec(diagnostics: Vec<Diagnostic>) -> Self {
        Self { diagnostics, fault: Fault::Spec }
    }

    /// An error that has no place in a spec.
    pub(crate) fn new(message: String, help: &str) -> Self {
        let mut diagnostic = Diagnostic::new(message);
        diagnostic.advise(help);
        Self::in_spec(vec![diagnostic])
    }

    pub(crate) fn io(action: &str, path: &Path, cause: &io::Error, help: &str) -> Self {
        let path = printable_path(path);
        let message = format!("cannot {action} `{path}`: {cause}");
        Self { fault: Fault::File, ..Self::new(message, help) }
    }

    pub(crate) fn in_settings(message: String, help: &str) -> Self {
        Self { fault: Fault::Setting, ..Self::new(message, help) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        // Errors come first, so that warnings cannot crowd them out.
        let all = || self.diagnostics.iter();
        let errors = all().filter(|found| found.severity() == Severity::Error);
        let warnings = all().filter(|found| found.severity() != Severity::Error);
        for diagnostic in errors.chain(warnings).take(MAX_SHOWN) {
            write!(f, "{separator}{diagnostic}")?;
            separator = "\n\n";
        }
        match self.diagnostics.len().saturating_sub(MAX_SHOWN) {
            0 => Ok(()),
            hidden => write!(f, "\n\n... and {hidden} more"),
        }
    }
}

impl fmt::Debug for Error {
    /// Starts with a sentence, because `main` puts "Error: " in front of it.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "could not generate the lexer\n\n{self}")
    }
}

impl std::error::Error for Error {}
