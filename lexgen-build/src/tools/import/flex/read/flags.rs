//! The flags under which a part of a pattern is read.

use crate::tools::import::flex::regex::Case;

/// What `(?isx:..)` sets.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Flags {
    pub(super) case: Case,
    pub(super) dot_takes_newline: bool,
    pub(super) free_spacing: bool,
}
