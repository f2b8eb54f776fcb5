//! Finds the named groups of a lexeme, with tables that `lexgen-core` makes for its rule.
//!
//! Group `i` has the *slots* `2i` and `2i + 1`, for where it starts and ends. The tables hold a
//! tagged DFA, or where that would be too large, an NFA. Both take time linear in the lexeme.

mod dfa;
mod image;
mod leap;
mod nfa;

use alloc::{boxed::Box, vec, vec::Vec};
use core::ops::Range;

use self::{dfa::Walk, image::Image};
use crate::chunks::chunks;
use crate::item::{Cause, Input};

/// What generated modules and the command call.
pub(crate) mod private {
    pub use super::{GroupFinder, GroupTables};
}

/// The value of both slots of a group that took no part.
const UNSET: usize = usize::MAX;

/// The text of each group that took part.
type Groups<'s, I, const N: usize> = [Option<&'s I>; N];
type Tried<'s, I, const N: usize> = Result<Groups<'s, I, N>, Cause>;

/// A rule's tables in a generated module, with the numbers that `Captures::shape` gives. An NFA has
/// no stations, so only a program that has one links its simulation.
pub struct GroupTables<const REGISTERS: usize, const STATIONS: usize>(Image<'static>);

impl<const REGISTERS: usize, const STATIONS: usize> GroupTables<REGISTERS, STATIONS> {
    /// Takes what `Captures::image` gives.
    pub const fn new(image: &'static [u8]) -> Self {
        Self(Image::new(image).expect("the generated lexer module is damaged"))
    }

    /// The `N` groups of `text`, which the rule's pattern must match. For the sake of speed that is
    /// not checked: the groups of any other text are arbitrary parts of it.
    #[inline(always)]
    pub fn find<'s, I: Input + ?Sized, const N: usize>(&self, text: &'s I) -> Groups<'s, I, N> {
        let registers = &mut [UNSET; REGISTERS];
        if const { STATIONS == 0 } {
            nfa::fill(&self.0, text.raw(), registers);
        } else {
            Walk { image: &self.0, text: text.raw(), registers, at: 0 }.run::<STATIONS>();
        }
        parts(text, registers)
    }

    /// As [`find`](Self::find), but an error if the rule's pattern does not match all of `text`.
    #[inline(always)]
    pub fn try_find<'s, I: Input + ?Sized, const N: usize>(&self, text: &'s I) -> Tried<'s, I, N> {
        let slots = &mut [UNSET; REGISTERS];
        if const { STATIONS == 0 } {
            checked(nfa::fill(&self.0, text.raw(), slots), parts(text, slots))
        } else {
            checked(dfa::accepts(&self.0, text.raw()), self.find(text))
        }
    }
}

/// Owns a rule's tables that were made at run time.
pub struct GroupFinder(Box<[u8]>);

impl GroupFinder {
    /// Copies what `Captures::image` gives. Damaged bytes give `None`, or wrong groups.
    pub fn from_bytes(image: &[u8]) -> Option<Self> {
        Image::new(image).map(|_| Self(image.into()))
    }

    /// The `N` groups of `text`. It has none unless the rule's pattern matches all of it.
    pub fn find<'s, I: Input + ?Sized, const N: usize>(&self, text: &'s I) -> Groups<'s, I, N> {
        self.try_find(text).unwrap_or([None; N])
    }

    /// As [`GroupTables::try_find`].
    pub fn try_find<'s, I: Input + ?Sized, const N: usize>(&self, text: &'s I) -> Tried<'s, I, N> {
        let spans = &mut [[UNSET; 2]; N];
        checked(self.fill(text.raw(), spans.as_flattened_mut()), parts(text, spans.as_flattened()))
    }

    /// Where each group lies in `text`, or `None` if the rule's pattern does not match all of it.
    #[inline]
    pub fn spans(&self, text: &[u8]) -> Option<Vec<Option<Range<usize>>>> {
        let mut spans = vec![[UNSET; 2]; Image::new(&self.0)?.header()[0]];
        self.fill(text, spans.as_flattened_mut()).then(|| spans.iter().map(range).collect())
    }

    /// Whether the pattern matches all of `text`. If so, sets the slots.
    #[inline]
    fn fill(&self, text: &[u8], slots: &mut [usize]) -> bool {
        let Some(image) = &Image::new(&self.0) else { return false };
        let [_, registers, _, 0, ..] = image.header() else { return nfa::fill(image, text, slots) };
        with_scratch(registers, |registers| {
            Walk { image, text, registers, at: 0 }.run::<0>();
            slots.iter_mut().zip(registers).for_each(|(slot, at)| *slot = *at);
            dfa::accepts(image, text)
        })
    }
}

/// Lends `len` unset words, which are on the stack unless they are many.
#[inline(always)]
fn with_scratch<T>(len: usize, work: impl FnOnce(&mut [usize]) -> T) -> T {
    let (mut few, mut many) = ([UNSET; 512], Vec::new());
    work(few.get_mut(..len).unwrap_or_else(|| {
        many.resize(len, UNSET);
        &mut many
    }))
}

#[inline(always)]
fn range(&[start, end]: &[usize; 2]) -> Option<Range<usize>> {
    (start != UNSET).then_some(start..end)
}

#[inline(always)]
fn parts<'s, I: Input + ?Sized, const N: usize>(text: &'s I, slots: &[usize]) -> Groups<'s, I, N> {
    let mut parts = [None; N];
    for (part, span) in parts.iter_mut().zip(chunks(slots)) {
        *part = range(span).map(|range| text.part(range));
    }
    parts
}

fn checked<T>(matches: bool, groups: T) -> Result<T, Cause> {
    let message = "the lexeme no longer matches its rule's pattern, so it has no groups";
    if matches { Ok(groups) } else { Err(message.into()) }
}
