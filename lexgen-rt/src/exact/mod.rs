//! The exact driver: the longest match from a begin pointer, and of those the earliest rule.
//!
//! A forward pointer runs ahead until the automaton blocks, marking each accepting state on the
//! way, and then retracts to the mark. At the end of a window the scan is set aside and later
//! resumed, so no byte is read again for a refill.

mod context;
mod fallback;
mod guards;
mod leash;
mod memo;
mod notes;
mod records;
mod recover;
mod reject;
mod scan;
mod trace;

use alloc::{boxed::Box, vec::Vec};

pub(crate) use leash::{SearchState, Walked};
pub(crate) use recover::Dropped;
pub(crate) use reject::Rejected;
pub use trace::{TraceAction, TraceStep};

use crate::{
    automaton::{Accept, Automaton, Mode, Recovery, RuleId, StartKind, State},
    window::{NeedMoreInput, Window},
};
use records::SharedRecords;
use scan::Scan;

pub(crate) struct Exact {
    rare: Option<Box<Rare>>,
    records: SharedRecords,
    pub(crate) meter: Meter,
}

/// What ordinary input never needs, kept out of the way of short lexers.
#[derive(Default)]
struct Rare {
    /// The searches from the begin pointer that wait for input. There is one for each mode that it
    /// has been tried in, so that changing modes between feeds starts none afresh.
    suspended: Vec<Suspended>,
    path: reject::Path,
    trace: Option<Vec<TraceStep>>,
    /// If matches are watched: the rule and the start of the last one, until that is taken.
    watch: Option<Option<(RuleId, usize)>>,
    is_leashed: bool,
}

enum Suspended {
    Scan(Scan),
    Recovery(recover::Attempt),
    Fallback(fallback::Run),
    /// The search is over, but its rule cannot act yet.
    Found(Match),
}

impl Suspended {
    fn mode(&self) -> Mode {
        match self {
            Self::Scan(scan) => scan.mode,
            Self::Recovery(attempt) => attempt.mode,
            Self::Fallback(run) => run.mode,
            Self::Found(found) => found.mode,
        }
    }
}

/// How much work the driver has done, and how far it has read.
#[derive(Default)]
pub(crate) struct Meter {
    pub(crate) steps: u64,
    /// One past the furthest offset that the answers depend on, since it was last reset.
    pub(crate) reach: usize,
}

impl Meter {
    #[inline]
    pub(crate) fn looked_at(&mut self, offset: usize) {
        self.depends_on(offset + 1);
    }

    /// Notes that the answer rests on an earlier one, which had this reach.
    #[inline]
    pub(crate) fn depends_on(&mut self, reach: usize) {
        self.reach = self.reach.max(reach);
    }
}

/// The begin pointer, with all that picks its start state. A byte stands there.
#[derive(Clone, Copy)]
pub(crate) struct Begin {
    pub(crate) at: usize,
    pub(crate) mode: Mode,
    pub(crate) after: StartKind,
}

impl Begin {
    #[inline]
    fn start(self, automaton: &Automaton, window: &Window<'_>) -> State {
        automaton.start(self.mode, self.after.before(window.from(self.at)[0]))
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
    /// The mode in which it was found.
    mode: Mode,
    /// Where the lexeme ends.
    pub(crate) end: usize,
    /// Where the match ends, its trailing context included.
    extent: usize,
    pub(crate) dropped: Option<Dropped>,
}

impl Match {
    #[inline]
    pub(crate) fn new(rule: RuleId, mode: Mode, end: usize) -> Self {
        Self { rule, mode, end, extent: end, dropped: None }
    }
}

/// The match at a begin pointer, if there is one.
type Search = Result<Option<Match>, NeedMoreInput>;

impl Exact {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self { rare: None, records: SharedRecords::new(), meter: Meter::default() }
    }

    /// For a clone of the lexer.
    #[inline(always)]
    pub(crate) fn fork(&self) -> Self {
        Self { rare: None, records: self.records.clone(), meter: Meter::default() }
    }

    /// Whether the next match must come from this driver: it has begun on it, or is observed.
    #[inline(always)]
    pub(crate) fn is_engaged(&self) -> bool {
        self.rare.as_ref().is_some_and(|rare| {
            !rare.suspended.is_empty() || rare.trace.is_some() || rare.watch.is_some()
        })
    }

    /// Forgets the searches from the begin pointer, which has moved.
    #[inline]
    pub(crate) fn abandon(&mut self) {
        if let Some(rare) = &mut self.rare {
            rare.suspended.clear();
        }
    }

    /// Keeps `found` as the answer to the next search in its mode.
    pub(crate) fn put_back(&mut self, found: Match) {
        self.rare.get_or_insert_default().suspended.push(Suspended::Found(found));
    }

    fn suspend(&mut self, search: Suspended, need: NeedMoreInput) -> Search {
        self.rare.get_or_insert_default().suspended.push(search);
        Err(need)
    }

    /// The longest match from `begin`, going on from where the last call had to stop.
    #[inline(always)]
    pub(crate) fn longest_match(
        &mut self,
        automaton: &Automaton,
        window: &Window<'_>,
        begin: Begin,
    ) -> Search {
        let suspended = self.rare.as_mut().and_then(|rare| {
            let index = rare.suspended.iter().position(|search| search.mode() == begin.mode)?;
            Some(rare.suspended.swap_remove(index))
        });
        let scan = match suspended {
            None => Scan::new(begin.mode, begin.at, begin.start(automaton, window)),
            Some(Suspended::Scan(scan)) => scan,
            Some(Suspended::Recovery(attempt)) => return self.recover(automaton, window, attempt),
            Some(Suspended::Fallback(run)) => return self.fall_back(automaton, window, run),
            Some(Suspended::Found(found)) => return Ok(Some(found)),
        };
        self.finish(automaton, window, scan)
    }

    /// Runs `scan` to its end and retracts.
    #[inline(always)]
    fn finish(&mut self, automaton: &Automaton, window: &Window<'_>, mut scan: Scan) -> Search {
        if let Err(need) = self.run(automaton, window, &mut scan) {
            return self.suspend(Suspended::Scan(scan), need);
        }
        let Scan { mode, begin, mark, .. } = scan;
        let rule = match automaton.accept(mark.state) {
            Accept::Nothing => None,
            Accept::Rule(rule) => Some(rule),
            Accept::Guarded => {
                guards::best_rule(automaton, window, mark, &mut self.meter, |_| true)?
            }
        };
        let found = rule.map(|rule| self.match_of(automaton, window, mode, begin, mark, rule));
        let mut found = found.transpose()?;
        self.remember(automaton, window, &scan, found.map_or(begin, |found| found.end));
        if found.is_none() && automaton.fallback(mode).is_some() {
            let run = fallback::Run::new(automaton, window, mode, begin);
            found = self.fall_back(automaton, window, run)?;
        }
        if let Some(trace) = self.trace() {
            trace.push(scan.traced(TraceAction::of(found)));
        }
        if found.is_none() && automaton.recovery == Recovery::SkipOffending {
            return self.recover(automaton, window, recover::Attempt::new(mode, begin, scan.start));
        }
        Ok(found)
    }

    #[inline(always)]
    fn match_of(
        &mut self,
        automaton: &Automaton,
        window: &Window<'_>,
        mode: Mode,
        begin: usize,
        mark: Mark,
        rule: RuleId,
    ) -> Result<Match, NeedMoreInput> {
        let mut found = Match::new(rule, mode, mark.end);
        if automaton.rule(rule).has_context {
            found.end = self.head_end(automaton, window, begin, mark, rule)?;
        }
        Ok(found)
    }

    pub(crate) fn start_tracing(&mut self) {
        self.rare.get_or_insert_default().trace.get_or_insert_default();
    }

    pub(crate) fn start_watching(&mut self) {
        self.rare.get_or_insert_default().watch = Some(None);
    }

    /// The place for the last match, if matches are watched.
    #[inline]
    pub(crate) fn watch(&mut self) -> Option<&mut Option<(RuleId, usize)>> {
        self.rare.as_mut()?.watch.as_mut()
    }

    /// The steps so far, if they are being traced.
    #[inline]
    pub(crate) fn trace(&mut self) -> Option<&mut Vec<TraceStep>> {
        self.rare.as_mut()?.trace.as_mut()
    }
}
