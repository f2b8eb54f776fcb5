//! Many short lists of numbers, packed one after the other.

#[derive(Clone, Debug)]
pub(crate) struct Lists {
    items: Vec<u32>,
    /// Where each list starts in `items`, and where the last one ends.
    bounds: Vec<usize>,
}

impl Lists {
    pub(crate) fn new() -> Self {
        Self { items: Vec::new(), bounds: vec![0] }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> &[u32] {
        let bounds = self.bounds.as_slice();
        &self.items.as_slice()[bounds[index]..bounds[index + 1]]
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, list: &[u32]) {
        self.items.extend_from_slice(list);
        self.bounds.push(self.items.len());
    }
}
