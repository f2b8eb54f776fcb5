//! Where a tagged DFA keeps positions.
//!
//! The threads of a state may disagree on a slot, so a slot has a register for each of its
//! *versions*. Version 0 is the best thread's, and its register has the slot's own number. A
//! one-pass pattern never has two threads, so it needs no other register and copies none.

/// Where a thread's value for a slot comes from: a version in the state that is left, or [`HERE`].
pub(super) type Origin = u32;

/// The position of the symbol that is being read.
pub(super) const HERE: Origin = u32::MAX;

/// What a transition does to the registers: the copies in order, and then the stores.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Updates {
    /// Each is a target and a source.
    pub(super) copies: Vec<(usize, usize)>,
    /// The registers that get the position.
    pub(super) stores: Vec<usize>,
}

pub(super) struct Registers {
    /// For each slot, the register of each version.
    versions: Vec<Vec<usize>>,
    /// For breaking a cycle of copies.
    temporary: Option<usize>,
    pub(super) count: usize,
}

impl Registers {
    pub(super) fn new(slots: usize) -> Self {
        Self {
            versions: (0..slots).map(|slot| vec![slot]).collect(),
            temporary: None,
            count: slots,
        }
    }

    /// Adds the updates that give each version of `slot` its value, as if all at once.
    pub(super) fn assign(&mut self, slot: usize, origins: &[Origin], updates: &mut Updates) {
        let registers = &mut self.versions[slot];
        while registers.len() < origins.len() {
            registers.push(self.count);
            self.count += 1;
        }
        let mut copies = Vec::new();
        for (&target, &source) in registers.iter().zip(origins) {
            if source == HERE {
                updates.stores.push(target);
            } else if registers[source as usize] != target {
                copies.push((target, registers[source as usize]));
            }
        }
        while !copies.is_empty() {
            let is_unread = |target| copies.iter().all(|&(_, source)| source != target);
            if let Some(ready) = copies.iter().position(|&(target, _)| is_unread(target)) {
                updates.copies.push(copies.swap_remove(ready));
            } else {
                let temporary = *self.temporary.get_or_insert(self.count);
                self.count = self.count.max(temporary + 1);
                updates.copies.push((temporary, std::mem::replace(&mut copies[0].1, temporary)));
            }
        }
    }
}
