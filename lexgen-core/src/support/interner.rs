//! Numbers for lists of numbers.
//!
//! Build scripts run unoptimised, where a `HashMap<Vec<u32>, _>` costs ten times as much as this.

use super::lists::Lists;

/// Numbers distinct lists from 0, in order of arrival. List 0 is the empty one.
#[derive(Clone, Debug)]
pub(crate) struct Interner {
    lists: Lists,
    /// Open addressing, at most half full: a hash and its list, which is 0 in a free slot.
    slots: Vec<(u32, u32)>,
}

impl Interner {
    pub(crate) fn new() -> Self {
        let mut lists = Lists::new();
        lists.push(&[]);
        Self { lists, slots: vec![(0, 0); 16] }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.lists.len()
    }

    #[inline(always)]
    pub(crate) fn get(&self, id: usize) -> &[u32] {
        self.lists.get(id)
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = &[u32]> {
        (0..self.len()).map(|id| self.get(id))
    }

    #[inline(always)]
    pub(crate) fn find(&self, list: &[u32]) -> Option<usize> {
        self.probe(list, hash(list)).ok()
    }

    /// The list's number, or else the free slot for it.
    #[inline(always)]
    fn probe(&self, list: &[u32], hash: u32) -> Result<usize, usize> {
        if list.is_empty() {
            return Ok(0);
        }
        let slots = self.slots.as_slice();
        let mut at = hash as usize & (slots.len() - 1);
        while slots[at].1 != 0 {
            if slots[at].0 == hash && self.get(slots[at].1 as usize) == list {
                return Ok(slots[at].1 as usize);
            }
            at = (at + 1) & (slots.len() - 1);
        }
        Err(at)
    }

    pub(crate) fn intern(&mut self, list: &[u32]) -> usize {
        let hash = hash(list);
        let at = match self.probe(list, hash) {
            Ok(id) => return id,
            Err(free) => free,
        };
        let id = self.len();
        self.slots[at] = (hash, id as u32);
        self.lists.push(list);
        if id * 2 > self.slots.len() {
            self.grow();
        }
        id
    }

    fn grow(&mut self) {
        let mut slots = vec![(0, 0); self.slots.len() * 2];
        let mask = slots.len() - 1;
        for &slot in self.slots.iter().filter(|slot| slot.1 != 0) {
            let mut at = slot.0 as usize & mask;
            while slots[at].1 != 0 {
                at = (at + 1) & mask;
            }
            slots[at] = slot;
        }
        self.slots = slots;
    }
}

/// Folds one more value into a hash, of which the high half is the better.
#[inline(always)]
pub(crate) fn mix(hash: u64, value: u64) -> u64 {
    ((hash ^ (hash >> 29)).wrapping_add(value) ^ 0x5851_F42D).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

#[inline(always)]
fn hash(mut list: &[u32]) -> u32 {
    let mut hash = 0;
    while let [first, rest @ ..] = list {
        (hash, list) = (mix(hash, *first as u64), rest);
    }
    (hash >> 32) as u32
}
