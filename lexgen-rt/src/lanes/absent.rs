//! Stands in for the lanes in a build that has no vector instructions for them.

use super::{Block, LaneState, Stretch};
use crate::tables::Tables;

#[derive(Default)]
pub(super) struct Scratch {}

#[derive(Clone, Copy)]
pub(crate) enum Vector {}

impl Vector {
    pub(crate) const NAME: &str = "none";

    #[inline]
    pub(crate) fn detect() -> Option<Self> {
        None
    }

    pub(super) fn fill(self, _: &mut Block, _: &Tables, _: &Stretch<'_>, _: [LaneState; 2]) {
        match self {}
    }
}
