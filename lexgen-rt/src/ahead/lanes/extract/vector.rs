//! The vector passes of a build that has none.

use super::{Block, Driver, Entry};

pub(super) fn supports(_: Driver) -> bool {
    false
}

pub(super) fn passes(
    _: Driver,
    _: &Block<'_>,
    _: &mut [u32],
    _: &mut [Entry],
) -> Option<(usize, usize)> {
    None
}
