//! Searches for the byte that ends a loop.

use alloc::boxed::Box;

pub(super) enum Leap {
    /// There is no loop.
    None,
    /// Nothing ends the loop but the end of the text.
    ToEnd,
    ToByte([u8; 1]),
    ToAnyOf([u8; 3]),
    /// Whether each byte is a stop.
    ByTable(Box<[bool; 256]>),
}

impl Leap {
    pub(super) fn to(stops: &[u8]) -> Self {
        match *stops {
            [] => Self::ToEnd,
            [a] => Self::ToByte([a]),
            [a, b] => Self::ToAnyOf([a, b, b]),
            [a, b, c] => Self::ToAnyOf([a, b, c]),
            _ => {
                Self::ByTable(Box::new(core::array::from_fn(|byte| stops.contains(&(byte as u8)))))
            }
        }
    }

    /// The first stop from `at` on. If there is none, an offset at or past the end of `text`.
    #[inline(always)]
    pub(super) fn from(&self, text: &[u8], at: usize) -> usize {
        match self {
            Self::ToByte(stop) => by_blocks(text, at, stop),
            Self::None => at,
            Self::ToEnd => text.len(),
            Self::ToAnyOf(stops) => by_blocks(text, at, stops),
            Self::ByTable(is_stop) => by_bytes(text, at, |byte| is_stop[usize::from(byte)]),
        }
    }
}

#[inline(always)]
fn by_bytes(text: &[u8], mut at: usize, is_stop: impl Fn(u8) -> bool) -> usize {
    while at < text.len() && !is_stop(text[at]) {
        at += 1;
    }
    at
}

#[inline(always)]
fn by_blocks<const N: usize>(text: &[u8], mut at: usize, stops: &[u8; N]) -> usize {
    let hits = |block| stops.iter().fold(0, |hits, &stop| hits | block::hits(block, stop));
    let first = |hits: u64| hits.trailing_zeros() as usize / block::BITS_PER_BYTE;
    while let Some(block) = text.get(at..).and_then(<[u8]>::first_chunk) {
        match hits(block) {
            0 => at += block::LEN,
            hits => return at + first(hits),
        }
    }
    match text.last_chunk() {
        // The last block overlaps bytes that lie before `at`, whose hits are shifted out.
        Some(block) if at < text.len() => {
            at + first(hits(block) >> ((at + block::LEN - text.len()) * block::BITS_PER_BYTE))
        }
        _ => by_bytes(text, at, |byte| stops.contains(&byte)),
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid-unsafe")))]
mod block {
    use core::arch::x86_64::{_mm_cmpeq_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_set1_epi8};

    pub(super) const LEN: usize = 16;
    pub(super) const BITS_PER_BYTE: usize = 1;

    /// A bit for each byte that is `stop`, the first byte's lowest.
    #[inline(always)]
    pub(super) fn hits(block: &[u8; LEN], stop: u8) -> u64 {
        // SAFETY: the target has SSE2, and the unaligned load reads just the block.
        let mask = unsafe {
            let block = _mm_loadu_si128(block.as_ptr().cast());
            _mm_movemask_epi8(_mm_cmpeq_epi8(block, _mm_set1_epi8(stop as i8)))
        };
        u64::from(mask as u32)
    }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid-unsafe"))))]
mod block {
    pub(super) const LEN: usize = 8;
    pub(super) const BITS_PER_BYTE: usize = 8;

    /// The high bit of each byte that is `stop`, the first byte's lowest.
    #[inline(always)]
    pub(super) fn hits(block: &[u8; LEN], stop: u8) -> u64 {
        const LOW_BITS: u64 = u64::from_le_bytes([0x7F; LEN]);
        let differences = u64::from_le_bytes(*block) ^ u64::from_le_bytes([stop; LEN]);
        // Adding carries into a byte's high bit unless its low bits are all zero.
        !(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS)
    }
}
