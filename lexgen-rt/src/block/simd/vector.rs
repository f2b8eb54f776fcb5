//! Stands in for the vector instructions in a build that has none.

use super::Task;

pub(super) const NAME: &str = "none";

#[derive(Clone, Copy)]
pub(super) enum Vector {}

impl Vector {
    pub(super) fn detect() -> Option<Self> {
        None
    }

    pub(super) fn call<T: Task>(self, _: T) -> T::Output {
        match self {}
    }
}
