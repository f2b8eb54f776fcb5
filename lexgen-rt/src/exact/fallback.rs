//! A `fallback` rule's match: the longest run of characters at none of which another rule matches.

use super::{Exact, Match, Scan, Search, Suspended};
use crate::{
    automaton::{Automaton, Fallback, Mode, StartKind, State},
    window::{NeedMoreInput, Window},
};

/// A run that is still growing.
pub(super) struct Run {
    pub(super) mode: Mode,
    end: usize,
    /// The scan that finds out whether a rule matches at `end`.
    pub(super) probe: Option<Scan>,
}

impl Run {
    /// A run of the character at `begin`, where nothing matches.
    pub(super) fn new(
        automaton: &Automaton,
        window: &Window<'_>,
        mode: Mode,
        begin: usize,
    ) -> Self {
        Self { mode, end: begin + automaton.encoding.first(window.from(begin)).1, probe: None }
    }
}

impl Exact {
    pub(super) fn fall_back(
        &mut self,
        automaton: &Automaton,
        window: &Window<'_>,
        mut run: Run,
    ) -> Search {
        let Some(fallback) = automaton.fallback(run.mode) else { return Ok(None) };
        // A trace shows the run as one step.
        let trace = self.rare.as_mut().and_then(|rare| rare.trace.take());
        let grown = self.grow(automaton, window, fallback, &mut run);
        if let Some(rare) = &mut self.rare {
            rare.trace = trace;
        }
        match grown {
            Ok(()) => Ok(Some(Match::new(fallback.rule, run.mode, run.end))),
            Err(need) => self.suspend(Suspended::Fallback(run), need),
        }
    }

    fn grow(
        &mut self,
        automaton: &Automaton,
        window: &Window<'_>,
        fallback: &Fallback,
        run: &mut Run,
    ) -> Result<(), NeedMoreInput> {
        loop {
            let mut probe = match run.probe.take() {
                Some(probe) => probe,
                None => {
                    let passed = non_starters(&fallback.starters, window.from(run.end));
                    run.end += passed;
                    self.meter.steps += passed as u64;
                    self.meter.looked_at(run.end);
                    let Some(first) = window.byte(run.end)? else { return Ok(()) };
                    let after = StartKind::after(window.from(run.end - 1)[0]).before(first);
                    Scan::new(run.mode, run.end, automaton.start(run.mode, after))
                }
            };
            match self.run(automaton, window, &mut probe) {
                // Any match ends the run, however long it may get.
                _ if probe.mark.state != State::DEAD => return Ok(()),
                Ok(()) => self.remember(automaton, window, &probe, run.end),
                Err(need) => {
                    run.probe = Some(probe);
                    return Err(need);
                }
            }
            run.end += automaton.encoding.first(window.from(run.end)).1;
        }
    }
}

/// How many bytes at the front start no rule. Eight at a time need only one branch.
fn non_starters(starters: &[bool; 256], bytes: &[u8]) -> usize {
    let starts = |&byte: &u8| starters[usize::from(byte)];
    let is_clear = |eight: &&[u8; 8]| !eight.iter().fold(false, |any, byte| any | starts(byte));
    let clear = 8 * bytes.as_chunks().0.iter().take_while(is_clear).count();
    clear + bytes[clear..].iter().take_while(|byte| !starts(byte)).count()
}
