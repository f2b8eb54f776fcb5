//! An automaton's moves on whole characters, for people and for regexes.

use std::collections::HashMap;
use std::rc::Rc;

use super::Edge;
use crate::alphabet::{Input, Ranges, Unit};
use crate::support::order;

/// The first and last of some values, and the state that they lead to.
type Run = (u32, u32, u32);

/// Folds UTF-8 sequences into characters. States are given by their indices.
pub(crate) struct Characters<'a> {
    input: Input,
    edges: &'a dyn Fn(u32) -> Vec<Edge<u32>>,
    /// For states within a character: where each value of the bits still to come leads.
    endings: HashMap<u32, Rc<[Run]>>,
}

impl<'a> Characters<'a> {
    pub(crate) fn new(input: Input, edges: &'a dyn Fn(u32) -> Vec<Edge<u32>>) -> Self {
        Self { input, edges, endings: HashMap::new() }
    }

    /// What the sets of [`moves`](Self::moves) hold.
    pub(crate) fn unit(&self) -> Unit {
        if self.input == Input::Text { Unit::Char } else { Unit::Byte }
    }

    /// Each state that one character (or in bytes, one byte) leads to, with the set that does.
    pub(crate) fn moves(&mut self, state: u32) -> Vec<(u32, Ranges)> {
        let mut runs = Vec::new();
        for edge in (self.edges)(state) {
            if self.input == Input::Bytes || edge.last.is_ascii() {
                runs.push((edge.first.into(), edge.last.into(), edge.to));
                continue;
            }
            for lead in edge.first..=edge.last {
                let len = lead.leading_ones();
                self.extend(&mut runs, lead & (0x7F >> len), len - 1, edge.to);
            }
        }
        order::sort(&mut runs, |run| run.2 as usize);
        let set = |runs: &[Run]| Ranges::new(runs.iter().map(|run| (run.0, run.1)).collect());
        runs.chunk_by(|a, b| a.2 == b.2).map(|runs| (runs[0].2, set(runs))).collect()
    }

    /// Adds the values that start with `bits` and have `remaining` more bytes, read from `state`.
    fn extend(&mut self, runs: &mut Vec<Run>, bits: u8, remaining: u32, state: u32) {
        let high = u32::from(bits) << (6 * remaining);
        for &(first, last, to) in self.endings(state, remaining).iter() {
            match runs.last_mut() {
                Some(run) if run.1 + 1 == high + first && run.2 == to => run.1 = high + last,
                _ => runs.push((high + first, high + last, to)),
            }
        }
    }

    fn endings(&mut self, state: u32, remaining: u32) -> Rc<[Run]> {
        if remaining == 0 {
            return Rc::new([(0, 0, state)]);
        }
        if !self.endings.contains_key(&state) {
            let mut runs = Vec::new();
            for edge in (self.edges)(state) {
                for byte in edge.first..=edge.last {
                    self.extend(&mut runs, byte & 0x3F, remaining - 1, edge.to);
                }
            }
            self.endings.insert(state, runs.into());
        }
        self.endings[&state].clone()
    }
}
