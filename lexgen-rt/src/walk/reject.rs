//! The matches after the best: later rules of the same length, then shorter matches.

use alloc::vec::Vec;

use super::{Begin, Mark, Match, Search, Walk, guards};
use crate::{
    tables::{RuleId, Situation, State, Tables},
    window::Window,
};

/// A match that an action turned down.
#[derive(Clone, Copy)]
pub(crate) struct Rejected {
    situation: Situation,
    extent: usize,
    rule: RuleId,
}

impl Match {
    pub(crate) fn rejected(self) -> Rejected {
        Rejected { situation: self.situation, extent: self.extent, rule: self.rule }
    }
}

/// The states after each byte from one begin pointer, shared by all of its rejections.
#[derive(Default)]
pub(super) struct Path {
    from: (usize, State),
    states: Vec<State>,
}

impl Walk {
    #[cold]
    pub(crate) fn next_best(
        &mut self,
        tables: &Tables,
        window: &Window<'_>,
        from: Begin,
        rejected: Rejected,
    ) -> Search {
        let begin = from.at;
        let from = (begin, Begin { situation: rejected.situation, ..from }.start(tables, window));
        let path = &mut self.rare.get_or_insert_default().path;
        if path.from != from || path.states.len() < rejected.extent - begin {
            let walk =
                window.between(begin, rejected.extent).iter().scan(from.1, |state, &byte| {
                    *state = tables.step(*state, byte);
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
                guards::best_rule(tables, window, mark, meter, |arm| is_next(arm.rule))?
            {
                return self
                    .match_of(tables, window, rejected.situation, begin, mark, rule)
                    .map(Some);
            }
        }
        Ok(None)
    }
}
