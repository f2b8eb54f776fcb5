//! Bounds on the time and memory that a set of rules may cost.

use crate::error::{Error, ErrorKind, Limit};

/// The sizes past which a pass gives up with [`ErrorKind::LimitExceeded`].
///
/// ```
/// use lexgen_core::{Limit, Limits};
///
/// let limits = Limits::default().with(Limit::DfaStates, 500);
/// assert_eq!(limits.get(Limit::DfaStates), 500);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits([usize; 7]);

impl Default for Limits {
    fn default() -> Self {
        Self([0; 7])
            .with(Limit::SpecSize, 4 << 20)
            .with(Limit::Nesting, 250)
            .with(Limit::PatternSize, 1_000_000)
            .with(Limit::NfaStates, 1_000_000)
            .with(Limit::DfaStates, 200_000)
            .with(Limit::TableSize, 64 << 20)
            .with(Limit::Steps, 40_000_000)
    }
}

impl Limits {
    /// Sets one limit. Ids are 32 bits wide, so a value above `i32::MAX` counts as that, and
    /// nesting stops at 20,000.
    #[must_use]
    pub fn with(mut self, limit: Limit, max: usize) -> Self {
        let ceiling = if limit == Limit::Nesting { 20_000 } else { i32::MAX as usize };
        self.0[limit as usize] = max.min(ceiling);
        self
    }

    /// The value of one limit.
    pub fn get(&self, limit: Limit) -> usize {
        self.0[limit as usize]
    }

    #[inline(always)]
    pub(crate) fn check(&self, limit: Limit, size: usize) -> Result<(), Error> {
        if size > self.0[limit as usize] { Err(self.exceeded(limit)) } else { Ok(()) }
    }

    pub(crate) fn exceeded(&self, limit: Limit) -> Error {
        ErrorKind::LimitExceeded { limit, max: self.get(limit) }.into()
    }
}

/// The limits of one pass, and the steps that it has taken.
#[derive(Debug)]
pub(crate) struct Budget {
    pub(crate) limits: Limits,
    steps: usize,
}

impl Budget {
    /// What minimising costs for each state and edge.
    pub(crate) const MINIMIZING: usize = 8;
    /// What it costs to make a node on the heap.
    pub(crate) const ALLOCATING: usize = 16;

    pub(crate) fn new(limits: &Limits) -> Self {
        Self { limits: *limits, steps: 0 }
    }

    pub(crate) fn steps(&self) -> usize {
        self.steps
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.steps > self.limits.get(Limit::Steps)
    }

    #[inline(always)]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Error> {
        self.steps = self.steps.saturating_add(steps);
        self.limits.check(Limit::Steps, self.steps)
    }
}
