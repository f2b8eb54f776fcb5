//! Byte equivalence classes.

use crate::alphabet::{Ranges, Unit};
use crate::automaton::Automaton;
use crate::dfa::Dfa;
use crate::ids::StateId;

/// The bytes, in groups that no state of a DFA tells apart. Tables have a column for each group.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias("equivalence classes"))]
pub struct ByteClasses {
    class_of: [u8; 256],
    /// The first byte of each class.
    firsts: Vec<u8>,
}

impl ByteClasses {
    /// The fewest classes for this automaton. They are numbered by their first bytes, except that
    /// the bytes with no move at all come last.
    pub fn new(dfa: &Dfa) -> Self {
        let automaton = &dfa.automaton;
        // The first byte that is, so far, like each byte.
        let mut leader = [0; 256];
        for state in automaton.states() {
            let row = byte_row(automaton, state);
            let mut byte = 0;
            while byte < 256 && row[byte] == row[leader[byte]] {
                byte += 1;
            }
            if byte < 256 {
                let is_like = |a: usize, b: usize| leader[a] == leader[b] && row[a] == row[b];
                leader =
                    std::array::from_fn(|b| (leader[b]..b).find(|&a| is_like(a, b)).unwrap_or(b));
            }
        }
        let mut firsts: Vec<_> =
            (0..=u8::MAX).filter(|&b| leader[b as usize] == b as usize).collect();
        let is_unused =
            |&byte: &u8| automaton.states().all(|s| automaton.next(s, byte) == StateId::DEAD);
        if let Some(unused) = firsts.iter().position(is_unused) {
            firsts[unused..].rotate_left(1);
        }
        let class = |first| firsts.iter().take_while(|&&other| usize::from(other) != first).count();
        Self { class_of: leader.map(|first| class(first) as u8), firsts }
    }

    /// Classes switched off: each byte is its own.
    pub(super) fn singletons() -> Self {
        Self { class_of: std::array::from_fn(|byte| byte as u8), firsts: (0..=u8::MAX).collect() }
    }

    /// The number of classes, from 1 to 256.
    pub fn count(&self) -> usize {
        self.firsts.len()
    }

    /// The class of a byte.
    pub fn get(&self, byte: u8) -> usize {
        self.class_of[usize::from(byte)].into()
    }

    /// The bytes of a class, in regex syntax.
    pub fn label(&self, class: usize) -> String {
        let members = (0..=u8::MAX).filter(|&byte| self.get(byte) == class);
        Ranges::new(members.map(|byte| (byte.into(), byte.into())).collect())
            .notation(Unit::Byte, usize::MAX)
    }

    /// Every state's move on each class, row by row.
    pub(super) fn rows(&self, automaton: &Automaton) -> Vec<u32> {
        let firsts = self.firsts.as_slice();
        let mut cells = vec![0; automaton.len() * firsts.len()];
        for (cells, state) in cells.chunks_mut(firsts.len()).skip(1).zip(automaton.states()) {
            let (row, mut class) = (byte_row(automaton, state), 0);
            while class < firsts.len() {
                cells[class] = row[firsts[class] as usize];
                class += 1;
            }
        }
        cells
    }
}

pub(super) fn byte_row(automaton: &Automaton, state: StateId) -> [u32; 256] {
    let mut row = [0; 256];
    for edge in automaton.edges(state) {
        let mut byte = edge.first as usize;
        // No iterator: this runs for every cell, unoptimised.
        while byte <= edge.last as usize {
            row[byte] = edge.to.0;
            byte += 1;
        }
    }
    row
}
