//! From a log to bounds, and from bounds to entries.
//!
//! Each takes two passes: one for the masks, and one that stores. In a single pass, the place of a
//! store would be known late and hold up the loads after it, which took three times as long.

use alloc::vec::Vec;

use super::{
    super::Entry,
    Vector,
    rows::{BATCH, Bound, ROUND, Round, SKIPPED},
};
use crate::chunks::chunks;

/// Makes `list` at least `len` long.
#[inline(always)]
pub(super) fn grow<T: Copy + Default>(list: &mut Vec<T>, len: usize) -> &mut [T] {
    #[cold]
    #[inline(never)]
    fn resize<T: Copy + Default>(list: &mut Vec<T>, len: usize) {
        list.resize(len + 64, T::default());
    }
    if list.len() < len {
        resize(list, len);
    }
    list
}

/// Writes the bounds of `rounds` to `bounds[1..]`, and gives the index of the last. It leaves room
/// for a [`BATCH`] after that, so that whole vectors can be read. `shift` makes an offset of an
/// address.
#[inline(always)]
pub(super) fn bounds<'a>(
    vector: Vector,
    rounds: impl ExactSizeIterator<Item = &'a Round> + Clone,
    shift: u16,
    masks: &mut Vec<u16>,
    bounds: &mut Vec<Bound>,
) -> usize {
    let masks = grow(masks, rounds.len() + 1);
    let mut rest = &mut grow(bounds, 1 + rounds.len() * ROUND + BATCH)[1..];
    let room = rest.len();
    // Each mask is stored a round late, since the next round's first step may cancel its last.
    let mut last = 0_u16;
    for (round, mask) in rounds.clone().zip(&mut *masks) {
        let (nones, cancels) = vector.sort(&round.cells);
        *mask = last & !(cancels << (ROUND - 1));
        last = !(nones | cancels | cancels >> 1);
    }
    masks[rounds.len()] = last;
    for (round, &mask) in rounds.zip(&masks[1..]) {
        let Some(front) = rest.first_chunk_mut() else { break };
        vector.bounds(round, shift, mask, front);
        rest = &mut rest[mask.count_ones() as usize..];
    }
    room - rest.len()
}

/// A block's entries, as they are being written.
pub(super) struct Output<'a> {
    pub(super) entries: &'a mut Vec<Entry>,
    pub(super) keeps_skips: bool,
    /// How many have been written after the first.
    pub(super) count: usize,
    /// Where the last lexeme ends, skip or not.
    pub(super) last: Bound,
}

impl Output<'_> {
    #[inline(always)]
    pub(super) fn push(&mut self, bound: Bound) {
        let entry = self.last.until(bound);
        grow(self.entries, self.count + 2)[self.count + 1] = entry;
        self.count += usize::from(self.keeps_skips || bound.cell.ending() != SKIPPED);
        self.last = bound;
    }

    /// Adds the lexemes that end at `bounds[1..=count]`, after which there is room for a [`BATCH`].
    #[inline(always)]
    pub(super) fn extend(
        &mut self,
        vector: Vector,
        bounds: &mut [Bound],
        count: usize,
        masks: &mut Vec<u16>,
    ) {
        bounds[0] = self.last;
        let all = if self.keeps_skips { u8::MAX } else { 0 };
        let masks = &mut grow(masks, count.div_ceil(BATCH))[..count.div_ceil(BATCH)];
        for (batch, mask) in chunks(&bounds[1..]).zip(&mut *masks) {
            *mask = (vector.unskipped(batch) | all).into();
        }
        if let Some(last) = masks.last_mut() {
            *last &= 0xFF >> (count.wrapping_neg() % BATCH);
        }
        let mut rest = &mut grow(self.entries, 1 + self.count + count + BATCH)[1 + self.count..];
        let (room, mut batches) = (rest.len(), &*bounds);
        for &mask in &*masks {
            let (Some(batch), Some(front)) = (batches.first_chunk(), rest.first_chunk_mut()) else {
                break;
            };
            vector.entries(batch, mask as u8, front);
            (batches, rest) = (&batches[BATCH..], &mut rest[(mask as u8).count_ones() as usize..]);
        }
        (self.count, self.last) = (self.count + room - rest.len(), bounds[count]);
    }
}

/// The indices of the entries whose code is `least` or more.
#[inline(always)]
pub(super) fn at_least<'a>(
    vector: Vector,
    entries: &[Entry],
    least: i16,
    list: &'a mut Vec<u16>,
) -> &'a [u16] {
    let (list, mut count) = (grow(list, entries.len() + BATCH), 0);
    let rest = entries.chunks_exact(BATCH).remainder();
    for (first, batch) in (0..).step_by(BATCH).zip(chunks(entries)) {
        let Some(front) = list[count..].first_chunk_mut() else { break };
        count += vector.at_least(batch, least, first, front);
    }
    for (index, entry) in (entries.len() - rest.len()..).zip(rest) {
        list[count] = index as u16;
        count += usize::from(entry.code >= least);
    }
    &list[..count]
}
