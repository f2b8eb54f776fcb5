//! Passes the bytes of up to four ranges, sixteen at a time.
//!
//! Every processor of these two families has the instructions, so nothing is detected.

pub(super) use instructions::EXIST;
use instructions::{BITS_PER_BYTE, Ranges};

/// The fewest bytes that a text must have.
pub(super) const WIDTH: usize = 16;

/// The first offset from `at` on whose byte is in none of `ranges`, or else the end of `text`.
#[inline(always)]
pub(super) fn leap(text: &[u8], mut at: usize, ranges: &[u8; 8]) -> usize {
    let ranges = Ranges::new(ranges);
    while at < text.len() {
        // A short input is nearly all end. There this takes the last bytes, and shifts some out.
        let base = at.min(text.len() - WIDTH);
        let Some(bytes) = text[base..].first_chunk() else { break };
        let stops = ranges.stops(bytes) >> ((at - base) * BITS_PER_BYTE);
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / BITS_PER_BYTE;
        }
        at = base + WIDTH;
    }
    at
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid-unsafe")))]
mod instructions {
    use core::arch::x86_64::*;

    pub(in crate::step) const EXIST: bool = true;
    pub(super) const BITS_PER_BYTE: usize = 1;

    /// For each range, what to add and the most that the sum may be, in every byte.
    pub(super) struct Ranges([[__m128i; 2]; 4]);

    impl Ranges {
        #[inline(always)]
        pub(super) fn new(ranges: &[u8; 8]) -> Self {
            // SAFETY: the target has SSE2, and the load is of the whole array.
            unsafe {
                let bytes = _mm_loadl_epi64(ranges.as_ptr().cast());
                let twice = _mm_unpacklo_epi8(bytes, bytes);
                let (low, high) =
                    (_mm_unpacklo_epi16(twice, twice), _mm_unpackhi_epi16(twice, twice));
                Self([
                    [_mm_shuffle_epi32::<0x00>(low), _mm_shuffle_epi32::<0x55>(low)],
                    [_mm_shuffle_epi32::<0xAA>(low), _mm_shuffle_epi32::<0xFF>(low)],
                    [_mm_shuffle_epi32::<0x00>(high), _mm_shuffle_epi32::<0x55>(high)],
                    [_mm_shuffle_epi32::<0xAA>(high), _mm_shuffle_epi32::<0xFF>(high)],
                ])
            }
        }

        /// A bit for each byte that is in no range, the first byte's lowest.
        #[inline(always)]
        pub(super) fn stops(&self, bytes: &[u8; super::WIDTH]) -> u64 {
            // SAFETY: the target has SSE2, and the load is of the whole array.
            unsafe {
                let (bytes, [a, b, c, d]) = (_mm_loadu_si128(bytes.as_ptr().cast()), self.0);
                let outside =
                    |[shift, most]: [_; 2]| _mm_cmpgt_epi8(_mm_add_epi8(bytes, shift), most);
                let both = |a, b| _mm_and_si128(outside(a), outside(b));
                _mm_movemask_epi8(_mm_and_si128(both(a, b), both(c, d))) as u16 as u64
            }
        }
    }
}

#[cfg(all(
    target_arch = "aarch64",
    target_feature = "neon",
    target_endian = "little",
    not(feature = "forbid-unsafe")
))]
mod instructions {
    use core::arch::aarch64::*;

    pub(in crate::step) const EXIST: bool = true;
    pub(super) const BITS_PER_BYTE: usize = 4;

    /// For each range, what to add and the most that the sum may be, in every byte.
    pub(super) struct Ranges([int8x16x4_t; 2]);

    impl Ranges {
        #[inline(always)]
        pub(super) fn new(ranges: &[u8; 8]) -> Self {
            // SAFETY: the target has NEON, and each load is of one half of the array.
            Self([0, 4].map(|at| unsafe { vld4q_dup_s8(ranges[at..].as_ptr().cast()) }))
        }

        /// Four bits for each byte that is in no range, the first byte's lowest.
        #[inline(always)]
        pub(super) fn stops(&self, bytes: &[u8; super::WIDTH]) -> u64 {
            // SAFETY: the target has NEON, and the load is of the whole array.
            unsafe {
                let bytes = vld1q_s8(bytes.as_ptr().cast());
                let outside = |shift, most| vcgtq_s8(vaddq_s8(bytes, shift), most);
                let both = |it: int8x16x4_t| vandq_u8(outside(it.0, it.1), outside(it.2, it.3));
                let stops = vreinterpretq_u16_u8(vandq_u8(both(self.0[0]), both(self.0[1])));
                vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(stops)))
            }
        }
    }
}

#[cfg(any(
    feature = "forbid-unsafe",
    not(any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
    ))
))]
mod instructions {
    pub(in crate::step) const EXIST: bool = false;
    pub(super) const BITS_PER_BYTE: usize = 1;

    /// Stops at once, which leaves a loop to the cells of its row.
    pub(super) struct Ranges;

    impl Ranges {
        pub(super) fn new(_: &[u8; 8]) -> Self {
            Self
        }

        pub(super) fn stops(&self, _: &[u8; super::WIDTH]) -> u64 {
            u64::MAX
        }
    }
}
