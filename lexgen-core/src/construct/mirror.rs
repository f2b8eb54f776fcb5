//! A context read backwards, by turning its pattern round.
//!
//! Reversing the whole automaton of `\w{1,20}` makes states of thousands of items. Reversing that
//! of `\w` and then repeating it makes states of one.

use std::collections::HashMap;
use std::sync::Arc;

use super::Construction;
use crate::alphabet::{Input, Unit};
use crate::automaton::Automaton;
use crate::error::{Error, Limit};
use crate::limits::{Budget, Limits};
use crate::nfa::Leaves;
use crate::pattern::{Kind, Pattern, PatternKey};

/// One in this many steps may go into this short cut. A mirrored pattern can explode where
/// its minimal automaton does not.
const SHARE: usize = 8;

pub(super) struct Mirror {
    leaves: Leaves,
    /// The reversed automaton of each leaf.
    known: HashMap<PatternKey, Arc<Automaton>>,
}

impl Mirror {
    pub(super) fn new(input: Input, limits: &Limits) -> Self {
        let small = limits.with(Limit::Steps, limits.get(Limit::Steps) / SHARE);
        Self { leaves: Leaves::new(input, &small), known: HashMap::new() }
    }

    /// The minimal automaton for `pattern` backwards, unless this way to it does not pay.
    pub(super) fn automaton(
        &mut self,
        pattern: &Pattern,
        construction: Construction,
    ) -> Option<Automaton> {
        if pattern.facts().opaque || self.leaves.budget.is_spent() {
            return None;
        }
        let mirrored = self.pattern(pattern).ok()?;
        construction.minimal(&mirrored, &mut self.leaves).ok()
    }

    fn pattern(&mut self, pattern: &Pattern) -> Result<Pattern, Error> {
        self.leaves.budget.spend(Budget::ALLOCATING)?;
        let mut parts = Vec::new();
        for part in pattern.kind().children() {
            parts.push(self.pattern(part)?);
        }
        Ok(Pattern::new(match pattern.kind() {
            Kind::Class(class) if class.unit == Unit::Byte => return Ok(pattern.clone()),
            Kind::Seq(_) => {
                parts.reverse();
                Kind::Seq(parts)
            }
            Kind::Group(..) => return Ok(parts.remove(0)),
            Kind::Or(_) => Kind::Or(parts),
            Kind::Repeat(_, count) => Kind::Repeat(parts.remove(0), *count),
            _ => Kind::Automaton(self.leaf(pattern)?),
        }))
    }

    fn leaf(&mut self, pattern: &Pattern) -> Result<Arc<Automaton>, Error> {
        let key = PatternKey(pattern.clone());
        let reversed = match self.known.get(&key) {
            Some(known) => known.clone(),
            None => Arc::new(self.leaves.automaton(pattern)?.reversed(&mut self.leaves.budget)?),
        };
        self.leaves.budget.spend(reversed.size())?;
        self.known.insert(key, reversed.clone());
        Ok(reversed)
    }
}
