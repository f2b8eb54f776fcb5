//! Small tools that the passes share.

pub(crate) mod interner;
pub(crate) mod lists;
pub(crate) mod order;
pub(crate) mod stack;
pub(crate) mod visited;
