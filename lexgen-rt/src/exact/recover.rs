//! `SkipOffending`: where nothing matches, drop the characters that block the automaton.
//!
//! The dropped characters are reported only if the lexeme then completes. Otherwise the caller
//! reports the first character alone, and none is reported twice.

use alloc::{collections::BTreeMap, vec::Vec};

use super::{Exact, Found, Mark, Match, Meter, Suspended, guards, memo};
use crate::{
    automaton::{Automaton, State},
    item::{Fault, LexError},
    window::{NeedMoreInput, Window},
};

/// A state at a character boundary, and whether the attempt has a match yet.
type Checkpoint = (usize, (State, bool));

#[derive(Default)]
pub(super) struct Recovery {
    pub(super) dropped: Vec<LexError>,
    /// The offsets of the characters that the current attempt has dropped.
    offenders: Vec<usize>,
    /// The checkpoints that the current attempt has passed since its last match.
    passed: Vec<Checkpoint>,
    /// Checkpoints from which no further match comes.
    hopeless: BTreeMap<Checkpoint, ()>,
}

#[derive(Clone, Copy)]
pub(super) struct Attempt {
    begin: usize,
    start: State,
    forward: usize,
    state: State,
    found: Option<Match>,
}

impl Attempt {
    pub(super) fn new(begin: usize, start: State) -> Self {
        Self { begin, start, forward: begin, state: start, found: None }
    }
}

impl Exact {
    #[cold]
    pub(super) fn recover(
        &mut self,
        automaton: &Automaton,
        window: &Window<'_>,
        mut attempt: Attempt,
    ) -> Found {
        let recovery = &mut self.rare.get_or_insert_default().recovery;
        if attempt.forward == attempt.begin {
            memo::forget_through(&mut recovery.hopeless, attempt.begin);
            recovery.offenders.clear();
            recovery.passed.clear();
        }
        if let Err(need) = recovery.run(automaton, window, &mut attempt, &mut self.meter) {
            self.suspended = Some(Suspended::Recovery(attempt));
            return Err(need);
        }
        recovery.hopeless.extend(recovery.passed.drain(..).map(|checkpoint| (checkpoint, ())));
        if attempt.found.is_some() {
            recovery.dropped.extend(recovery.offenders.iter().map(|&at| {
                let (fault, len) = Fault::unexpected(automaton.encoding, window.from(at));
                LexError::new(fault, at..at + len)
            }));
        }
        Ok(attempt.found)
    }
}

impl Recovery {
    /// Goes a character at a time, since a character is dropped whole.
    fn run(
        &mut self,
        automaton: &Automaton,
        window: &Window<'_>,
        attempt: &mut Attempt,
        meter: &mut Meter,
    ) -> Result<(), NeedMoreInput> {
        loop {
            let at = attempt.forward;
            meter.looked_at(at + 3);
            match window.byte(at) {
                Ok(Some(_)) => meter.steps += 1,
                Ok(None) => return Ok(()),
                Err(_) if attempt.found.is_some() && automaton.is_final(attempt.state) => {
                    return Ok(());
                }
                Err(need) => return Err(need),
            }
            let end = at + automaton.encoding.first(window.from(at)).1;
            match automaton.walk(attempt.state, window.between(at, end)) {
                State::DEAD if at == attempt.begin || attempt.found.is_some() => return Ok(()),
                State::DEAD => self.offenders.push(at),
                state => {
                    // A context cannot be split off text that has holes in it.
                    let mark = Mark { state, end };
                    let rule = guards::best_rule(automaton, window, mark, meter, |arm| {
                        arm.context.is_none()
                    })?;
                    attempt.state = state;
                    if let Some(rule) = rule {
                        attempt.found =
                            Some(Match { rule, end, extent: end, start: attempt.start });
                        self.passed.clear();
                    }
                }
            }
            attempt.forward = end;
            if end >= memo::next_checkpoint(at) {
                let checkpoint = (end, (attempt.state, attempt.found.is_some()));
                if self.hopeless.contains_key(&checkpoint) {
                    return Ok(());
                }
                self.passed.push(checkpoint);
            }
        }
    }
}
