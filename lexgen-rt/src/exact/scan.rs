//! The forward pointer's run.

use super::{Exact, Mark, TraceAction, guards, memo};
use crate::{
    automaton::{Accept, Automaton, Mode, State, Step, with_moves},
    window::{Edge, NeedMoreInput, Window},
};

#[derive(Clone, Copy)]
pub(crate) struct Scan {
    pub(super) mode: Mode,
    pub(super) begin: usize,
    pub(super) start: State,
    pub(super) forward: usize,
    pub(super) state: State,
    /// The last final state and its position; the dead state until there is one.
    pub(super) mark: Mark,
}

/// Why the inner loop stopped.
enum Stop {
    Blocked,
    Limit,
    /// The next move leads to this state, which accepts only if a guard holds.
    Guarded(State),
}

impl Scan {
    #[inline]
    pub(crate) fn new(mode: Mode, begin: usize, start: State) -> Self {
        let mark = Mark { state: State::DEAD, end: begin };
        Self { mode, begin, start, forward: begin, state: start, mark }
    }

    #[inline]
    fn advance(&mut self, automaton: &Automaton, moves: &impl Step, bytes: &[u8]) -> Stop {
        let step = |state, byte: u8| moves.step(state, automaton.classes[usize::from(byte)]);
        let (mut state, mut mark, mut read) = (self.state, self.mark, 0);
        let stop = loop {
            let Some(&byte) = bytes.get(read) else {
                break Stop::Limit;
            };
            let next = step(state, byte);
            if next == State::DEAD {
                break Stop::Blocked;
            }
            let accept = automaton.accept(next);
            if accept == Accept::Guarded {
                break Stop::Guarded(next);
            }
            read += 1;
            if next == state {
                // Within a loop on one state, no look-up waits for the one before it.
                read += bytes[read..].iter().take_while(|&&byte| step(next, byte) == next).count();
            }
            state = next;
            if accept != Accept::Nothing {
                mark = Mark { state, end: self.forward + read };
            }
        };
        (self.state, self.mark) = (state, mark);
        self.forward += read;
        stop
    }
}

impl Exact {
    /// Moves the forward pointer on until the mark is certain.
    #[inline]
    pub(super) fn run(
        &mut self,
        automaton: &Automaton,
        window: &Window<'_>,
        scan: &mut Scan,
    ) -> Result<(), NeedMoreInput> {
        loop {
            let before = *scan;
            let limit = self.pause_after(scan.forward).min(window.end());
            let bytes = window.between(scan.forward, limit);
            let stop = with_moves!(automaton, |moves| scan.advance(automaton, moves, bytes));
            self.meter.steps += (scan.forward - before.forward) as u64 + 1;
            self.meter.looked_at(scan.forward);
            match stop {
                Stop::Blocked => return Ok(()),
                Stop::Guarded(state) => {
                    let mark = Mark { state, end: scan.forward + 1 };
                    if guards::best_rule(automaton, window, mark, &mut self.meter, |_| true)?
                        .is_some()
                    {
                        scan.mark = mark;
                    }
                    (scan.state, scan.forward) = (state, mark.end);
                }
                Stop::Limit if bytes.is_empty() => {
                    let may_go_on = window.edge == Edge::More && !automaton.is_final(scan.state);
                    return if may_go_on { Err(NeedMoreInput) } else { Ok(()) };
                }
                Stop::Limit => {}
            }
            let Some(rare) = &mut self.rare else { continue };
            if let Some(trace) = &mut rare.trace {
                trace.push(before.traced(TraceAction::Move(scan.state.0)));
            } else if rare.memo.finishes(scan) {
                return Ok(());
            }
        }
    }

    /// The next offset at which the trace or the memo wants to see the scan.
    #[inline]
    fn pause_after(&self, forward: usize) -> usize {
        match &self.rare {
            Some(rare) if rare.trace.is_some() => forward + 1,
            Some(rare) if rare.memo.covers(forward) => memo::next_checkpoint(forward),
            _ => usize::MAX,
        }
    }
}
