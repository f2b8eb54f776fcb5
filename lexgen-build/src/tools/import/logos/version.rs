//! The versions of logos, and what sets them apart.

use std::fmt;
use std::str::FromStr;

/// A version of logos that the importer knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LogosVersion {
    /// Has an `#[error]` variant in place of an error type.
    V0_12 = 12,
    /// The last in which a class counts for half the priority of a character.
    V0_13,
    /// Like the next, but its skips have no options.
    V0_14,
    /// The last in which a byte string makes the source `[u8]`.
    V0_15,
    /// Has `utf8 = false`, and subpatterns that keep their own choice of bytes or characters.
    V0_16,
}

impl FromStr for LogosVersion {
    type Err = &'static str;

    /// Takes a version or Cargo's requirement of one: `0.14`, `0.14.2`, `^0.14`.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let minor = text.trim_start_matches(['^', '~', '=', ' ']).strip_prefix("0.");
        match minor.and_then(|minor| minor.split('.').next()) {
            Some("12") => Ok(Self::V0_12),
            Some("13") => Ok(Self::V0_13),
            Some("14") => Ok(Self::V0_14),
            Some("15") => Ok(Self::V0_15),
            Some("16") => Ok(Self::V0_16),
            _ => Err("expected a version from 0.12 to 0.16"),
        }
    }
}

impl fmt::Display for LogosVersion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "0.{}", *self as u8)
    }
}
