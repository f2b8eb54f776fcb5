//! The vector jobs in plain Rust.

use super::*;
use crate::{automaton::Code, block::entry::STEPS};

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
    fn ended(self, endings: &[Ending; ROUND]) -> u16 {
        let [first, second] = [0, BATCH].map(|start| {
            gather(core::array::from_fn(|step| endings[start + step] != Ending::NONE))
        });
        u16::from_le_bytes([first, second])
    }

    #[inline(always)]
    fn bounds(
        self,
        endings: &[Ending; ROUND],
        starts: [u16; TURNS],
        mask: u16,
        bounds: &mut [Bound; ROUND],
    ) {
        let mut count = 0;
        for (step, &ending) in endings.iter().enumerate() {
            // Always writing, and counting only some, needs no branch.
            bounds[count] = Bound { end: starts[step / STEPS] + (step % STEPS) as u16, ending };
            count += usize::from(mask >> step & 1);
        }
    }

    #[inline(always)]
    fn unskipped(self, bounds: &[Bound; BATCH], packing: Packing) -> u8 {
        gather(core::array::from_fn(|index| packing.code(bounds[index].ending) != Code::SKIP))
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

/// A bit for each flag. The product gathers the low bit of each byte into the top byte.
#[inline(always)]
fn gather(flags: [bool; 8]) -> u8 {
    (u64::from_le_bytes(flags.map(u8::from)).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
}
