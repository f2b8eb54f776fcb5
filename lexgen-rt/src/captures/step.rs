//! What a tagged DFA does when it leaves a state.

use alloc::boxed::Box;

use super::image::Reader;

/// A register that gets a position, and how far that lies after the step's symbol.
type Store = (usize, usize);

/// Registers come in a power of two, so this goes to the last, which is kept spare.
const NO_STORE: Store = (usize::MAX, 0);

pub(super) struct Step {
    /// The state after the symbol.
    pub(super) next: usize,
    pub(super) stride: Stride,
    /// What comes before the stride's stores, in the few steps that do more.
    pub(super) extra: Option<Box<Extra>>,
}

/// All that most steps do: end at most one group, start at most one, and pass over fixed text.
#[derive(Clone, Copy)]
pub(super) struct Stride {
    stores: [Store; 2],
    /// The bytes after the symbol that need no reading, and the state after them.
    skipped: usize,
    pub(super) target: usize,
}

pub(super) struct Extra {
    /// Pairs of registers: a target and a source.
    copies: Box<[(usize, usize)]>,
    stores: Box<[Store]>,
}

impl Step {
    pub(super) fn read(reader: &mut Reader<'_>, states: usize, registers: usize) -> Option<Self> {
        let pairs = |reader: &mut Reader<'_>, bound| {
            reader.list(|reader| Some((reader.below(registers)?, reader.below(bound)?)))
        };
        let (next, skipped, target) =
            (reader.below(states)?, reader.number()?, reader.below(states)?);
        let (copies, all) = (pairs(reader, registers)?, pairs(reader, usize::MAX)?);
        let (first, last) = all.split_at(all.len().saturating_sub(2));
        let stores = [0, 1].map(|index| last.get(index).copied().unwrap_or(NO_STORE));
        let has_extra = !copies.is_empty() || !first.is_empty();
        let extra = has_extra.then(|| Box::new(Extra { copies, stores: first.into() }));
        Some(Self { next, stride: Stride { stores, skipped, target }, extra })
    }

    /// As [`Stride::take`].
    #[inline(always)]
    pub(super) fn take<const R: usize>(
        &self,
        registers: &mut [usize; R],
        at: usize,
        len: usize,
    ) -> (usize, usize) {
        if let Some(extra) = &self.extra {
            extra.update(registers, at);
        }
        self.stride.take(registers, at, len)
    }
}

impl Stride {
    /// Updates the registers for a symbol of `len` bytes at `at`. Gives the next state and offset.
    #[inline(always)]
    pub(super) fn take<const R: usize>(
        &self,
        registers: &mut [usize; R],
        at: usize,
        len: usize,
    ) -> (usize, usize) {
        for (register, offset) in self.stores {
            registers[register % R] = at + offset;
        }
        (self.target, at + len + self.skipped)
    }
}

impl Extra {
    #[inline(never)]
    fn update(&self, registers: &mut [usize], at: usize) {
        for &(target, source) in &self.copies {
            registers[target] = registers[source];
        }
        for &(register, offset) in &self.stores {
            registers[register] = at + offset;
        }
    }
}
