//! The minimal automaton for one member of a class.

use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

use super::{Automaton, Edge, Label};
use crate::alphabet::{Class, Unit};
use crate::ids::StateId;
use crate::support::interner::Interner;

/// The state at the end of every member.
const END: StateId = StateId(1);

impl Automaton {
    pub(crate) fn of_class(class: &Class) -> Self {
        let mut trie = Trie { automaton: Self::new(), known: Interner::new() };
        trie.automaton.finish_state(Label::ACCEPT);
        let ranges = class.ranges.as_slice().iter();
        let start = match class.unit {
            Unit::Byte => {
                let edge = |&(first, last)| Edge { first: first as u8, last: last as u8, to: END };
                trie.state(&ranges.map(edge).collect::<Vec<_>>())
            }
            Unit::Char => {
                let scalar = |value| char::from_u32(value).expect("a class holds no surrogate");
                let encode = |&(first, last)| Utf8Sequences::new(scalar(first), scalar(last));
                trie.suffixes(&ranges.flat_map(encode).collect::<Vec<_>>(), 0)
            }
        };
        trie.automaton.starts.push(start);
        trie.automaton
    }
}

/// Built from the leaves up, with one state for equal suffixes.
struct Trie {
    automaton: Automaton,
    /// The edges of each state after `END`.
    known: Interner,
}

impl Trie {
    /// The state for sorted sequences that agree in their first `depth` ranges. Their next ranges
    /// are either equal or disjoint.
    fn suffixes(&mut self, sequences: &[Utf8Sequence], depth: usize) -> StateId {
        if sequences[0].len() == depth {
            return END;
        }
        let mut edges = Vec::<Edge>::new();
        for group in sequences.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]) {
            let (range, to) = (group[0].as_slice()[depth], self.suffixes(group, depth + 1));
            match edges.last_mut() {
                Some(last) if last.to == to && last.last + 1 == range.start => {
                    last.last = range.end
                }
                _ => edges.push(Edge { first: range.start, last: range.end, to }),
            }
        }
        self.state(&edges)
    }

    fn state(&mut self, edges: &[Edge]) -> StateId {
        let key = |edge: &Edge| [u32::from(edge.first) << 8 | u32::from(edge.last), edge.to.0];
        let key: Vec<_> = edges.iter().map(key).collect();
        let state = StateId::new(END.index() + self.known.intern(key.as_flattened()));
        if state.index() == self.automaton.len() {
            edges.iter().for_each(|&edge| self.automaton.push_edge(edge));
            self.automaton.finish_state(Label::REJECT);
        }
        state
    }
}
