//! The vector jobs with NEON, on little-endian 64-bit ARM.
//!
//! Every load and store here goes through a reference to an array that is at least as long.

use core::arch::aarch64::*;

use super::{super::Entry, rows::*};
use crate::tables::format::lane;

/// This file is built only for targets that have the instructions.
#[derive(Clone, Copy)]
pub(crate) struct Vector;

impl Vector {
    pub(crate) const NAME: &str = "NEON";

    pub(crate) fn detect() -> Option<Self> {
        Some(Self)
    }
}

/// For each mask, the shuffle that moves the 16-bit elements of its set bits to the front.
static ORDERS: [[u8; 16]; 256] = {
    let (mut orders, mut mask) = ([[0; 16]; 256], 0);
    while mask < 256 {
        let (mut rest, mut count) = (mask as u8, 0);
        while rest != 0 {
            orders[mask][count] = rest.trailing_zeros() as u8 * 2;
            orders[mask][count + 1] = orders[mask][count] + 1;
            (rest, count) = (rest & (rest - 1), count + 2);
        }
        mask += 1;
    }
    orders
};

/// Moves to the front of each vector the elements that `mask` selects.
#[inline(always)]
fn keep<const N: usize>(mask: u8, mut vectors: [uint16x8_t; N]) -> [uint16x8_t; N] {
    // SAFETY: the target has the instructions, and the load is of a whole array.
    unsafe {
        let order = vld1q_u8(ORDERS[usize::from(mask)].as_ptr());
        for vector in &mut vectors {
            *vector = vreinterpretq_u16_u8(vqtbl1q_u8(vreinterpretq_u8_u16(*vector), order));
        }
    }
    vectors
}

/// A bit for each element of a comparison that holds.
#[inline(always)]
fn mask_of(holds: uint16x8_t) -> u8 {
    // SAFETY: the target has the instructions, and the load is of a whole array.
    unsafe { vaddvq_u16(vandq_u16(holds, vld1q_u16([1, 2, 4, 8, 16, 32, 64, 128].as_ptr()))) as u8 }
}

/// The endings of eight cells.
#[inline(always)]
fn endings_of(cells: uint16x8_t) -> uint16x8_t {
    // SAFETY: the target has the instructions.
    unsafe { vandq_u16(cells, vdupq_n_u16(0xFF)) }
}

/// The jobs are those of `avx2.rs`, which describes them.
impl Vector {
    #[inline(never)]
    pub(super) fn call<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    pub(super) fn prefetch(self, _: *const u8) {}

    #[inline(always)]
    pub(super) fn leap(self, set: &LoopSet, bytes: &[u8; LEAP]) -> usize {
        // SAFETY: the target has the instructions, and each load is of a whole array.
        unsafe {
            let (low, high) = (vld1q_u8(set.as_ptr()), vld1q_u8(set[16..].as_ptr()));
            let stops = |bytes| {
                let bits = vqtbl1q_u8(high, vshrq_n_u8::<4>(bytes));
                // An index with its top bit left in is out of range, which gives 0.
                let low = vqtbl1q_u8(low, vandq_u8(bytes, vdupq_n_u8(0x8F)));
                vceqq_u8(vandq_u8(low, bits), bits)
            };
            // The even and the odd bytes, merged and narrowed to two bits for each byte.
            let uint8x16x2_t(even, odd) = vld2q_u8(bytes.as_ptr());
            let pairs = vbslq_u8(vdupq_n_u8(0x33), stops(even), stops(odd));
            let mask = vshrn_n_u16::<4>(vreinterpretq_u16_u8(pairs));
            vget_lane_u64::<0>(vreinterpret_u64_u8(mask)).trailing_zeros() as usize / 2
        }
    }

    #[inline(always)]
    pub(super) fn sort(self, cells: &[Cell; ROUND]) -> (u16, u16) {
        // SAFETY: the target has the instructions, and a round has 16 endings.
        unsafe {
            let uint16x8x2_t(front, back) = vld1q_u16_x2(cells.as_ptr().cast());
            let equal = |ending: u8| {
                let mask =
                    |cells| mask_of(vceqq_u16(endings_of(cells), vdupq_n_u16(ending.into())));
                u16::from_le_bytes([mask(front), mask(back)])
            };
            (equal(lane::NONE), equal(lane::CANCEL))
        }
    }

    #[inline(always)]
    pub(super) fn bounds(
        self,
        Round { cells: endings, starts }: &Round,
        shift: u16,
        mask: u16,
        bounds: &mut [Bound; ROUND],
    ) {
        let mut count = 0;
        for (half, mask) in mask.to_le_bytes().into_iter().enumerate() {
            // SAFETY: the target has the instructions. Two turns have 8 endings, and each store of
            // 8 bounds begins at most 8 in.
            unsafe {
                let endings = vld1q_u16(endings[8 * half..].as_ptr().cast());
                let starts =
                    vcombine_u16(vdup_n_u16(starts[2 * half]), vdup_n_u16(starts[2 * half + 1]));
                let steps =
                    vaddq_u16(vld1q_u16([0, 1, 2, 3, 0, 1, 2, 3].as_ptr()), vdupq_n_u16(shift));
                let [ends, endings] = keep(mask, [vaddq_u16(starts, steps), endings]);
                vst2q_u16(bounds.as_mut_ptr().add(count).cast(), uint16x8x2_t(ends, endings));
            }
            count += mask.count_ones() as usize;
        }
    }

    #[inline(always)]
    pub(super) fn unskipped(self, bounds: &[Bound; BATCH]) -> u8 {
        // SAFETY: the target has the instructions, and the load is of a whole array.
        unsafe {
            let uint16x8x2_t(_, endings) = vld2q_u16(bounds.as_ptr().cast());
            !mask_of(vceqq_u16(endings_of(endings), vdupq_n_u16(SKIPPED.into())))
        }
    }

    #[inline(always)]
    pub(super) fn entries(
        self,
        bounds: &[Bound; BATCH + 1],
        mask: u8,
        entries: &mut [Entry; BATCH],
    ) {
        // SAFETY: the target has the instructions. Two loads of 8 bounds lie within 9, and the
        // store is of 8 entries.
        unsafe {
            let uint16x8x2_t(starts, previous) = vld2q_u16(bounds.as_ptr().cast());
            let uint16x8x2_t(ends, endings) = vld2q_u16(bounds[1..].as_ptr().cast());
            let states = vsriq_n_u16::<8>(previous, endings);
            let codes = vsubq_u16(endings_of(endings), vdupq_n_u16(lane::BIAS as u16));
            let [starts, states, ends, codes] = keep(mask, [starts, states, ends, codes]);
            vst4q_u16(entries.as_mut_ptr().cast(), uint16x8x4_t(starts, states, ends, codes));
        }
    }

    #[inline(always)]
    pub(super) fn at_least(
        self,
        entries: &[Entry; BATCH],
        least: i16,
        first: u16,
        list: &mut [u16; BATCH],
    ) -> usize {
        // SAFETY: the target has the instructions, and each load or store is of a whole array.
        unsafe {
            let mask = mask_of(vcgeq_s16(vld4q_s16(entries.as_ptr().cast()).3, vdupq_n_s16(least)));
            let all = vaddq_u16(vld1q_u16([0, 1, 2, 3, 4, 5, 6, 7].as_ptr()), vdupq_n_u16(first));
            vst1q_u16(list.as_mut_ptr(), keep(mask, [all])[0]);
            mask.count_ones() as usize
        }
    }
}
