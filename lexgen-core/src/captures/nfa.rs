//! A pattern as an NFA with ordered choices and tags. It reads whole characters in text.
//!
//! Of the paths that read a text, the groups are those of the first that a depth-first search
//! finds, if it enters no state twice at one position. Where a repeat's body can be empty, that
//! depends on the shape of the repeat, so the shapes here are the regex crate's.

use std::collections::HashMap;

use crate::alphabet::{Input, Ranges, Unit};
use crate::arms::anchors::{self, Surroundings};
use crate::automaton::Characters;
use crate::error::{Error, Limit};
use crate::ids::{NfaStateId, StateId};
use crate::limits::Budget;
use crate::nfa::Leaves;
use crate::pattern::{Count, Group, Kind, Pattern};

pub(super) struct TaggedNfa {
    pub(super) states: Vec<State>,
    pub(super) start: NfaStateId,
    /// The distinct sets of characters, or of bytes, that states read.
    pub(super) sets: Vec<Ranges>,
    pub(super) slots: usize,
}

pub(super) enum State {
    Accept,
    /// Reads one member of the set with this index.
    Read {
        set: usize,
        next: NfaStateId,
    },
    /// Goes on to any of these, best first.
    Split(Vec<NfaStateId>),
    /// Notes the position in a slot.
    Tag {
        slot: usize,
        next: NfaStateId,
    },
}

impl TaggedNfa {
    pub(super) fn new(
        pattern: &Pattern,
        groups: &[Group],
        leaves: &mut Leaves,
    ) -> Result<Self, Error> {
        let mut builder = Builder {
            states: Vec::new(),
            sets: Vec::new(),
            set_indices: HashMap::new(),
            group_indices: groups.iter().map(Group::name).zip(0..).collect(),
            leaves,
        };
        let accept = builder.add(State::Accept)?;
        let start = builder.before(pattern, accept)?;
        Ok(Self { states: builder.states, start, sets: builder.sets, slots: 2 * groups.len() })
    }

    /// The bytes that simulating it needs: two lists of threads, each with a state and all slots.
    pub(super) fn simulation_size(&self) -> usize {
        let threads = self.states.iter().filter(|state| matches!(state, State::Read { .. }));
        threads.count().saturating_mul(2 * (self.slots + 1) * size_of::<u64>())
    }
}

/// Builds from the end of the pattern to its start, so each part knows where it leads.
struct Builder<'a> {
    states: Vec<State>,
    sets: Vec<Ranges>,
    set_indices: HashMap<Ranges, usize>,
    group_indices: HashMap<&'a str, usize>,
    leaves: &'a mut Leaves,
}

impl Builder<'_> {
    fn add(&mut self, state: State) -> Result<NfaStateId, Error> {
        self.leaves.budget.limits.check(Limit::NfaStates, self.states.len() + 1)?;
        self.leaves.budget.spend(Budget::ALLOCATING)?;
        self.states.push(state);
        Ok(NfaStateId::new(self.states.len() - 1))
    }

    /// The start of `pattern`, whose end leads to `next`.
    fn before(&mut self, pattern: &Pattern, next: NfaStateId) -> Result<NfaStateId, Error> {
        self.leaves.budget.spend(1)?;
        match pattern.kind() {
            Kind::Class(class) if class.unit == Unit::Byte || self.leaves.input == Input::Text => {
                self.read(&class.ranges, next)
            }
            Kind::Anchor(..) => Ok(next),
            Kind::Seq(parts) => parts.iter().try_rfold(next, |next, part| self.before(part, next)),
            Kind::Or(parts) => {
                let starts = parts.iter().map(|part| self.before(part, next));
                let starts = starts.collect::<Result<_, _>>()?;
                self.add(State::Split(starts))
            }
            Kind::Repeat(body, count) => self.repeat(body, *count, next),
            Kind::Group(body, group) => {
                let slot = 2 * self.group_indices[group.name()];
                let end = self.add(State::Tag { slot: slot + 1, next })?;
                let next = self.before(body, end)?;
                self.add(State::Tag { slot, next })
            }
            _ => self.leaf(pattern, next),
        }
    }

    fn read(&mut self, members: &Ranges, next: NfaStateId) -> Result<NfaStateId, Error> {
        self.leaves.budget.spend(members.as_slice().len())?;
        let set = *self.set_indices.entry(members.clone()).or_insert(self.sets.len());
        if set == self.sets.len() {
            self.sets.push(members.clone());
        }
        self.add(State::Read { set, next })
    }

    fn repeat(
        &mut self,
        body: &Pattern,
        count: Count,
        next: NfaStateId,
    ) -> Result<NfaStateId, Error> {
        let (mut start, mut required) = (next, count.min);
        if let Some(max) = count.max {
            for _ in count.min..max {
                let once_more = self.before(body, start)?;
                start = self.add(State::Split(vec![once_more, next]))?;
            }
        } else {
            let again = self.add(State::Split(Vec::new()))?;
            start = self.before(body, again)?;
            self.states[again.index()] = State::Split(vec![start, next]);
            match count.min {
                // As `(body+)?`, so that an empty first round counts.
                0 if body.is_nullable() => start = self.add(State::Split(vec![start, next]))?,
                0 => start = again,
                _ => required -= 1,
            }
        }
        (0..required).try_fold(start, |next, _| self.before(body, next))
    }

    /// Builds in the pattern's minimal automaton, which prefers reading on to stopping.
    fn leaf(&mut self, pattern: &Pattern, next: NfaStateId) -> Result<NfaStateId, Error> {
        let alternatives =
            anchors::split(pattern, Surroundings::default(), &mut self.leaves.budget)?;
        let plain = Pattern::or(alternatives.into_iter().map(|(_, plain)| plain));
        let automaton = self.leaves.automaton(&plain)?;
        self.leaves.budget.spend(automaton.size() * Budget::MINIMIZING)?;
        let edges = |state| automaton.numbered_edges(state);
        let mut characters = Characters::new(self.leaves.input, &edges);
        let start = self.add(State::Split(Vec::new()))?;
        let mut copies = vec![None; automaton.len()];
        copies[automaton.start().index()] = Some(start);
        let mut pending = vec![(automaton.start(), start)];
        while let Some((state, copy)) = pending.pop() {
            let mut choices = Vec::new();
            for (target, members) in characters.moves(state.0) {
                let known = &mut copies[target as usize];
                if known.is_none() {
                    *known = Some(self.add(State::Split(Vec::new()))?);
                    pending.extend(known.map(|copy| (StateId(target), copy)));
                }
                choices.extend(known.map(|next| self.read(&members, next)).transpose()?);
            }
            choices.extend(automaton.accepts(state).then_some(next));
            self.states[copy.index()] = State::Split(choices);
        }
        Ok(start)
    }
}
