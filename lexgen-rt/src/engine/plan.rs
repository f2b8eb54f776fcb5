//! What an action asks of the engine. It is carried out after the action returns, so that taking
//! input can wait for a stream without the action having to.

use alloc::{boxed::Box, collections::VecDeque, vec, vec::Vec};

use crate::{
    item::{Encoding, Fault},
    window::{Edge, NeedMoreInput, Window},
};

#[derive(Default)]
pub(crate) struct Plan {
    pub(crate) disposal: Disposal,
    /// The action asked for the rule's outcome beside its own items.
    pub(crate) keeps_outcome: bool,
    pub(crate) changed_mode: bool,
    pub(crate) refusal: Option<Refusal>,
    /// The length to cut the lexeme to.
    pub(crate) cut: Option<usize>,
    #[allow(clippy::box_collection, reason = "every action makes a plan, and few take input")]
    pub(crate) takes: Option<Box<VecDeque<Take>>>,
}

impl Plan {
    /// Whether the lexeme just ends where it does, so that it can be concluded at once.
    #[inline(always)]
    pub(crate) fn is_idle(&self) -> bool {
        self.disposal != Disposal::Rejected
            && self.refusal.is_none()
            && self.cut.is_none()
            && self.takes.is_none()
    }

    pub(crate) fn take(&mut self, take: Take) {
        self.takes.get_or_insert_default().push_back(take);
    }
}

/// What becomes of the lexeme's text. Of several requests, the one listed later here wins.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Disposal {
    /// The rule's own outcome stands.
    #[default]
    Declared,
    /// The action's items take its place.
    Replaced,
    More,
    Rejected,
}

/// Why a request cannot be met.
#[derive(Clone, Copy)]
pub(crate) enum Refusal {
    BadCut,
    BadBump,
    NoLookAhead,
    NoSuchGroup,
    NothingToPop,
    TooDeep,
}

impl From<Refusal> for Fault {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::BadCut => Self::BadCut,
            Refusal::BadBump => Self::BadBump,
            Refusal::NoLookAhead => Self::NoLookAhead,
            Refusal::NoSuchGroup => Self::NoSuchGroup,
            Refusal::NothingToPop => Self::NothingToPop,
            Refusal::TooDeep => Self::TooDeep,
        }
    }
}

/// A request for more input, with its progress so far.
pub(crate) enum Take {
    Units(usize),
    Through(Delimiter),
    While(Box<dyn FnMut(char) -> bool + Send + Sync>),
}

/// A Knuth-Morris-Pratt search, which never reads a byte twice.
pub(crate) struct Delimiter {
    bytes: Vec<u8>,
    /// For each length matched, the longest proper prefix that is also its suffix.
    borders: Vec<usize>,
    matched: usize,
}

impl Delimiter {
    fn next(&self, mut matched: usize, byte: u8) -> usize {
        while matched > 0 && self.bytes[matched] != byte {
            matched = self.borders[matched];
        }
        matched + usize::from(self.bytes[matched] == byte)
    }
}

impl Take {
    pub(crate) fn through(bytes: &[u8]) -> Self {
        let mut delimiter =
            Delimiter { bytes: bytes.to_vec(), borders: vec![0; bytes.len() + 1], matched: 0 };
        for (last, &byte) in bytes.iter().enumerate().skip(1) {
            delimiter.borders[last + 1] = delimiter.next(delimiter.borders[last], byte);
        }
        Self::Through(delimiter)
    }

    /// Moves `end` on, and says whether the request was met before the input ran out.
    pub(super) fn extend(
        &mut self,
        end: &mut usize,
        window: &Window<'_>,
        encoding: Encoding,
    ) -> Result<bool, NeedMoreInput> {
        while !self.is_met() {
            let rest = window.from(*end);
            let Some(&byte) = rest.first() else {
                return match window.edge {
                    Edge::More => Err(NeedMoreInput),
                    Edge::End | Edge::Invalid(_) => Ok(matches!(self, Self::While(_))),
                };
            };
            *end += match self {
                Self::Units(count) => {
                    *count -= 1;
                    encoding.first(rest).1
                }
                Self::Through(delimiter) => {
                    delimiter.matched = delimiter.next(delimiter.matched, byte);
                    1
                }
                Self::While(wanted) => match encoding.first(rest) {
                    (unit, len) if wanted(unit) => len,
                    _ => break,
                },
            };
        }
        Ok(true)
    }

    fn is_met(&self) -> bool {
        match self {
            Self::Units(count) => *count == 0,
            Self::Through(delimiter) => delimiter.matched == delimiter.bytes.len(),
            Self::While(_) => false,
        }
    }
}
