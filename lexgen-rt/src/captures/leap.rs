//! Searches for the byte that ends a loop.

use alloc::boxed::Box;

pub(super) enum Leap {
    /// The loop ends this many bytes before the text does.
    ToEnd(usize),
    ToByte(Needle),
    ToAnyOf([Needle; 3]),
    /// Whether each byte is a stop.
    ByTable(Box<[bool; 256]>),
}

impl Leap {
    pub(super) fn to(stops: &[u8]) -> Self {
        match *stops {
            [a] => Self::ToByte(Needle::new(a)),
            [a, b] => Self::ToAnyOf([a, b, b].map(Needle::new)),
            [a, b, c] => Self::ToAnyOf([a, b, c].map(Needle::new)),
            _ => {
                Self::ByTable(Box::new(core::array::from_fn(|byte| stops.contains(&(byte as u8)))))
            }
        }
    }

    /// The first stop from `at` on. If there is none, an offset at or past the end of `text`.
    #[inline(always)]
    pub(super) fn from(&self, text: &[u8], at: usize) -> usize {
        match self {
            Self::ToByte(stop) => stop.find(text, at),
            Self::ToEnd(left) => text.len().saturating_sub(*left).max(at),
            Self::ToAnyOf(stops) => by_blocks(text, at, stops),
            Self::ByTable(is_stop) => by_bytes(text, at, |byte| is_stop[usize::from(byte)]),
        }
    }
}

/// A byte to search for, repeated to fill a block.
#[derive(Clone, Copy)]
pub(super) struct Needle([u8; block::LEN]);

impl Needle {
    fn new(byte: u8) -> Self {
        Self([byte; block::LEN])
    }

    /// As [`Leap::from`].
    #[inline(always)]
    pub(super) fn find(&self, text: &[u8], at: usize) -> usize {
        by_blocks(text, at, core::array::from_ref(self))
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
fn by_blocks<const N: usize>(text: &[u8], mut at: usize, stops: &[Needle; N]) -> usize {
    let Some(last) = text.len().checked_sub(block::LEN) else {
        return by_bytes(text, at, |byte| stops.iter().any(|stop| stop.0[0] == byte));
    };
    let hits = |at: usize| {
        let block = text[at..].first_chunk();
        stops.iter().fold(0, |hits, stop| hits | block.map_or(0, |it| block::hits(it, &stop.0)))
    };
    let first = |hits: u64| hits.trailing_zeros() as usize / block::BITS_PER_BYTE;
    while at <= last {
        match hits(at) {
            0 => at += block::LEN,
            hits => return at + first(hits),
        }
    }
    // The last block overlaps bytes that lie before `at`, whose hits are shifted out.
    at + first(hits(last).wrapping_shr(((at - last) * block::BITS_PER_BYTE) as u32))
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid-unsafe")))]
mod block {
    use core::arch::x86_64::{_mm_cmpeq_epi8, _mm_loadu_si128, _mm_movemask_epi8};

    pub(super) const LEN: usize = 16;
    pub(super) const BITS_PER_BYTE: usize = 1;

    /// A bit for each byte that is the same in both, the first byte's lowest.
    #[inline(always)]
    pub(super) fn hits(block: &[u8; LEN], needle: &[u8; LEN]) -> u64 {
        // SAFETY: the target has SSE2, and each unaligned load reads just its array.
        let mask = unsafe {
            let block = _mm_loadu_si128(block.as_ptr().cast());
            _mm_movemask_epi8(_mm_cmpeq_epi8(block, _mm_loadu_si128(needle.as_ptr().cast())))
        };
        u64::from(mask as u32)
    }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid-unsafe"))))]
mod block {
    pub(super) const LEN: usize = 8;
    pub(super) const BITS_PER_BYTE: usize = 8;

    /// The high bit of each byte that is the same in both, the first byte's lowest.
    #[inline(always)]
    pub(super) fn hits(block: &[u8; LEN], needle: &[u8; LEN]) -> u64 {
        const LOW_BITS: u64 = u64::from_le_bytes([0x7F; LEN]);
        let differences = u64::from_le_bytes(*block) ^ u64::from_le_bytes(*needle);
        // Adding carries into a byte's high bit unless its low bits are all zero.
        !(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS)
    }
}
