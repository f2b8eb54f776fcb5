//! Finds the named groups of a lexeme, with tables that `lexgen-core` makes for its rule.
//!
//! Group `i` has the *slots* `2i` and `2i + 1`, for where it starts and ends. The tables hold a
//! tagged DFA, or where that would be too large, an NFA. Both take time linear in the lexeme.

mod dfa;
mod image;
mod leap;
mod nfa;
mod step;
mod symbols;

use alloc::{vec, vec::Vec};
use core::ops::Range;

use self::{dfa::Dfa, image::Reader, nfa::Nfa, symbols::Symbols};
use crate::{
    item::{Cause, Input},
    sync::Once,
};

/// What generated modules and the command call.
pub(crate) mod private {
    pub use super::{GroupFinder, LazyGroupFinder};
}

/// The value of both slots of a group that took no part.
const UNSET: usize = usize::MAX;

/// Finds the groups of one rule.
pub struct GroupFinder {
    slots: usize,
    symbols: Symbols,
    automaton: Automaton,
}

enum Automaton {
    Dfa(Dfa),
    Nfa(Nfa),
}

impl GroupFinder {
    /// Reads what `Captures::image` gives. `None` if the bytes are damaged.
    pub fn from_bytes(image: &[u8]) -> Option<Self> {
        let mut reader = Reader::new(image);
        let slots = 2 * reader.below(image::MAX_GROUPS)?;
        let symbols = Symbols::read(&mut reader)?;
        let automaton = match reader.number()? {
            image::DFA => Automaton::Dfa(Dfa::read(&mut reader, slots, symbols.count)?),
            image::NFA => Automaton::Nfa(Nfa::read(&mut reader, slots)?),
            _ => return None,
        };
        reader.is_done().then_some(Self { slots, symbols, automaton })
    }

    /// The `N` groups of `text`, which the rule's pattern must match. For the sake of speed that is
    /// not checked: the groups of any other text are arbitrary parts of it.
    #[inline]
    pub fn find<'s, I: Input + ?Sized, const N: usize>(&self, text: &'s I) -> [Option<&'s I>; N] {
        if let Automaton::Dfa(dfa) = &self.automaton
            && dfa.has_few_registers()
        {
            // This spares copying the slots out of the registers.
            let mut registers = [UNSET; dfa::FEW_REGISTERS];
            dfa.run_with_few(&self.symbols, text.raw(), &mut registers);
            return parts(text, &registers);
        }
        let mut spans = [[UNSET; 2]; N];
        self.fill(text.raw(), spans.as_flattened_mut(), Check::Trust);
        parts(text, spans.as_flattened())
    }

    /// As [`find`](Self::find), for text that may have changed since it was matched.
    ///
    /// # Errors
    ///
    /// If the rule's pattern does not match all of `text`.
    pub fn try_find<'s, I: Input + ?Sized, const N: usize>(
        &self,
        text: &'s I,
    ) -> Result<[Option<&'s I>; N], Cause> {
        let mut spans = [[UNSET; 2]; N];
        if !self.fill(text.raw(), spans.as_flattened_mut(), Check::Verify) {
            return Err(
                "the lexeme no longer matches its rule's pattern, so it has no groups".into()
            );
        }
        Ok(parts(text, spans.as_flattened()))
    }

    /// Where each group lies in `text`, or `None` if the rule's pattern does not match all of it.
    pub fn spans(&self, text: &[u8]) -> Option<Vec<Option<Range<usize>>>> {
        let mut spans = vec![[UNSET; 2]; self.slots / 2];
        let matches = self.fill(text, spans.as_flattened_mut(), Check::Verify);
        matches.then(|| spans.iter().map(range).collect())
    }

    /// Sets the slots, and tells whether `text` passes the check.
    fn fill(&self, text: &[u8], slots: &mut [usize], check: Check) -> bool {
        match &self.automaton {
            Automaton::Dfa(dfa) => {
                dfa.fill(&self.symbols, text, slots);
                check == Check::Trust || dfa.accepts(&self.symbols, text)
            }
            Automaton::Nfa(nfa) => nfa.try_fill(&self.symbols, text, slots),
        }
    }
}

/// What to do about whether the text matches.
#[derive(PartialEq)]
enum Check {
    Trust,
    Verify,
}

#[inline(always)]
fn range(&[start, end]: &[usize; 2]) -> Option<Range<usize>> {
    (start != UNSET).then_some(start..end)
}

#[inline(always)]
fn parts<'s, I: Input + ?Sized, const N: usize>(
    text: &'s I,
    slots: &[usize],
) -> [Option<&'s I>; N] {
    let mut parts = [None; N];
    for (part, span) in parts.iter_mut().zip(slots.as_chunks().0) {
        *part = range(span).map(|range| text.part(range));
    }
    parts
}

/// A rule's tables in a generated module, decoded at first use.
pub struct LazyGroupFinder {
    image: &'static [u8],
    finder: Once<GroupFinder>,
}

impl LazyGroupFinder {
    /// Takes what `Captures::image` gives.
    pub const fn new(image: &'static [u8]) -> Self {
        Self { image, finder: Once::new() }
    }

    /// The decoded tables.
    ///
    /// # Panics
    ///
    /// If the generated module was edited so that they are damaged.
    #[inline]
    pub fn get(&self) -> &GroupFinder {
        self.finder.get_or_init(|| {
            GroupFinder::from_bytes(self.image).expect("the generated lexer module is damaged")
        })
    }
}
