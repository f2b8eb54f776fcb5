//! Simulates a tagged NFA, all paths at once, as Pike's machine does.

use alloc::{boxed::Box, vec, vec::Vec};
use core::mem;

use super::{
    UNSET,
    image::{self, Reader},
    symbols::Symbols,
};
use crate::sync::Lock;

/// Every index in it is in range.
pub(super) struct Nfa {
    slots: usize,
    /// Sorted lists of symbols.
    sets: Box<[Box<[usize]>]>,
    start: usize,
    states: Box<[State]>,
    /// Kept between calls: as many as were ever in use at once.
    spare: Lock<Vec<Scratch>>,
}

enum State {
    Accept,
    Read {
        set: usize,
        next: usize,
    },
    /// Goes on to any of these, best first.
    Split(Box<[usize]>),
    /// Notes the position in a slot.
    Tag {
        slot: usize,
        next: usize,
    },
}

/// A *thread* is a state followed by a value for each slot. Lists of them have the best first.
struct Scratch {
    threads: Vec<usize>,
    next_threads: Vec<usize>,
    /// For each state, the last round that visited it. Each symbol, and the end, is a round.
    visited: Box<[u64]>,
    round: u64,
    pending: Vec<Visit>,
}

enum Visit {
    State(usize),
    /// Undoes a tag, when all that lies behind it has been visited.
    Restore {
        slot: usize,
        value: usize,
    },
}

impl Nfa {
    pub(super) fn read(reader: &mut Reader<'_>, slots: usize) -> Option<Self> {
        let sets = reader.list(|reader| reader.list(Reader::number))?;
        let count = reader.count()?;
        let start = reader.below(count)?;
        let states = (0..count).map(|_| {
            Some(match reader.number()? {
                image::ACCEPT => State::Accept,
                image::READ => {
                    State::Read { set: reader.below(sets.len())?, next: reader.below(count)? }
                }
                image::SPLIT => State::Split(reader.list(|reader| reader.below(count))?),
                image::TAG => State::Tag { slot: reader.below(slots)?, next: reader.below(count)? },
                _ => return None,
            })
        });
        let states = states.collect::<Option<_>>()?;
        Some(Self { slots, sets, start, states, spare: Lock::default() })
    }

    /// Whether it accepts `text`. If so, sets the slots.
    pub(super) fn try_fill(&self, symbols: &Symbols, text: &[u8], slots: &mut [usize]) -> bool {
        let mut scratch = self.spare.with(Vec::pop).unwrap_or_else(|| self.new_scratch());
        scratch.threads.clear();
        scratch.threads.push(self.start);
        scratch.threads.resize(1 + self.slots, UNSET);
        let mut at = 0;
        while at < text.len() {
            let (symbol, len) = symbols.at(text, at);
            self.round(&mut scratch, at, Some(symbol));
            at += len;
        }
        self.round(&mut scratch, at, None);
        let best = scratch.threads.get(1..1 + self.slots);
        let accepts = best.map(|best| slots.copy_from_slice(best)).is_some();
        self.spare.with(|spare| spare.push(scratch));
        accepts
    }

    /// Moves each thread over `symbol`, or if there is none, to the accepting state.
    fn round(&self, scratch: &mut Scratch, at: usize, symbol: Option<usize>) {
        let Scratch { threads, next_threads, visited, round, pending } = scratch;
        *round += 1;
        next_threads.clear();
        for thread in threads.chunks_exact_mut(1 + self.slots) {
            pending.push(Visit::State(thread[0]));
            while let Some(visit) = pending.pop() {
                let state = match visit {
                    Visit::State(state) if visited[state] != *round => state,
                    Visit::State(_) => continue,
                    Visit::Restore { slot, value } => {
                        thread[1 + slot] = value;
                        continue;
                    }
                };
                visited[state] = *round;
                match (&self.states[state], symbol) {
                    (State::Split(choices), _) => {
                        pending.extend(choices.iter().rev().map(|&next| Visit::State(next)));
                    }
                    (&State::Tag { slot, next }, _) => {
                        let value = mem::replace(&mut thread[1 + slot], at);
                        pending.extend([Visit::Restore { slot, value }, Visit::State(next)]);
                    }
                    (&State::Read { set, next }, Some(symbol)) => {
                        if self.sets[set].binary_search(&symbol).is_ok() {
                            thread[0] = next;
                            next_threads.extend_from_slice(thread);
                        }
                    }
                    (State::Accept, None) => next_threads.extend_from_slice(thread),
                    (State::Read { .. }, None) | (State::Accept, Some(_)) => {}
                }
            }
        }
        mem::swap(threads, next_threads);
    }

    /// Has room for any text, so that no later call allocates.
    fn new_scratch(&self) -> Scratch {
        let (mut threads, mut visits) = (1, 1);
        for state in &self.states {
            match state {
                State::Accept => {}
                State::Read { .. } => threads += 1,
                State::Split(choices) => visits += choices.len(),
                State::Tag { .. } => visits += 2,
            }
        }
        Scratch {
            threads: Vec::with_capacity(threads * (1 + self.slots)),
            next_threads: Vec::with_capacity(threads * (1 + self.slots)),
            visited: vec![0; self.states.len()].into(),
            round: 0,
            pending: Vec::with_capacity(visits),
        }
    }
}
