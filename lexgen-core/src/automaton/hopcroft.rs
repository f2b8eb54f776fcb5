//! Hopcroft's minimisation, in O(m log n) for m edges and n states.
//!
//! A splitter is a block, taken for all bytes at once: states stay together only if the same set
//! of bytes leads from each into it. The cost thus does not grow with the alphabet.

use std::collections::HashMap;

use super::{Automaton, Edge, Incoming};
use crate::ids::StateId;
use crate::support::order;

impl Automaton {
    pub(crate) fn minimized(&self) -> Self {
        let incoming = Incoming::new(self);
        let mut partition = Partition::by_label(self);
        let mut bytes_in = vec![ByteSet::default(); self.len()].into_boxed_slice();
        let mut sources = Vec::new();
        while let Some(splitter) = partition.next_splitter() {
            for &state in partition.members(splitter) {
                for edge in incoming.edges(state) {
                    if !partition.is_alone(edge.to) && bytes_in[edge.to.index()].add(edge) {
                        sources.push(edge.to);
                    }
                }
            }
            for group in partition.groups(&sources, &mut bytes_in) {
                partition.split_off(&group);
            }
            sources.clear();
        }
        self.quotient(&partition.block_of)
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct ByteSet {
    low: u128,
    high: u128,
}

impl ByteSet {
    /// Adds the bytes of an edge, and tells whether they are the first.
    #[inline(always)]
    fn add(&mut self, edge: &Edge) -> bool {
        let was_empty = self.low | self.high == 0;
        let from = |bit: u8| u128::MAX << (bit & 127);
        let through = |bit: u8| u128::MAX >> (127 - (bit & 127));
        match (edge.first < 128, edge.last < 128) {
            (true, true) => self.low |= from(edge.first) & through(edge.last),
            (false, _) => self.high |= from(edge.first) & through(edge.last),
            (true, false) => {
                self.low |= from(edge.first);
                self.high |= through(edge.last);
            }
        }
        was_empty
    }
}

#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    is_pending: bool,
}

struct Partition {
    /// The states, block by block.
    states: Box<[StateId]>,
    index_of: Box<[usize]>,
    block_of: Box<[u32]>,
    /// Block 0 is the dead state's.
    blocks: Vec<Block>,
    pending: Vec<usize>,
}

impl Partition {
    /// Every block but the dead state's is pending, so missing edges need no splitter.
    fn by_label(automaton: &Automaton) -> Self {
        let mut states: Vec<_> = automaton.states().collect();
        order::sort(&mut states, |&state| automaton.label(state).0 as usize);
        let (mut index_of, mut block_of) = (vec![0; automaton.len()], vec![0; automaton.len()]);
        let (mut blocks, mut start) = (vec![Block { start: 0, end: 0, is_pending: false }], 0);
        for members in states.chunk_by(|&a, &b| automaton.label(a) == automaton.label(b)) {
            for (index, state) in (start..).zip(members) {
                (index_of[state.index()], block_of[state.index()]) = (index, blocks.len() as u32);
            }
            blocks.push(Block { start, end: start + members.len(), is_pending: true });
            start += members.len();
        }
        // Small blocks split first. That soon isolates states, which need no more work.
        let mut pending: Vec<_> = (1..blocks.len()).collect();
        order::sort(&mut pending, |&block| usize::MAX - (blocks[block].end - blocks[block].start));
        let (states, index_of, block_of) = (states.into(), index_of.into(), block_of.into());
        Self { states, index_of, block_of, blocks, pending }
    }

    fn next_splitter(&mut self) -> Option<usize> {
        self.pending.pop().inspect(|&block| self.blocks[block].is_pending = false)
    }

    fn members(&self, block: usize) -> &[StateId] {
        &self.states[self.blocks[block].start..self.blocks[block].end]
    }

    #[inline(always)]
    fn is_alone(&self, state: StateId) -> bool {
        let block = &self.blocks.as_slice()[self.block_of[state.index()] as usize];
        block.end - block.start == 1
    }

    /// Sorts `states` by their block and their bytes, and clears those.
    fn groups(&self, states: &[StateId], bytes: &mut [ByteSet]) -> Vec<Vec<StateId>> {
        let (mut groups, mut numbers) = (Vec::<Vec<_>>::new(), HashMap::new());
        let (mut last_key, mut group) = (None, 0);
        for &state in states {
            let key = (self.block_of[state.index()], std::mem::take(&mut bytes[state.index()]));
            if last_key != Some(key) {
                (last_key, group) = (Some(key), *numbers.entry(key).or_insert(groups.len()));
                groups.resize_with(numbers.len(), Vec::new);
            }
            groups[group].push(state);
        }
        groups
    }

    /// Makes `group`, which lies within one block, a block of its own.
    fn split_off(&mut self, group: &[StateId]) {
        let (old, new) = (self.block_of[group[0].index()] as usize, self.blocks.len());
        let Block { start, mut end, is_pending } = self.blocks[old];
        if group.len() == end - start {
            return;
        }
        for &state in group {
            end -= 1;
            let (index, displaced) = (self.index_of[state.index()], self.states[end]);
            (self.states[index], self.index_of[displaced.index()]) = (displaced, index);
            (self.states[end], self.index_of[state.index()]) = (state, end);
            self.block_of[state.index()] = new as u32;
        }
        self.blocks[old].end = end;
        self.blocks.push(Block { start: end, end: end + group.len(), is_pending: false });
        // Splitting by the whole and by one part also splits by the other.
        let next = if is_pending || group.len() <= end - start { new } else { old };
        self.blocks[next].is_pending = true;
        self.pending.push(next);
    }
}
