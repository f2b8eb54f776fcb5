//! The vector jobs with NEON, on little-endian 64-bit ARM.
//!
//! Every load and store here goes through a reference to an array that is at least as long.

use core::arch::aarch64::*;

use super::*;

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

/// Moves to the front of each vector those elements that `wanted` and `live` both select, and
/// gives their number.
#[inline(always)]
fn keep<const N: usize>(wanted: uint16x8_t, live: u8, vectors: &mut [uint16x8_t; N]) -> usize {
    // SAFETY: the target has the instructions, and each load is of a whole array.
    unsafe {
        let bits = vld1q_u16([1, 2, 4, 8, 16, 32, 64, 128].as_ptr());
        let mask = vaddvq_u16(vandq_u16(wanted, bits)) as u8 & live;
        let order = vld1q_u8(ORDERS[usize::from(mask)].as_ptr());
        for vector in vectors {
            *vector = vreinterpretq_u16_u8(vqtbl1q_u8(vreinterpretq_u8_u16(*vector), order));
        }
        mask.count_ones() as usize
    }
}

impl Simd for Vector {
    const LEAPS_BLINDLY: bool = true;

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
    fn bounds(self, round: &Round, bounds: &mut [Bound; STEPS * TURNS]) -> usize {
        let mut count = 0;
        for (endings, starts) in
            round.endings.as_chunks::<2>().0.iter().zip(round.starts.as_chunks::<2>().0)
        {
            // SAFETY: the target has the instructions. Two turns have 8 endings, and each store of
            // 8 bounds begins at most 8 in.
            unsafe {
                let endings = vld1q_u16(endings.as_ptr().cast());
                let starts = vcombine_u16(vdup_n_u16(starts[0]), vdup_n_u16(starts[1]));
                let steps = vld1q_u16([0, 1, 2, 3, 0, 1, 2, 3].as_ptr());
                let mut fields = [vaddq_u16(starts, steps), endings];
                let kept = keep(vtstq_u16(endings, endings), 0xFF, &mut fields);
                vst2q_u16(
                    bounds.as_mut_ptr().add(count).cast(),
                    uint16x8x2_t(fields[0], fields[1]),
                );
                count += kept;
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
        // SAFETY: the target has the instructions. Two loads of 8 bounds lie within 9, and the
        // store is of 8 entries.
        unsafe {
            let uint16x8x2_t(starts, previous) = vld2q_u16(bounds.as_ptr().cast());
            let uint16x8x2_t(ends, endings) = vld2q_u16(bounds[1..].as_ptr().cast());
            let tag = vdupq_n_u16(form.packing.tag_mask().into());
            let tags = vsliq_n_u16::<8>(vandq_u16(previous, tag), vandq_u16(endings, tag));
            let right = vdupq_n_s16(-(form.packing.tag_bits as i16));
            let codes = vshlq_s16(vreinterpretq_s16_u16(endings), right);
            let wanted = vmvnq_u16(vceqq_s16(codes, vdupq_n_s16(form.dropped)));

            let mut fields = [starts, tags, ends, vreinterpretq_u16_s16(codes)];
            let count = keep(wanted, ((1_u32 << len.min(BATCH)) - 1) as u8, &mut fields);
            let [starts, tags, ends, codes] = fields;
            vst4q_u16(entries.as_mut_ptr().cast(), uint16x8x4_t(starts, tags, ends, codes));
            count
        }
    }
}
