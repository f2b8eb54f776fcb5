use crate::block::Instructions;

/// How a lexer reads ahead. It is there for tests and measurements: the items are the same.
///
/// All but the first derive the folded table at once, if they use it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Driver {
    /// Whatever pays: what users get.
    Fastest,
    /// Lanes, with AVX2 or NEON.
    Vector,
    /// Lanes in plain Rust.
    Portable,
    /// Only lanes that do not leap, as short inputs get them.
    Short,
    /// No folded table, as the other layouts get it.
    Exact,
}

impl Driver {
    /// Whether this build has the feature `forbid-unsafe`, and so no vector instructions.
    pub const FORBIDS_UNSAFE: bool = cfg!(feature = "forbid-unsafe");

    /// Whether this build can use it on this processor. If not, the next best stands in.
    pub fn is_available(self) -> bool {
        self != Self::Vector || Instructions::detect().is_vector()
    }

    /// The name of the instructions that it really uses here.
    pub fn instructions(self) -> &'static str {
        let is_vector =
            !matches!(self, Self::Portable | Self::Exact) && Self::Vector.is_available();
        if is_vector { Instructions::VECTOR_NAME } else { "portable" }
    }
}
