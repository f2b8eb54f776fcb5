//! The jobs that vector instructions do, and the choice among them at run time.

mod portable;
#[cfg_attr(
    all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid-unsafe")),
    path = "avx2.rs"
)]
#[cfg_attr(
    all(
        target_arch = "aarch64",
        target_feature = "neon",
        target_endian = "little",
        not(feature = "forbid-unsafe")
    ),
    path = "neon.rs"
)]
mod vector;

use super::entry::{Bound, Entry, ROUND, TURNS};
use crate::folded::{Ending, LoopSet, Packing};

/// The most bytes that one leap reads.
pub(super) const LEAP: usize = 32;
/// How many entries are made at once.
pub(super) const BATCH: usize = 8;

/// A set of instructions. A value of the type shows that the processor has them.
pub(super) trait Simd: Copy {
    /// Whether a leap costs so little that lanes can try one after every turn.
    const HAS_QUICK_LEAP: bool;

    /// Runs `task` as a function of its own, compiled for these instructions.
    fn call<T: Task>(self, task: T) -> T::Output;

    /// How many bytes at the front of `bytes` are in `set`.
    fn leap(self, set: &LoopSet, bytes: &[u8; LEAP]) -> usize;

    /// A bit for each ending that is [`Ending::NONE`], and one for each that is [`Ending::CANCEL`].
    fn sort(self, endings: &[Ending; ROUND]) -> (u16, u16);

    /// Puts the steps that `mask` selects at the front of `bounds`, given where each turn starts,
    /// once `shift` is added.
    fn bounds(
        self,
        endings: &[Ending; ROUND],
        starts: &[u16; TURNS],
        shift: u16,
        mask: u16,
        bounds: &mut [Bound; ROUND],
    );

    /// A bit for each bound whose lexeme is not a skip.
    fn unskipped(self, bounds: &[Bound; BATCH], packing: Packing) -> u8;

    /// Puts those of the lexemes between `bounds` that `mask` selects at the front of `entries`.
    fn entries(
        self,
        bounds: &[Bound; BATCH + 1],
        mask: u8,
        packing: Packing,
        entries: &mut [Entry; BATCH],
    );

    /// Asks for a cache line. Any address will do.
    #[inline(always)]
    fn prefetch(self, _byte: *const u8) {}
}

/// Work that is compiled once for each set of instructions. `run` must be `#[inline(always)]`, as
/// must all that it calls with `simd`, or the instructions will not be inlined.
pub(super) trait Task {
    type Output;
    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// Which instructions to use.
#[derive(Clone, Copy)]
pub(crate) struct Instructions(Option<vector::Vector>);

impl Instructions {
    pub(crate) const PORTABLE: Self = Self(None);
    /// The name of the vector instructions that this build knows, if any.
    pub(crate) const VECTOR_NAME: &str = vector::NAME;

    /// The best that the processor has.
    pub(crate) fn detect() -> Self {
        Self(vector::Vector::detect())
    }

    pub(crate) fn is_vector(self) -> bool {
        self.0.is_some()
    }

    #[inline(always)]
    pub(super) fn run<T: Task>(self, task: T) -> T::Output {
        match self.0 {
            Some(vector) => vector.call(task),
            None => portable::Portable.call(task),
        }
    }
}
