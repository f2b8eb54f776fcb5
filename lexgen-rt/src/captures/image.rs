//! Reads the numbers of an image. `captures/image.rs` in `lexgen-core` states the format.

use alloc::boxed::Box;

pub(super) const DFA: usize = 0;
pub(super) const NFA: usize = 1;

pub(super) const NO_LOOP: usize = 0;
pub(super) const LOOP: usize = 1;
pub(super) const LAST_LOOP: usize = 2;

pub(super) const ACCEPT: usize = 0;
pub(super) const READ: usize = 1;
pub(super) const SPLIT: usize = 2;
pub(super) const TAG: usize = 3;

/// A DFA has fewer registers than this.
pub(super) const REGISTER_LIMIT: usize = 512;

/// More groups than any spec can name.
pub(super) const MAX_GROUPS: usize = 1 << 24;

/// Its methods give `None` where the image is damaged.
pub(super) struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    pub(super) fn new(image: &'a [u8]) -> Self {
        Self(image)
    }

    pub(super) fn is_done(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn number(&mut self) -> Option<usize> {
        let mut number = 0;
        for shift in [0, 7, 14, 21] {
            let byte = *self.0.split_off_first()?;
            number |= usize::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Some(number);
            }
        }
        None
    }

    pub(super) fn byte(&mut self) -> Option<u8> {
        self.number()?.try_into().ok()
    }

    pub(super) fn below(&mut self, bound: usize) -> Option<usize> {
        self.number().filter(|&number| number < bound)
    }

    /// A number of things that are still to come, each of at least one byte.
    pub(super) fn count(&mut self) -> Option<usize> {
        self.below(self.0.len())
    }

    pub(super) fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<Box<[T]>> {
        (0..self.count()?).map(|_| item(self)).collect()
    }
}
