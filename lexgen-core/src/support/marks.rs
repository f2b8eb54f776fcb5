//! A set of small numbers that is emptied in constant time.

#[derive(Clone, Debug)]
pub(crate) struct Marks {
    /// The round in which each number was last marked.
    rounds: Box<[u64]>,
    round: u64,
}

impl Marks {
    pub(crate) fn new(len: usize) -> Self {
        Self { rounds: vec![0; len].into(), round: 1 }
    }

    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        self.round += 1;
    }

    /// Whether the number was not yet marked.
    #[inline(always)]
    pub(crate) fn insert(&mut self, number: usize) -> bool {
        let is_new = self.rounds[number] != self.round;
        self.rounds[number] = self.round;
        is_new
    }
}
