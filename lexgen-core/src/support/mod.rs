//! Small tools that the passes share.

pub(crate) mod interner;
pub(crate) mod lists;
pub(crate) mod marks;
pub(crate) mod order;
pub(crate) mod stack;
