//! The limits that errors name.

/// How many modes `push` can save. One more makes that lexeme an error.
pub const MAX_MODE_DEPTH: usize = 65_536;

/// How often actions may give text back without progress.
pub(crate) const MAX_STALLS: u32 = 256;
