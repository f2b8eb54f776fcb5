//! The vector jobs in plain Rust.

use super::*;
use crate::folded::Ending;

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Simd for Portable {
    const LEAPS_BLINDLY: bool = false;

    #[inline(never)]
    fn call<T: Task>(self, task: T) -> T::Output {
        task.run(self)
    }

    #[inline]
    fn leap(self, set: &LoopSet, bytes: &[u8; LEAP]) -> usize {
        bytes.iter().take_while(|&&byte| set.contains(byte)).count()
    }

    #[inline(always)]
    fn bounds(self, round: &Round, bounds: &mut [Bound; STEPS * TURNS]) -> usize {
        let mut count = 0;
        for (endings, &start) in round.endings.iter().zip(&round.starts) {
            for (step, &ending) in endings.iter().enumerate() {
                // Always writing, and counting only some, needs no branch.
                bounds[count] = Bound { end: start + step as u16, ending };
                count += usize::from(ending != Ending::NONE);
            }
        }
        count
    }

    #[inline(always)]
    fn entries(
        self,
        bounds: &[Bound; BATCH + 1],
        len: usize,
        form: EntryForm,
        entries: &mut [Entry; BATCH],
    ) -> usize {
        let mut count = 0;
        for index in 0..len.min(BATCH) {
            let entry = Entry::between(bounds[index], bounds[index + 1], form.packing);
            entries[count % BATCH] = entry;
            count += usize::from(entry.code != form.dropped);
        }
        count
    }
}
