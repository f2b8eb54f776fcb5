//! What tests and measurements need to know of the ways.

use crate::lanes::Vector;

/// Which ways a lexer may take. The items are the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Driver {
    /// Whatever pays: what users get.
    Fastest,
    /// The lanes from the first byte, and wherever else they can run.
    Vector,
    /// The step scanner, with no vector instructions.
    Portable,
    /// The step scanner.
    Step,
    /// The general walk alone.
    Exact,
}

impl Driver {
    /// Whether this build has the feature `forbid-unsafe`, and so no vector instructions.
    pub const FORBIDS_UNSAFE: bool = cfg!(feature = "forbid-unsafe");

    /// Whether this build can use it on this processor. If not, the next best stands in.
    pub fn is_available(self) -> bool {
        self != Self::Vector || Vector::detect().is_some()
    }

    /// The name of the instructions that its lanes use here.
    pub fn instructions(self) -> &'static str {
        let has_lanes = matches!(self, Self::Fastest | Self::Vector) && Vector::detect().is_some();
        if has_lanes { Vector::NAME } else { "no lanes" }
    }
}

/// How many bytes each way has read, rereading included.
#[derive(Clone, Copy, Debug, Default)]
pub struct Work {
    /// The step scanner.
    pub step: u64,
    /// The lanes.
    pub lanes: u64,
    /// The general walk.
    pub walk: u64,
}

impl Work {
    /// What all three have read.
    pub fn total(self) -> u64 {
        self.step + self.lanes + self.walk
    }
}
