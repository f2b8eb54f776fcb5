//! A `fallback` rule's match: the longest run of characters at none of which another rule matches.

use super::{Match, Scan, Search, Suspended, Walk};
use crate::{
    tables::{Situation, StartKind, State, Tables},
    window::{NeedMoreInput, Window},
};

/// A run that is still growing.
pub(super) struct Run {
    pub(super) situation: Situation,
    end: usize,
    /// The scan that finds out whether a rule matches at `end`.
    pub(super) probe: Option<Scan>,
}

impl Run {
    /// A run of the character at `begin`, where nothing matches.
    pub(super) fn new(
        tables: &Tables,
        window: &Window<'_>,
        situation: Situation,
        begin: usize,
    ) -> Self {
        Self { situation, end: begin + tables.encoding.first(window.from(begin)).1, probe: None }
    }
}

impl Walk {
    pub(super) fn fall_back(
        &mut self,
        tables: &Tables,
        window: &Window<'_>,
        mut run: Run,
    ) -> Search {
        let Some(rule) = tables.fallback(run.situation) else { return Ok(None) };
        // A trace shows the run as one step.
        let trace = self.rare.as_mut().and_then(|rare| rare.trace.take());
        let grown = self.grow(tables, window, &mut run);
        if let Some(rare) = &mut self.rare {
            rare.trace = trace;
        }
        match grown {
            Ok(()) => Ok(Some(Match::new(rule, run.situation, run.end))),
            Err(need) => self.suspend(Suspended::Fallback(run), need),
        }
    }

    fn grow(
        &mut self,
        tables: &Tables,
        window: &Window<'_>,
        run: &mut Run,
    ) -> Result<(), NeedMoreInput> {
        loop {
            let mut probe = match run.probe.take() {
                Some(probe) => probe,
                None => {
                    self.meter.steps += 1;
                    self.meter.looked_at(run.end);
                    let Some(first) = window.byte(run.end)? else { return Ok(()) };
                    let after = StartKind::after(window.from(run.end - 1)[0]).before(first);
                    let start = tables.start(run.situation, after);
                    if tables.next(start, first) == State::DEAD {
                        run.end += 1;
                        continue;
                    }
                    Scan::new(run.situation, run.end, start)
                }
            };
            match self.run(tables, window, &mut probe) {
                // Any match ends the run, however long it may get.
                _ if probe.mark.state != State::DEAD => return Ok(()),
                Ok(()) => self.remember(tables, window, &probe, run.end),
                Err(need) => {
                    run.probe = Some(probe);
                    return Err(need);
                }
            }
            run.end += tables.encoding.first(window.from(run.end)).1;
        }
    }
}
