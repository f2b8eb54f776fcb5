//! A set of small numbers that is emptied in constant time, by starting a new round.

#[derive(Clone, Debug)]
pub(crate) struct VisitedSet {
    /// The round in which each number was last marked. Narrow, to spare the cache.
    rounds: Box<[u16]>,
    round: u16,
}

impl VisitedSet {
    pub(crate) fn new(len: usize) -> Self {
        Self { rounds: vec![0; len].into(), round: 1 }
    }

    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        if self.round == u16::MAX {
            self.rounds.fill(0);
            self.round = 0;
        }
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

#[cfg(test)]
mod tests {
    use super::VisitedSet;

    #[test]
    fn a_mark_does_not_come_back_when_the_rounds_wrap() {
        let rounds = usize::from(u16::MAX) + 3;
        let mut marks = VisitedSet::new(rounds);
        (0..rounds).for_each(|number| assert!(marks.insert(number)));
        for number in 0..rounds {
            marks.clear();
            assert!(marks.insert(number) && !marks.insert(number));
        }
    }
}
