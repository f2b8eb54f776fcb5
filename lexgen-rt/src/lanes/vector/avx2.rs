//! The vector jobs with AVX2, on x86-64.
//!
//! Every load and store here goes through a reference to an array that is at least as long.

use core::arch::x86_64::*;

use super::{super::Entry, rows::*};
use crate::tables::format::lane;

/// Only [`Self::detect`] makes one, which is why the methods may use the instructions.
#[derive(Clone, Copy)]
pub(crate) struct Vector(());

/// Without `std` the processor cannot be asked, so only what the build targets counts.
macro_rules! has {
    ($($feature:tt),*) => {{
        #[cfg(feature = "std")]
        let has = $(std::is_x86_feature_detected!($feature))&&*;
        #[cfg(not(feature = "std"))]
        let has = cfg!(all($(target_feature = $feature),*));
        has
    }};
}

impl Vector {
    pub(crate) const NAME: &str = "AVX2";

    pub(crate) fn detect() -> Option<Self> {
        has!("avx2", "bmi1", "bmi2", "popcnt").then_some(Self(()))
    }

    /// The order that moves to the front those of eight elements that `mask` selects.
    #[inline(always)]
    fn order(self, orders: &[[u8; 8]; 256], mask: u8) -> __m256i {
        // SAFETY: the processor has the instructions, and an order is eight bytes.
        unsafe { _mm256_cvtepu8_epi32(_mm_loadl_epi64(orders[usize::from(mask)].as_ptr().cast())) }
    }
}

/// For each mask, the numbers of its set bits, each at the place that `places` gives its rank.
const fn orders(places: [usize; 8]) -> [[u8; 8]; 256] {
    let (mut orders, mut mask) = ([[0; 8]; 256], 0);
    while mask < 256 {
        let (mut rest, mut rank) = (mask as u8, 0);
        while rest != 0 {
            orders[mask][places[rank]] = rest.trailing_zeros() as u8;
            (rest, rank) = (rest & (rest - 1), rank + 1);
        }
        mask += 1;
    }
    orders
}

const IN_ORDER: &[[u8; 8]; 256] = &orders([0, 1, 2, 3, 4, 5, 6, 7]);
/// Unpacking works within each half of a vector, and this makes up for it.
const FOR_UNPACKING: &[[u8; 8]; 256] = &orders([0, 1, 4, 5, 2, 3, 6, 7]);

impl Vector {
    /// Runs `work` as a function of its own, compiled for these instructions. It must be
    /// `#[inline(always)]`, as must all that it calls with them.
    #[inline(always)]
    pub(super) fn call<T>(self, work: impl FnOnce() -> T) -> T {
        #[inline(never)]
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        unsafe fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the processor has the instructions.
        unsafe { with_avx2(work) }
    }

    /// How many bytes at the front of `bytes` are in `set`.
    #[inline(always)]
    pub(super) fn leap(self, set: &LoopSet, bytes: &[u8; LEAP]) -> usize {
        // SAFETY: the processor has the instructions, and each load is of a whole array.
        unsafe {
            let bytes = _mm256_loadu_si256(bytes.as_ptr().cast());
            let low = _mm256_broadcastsi128_si256(_mm_loadu_si128(set.as_ptr().cast()));
            let high = _mm256_broadcastsi128_si256(_mm_loadu_si128(set[16..].as_ptr().cast()));
            let halves = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(15));
            let bits = _mm256_shuffle_epi8(high, halves);
            let stops = _mm256_and_si256(_mm256_shuffle_epi8(low, bytes), bits);
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(stops, bits)).trailing_zeros() as usize
        }
    }

    /// A bit for each cell that ends nothing, and one for each that cancels.
    #[inline(always)]
    pub(super) fn sort(self, cells: &[Cell; ROUND]) -> (u16, u16) {
        // SAFETY: the processor has the instructions, and a round has 16 endings.
        unsafe {
            let cells = _mm256_loadu_si256(cells.as_ptr().cast());
            let endings = _mm256_and_si256(cells, _mm256_set1_epi16(0xFF));
            let nones = _mm256_cmpeq_epi16(endings, _mm256_set1_epi16(lane::NONE.into()));
            let cancels = _mm256_cmpeq_epi16(endings, _mm256_set1_epi16(lane::CANCEL.into()));
            let both =
                _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packs_epi16(nones, cancels));
            let bits = _mm256_movemask_epi8(both);
            (bits as u16, (bits >> 16) as u16)
        }
    }

    /// Puts the steps that `mask` selects at the front of `bounds`. `shift` makes offsets of starts.
    #[inline(always)]
    pub(super) fn bounds(
        self,
        Round { cells: endings, starts }: &Round,
        shift: u16,
        mask: u16,
        bounds: &mut [Bound; ROUND],
    ) {
        const TWO: i64 = 0x0202_0202_0202_0202;
        const FIRST: i64 = 0x0100_0100_0100_0100;
        let [first, second] = mask.to_le_bytes();
        // SAFETY: the processor has the instructions. A round has 16 endings and 4 starts, and
        // each store of 8 bounds begins at most 8 in.
        unsafe {
            // Unpacking works within each half, so the turns go into the order 0, 2, 1, 3.
            let endings = _mm256_loadu_si256(endings.as_ptr().cast());
            let endings = _mm256_permute4x64_epi64::<0b11_01_10_00>(endings);
            let starts = _mm256_broadcastq_epi64(_mm_loadl_epi64(starts.as_ptr().cast()));
            let turns = _mm256_setr_epi64x(FIRST, FIRST + 2 * TWO, FIRST + TWO, FIRST + 3 * TWO);
            let steps = _mm256_set1_epi64x(0x0003_0002_0001_0000);
            let steps = _mm256_add_epi16(steps, _mm256_set1_epi16(shift as i16));
            let ends = _mm256_add_epi16(_mm256_shuffle_epi8(starts, turns), steps);
            let (front, back) =
                (_mm256_unpacklo_epi16(ends, endings), _mm256_unpackhi_epi16(ends, endings));
            let front = _mm256_permutevar8x32_epi32(front, self.order(IN_ORDER, first));
            let back = _mm256_permutevar8x32_epi32(back, self.order(IN_ORDER, second));
            _mm256_storeu_si256(bounds.as_mut_ptr().cast(), front);
            _mm256_storeu_si256(bounds.as_mut_ptr().add(first.count_ones() as usize).cast(), back);
        }
    }

    /// A bit for each bound whose lexeme is not a skip.
    #[inline(always)]
    pub(super) fn unskipped(self, bounds: &[Bound; BATCH]) -> u8 {
        // SAFETY: the processor has the instructions, and the load is of a whole array.
        unsafe {
            let bounds = _mm256_loadu_si256(bounds.as_ptr().cast());
            let endings = _mm256_and_si256(bounds, _mm256_set1_epi32(0xFF << 16));
            let skips = _mm256_cmpeq_epi32(endings, _mm256_set1_epi32(i32::from(SKIPPED) << 16));
            !_mm256_movemask_ps(_mm256_castsi256_ps(skips)) as u8
        }
    }

    /// Puts those of the lexemes between `bounds` that `mask` selects at the front of `entries`.
    #[inline(always)]
    pub(super) fn entries(
        self,
        bounds: &[Bound; BATCH + 1],
        mask: u8,
        entries: &mut [Entry; BATCH],
    ) {
        // SAFETY: the processor has the instructions. Two loads of 8 bounds lie within 9, and two
        // stores of 4 entries within 8.
        unsafe {
            let previous = _mm256_loadu_si256(bounds.as_ptr().cast());
            let current = _mm256_loadu_si256(bounds[1..].as_ptr().cast());
            let endings = _mm256_set1_epi32(0xFF << 16);
            let after = _mm256_and_si256(_mm256_srli_epi32::<8>(current), endings);
            let fronts = _mm256_or_si256(_mm256_andnot_si256(endings, previous), after);
            let backs = _mm256_and_si256(current, _mm256_set1_epi32(0xFF_FFFF));
            let backs = _mm256_sub_epi16(backs, _mm256_set1_epi32(lane::BIAS << 16));

            let order = self.order(FOR_UNPACKING, mask);
            let fronts = _mm256_permutevar8x32_epi32(fronts, order);
            let backs = _mm256_permutevar8x32_epi32(backs, order);
            _mm256_storeu_si256(entries.as_mut_ptr().cast(), _mm256_unpacklo_epi32(fronts, backs));
            _mm256_storeu_si256(
                entries[4..].as_mut_ptr().cast(),
                _mm256_unpackhi_epi32(fronts, backs),
            );
        }
    }

    /// Puts at the front of `list` the indices, counted from `first`, of the entries whose code is
    /// `least` or more. Gives how many there are.
    #[inline(always)]
    pub(super) fn at_least(
        self,
        entries: &[Entry; BATCH],
        least: i16,
        first: u16,
        list: &mut [u16; BATCH],
    ) -> usize {
        // SAFETY: the processor has the instructions, and each load or store is within its array.
        unsafe {
            let limit = _mm256_set1_epi16(least - 1);
            let front = _mm256_cmpgt_epi16(_mm256_loadu_si256(entries.as_ptr().cast()), limit);
            let back = _mm256_cmpgt_epi16(_mm256_loadu_si256(entries[4..].as_ptr().cast()), limit);
            // A code is the top of its entry, so its comparison is that entry's sign.
            let mask = _mm256_movemask_pd(_mm256_castsi256_pd(front)) as usize
                | (_mm256_movemask_pd(_mm256_castsi256_pd(back)) as usize) << 4;
            let indices = _mm_cvtepu8_epi16(_mm_loadl_epi64(IN_ORDER[mask].as_ptr().cast()));
            _mm_storeu_si128(
                list.as_mut_ptr().cast(),
                _mm_add_epi16(indices, _mm_set1_epi16(first as i16)),
            );
            mask.count_ones() as usize
        }
    }

    /// Asks for a cache line. Any address will do.
    #[inline(always)]
    pub(super) fn prefetch(self, byte: *const u8) {
        // SAFETY: a prefetch is only a hint: it reads nothing, and cannot fault.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(byte.cast()) }
    }
}
