//! Sorting by a key, with one copy of the algorithm.
//!
//! Each use of `sort_by_key` or `BTreeMap` compiles a copy of its own, and every user's build
//! waits for this crate.

/// A stable sort.
pub(crate) fn sort<T: Clone>(items: &mut [T], key: impl Fn(&T) -> usize) {
    if items.len() > 1 {
        let unsorted = items.to_vec();
        let order = indices(items.len(), &|index| key(&unsorted[index]));
        for (item, index) in items.iter_mut().zip(order) {
            *item = unsorted[index].clone();
        }
    }
}

/// The numbers below `len`, by rising key and then by size.
pub(crate) fn indices(len: usize, key: &dyn Fn(usize) -> usize) -> Vec<usize> {
    let mut keyed: Vec<_> = (0..len).map(|index| (key(index), index)).collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|(_, index)| index).collect()
}

/// The index of the first of the largest values.
pub(crate) fn largest(values: &[usize]) -> Option<usize> {
    (0..values.len()).rev().max_by_key(|&index| values[index])
}
