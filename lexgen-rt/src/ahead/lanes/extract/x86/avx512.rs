use core::arch::x86_64::*;

use super::{Block, Entry, low_bits};
use crate::{ahead::lanes::LaneTable, automaton::Code};

/// # Safety
///
/// Each buffer must be `SLACK` longer than the block.
#[target_feature(enable = "avx512vbmi2,avx512bw,popcnt")]
pub(super) unsafe fn passes(
    block: &Block<'_>,
    bounds: &mut [u32],
    entries: &mut [Entry],
) -> (usize, usize) {
    let (states, bounds, first_entry) =
        (block.states.as_ptr(), bounds.as_mut_ptr(), entries.as_mut_ptr());
    let words = |word: fn(u16) -> u16| {
        let words: [u16; 32] = core::array::from_fn(|at| word(at as u16));
        // SAFETY: the array is 64 bytes long.
        unsafe { _mm512_loadu_si512(words.as_ptr().cast()) }
    };

    let first_fresh = _mm512_set1_epi16(block.table.fresh.start.cast_signed());
    let fresh_count =
        _mm512_set1_epi16((block.table.fresh.end - block.table.fresh.start).cast_signed());
    let (zip_low, zip_high) =
        (words(|at| at / 2 + at % 2 * 32), words(|at| at / 2 + at % 2 * 32 + 16));
    let mut offsets = words(|at| at + 1);
    let mut found = 0;
    for first in (1..block.len).step_by(32) {
        // SAFETY: `found < first < block.len`, and the slack covers 33 elements from there.
        unsafe {
            let current =
                _mm512_sub_epi16(_mm512_loadu_si512(states.add(first).cast()), first_fresh);
            let mask = _mm512_cmplt_epu16_mask(current, fresh_count) & low_bits(block.len - first);
            let before = _mm512_loadu_si512(states.add(first - 1).cast());
            // Merging into the source avoids a false dependency of the zeroing form on some chips.
            let ends = _mm512_mask_compress_epi16(offsets, mask, offsets);
            let last = _mm512_mask_compress_epi16(before, mask, before);
            let out = bounds.add(found + 1);
            _mm512_storeu_si512(out.cast(), _mm512_permutex2var_epi16(ends, zip_low, last));
            _mm512_storeu_si512(
                out.add(16).cast(),
                _mm512_permutex2var_epi16(ends, zip_high, last),
            );
            found += mask.count_ones() as usize;
        }
        offsets = _mm512_add_epi16(offsets, _mm512_set1_epi16(32));
    }

    let first_kept = _mm512_set1_epi32(i32::from(block.first_kept) << 16);
    let zip_low = _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    let zip_high = _mm512_add_epi32(zip_low, _mm512_set1_epi32(8));
    let few_codes = block.table.few_codes();
    let mut count = 0;
    for first in (0..found).step_by(16) {
        // SAFETY: `count <= first < block.len`, the slack covers 17 elements from there, and any
        // eight bytes are an `Entry`.
        unsafe {
            let starts = _mm512_loadu_si512(bounds.add(first).cast());
            let ends = _mm512_loadu_si512(bounds.add(first + 1).cast());
            let mask = _mm512_cmpge_epu32_mask(ends, first_kept) & low_bits(found - first) as u16;
            let starts = _mm512_mask_compress_epi32(starts, mask, starts);
            let ends = _mm512_mask_compress_epi32(ends, mask, ends);
            let ends = few_codes.map_or(ends, |codes| decode(ends, codes));
            let out = first_entry.add(count);
            _mm512_storeu_si512(out.cast(), _mm512_permutex2var_epi32(starts, zip_low, ends));
            _mm512_storeu_si512(
                out.add(8).cast(),
                _mm512_permutex2var_epi32(starts, zip_high, ends),
            );
            count += mask.count_ones() as usize;
        }
    }
    if few_codes.is_none() {
        block.table.decode(&mut entries[..count]);
    }
    (found, count)
}

/// Replaces the state in the high half of each bound by its code, 64 codes at a time.
#[inline]
#[target_feature(enable = "avx512bw")]
fn decode(bounds: __m512i, codes: &[[Code; 64]]) -> __m512i {
    const HIGH_HALVES: u32 = 0xAAAA_AAAA;
    let slots = _mm512_srli_epi16::<{ LaneTable::WIDE_SHIFT }>(bounds);
    let (mut decoded, mut first) = (bounds, _mm512_setzero_si512());
    for codes in codes {
        // SAFETY: 64 codes are two vectors.
        let [low, high] = unsafe { codes.as_ptr().cast::<[__m512i; 2]>().read_unaligned() };
        let reached = _mm512_mask_cmpge_epu16_mask(HIGH_HALVES, slots, first);
        decoded =
            _mm512_mask_mov_epi16(decoded, reached, _mm512_permutex2var_epi16(low, slots, high));
        first = _mm512_add_epi16(first, _mm512_set1_epi16(64));
    }
    decoded
}
