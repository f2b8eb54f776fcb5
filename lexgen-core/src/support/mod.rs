//! Small tools that the passes share.

pub(crate) mod stack;
