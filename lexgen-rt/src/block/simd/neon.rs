//! The vector jobs with NEON, on little-endian 64-bit ARM.
//!
//! Every load and store here goes through a reference to an array that is at least as long.

use core::arch::aarch64::*;

use super::*;
use crate::automaton::Code;

pub(super) const NAME: &str = "NEON";

/// This file is built only for targets that have the instructions.
#[derive(Clone, Copy)]
pub(super) struct Vector;

impl Vector {
    pub(super) fn detect() -> Option<Self> {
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

/// The codes of eight endings.
#[inline(always)]
fn codes(endings: uint16x8_t, packing: Packing) -> int16x8_t {
    // SAFETY: the target has the instructions.
    unsafe { vshlq_s16(vreinterpretq_s16_u16(endings), vdupq_n_s16(-(packing.tag_bits as i16))) }
}

impl Simd for Vector {
    const HAS_QUICK_LEAP: bool = true;

    #[inline(never)]
    fn call<T: Task>(self, task: T) -> T::Output {
        task.run(self)
    }

    #[inline(always)]
    fn leap(self, set: &LoopSet, bytes: &[u8; LEAP]) -> usize {
        // SAFETY: the target has the instructions, and each load is of a whole array.
        unsafe {
            let (low, high) = (vld1q_u8(set.low.as_ptr()), vld1q_u8(set.high.as_ptr()));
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
    fn sort(self, endings: &[Ending; ROUND]) -> (u16, u16) {
        // SAFETY: the target has the instructions, and a round has 16 endings.
        unsafe {
            let int16x8x2_t(front, back) = vld1q_s16_x2(endings.as_ptr().cast());
            let equal = |Ending(ending)| {
                let ending = vdupq_n_s16(ending);
                u16::from_le_bytes([
                    mask_of(vceqq_s16(front, ending)),
                    mask_of(vceqq_s16(back, ending)),
                ])
            };
            (equal(Ending::NONE), equal(Ending::CANCEL))
        }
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
    fn unskipped(self, bounds: &[Bound; BATCH], packing: Packing) -> u8 {
        // SAFETY: the target has the instructions, and the load is of a whole array.
        unsafe {
            let uint16x8x2_t(_, endings) = vld2q_u16(bounds.as_ptr().cast());
            !mask_of(vceqq_s16(codes(endings, packing), vdupq_n_s16(Code::SKIP.0 as i16)))
        }
    }

    #[inline(always)]
    fn entries(
        self,
        bounds: &[Bound; BATCH + 1],
        mask: u8,
        packing: Packing,
        entries: &mut [Entry; BATCH],
    ) {
        // SAFETY: the target has the instructions. Two loads of 8 bounds lie within 9, and the
        // store is of 8 entries.
        unsafe {
            let uint16x8x2_t(starts, previous) = vld2q_u16(bounds.as_ptr().cast());
            let uint16x8x2_t(ends, endings) = vld2q_u16(bounds[1..].as_ptr().cast());
            let tag = vdupq_n_u16(packing.tag_mask().into());
            let tags = vsliq_n_u16::<8>(vandq_u16(previous, tag), vandq_u16(endings, tag));
            let codes = vreinterpretq_u16_s16(codes(endings, packing));
            let [starts, tags, ends, codes] = keep(mask, [starts, tags, ends, codes]);
            vst4q_u16(entries.as_mut_ptr().cast(), uint16x8x4_t(starts, tags, ends, codes));
        }
    }
}
