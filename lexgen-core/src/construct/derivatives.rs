//! Brzozowski's construction, step by step.

use std::ops::RangeInclusive;

use super::{Construction, Working};
use crate::arms::Arms;
use crate::derivatives::{NOTHING, Terms};
use crate::error::Error;
use crate::ids::{ArmId, TermId};
use crate::pattern::Pattern;
use crate::support::order;

/// The derivatives of all arms, as terms in a normal form.
///
/// Terms are hash-consed: alternatives and conjuncts are sorted sets, and sequences lean right.
/// Equal forms thus have equal ids, and a pattern has finitely many derivatives. `Not`, `And`,
/// `UpTo` and counted repeats are derived as they stand, with no automaton made for them.
/// Methods panic on a term or arm that is not of this value.
///
/// ```
/// use lexgen_core::{ArmId, Arms, Derivatives, Limits, Pattern, Rule, RuleSet};
///
/// let rules = RuleSet::from_iter([Rule::token("A", Pattern::regex("(a|b)*cd")?)]);
/// let mut terms = Derivatives::new(&Arms::new(&rules, &Limits::default())?)?;
/// let start = terms.start(ArmId::new(0));
/// assert_eq!(terms.derive(start, b'a')?, start);
/// let rest = terms.derive(start, b'c')?;
/// assert_eq!(terms.pattern(rest).to_string(), "d");
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("Brzozowski"))]
pub struct Derivatives {
    arms: Arms,
    terms: Terms,
    starts: Vec<TermId>,
    /// The first terms, written back as patterns.
    patterns: Vec<Pattern>,
}

impl Derivatives {
    /// Puts the arms in normal form. Derivatives are taken when they are asked for.
    ///
    /// # Errors
    ///
    /// If the terms pass a limit.
    pub fn new(arms: &Arms) -> Result<Self, Error> {
        let (terms, starts) = arms.pass(|leaves| Terms::of(arms.pattern_set(), leaves))?;
        Ok(Self { arms: arms.clone(), terms, starts, patterns: Vec::new() })
    }

    /// Every term made so far, with all their parts.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = TermId> + use<> {
        (0..self.terms.len()).map(TermId::new)
    }

    /// The term for a whole arm.
    pub fn start(&self, arm: ArmId) -> TermId {
        self.starts[arm.index()]
    }

    /// Whether a term matches the empty string.
    pub fn nullable(&self, term: TermId) -> bool {
        self.terms.nullable(term)
    }

    /// A term's derivative classes, as ranges of bytes with the derivative that they share.
    /// For any other byte the derivative is the empty set.
    ///
    /// # Errors
    ///
    /// If the terms pass a limit.
    pub fn classes(&mut self, term: TermId) -> Result<Vec<(RangeInclusive<u8>, TermId)>, Error> {
        let moves = self.arms.pass(|leaves| self.terms.derivatives(term, &mut leaves.budget))?;
        Ok(moves.iter().map(|edge| (edge.first..=edge.last, TermId(edge.to))).collect())
    }

    /// What must follow `byte` for the term to match.
    ///
    /// # Errors
    ///
    /// If the terms pass a limit.
    pub fn derive(&mut self, term: TermId, byte: u8) -> Result<TermId, Error> {
        let class = self.classes(term)?.into_iter().find(|(bytes, _)| bytes.contains(&byte));
        Ok(class.map_or(NOTHING, |(_, derivative)| derivative))
    }

    /// A term as a pattern over bytes: in the middle of a character, it starts with the rest of it.
    pub fn pattern(&mut self, term: TermId) -> Pattern {
        while self.patterns.len() <= term.index() {
            self.patterns
                .push(self.terms.pattern(TermId::new(self.patterns.len()), &self.patterns));
        }
        self.patterns[term.index()].clone()
    }

    /// Builds the DFA whose states hold one derivative for each arm that is still alive.
    ///
    /// # Errors
    ///
    /// As [`Construction::build`].
    pub fn determinize(&mut self) -> Result<Working<(ArmId, TermId)>, Error> {
        self.arms.pass(|leaves| {
            let found =
                self.terms.explore(self.arms.pattern_set(), &self.starts, &mut leaves.budget)?;
            let name = |set: &[u32]| {
                let parts = set.iter().map(|&item| self.terms.unmark(TermId(item)));
                let mut parts: Vec<_> = parts.map(|(arm, term)| (ArmId(arm), term)).collect();
                order::sort(&mut parts, |(arm, _)| arm.index());
                parts
            };
            Working::new(&self.arms, found, Construction::Derivatives, leaves, name)
        })
    }
}
