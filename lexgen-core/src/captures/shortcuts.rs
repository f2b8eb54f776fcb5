//! What a tagged DFA need not read, given that the text is known to match.
//!
//! The dead state is then never reached. So a loop can be left only on the few symbols that lead
//! somewhere else, and where all live symbols do the same, there is no need to look at the text.

use super::symbols::Symbols;
use super::tagged::{NONE, Row, TaggedDfa};
use crate::ids::StateId;

/// The most bytes that one transition passes over, which keeps the tables linear in the pattern.
const MAX_SKIPPED: usize = 32;

/// The short cuts of one state.
pub(super) struct Shortcuts {
    /// If the state loops without updates, the bytes at which that may end.
    pub(super) stops: Option<Vec<u8>>,
    /// The one transition that is left after the loop, if it reads one byte. Otherwise [`NONE`].
    only: usize,
    pub(super) fork: Fork,
    /// Whether the loop passes over all bytes beyond ASCII, and so may begin inside a character.
    passes_wide: bool,
    /// The transition that any match takes next, and whether it can read a wide character.
    forced: Option<(usize, bool)>,
    accepts: bool,
}

/// The transitions that are left after a loop: `then` on `byte`, and `otherwise` on all the rest
/// of ASCII. Both are [`NONE`] if it is not that simple.
#[derive(Clone, Copy, Default)]
pub(super) struct Fork {
    pub(super) byte: u8,
    pub(super) then: usize,
    pub(super) otherwise: usize,
}

impl Fork {
    /// Takes each ASCII byte that leaves the state, with its transition.
    fn of(exits: &[(u8, usize)]) -> Option<Self> {
        exits.iter().find_map(|&(byte, then)| {
            let mut others = exits.iter().filter(|exit| exit.0 != byte).map(|exit| exit.1);
            let otherwise = others.next().unwrap_or(then);
            others.all(|other| other == otherwise).then_some(Self { byte, then, otherwise })
        })
    }
}

impl Shortcuts {
    /// How many bytes follow the state's loop, if that is the same in every match.
    pub(super) fn bytes_after_loop(&self, dfa: &TaggedDfa, all: &[Self]) -> Option<usize> {
        if self.stops.as_ref()?.is_empty() {
            return Some(0);
        }
        let exit = Stride::single(dfa, self.only).extended(dfa, all);
        let is_last = dfa.rows[exit.target.index()].on_symbol.iter().all(|&index| index == NONE);
        (self.only != NONE && !self.accepts && is_last).then_some(1 + exit.skipped)
    }
}

/// A transition together with the forced ones that follow it.
pub(super) struct Stride {
    /// The bytes that those read.
    pub(super) skipped: usize,
    pub(super) target: StateId,
    /// Each register that gets a position, and how far that lies after the first symbol's.
    pub(super) stores: Vec<(usize, usize)>,
}

pub(super) fn of_states(dfa: &TaggedDfa, symbols: &Symbols) -> Vec<Shortcuts> {
    let of_bytes = symbols.of_bytes();
    let of_state = |(state, row): (usize, &Row)| {
        let loops = |index: usize| {
            let transition = &dfa.transitions[index];
            transition.target.index() == state && transition.updates == Default::default()
        };
        let leaves = |symbol: usize| row.on_symbol[symbol] != NONE && !loops(row.on_symbol[symbol]);
        let exits: Vec<_> = (0..symbols.count()).filter(|&symbol| leaves(symbol)).collect();
        let has_wide_exit = exits.iter().any(|&symbol| symbols.is_wide[symbol]);
        let first_exit = exits.first().map(|&symbol| row.on_symbol[symbol]);
        let sole_exit =
            first_exit.filter(|&first| exits.iter().all(|&s| row.on_symbol[s] == first));
        let has_loop = row.on_symbol.iter().any(|&index| loops(index));
        let is_stop = |&byte: &u8| of_bytes[usize::from(byte)].map_or(has_wide_exit, leaves);
        let is_forced = !has_loop && row.on_end == NONE;
        let exit = |byte: u8| {
            of_bytes[usize::from(byte)].filter(|&s| leaves(s)).map(|s| (byte, row.on_symbol[s]))
        };
        Shortcuts {
            fork: Fork::of(&Vec::from_iter((0..0x80).filter_map(exit))).unwrap_or_default(),
            stops: has_loop.then(|| (0..=u8::MAX).filter(is_stop).collect()),
            only: sole_exit.filter(|_| !has_wide_exit).unwrap_or(NONE),
            accepts: row.on_end != NONE,
            passes_wide: has_loop && !has_wide_exit,
            forced: sole_exit.filter(|_| is_forced).map(|index| (index, has_wide_exit)),
        }
    };
    dfa.rows.iter().enumerate().map(of_state).collect()
}

impl Stride {
    /// The transition by itself.
    pub(super) fn single(dfa: &TaggedDfa, index: usize) -> Self {
        let transition = &dfa.transitions[index];
        let stores = transition.updates.stores.iter().map(|&register| (register, 0)).collect();
        Self { skipped: 0, target: transition.target, stores }
    }

    /// Goes on through forced transitions. The first symbol must be one byte long.
    pub(super) fn extended(mut self, dfa: &TaggedDfa, shortcuts: &[Shortcuts]) -> Self {
        while let Some((index, may_be_wide)) = shortcuts[self.target.index()].forced {
            let next = &dfa.transitions[index];
            let needs_length = may_be_wide && !shortcuts[next.target.index()].passes_wide;
            if needs_length || !next.updates.copies.is_empty() || self.skipped == MAX_SKIPPED {
                break;
            }
            (self.skipped, self.target) = (self.skipped + 1, next.target);
            self.stores
                .extend(next.updates.stores.iter().map(|&register| (register, self.skipped)));
        }
        self
    }
}
