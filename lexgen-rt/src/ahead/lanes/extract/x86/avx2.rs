use core::arch::x86_64::*;

use super::{Block, Entry, low_bits};

/// For each mask of eight bits, a word for each set bit. The low half has the bit's place, and the
/// high half the two bytes of the state there, for a byte shuffle.
static PICKS: Picks = {
    let (mut table, mut mask) = ([[0; 8]; 256], 0);
    while mask < 256 {
        let (mut rest, mut count) = (mask as u8, 0);
        while rest != 0 {
            table[mask][count] = rest.trailing_zeros() * 0x0202_0001 + 0x0100_0000;
            (rest, count) = (rest & (rest - 1), count + 1);
        }
        mask += 1;
    }
    Picks(table)
};

#[repr(align(32))]
struct Picks([[u32; 8]; 256]);

/// It also serves as the permutation that moves the words picked by `mask` to the front.
#[inline]
#[target_feature(enable = "avx2")]
fn picking(mask: u8) -> __m256i {
    // SAFETY: a row is an aligned vector.
    unsafe { _mm256_load_si256(PICKS.0[usize::from(mask)].as_ptr().cast()) }
}

/// # Safety
///
/// Each buffer must be `SLACK` longer than the block.
#[target_feature(enable = "avx2,popcnt")]
pub(super) unsafe fn passes(
    block: &Block<'_>,
    bounds: &mut [u32],
    entries: &mut [Entry],
) -> (usize, usize) {
    let (states, bounds, first_entry) =
        (block.states.as_ptr(), bounds.as_mut_ptr(), entries.as_mut_ptr());

    // AVX2 compares only signed numbers, so the fresh states are moved to the bottom of that range.
    let shift = _mm256_set1_epi16((block.table.fresh.start ^ 0x8000).cast_signed());
    let limit = _mm256_set1_epi16(
        ((block.table.fresh.end - block.table.fresh.start) ^ 0x8000).cast_signed(),
    );
    // Were this seen to be `states`, the compiler would piece its loads together from the others.
    let earlier = core::hint::black_box(states);
    let mut offset = _mm256_set1_epi16(1);
    let mut found = 0;
    for first in (1..block.len).step_by(32) {
        // SAFETY: `found < first < block.len`, and the slack covers 33 elements from there.
        unsafe {
            let is_fresh = |at: usize| {
                let current = _mm256_loadu_si256(states.add(at).cast());
                _mm256_cmpgt_epi16(limit, _mm256_sub_epi16(current, shift))
            };
            let flags = _mm256_packs_epi16(is_fresh(first), is_fresh(first + 16));
            let mask = _mm256_movemask_epi8(_mm256_permute4x64_epi64::<0b11_01_10_00>(flags));
            let mask = mask.cast_unsigned() & low_bits(block.len - first);
            for (eighth, mask) in mask.to_le_bytes().into_iter().enumerate() {
                let before = _mm_loadu_si128(earlier.add(first + eighth * 8 - 1).cast());
                let picks = picking(mask);
                let last = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(before), picks);
                let ends = _mm256_add_epi16(offset, picks);
                let packed = _mm256_blend_epi16::<0b1010_1010>(ends, last);
                _mm256_storeu_si256(bounds.add(found + 1).cast(), packed);
                found += mask.count_ones() as usize;
                offset = _mm256_add_epi16(offset, _mm256_set1_epi16(8));
            }
        }
    }

    let last_skipped = _mm256_set1_epi32(i32::from(block.first_kept) - 1);
    let mut count = 0;
    for first in (0..found).step_by(8) {
        // SAFETY: `count <= first < block.len`, the slack covers 9 elements from there, and any
        // eight bytes are an `Entry`.
        unsafe {
            let starts = _mm256_loadu_si256(bounds.add(first).cast());
            let ends = _mm256_loadu_si256(bounds.add(first + 1).cast());
            let kept = _mm256_cmpgt_epi32(_mm256_srli_epi32::<16>(ends), last_skipped);
            let mask =
                _mm256_movemask_ps(_mm256_castsi256_ps(kept)) as u8 & low_bits(found - first) as u8;
            // Unpacking works within each half, so the middle quarters change places first.
            let places = _mm256_permute4x64_epi64::<0b11_01_10_00>(picking(mask));
            let starts = _mm256_permutevar8x32_epi32(starts, places);
            let ends = _mm256_permutevar8x32_epi32(ends, places);
            let out = first_entry.add(count);
            _mm256_storeu_si256(out.cast(), _mm256_unpacklo_epi32(starts, ends));
            _mm256_storeu_si256(out.add(4).cast(), _mm256_unpackhi_epi32(starts, ends));
            count += mask.count_ones() as usize;
        }
    }
    block.table.decode(&mut entries[..count]);
    (found, count)
}
