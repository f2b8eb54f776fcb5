//! Thompson's construction.
//!
//! Each part is built on from a state that has no moves yet, adds none into that state, and ends
//! in a state that has none. That is why parts in sequence can share a state.

use super::{BareNfa, Leaves, State};
use crate::alphabet::Unit;
use crate::automaton::{Automaton, Edge};
use crate::error::{Error, Limit};
use crate::ids::NfaStateId;
use crate::pattern::{Count, Kind, Pattern};
use crate::pattern_set::PatternSet;

impl BareNfa {
    pub(crate) fn new(pattern_set: &PatternSet, leaves: &mut Leaves) -> Result<Self, Error> {
        let mut builder = Builder { states: Vec::new(), pattern: 0, leaves };
        let (mut starts, mut sizes) = (Vec::new(), Vec::new());
        for pattern in &pattern_set.patterns {
            let start = builder.states.len();
            let end = builder.state().and_then(|start| builder.part(pattern, start));
            starts.push(NfaStateId::new(start));
            sizes.push(builder.states.len() - start);
            builder.states[end.map_err(|error| pattern_set.blame(error, &sizes))? as usize]
                .accepts = true;
            builder.pattern += 1;
        }
        Ok(Self { states: builder.states, starts })
    }
}

struct Builder<'a> {
    states: Vec<State>,
    pattern: u32,
    leaves: &'a mut Leaves,
}

impl Builder<'_> {
    fn state(&mut self) -> Result<u32, Error> {
        self.leaves.budget.limits.check(Limit::NfaStates, self.states.len() + 1)?;
        self.leaves.budget.spend(Self::STEPS_PER_STATE)?;
        let pattern = self.pattern;
        self.states.push(State { edges: vec![], epsilons: vec![], pattern, accepts: false });
        Ok(self.states.len() as u32 - 1)
    }

    const STEPS_PER_STATE: usize = 4;

    fn link(&mut self, from: u32, to: u32) {
        self.states[from as usize].epsilons.push(to);
    }

    /// A new state, which each of `sources` leads to without reading.
    fn after(&mut self, sources: &[u32]) -> Result<u32, Error> {
        let state = self.state()?;
        sources.iter().for_each(|&source| self.link(source, state));
        Ok(state)
    }

    /// Builds `pattern` on from `start`, and returns its end.
    fn part(&mut self, pattern: &Pattern, start: u32) -> Result<u32, Error> {
        match pattern.kind() {
            Kind::Class(class) if class.unit == Unit::Byte => {
                let (to, ranges) = (self.state()?, class.ranges.as_slice());
                let edge = |&(first, last)| Edge { first: first as u8, last: last as u8, to };
                self.states[start as usize].edges = ranges.iter().map(edge).collect();
                self.leaves.budget.spend(ranges.len()).map(|()| to)
            }
            Kind::Seq(parts) => parts.iter().try_fold(start, |end, part| self.part(part, end)),
            Kind::Or(parts) => {
                let mut ends = Vec::new();
                for part in parts {
                    let branch = self.after(&[start])?;
                    ends.push(self.part(part, branch)?);
                }
                self.after(&ends)
            }
            Kind::Repeat(body, count) => self.repeat(body, *count, start),
            Kind::Group(body, _) => self.part(body, start),
            _ => self.leaves.automaton(pattern).and_then(|leaf| self.embed(&leaf, start)),
        }
    }

    fn repeat(&mut self, body: &Pattern, count: Count, mut end: u32) -> Result<u32, Error> {
        // Each optional copy can skip straight to the end, which keeps closures small.
        let mut exits = Vec::new();
        for copy in 0..count.copies() {
            let is_optional = copy >= count.min as usize;
            let loops = count.max.is_none() && copy + 1 == count.copies();
            exits.extend(is_optional.then_some(end));
            let start = if is_optional || loops { self.after(&[end])? } else { end };
            end = self.part(body, start)?;
            if loops {
                self.link(end, start);
            }
        }
        if count.max == Some(count.min) {
            return Ok(end);
        }
        exits.push(end);
        self.after(&exits)
    }

    fn embed(&mut self, leaf: &Automaton, start: u32) -> Result<u32, Error> {
        self.leaves.budget.spend(leaf.size())?;
        let is_target = |state| leaf.edges(state).iter().any(|edge| edge.to == leaf.start());
        let shares_start = !leaf.states().any(is_target);
        let mut copies = vec![0; leaf.len()];
        for state in leaf.states() {
            copies[state.index()] = match state == leaf.start() {
                true if shares_start => start,
                true => self.after(&[start])?,
                false => self.state()?,
            };
        }
        let mut ends = Vec::new();
        for state in leaf.states() {
            let edges = leaf.edges(state).iter().map(|edge| edge.toward(copies[edge.to.index()]));
            self.states[copies[state.index()] as usize].edges = edges.collect();
            ends.extend(leaf.accepts(state).then_some(copies[state.index()]));
        }
        match ends[..] {
            [end] if self.states[end as usize].edges.is_empty() => Ok(end),
            _ => self.after(&ends),
        }
    }
}
