//! The matches after the best: later rules of the same length, then shorter matches.

use alloc::vec::Vec;

use super::{Begin, Exact, Mark, Match, Search, guards};
use crate::{
    automaton::{Automaton, Mode, RuleId, State},
    window::Window,
};

/// A match that an action turned down.
#[derive(Clone, Copy)]
pub(crate) struct Rejected {
    mode: Mode,
    extent: usize,
    rule: RuleId,
}

impl Match {
    pub(crate) fn rejected(self) -> Rejected {
        Rejected { mode: self.mode, extent: self.extent, rule: self.rule }
    }
}

/// The states after each byte from one begin pointer, shared by all of its rejections.
#[derive(Default)]
pub(super) struct Path {
    from: (usize, State),
    states: Vec<State>,
}

impl Exact {
    #[cold]
    pub(crate) fn next_best(
        &mut self,
        automaton: &Automaton,
        window: &Window<'_>,
        from: Begin,
        rejected: Rejected,
    ) -> Search {
        let begin = from.at;
        let from = (begin, Begin { mode: rejected.mode, ..from }.start(automaton, window));
        let path = &mut self.rare.get_or_insert_default().path;
        if path.from != from || path.states.len() < rejected.extent - begin {
            let walk =
                window.between(begin, rejected.extent).iter().scan(from.1, |state, &byte| {
                    *state = automaton.step(*state, byte);
                    Some(*state)
                });
            *path = Path { from, states: walk.collect() };
            self.meter.steps += path.states.len() as u64;
        }
        for end in (begin + 1..=rejected.extent).rev() {
            let mark = Mark { state: path.states[end - begin - 1], end };
            let is_next = |rule| end < rejected.extent || rule > rejected.rule;
            let meter = &mut self.meter;
            meter.steps += 1;
            if let Some(rule) =
                guards::best_rule(automaton, window, mark, meter, |arm| is_next(arm.rule))?
            {
                return self
                    .match_of(automaton, window, rejected.mode, begin, mark, rule)
                    .map(Some);
            }
        }
        Ok(None)
    }
}
