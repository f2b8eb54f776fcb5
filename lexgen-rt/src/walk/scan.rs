//! The forward pointer's run.

use super::{Mark, TraceAction, Walk, guards, leash::LEASH, memo};
use crate::{
    tables::{Accept, Situation, State, Tables},
    window::{Edge, NeedMoreInput, Window},
};

#[derive(Clone, Copy)]
pub(crate) struct Scan {
    pub(super) situation: Situation,
    pub(super) begin: usize,
    pub(super) start: State,
    pub(crate) forward: usize,
    pub(super) state: State,
    /// The last final state and its position; the dead state until there is one.
    pub(crate) mark: Mark,
}

/// Why the inner loop stopped.
pub(crate) enum Halt {
    Blocked,
    Limit,
    /// The next move leads to this state, which accepts only if a guard holds.
    Guarded(State),
}

impl Scan {
    #[inline]
    pub(crate) fn new(situation: Situation, begin: usize, start: State) -> Self {
        let mark = Mark { state: State::DEAD, end: begin };
        Self { situation, begin, start, forward: begin, state: start, mark }
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self, tables: &Tables, bytes: &[u8]) -> Halt {
        let (mut state, mut mark, mut read) = (self.state, self.mark, 0);
        let halt = loop {
            let Some(&byte) = bytes.get(read) else {
                break Halt::Limit;
            };
            let next = tables.next(state, byte);
            if next == State::DEAD {
                break Halt::Blocked;
            }
            let accept = tables.accept(next);
            if tables.needs.guards && accept == Accept::Guarded {
                break Halt::Guarded(next);
            }
            read += 1;
            if next == state {
                // Within a loop on one state, no look-up waits for the one before it.
                while read < bytes.len() && tables.next(next, bytes[read]) == next {
                    read += 1;
                }
            }
            state = next;
            if accept != Accept::Nothing {
                mark = Mark { state, end: self.forward + read };
            }
        };
        (self.state, self.mark) = (state, mark);
        self.forward += read;
        halt
    }
}

impl Walk {
    /// Moves the forward pointer on until the mark is certain.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        tables: &Tables,
        window: &Window<'_>,
        scan: &mut Scan,
    ) -> Result<(), NeedMoreInput> {
        loop {
            let before = *scan;
            let leash_end = if self.is_leashed() { scan.begin + LEASH } else { usize::MAX };
            let limit = self.pause_after(scan.forward).min(leash_end).min(window.end());
            let bytes = window.between(scan.forward, limit);
            let halt = scan.advance(tables, bytes);
            self.meter.steps += (scan.forward - before.forward) as u64 + 1;
            self.meter.looked_at(scan.forward);
            match halt {
                Halt::Blocked => return Ok(()),
                Halt::Guarded(state) => {
                    let mark = Mark { state, end: scan.forward + 1 };
                    if guards::best_rule(tables, window, mark, &mut self.meter, |_| true)?.is_some()
                    {
                        scan.mark = mark;
                    }
                    (scan.state, scan.forward) = (state, mark.end);
                }
                Halt::Limit if bytes.is_empty() => {
                    let has_more = window.edge == Edge::More || limit < window.end();
                    let may_go_on = has_more && !tables.is_final(scan.state);
                    return if may_go_on { Err(NeedMoreInput) } else { Ok(()) };
                }
                Halt::Limit => {}
            }
            if let Some(trace) = self.trace() {
                trace.push(before.traced(tables, TraceAction::Move(scan.state.0)));
            } else if self.records.read(|records| records.memo.finishes(scan)) {
                self.records.write(|records| self.meter.depends_on(records.reach));
                return Ok(());
            }
        }
    }

    /// The next offset at which the trace or the memo wants to see the scan.
    #[inline]
    fn pause_after(&mut self, forward: usize) -> usize {
        if self.trace().is_some() {
            forward + 1
        } else if self.records.read(|records| records.memo.covers(forward)) {
            memo::next_checkpoint(forward)
        } else {
            usize::MAX
        }
    }

    /// Tells the memo of a finished scan, if it ran far past `end`, where its lexeme ends.
    #[inline(always)]
    pub(super) fn remember(
        &mut self,
        tables: &Tables,
        window: &Window<'_>,
        scan: &Scan,
        end: usize,
    ) {
        if scan.forward > end + memo::FREE_RESCAN {
            self.records.forget_through(scan.begin);
            self.records.write(|records| {
                records.reach = records.reach.max(self.meter.reach);
                records.memo.record(tables, window, scan, end, &mut self.meter)
            });
        }
    }
}
