//! The vector passes of x86-64, chosen at run time.

mod avx2;
mod avx512;

use super::{Block, Driver, Entry};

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

pub(super) fn supports(driver: Driver) -> bool {
    match driver {
        Driver::Avx512 => has!("avx512vbmi2", "avx512bw", "popcnt"),
        Driver::Avx2 => has!("avx2", "popcnt"),
        _ => false,
    }
}

/// Gives the number of bounds after the first, and the number of entries. The caller has checked
/// that each buffer has its slack.
pub(super) fn passes(
    driver: Driver,
    block: &Block<'_>,
    bounds: &mut [u32],
    entries: &mut [Entry],
) -> Option<(usize, usize)> {
    if matches!(driver, Driver::Fastest | Driver::Avx512) && supports(Driver::Avx512) {
        // SAFETY: the processor has the instructions, and the buffers their slack.
        Some(unsafe { avx512::passes(block, bounds, entries) })
    } else if driver != Driver::Portable && supports(Driver::Avx2) {
        // SAFETY: as above.
        Some(unsafe { avx2::passes(block, bounds, entries) })
    } else {
        None
    }
}

/// The low `count` bits, or all 32.
#[inline]
fn low_bits(count: usize) -> u32 {
    ((1_u64 << count.min(32)) - 1) as u32
}
