//! Automata for the parts of a pattern that a construction takes whole: classes, and for two of
//! the three also `Not`, `And` and `UpTo`.

use std::collections::HashMap;
use std::sync::Arc;

use super::BareNfa;
use crate::alphabet::Input;
use crate::automaton::Automaton;
use crate::error::Error;
use crate::limits::{Budget, Limits};
use crate::pattern::{Kind, Pattern, PatternKey};
use crate::pattern_set::PatternSet;

/// The automata made so far in one pass, and that pass's budget.
#[derive(Debug)]
pub(crate) struct Leaves {
    pub(crate) input: Input,
    pub(crate) budget: Budget,
    known: HashMap<PatternKey, Arc<Automaton>>,
}

impl Leaves {
    pub(crate) fn new(input: Input, limits: &Limits) -> Self {
        Self { input, budget: Budget::new(limits), known: HashMap::new() }
    }

    /// The minimal automaton of any pattern without anchors.
    pub(crate) fn automaton(&mut self, pattern: &Pattern) -> Result<Arc<Automaton>, Error> {
        let key = PatternKey(pattern.clone());
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let automaton = match pattern.kind() {
            Kind::Automaton(given) => return Ok(given.clone()),
            Kind::Class(class) => Automaton::of_class(class),
            Kind::Not(part) => self.complement(part)?,
            Kind::And(parts) => self.intersection(parts)?,
            Kind::UpTo(end) => {
                let whole = PatternSet::single(&Pattern::seq([self.anything(), end.clone()]));
                BareNfa::new(&whole, self)?.shortest_matches(&whole, &mut self.budget)?.minimized()
            }
            _ => {
                let pattern_set = PatternSet::single(pattern);
                BareNfa::new(&pattern_set, self)?
                    .subsets(&pattern_set, &mut self.budget)?
                    .automaton
                    .minimized()
            }
        };
        self.budget.spend(automaton.size() * Budget::MINIMIZING)?;
        Ok(self.known.entry(key).or_insert(Arc::new(automaton)).clone())
    }

    /// Every string that the input can be.
    pub(crate) fn anything(&self) -> Pattern {
        Pattern::any(self.input).star()
    }

    fn complement(&mut self, part: &Pattern) -> Result<Automaton, Error> {
        let (all, part) = (self.automaton(&self.anything())?, self.automaton(part)?);
        all.difference(&part, &mut self.budget)
    }

    fn intersection(&mut self, parts: &[Pattern]) -> Result<Automaton, Error> {
        let mut common = Automaton::clone(&*self.automaton(&parts[0])?);
        for part in &parts[1..] {
            common = common.intersection(&*self.automaton(part)?, &mut self.budget)?;
        }
        Ok(common)
    }
}
