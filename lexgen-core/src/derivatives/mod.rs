//! Brzozowski's construction: a state is what the rest of the input must match.

mod convert;
mod derive;
mod terms;

pub(crate) use self::derive::explore;
pub(crate) use self::terms::{NOTHING, Terms};
