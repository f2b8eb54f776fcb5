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
    stops: Option<Vec<u8>>,
    /// The one transition that is left after the loop, if it reads one byte. Otherwise [`NONE`].
    only: usize,
    pub(super) fork: Option<Fork>,
    /// Whether some symbols are left that the fork does not serve: the wide ones, or all.
    pub(super) needs_row: bool,
    /// Whether the loop passes over all bytes beyond ASCII, and so may begin inside a character.
    passes_wide: bool,
    /// The transition that any match takes next, and whether it can read a wide character.
    forced: Option<(usize, bool)>,
    accepts: bool,
}

/// How to get past a state's loop.
pub(super) enum Leap {
    None,
    /// The loop ends this many bytes before the text does.
    ToTail(usize),
    /// It may end at these bytes, of which there is at least one.
    ToStop(Vec<u8>),
}

/// The ways on that are left after a loop: `then` on `byte`, and `otherwise` on all the rest.
#[derive(Clone, Copy, Default)]
pub(super) struct Fork {
    pub(super) byte: u8,
    pub(super) then: usize,
    pub(super) otherwise: usize,
}

impl Fork {
    /// Takes each byte that leaves the state, with its transition.
    fn of(exits: &[(u8, usize)]) -> Option<Self> {
        if exits.is_empty() {
            return Some(Self::default());
        }
        exits.iter().find_map(|&(byte, then)| {
            let mut others = exits.iter().filter(|exit| exit.0 != byte).map(|exit| exit.1);
            let otherwise = others.next().unwrap_or(then);
            others.all(|other| other == otherwise).then_some(Self { byte, then, otherwise })
        })
    }
}

impl Shortcuts {
    pub(super) fn leap(&self, dfa: &TaggedDfa, all: &[Self]) -> Leap {
        let Some(stops) = &self.stops else { return Leap::None };
        let exit = Stride::single(dfa, self.only).extended(dfa, all);
        let is_last = dfa.rows[exit.target.index()].on_symbol.iter().all(|&index| index == NONE);
        if stops.is_empty() {
            Leap::ToTail(0)
        } else if self.only != NONE && !self.accepts && is_last {
            Leap::ToTail(1 + exit.skipped)
        } else {
            Leap::ToStop(stops.clone())
        }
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
    let is_loop = |state: usize, index: usize| {
        let transition = &dfa.transitions[index];
        transition.target.index() == state && transition.updates == Default::default()
    };
    let on_wide = |row: &Row| {
        let cells = row.on_symbol.iter().zip(&symbols.is_wide);
        Vec::from_iter(cells.filter(|&(&it, &is_wide)| is_wide && it != NONE).map(|cell| *cell.0))
    };
    let passes_wide = Vec::from_iter(dfa.rows.iter().enumerate().map(|(state, row)| {
        let loops = |&index: &usize| is_loop(state, index);
        row.on_symbol.iter().any(loops) && on_wide(row).iter().all(loops)
    }));
    let of_state = |(state, row): (usize, &Row)| {
        let loops = |index: usize| is_loop(state, index);
        let leaves = |symbol: usize| row.on_symbol[symbol] != NONE && !loops(row.on_symbol[symbol]);
        let exits: Vec<_> = (0..symbols.count()).filter(|&symbol| leaves(symbol)).collect();
        let has_wide_exit = exits.iter().any(|&symbol| symbols.is_wide[symbol]);
        let first_exit = exits.first().map(|&symbol| row.on_symbol[symbol]);
        let sole_exit =
            first_exit.filter(|&first| exits.iter().all(|&s| row.on_symbol[s] == first));
        let has_loop = row.on_symbol.iter().any(|&index| loops(index));
        let is_stop = |&byte: &u8| of_bytes[usize::from(byte)].map_or(has_wide_exit, leaves);
        let is_forced = !has_loop && row.on_end == NONE;
        // The first byte of a wide character can stand for it, if the next loop passes the others.
        let wide = on_wide(row);
        let wide_exit = wide.first().copied().filter(|&first| {
            let is_passed = passes_wide[dfa.transitions[first].target.index()];
            has_wide_exit && is_passed && wide.iter().all(|&other| other == first)
        });
        let exit = |byte: u8| match of_bytes[usize::from(byte)] {
            Some(symbol) => leaves(symbol).then_some((byte, row.on_symbol[symbol])),
            None => wide_exit.map(|index| (byte, index)),
        };
        let fork_up_to = |last: u8| Fork::of(&Vec::from_iter((0..=last).filter_map(exit)));
        let whole_fork = fork_up_to(u8::MAX).filter(|_| !has_wide_exit || wide_exit.is_some());
        Shortcuts {
            fork: whole_fork.or_else(|| fork_up_to(0x7F).filter(|_| has_wide_exit)),
            needs_row: whole_fork.is_none(),
            stops: has_loop.then(|| (0..=u8::MAX).filter(is_stop).collect()),
            only: sole_exit.filter(|_| !has_wide_exit).unwrap_or(NONE),
            accepts: row.on_end != NONE,
            passes_wide: passes_wide[state],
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
