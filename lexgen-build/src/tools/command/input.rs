//! A file named on the command line, where `-` is standard input.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::failure::Failure;

#[derive(Clone, PartialEq)]
pub(crate) enum Input {
    Stdin,
    File(PathBuf),
}

impl From<OsString> for Input {
    fn from(argument: OsString) -> Self {
        if argument == "-" { Self::Stdin } else { Self::File(argument.into()) }
    }
}

impl Input {
    pub(crate) fn name(&self) -> String {
        match self {
            Self::Stdin => "<stdin>".to_owned(),
            Self::File(path) => path.to_string_lossy().into_owned(),
        }
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    pub(crate) fn open(&self) -> Result<Box<dyn Read>, Failure> {
        Ok(match self {
            Self::Stdin => Box::new(io::stdin().lock()),
            Self::File(path) => Box::new(File::open(path).map_err(|cause| self.failure(&cause))?),
        })
    }

    /// Reads it whole, unless it has more than `limit` bytes.
    pub(crate) fn read(&self, limit: usize) -> Result<Vec<u8>, Failure> {
        self.read_from(self.open()?, limit)
    }

    /// As `read`, from a reader that is open on it.
    pub(crate) fn read_from(&self, reader: impl Read, limit: usize) -> Result<Vec<u8>, Failure> {
        let bytes = self.read_up_to(reader, limit + 1)?;
        if bytes.len() > limit {
            let cause = format!("this command takes at most {limit} bytes");
            return Err(Failure::Read { name: self.name(), cause });
        }
        Ok(bytes)
    }

    pub(crate) fn read_up_to(&self, reader: impl Read, most: usize) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        let read = reader.take(most as u64).read_to_end(&mut bytes);
        read.map(|_| bytes).map_err(|cause| self.failure(&cause))
    }

    pub(crate) fn failure(&self, cause: &io::Error) -> Failure {
        match cause.kind() {
            // The file can be read, and its content is at fault.
            io::ErrorKind::InvalidData => Failure::Refused(format!("`{}`: {cause}", self.name())),
            _ => Failure::Read { name: self.name(), cause: cause.to_string() },
        }
    }
}
