//! Moore's minimisation, round by round: the slow, plain reference beside Hopcroft's.

use super::Automaton;
use crate::ids::StateId;
use crate::support::interner::Interner;

impl Automaton {
    /// The block of each state after each round, for as long as rounds split blocks. The first
    /// partition is by label. Blocks are numbered by their first states, and 0 is the dead one's.
    pub(crate) fn rounds(&self) -> impl Iterator<Item = Vec<u32>> {
        let by_label = self.partition(|state| vec![self.label(state).0]);
        std::iter::successors(Some(by_label), |blocks| {
            Some(self.refine(blocks)).filter(|next| next != blocks)
        })
    }

    /// Keeps states together only if each byte leads them to one block.
    fn refine(&self, blocks: &[u32]) -> Vec<u32> {
        self.partition(|state| {
            let mut behaviour = vec![blocks[state.index()]];
            for edge in self.edges(state) {
                let (first, last, to) =
                    (u32::from(edge.first), u32::from(edge.last), blocks[edge.to.index()]);
                match &mut behaviour[..] {
                    [_, .., end, block] if *end + 1 == first && *block == to => *end = last,
                    _ => behaviour.extend([first, last, to]),
                }
            }
            behaviour
        })
    }

    fn partition(&self, key: impl Fn(StateId) -> Vec<u32>) -> Vec<u32> {
        let mut keys = Interner::new();
        [0].into_iter().chain(self.states().map(|state| keys.intern(&key(state)) as u32)).collect()
    }
}
