//! The ways in which a command fails, and their exit statuses.

use std::io;
use std::process::ExitCode;

use crate::terminal::{Terminal, escape};

const BAD_SPEC_OR_INPUT: u8 = 1;
const BAD_USAGE_OR_IO: u8 = 2;

pub(crate) enum Failure {
    Build(lexgen_build::Error),
    /// A fault of the spec or the input that comes without a diagnostic.
    Refused(String),
    Usage(String),
    Read {
        name: String,
        cause: String,
    },
    Write(io::Error),
}

impl Failure {
    pub(crate) fn report(self, terminal: &Terminal) -> ExitCode {
        let (status, message) = match self {
            // Whoever was reading has seen enough.
            Self::Write(cause) if cause.kind() == io::ErrorKind::BrokenPipe => {
                return ExitCode::SUCCESS;
            }
            Self::Build(error) => {
                terminal.diagnostics(error.diagnostics());
                let mut advice = error.diagnostics().iter().filter_map(|found| found.help());
                if advice.any(|help| help.contains("Config::limits")) {
                    terminal.note("`--limit NAME=N` sets a limit for a command, as in `--limit dfa-states=500000`");
                }
                let spec_is_fine = error.is_io() || error.is_in_settings();
                return if spec_is_fine { BAD_USAGE_OR_IO } else { BAD_SPEC_OR_INPUT }.into();
            }
            Self::Refused(message) => (BAD_SPEC_OR_INPUT, message),
            Self::Usage(message) => (BAD_USAGE_OR_IO, message),
            Self::Read { name, cause } => {
                (BAD_USAGE_OR_IO, format!("cannot read `{name}`: {cause}"))
            }
            Self::Write(cause) => (BAD_USAGE_OR_IO, format!("cannot write the output: {cause}")),
        };
        terminal.error(&escape::message(&message));
        status.into()
    }
}

impl From<lexgen_build::Error> for Failure {
    fn from(error: lexgen_build::Error) -> Self {
        Self::Build(error)
    }
}

impl From<lexgen_core::Error> for Failure {
    fn from(error: lexgen_core::Error) -> Self {
        Self::Refused(error.to_string())
    }
}
