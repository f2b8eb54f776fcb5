//! Searches for the byte that ends a loop.

/// The first stop from `at` on, or else an offset at or past the end. The stops need not differ.
#[inline(always)]
pub(super) fn to_stop(text: &[u8], mut at: usize, [a, b, c]: [u8; 3]) -> usize {
    let Some(last) = text.last_chunk() else {
        while at < text.len() && text[at] != a && text[at] != b && text[at] != c {
            at += 1;
        }
        return at;
    };
    let hits = |block| block::hits(block, a) | block::hits(block, b) | block::hits(block, c);
    let last_at = text.len() - last.len();
    while at < last_at {
        match text[at..].first_chunk().map_or(0, hits) {
            0 => at += last.len(),
            hits => return at + hits.trailing_zeros() as usize / block::BITS_PER_BYTE,
        }
    }
    // The last block overlaps bytes that lie before `at`, whose hits are shifted out.
    let overlap = (at - last_at).wrapping_mul(block::BITS_PER_BYTE) as u32;
    at + hits(last).wrapping_shr(overlap).trailing_zeros() as usize / block::BITS_PER_BYTE
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid-unsafe")))]
mod block {
    use core::arch::x86_64::{_mm_cmpeq_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_set1_epi8};

    pub(super) const BITS_PER_BYTE: usize = 1;

    /// A bit for each byte that is `stop`, the first byte's lowest.
    #[inline(always)]
    pub(super) fn hits(block: &[u8; 16], stop: u8) -> u32 {
        // SAFETY: the target has SSE2, and the unaligned load reads just the array.
        unsafe {
            let block = _mm_loadu_si128(block.as_ptr().cast());
            _mm_movemask_epi8(_mm_cmpeq_epi8(block, _mm_set1_epi8(stop as i8))) as u32
        }
    }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid-unsafe"))))]
mod block {
    pub(super) const BITS_PER_BYTE: usize = 8;

    /// The high bit of each byte that is `stop`, the first byte's lowest.
    #[inline(always)]
    pub(super) fn hits(block: &[u8; 8], stop: u8) -> u64 {
        const LOW_BITS: u64 = u64::from_le_bytes([0x7F; 8]);
        let differences = u64::from_le_bytes(*block) ^ u64::from_le_bytes([stop; 8]);
        // Adding carries into a byte's high bit unless its low bits are all zero.
        !(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS)
    }
}
