//! Sharing between threads, with or without `std`.

mod lock;
mod once;

pub(crate) use lock::Lock;
pub(crate) use once::Once;
