//! The exact driver: the longest match from a begin pointer, and of those the earliest rule.
//!
//! A forward pointer runs ahead until the automaton blocks, marking each accepting state on the
//! way, and then retracts to the mark. At the end of a window the scan is set aside and later
//! resumed, so no byte is read again for a refill.

mod context;
mod guards;
mod memo;
mod recover;
mod reject;
mod scan;
mod trace;

use alloc::{boxed::Box, vec::Vec};

pub(crate) use reject::Rejected;
pub(crate) use scan::Scan;
pub use trace::{TraceAction, TraceStep};

use crate::{
    automaton::{Accept, Automaton, Recovery, RuleId, State},
    item::LexError,
    window::{NeedMoreInput, Window},
};

#[derive(Default)]
pub(crate) struct Exact {
    suspended: Option<Suspended>,
    rare: Option<Box<Rare>>,
    pub(crate) meter: Meter,
}

enum Suspended {
    Scan(Scan),
    Recovery(recover::Attempt),
}

/// What ordinary input never needs, kept out of the way of short lexers.
#[derive(Default)]
struct Rare {
    memo: memo::Memo,
    splits: context::Splits,
    recovery: recover::Recovery,
    path: reject::Path,
    trace: Option<Vec<TraceStep>>,
}

/// How much work the driver has done, and how far it has read.
#[derive(Default)]
pub(crate) struct Meter {
    pub(crate) steps: u64,
    /// One past the furthest offset that any answer so far depends on.
    pub(crate) reach: usize,
}

impl Meter {
    #[inline]
    pub(crate) fn looked_at(&mut self, offset: usize) {
        self.reach = self.reach.max(offset + 1);
    }
}

/// An accepting state, and the offset at which the forward pointer reached it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    pub(crate) state: State,
    pub(crate) end: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Match {
    pub(crate) rule: RuleId,
    /// Where the lexeme ends.
    pub(crate) end: usize,
    /// Where the match ends, its trailing context included.
    extent: usize,
    start: State,
}

impl Match {
    pub(crate) fn empty(rule: RuleId, at: usize) -> Self {
        Self { rule, end: at, extent: at, start: State::DEAD }
    }
}

/// The match at a begin pointer, if there is one.
type Found = Result<Option<Match>, NeedMoreInput>;

impl Exact {
    pub(crate) fn is_suspended(&self) -> bool {
        self.suspended.is_some()
    }

    pub(crate) fn resume(&mut self, automaton: &Automaton, window: &Window<'_>) -> Found {
        match self.suspended.take() {
            Some(Suspended::Scan(scan)) => self.finish(automaton, window, scan),
            Some(Suspended::Recovery(attempt)) => self.recover(automaton, window, attempt),
            None => Ok(None),
        }
    }

    /// Forgets the lexeme in hand.
    pub(crate) fn abandon(&mut self) {
        self.suspended = None;
        self.take_dropped();
    }

    /// Whether a scan from `at` may run without the memo, and with no trace.
    #[inline(always)]
    pub(crate) fn may_rescan(&self, at: usize) -> bool {
        self.rare.as_ref().is_none_or(|rare| rare.trace.is_none() && !rare.memo.covers(at))
    }

    /// The match of a new scan. If it is known where the automaton blocks, most need no run.
    #[inline(always)]
    pub(crate) fn find(
        &mut self,
        automaton: &Automaton,
        window: &Window<'_>,
        scan: Scan,
        blocked: Option<Mark>,
    ) -> Found {
        if let Some(mark) = blocked
            && let Accept::Rule(rule) = automaton.accept(mark.state)
            && !automaton.rule(rule).has_context
        {
            self.meter.looked_at(mark.end);
            return Ok(Some(Match { rule, end: mark.end, extent: mark.end, start: scan.start }));
        }
        self.finish(automaton, window, scan)
    }

    /// Runs `scan` to its end and retracts.
    #[inline(always)]
    fn finish(&mut self, automaton: &Automaton, window: &Window<'_>, mut scan: Scan) -> Found {
        if let Err(need) = self.run(automaton, window, &mut scan) {
            self.suspended = Some(Suspended::Scan(scan));
            return Err(need);
        }
        let found = self.resolve(automaton, window, scan.begin, scan.start, scan.mark)?;
        let end = found.map_or(scan.begin, |found| found.end);
        if scan.forward > end + memo::FREE_RESCAN {
            let memo = &mut self.rare.get_or_insert_default().memo;
            memo.record(automaton, window, &scan, end, &mut self.meter);
        }
        if let Some(trace) = self.trace() {
            trace.push(scan.traced(TraceAction::of(found)));
        }
        if found.is_none() && automaton.recovery == Recovery::SkipOffending {
            return self.recover(automaton, window, recover::Attempt::new(scan.begin, scan.start));
        }
        Ok(found)
    }

    /// The best match that ends at `mark`.
    #[inline(always)]
    fn resolve(
        &mut self,
        automaton: &Automaton,
        window: &Window<'_>,
        begin: usize,
        start: State,
        mark: Mark,
    ) -> Found {
        let rule = match automaton.accept(mark.state) {
            Accept::Nothing => None,
            Accept::Rule(rule) => Some(rule),
            Accept::Guarded => {
                guards::best_rule(automaton, window, mark, &mut self.meter, |_| true)?
            }
        };
        let Some(rule) = rule else { return Ok(None) };
        Ok(Some(self.match_of(automaton, window, (begin, start), mark, rule)?))
    }

    #[inline(always)]
    fn match_of(
        &mut self,
        automaton: &Automaton,
        window: &Window<'_>,
        (begin, start): (usize, State),
        mark: Mark,
        rule: RuleId,
    ) -> Result<Match, NeedMoreInput> {
        let end = if automaton.rule(rule).has_context {
            let splits = &mut self.rare.get_or_insert_default().splits;
            splits.head_end(automaton, window, begin, mark, rule, &mut self.meter)?
        } else {
            mark.end
        };
        Ok(Match { rule, end, extent: mark.end, start })
    }

    /// Whether `SkipOffending` dropped characters from the last match.
    #[inline]
    pub(crate) fn has_dropped(&self) -> bool {
        self.rare.as_ref().is_some_and(|rare| !rare.recovery.dropped.is_empty())
    }

    /// Text from `offset` on went back to the input, so what was dropped there is no error yet.
    #[inline]
    pub(crate) fn restore_dropped_from(&mut self, offset: usize) {
        if let Some(rare) = &mut self.rare {
            rare.recovery.dropped.retain(|error| error.span().start < offset);
        }
    }

    pub(crate) fn take_dropped(&mut self) -> Vec<LexError> {
        self.rare.as_mut().map_or(Vec::new(), |rare| core::mem::take(&mut rare.recovery.dropped))
    }

    pub(crate) fn start_tracing(&mut self) {
        self.rare.get_or_insert_default().trace.get_or_insert_default();
    }

    /// The steps so far, if they are being traced.
    #[inline]
    pub(crate) fn trace(&mut self) -> Option<&mut Vec<TraceStep>> {
        self.rare.as_mut()?.trace.as_mut()
    }
}
