//! The ways in which a command fails.

use std::io;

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
