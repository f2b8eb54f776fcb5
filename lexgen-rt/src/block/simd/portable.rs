//! The vector jobs in plain Rust.

use super::*;
use crate::{automaton::Code, block::entry::STEPS};

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Simd for Portable {
    const HAS_QUICK_LEAP: bool = false;

    #[inline(never)]
    fn call<T: Task>(self, task: T) -> T::Output {
        task.run(self)
    }

    #[inline]
    fn leap(self, set: &LoopSet, bytes: &[u8; LEAP]) -> usize {
        bytes.iter().take_while(|&&byte| set.contains(byte)).count()
    }

    #[inline(always)]
    fn sort(self, endings: &[Ending; ROUND]) -> (u16, u16) {
        const LOW: u64 = 0x7FFF_7FFF_7FFF_7FFF;
        const _: () = assert!(Ending::NONE.0 == 0 && Ending::CANCEL.0 == i16::MIN);
        // The product gathers the top bits of four endings.
        let gather = |tops: u64| ((tops & !LOW).wrapping_mul(0x0000_2000_4000_8001) >> 60) as u16;
        let (mut nones, mut cancels) = (0, 0);
        for (index, four) in endings.as_chunks::<4>().0.iter().enumerate() {
            let word = four
                .iter()
                .rfold(0, |word, ending| word << 16 | u64::from(ending.0.cast_unsigned()));
            // The sum carries into the top bit of each ending that has another bit set.
            let lacks_low_bits = !((word & LOW) + LOW);
            nones |= gather(lacks_low_bits & !word) << (4 * index);
            cancels |= gather(lacks_low_bits & word) << (4 * index);
        }
        (nones, cancels)
    }

    #[inline(always)]
    fn bounds(
        self,
        endings: &[Ending; ROUND],
        starts: &[u16; TURNS],
        shift: u16,
        mask: u16,
        bounds: &mut [Bound; ROUND],
    ) {
        let mut count = 0;
        for (step, &ending) in endings.iter().enumerate() {
            let end = starts[step / STEPS].wrapping_add(shift).wrapping_add((step % STEPS) as u16);
            // Always writing, and counting only some, needs no branch.
            bounds[count] = Bound { end, ending };
            count += usize::from(mask >> step & 1);
        }
    }

    #[inline(always)]
    fn unskipped(self, bounds: &[Bound; BATCH], packing: Packing) -> u8 {
        bounds
            .iter()
            .rfold(0, |mask, bound| mask << 1 | u8::from(packing.code(bound.ending) != Code::SKIP))
    }

    #[inline(always)]
    fn entries(
        self,
        bounds: &[Bound; BATCH + 1],
        mask: u8,
        packing: Packing,
        entries: &mut [Entry; BATCH],
    ) {
        let mut count = 0;
        for index in 0..BATCH {
            entries[count] = Entry::between(bounds[index], bounds[index + 1], packing);
            count += usize::from(mask >> index & 1);
        }
    }
}
