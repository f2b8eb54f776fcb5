//! The general walk: the longest match from a begin pointer, and of those the earliest rule.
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
pub(crate) use memo::FREE_RESCAN;
pub(crate) use recover::Dropped;
pub(crate) use reject::Rejected;
pub(crate) use scan::{Halt, Scan};
pub use trace::{TraceAction, TraceStep};

use crate::{
    tables::{Accept, RuleId, Situation, StartKind, State, Tables},
    window::{NeedMoreInput, Window},
};
use records::SharedRecords;

pub(crate) struct Walk {
    rare: Option<Box<Rare>>,
    records: SharedRecords,
    pub(crate) meter: Meter,
}

/// What ordinary input never needs, kept out of the way of short lexers.
#[derive(Default)]
struct Rare {
    /// The searches from the begin pointer that wait for input. There is one for each situation
    /// that it has been tried in, so that changing modes between feeds starts none afresh.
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
    fn situation(&self) -> Situation {
        match self {
            Self::Scan(scan) => scan.situation,
            Self::Recovery(attempt) => attempt.situation,
            Self::Fallback(run) => run.situation,
            Self::Found(found) => found.situation,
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
    pub(crate) situation: Situation,
    pub(crate) after: StartKind,
}

impl Begin {
    #[inline]
    fn start(self, tables: &Tables, window: &Window<'_>) -> State {
        tables.start(self.situation, self.after.before(window.from(self.at)[0]))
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
    situation: Situation,
    /// Where the lexeme ends.
    pub(crate) end: usize,
    /// Where the match ends, its trailing context included.
    pub(crate) extent: usize,
    pub(crate) dropped: Option<Dropped>,
}

impl Match {
    #[inline]
    pub(crate) fn new(rule: RuleId, situation: Situation, end: usize) -> Self {
        Self { rule, situation, end, extent: end, dropped: None }
    }
}

/// The match at a begin pointer, if there is one.
type Search = Result<Option<Match>, NeedMoreInput>;

impl Walk {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self { rare: None, records: SharedRecords::default(), meter: Meter::default() }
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
        tables: &Tables,
        window: &Window<'_>,
        begin: Begin,
    ) -> Search {
        let suspended = self.rare.as_mut().and_then(|rare| {
            let index =
                rare.suspended.iter().position(|search| search.situation() == begin.situation)?;
            Some(rare.suspended.swap_remove(index))
        });
        let scan = match suspended {
            Some(Suspended::Scan(scan)) => scan,
            Some(Suspended::Recovery(attempt)) if tables.needs.skip_offending => {
                return self.recover(tables, window, attempt);
            }
            Some(Suspended::Fallback(run)) if tables.needs.fallbacks => {
                return self.fall_back(tables, window, run);
            }
            Some(Suspended::Found(found)) => return Ok(Some(found)),
            _ => Scan::new(begin.situation, begin.at, begin.start(tables, window)),
        };
        self.finish(tables, window, scan)
    }

    /// Runs `scan` to its end and retracts.
    #[inline(always)]
    fn finish(&mut self, tables: &Tables, window: &Window<'_>, mut scan: Scan) -> Search {
        if let Err(need) = self.run(tables, window, &mut scan) {
            return self.suspend(Suspended::Scan(scan), need);
        }
        let Scan { situation, begin, mark, .. } = scan;
        let rule = match tables.accept(mark.state) {
            Accept::Rule(rule) => Some(rule),
            Accept::Guarded if tables.needs.guards => {
                guards::best_rule(tables, window, mark, &mut self.meter, |_| true)?
            }
            Accept::Guarded | Accept::Nothing => None,
        };
        let found = rule.map(|rule| self.match_of(tables, window, situation, begin, mark, rule));
        let mut found = found.transpose()?;
        self.remember(tables, window, &scan, found.map_or(begin, |found| found.end));
        if tables.needs.fallbacks && found.is_none() && tables.fallback(situation).is_some() {
            let run = fallback::Run::new(tables, window, situation, begin);
            found = self.fall_back(tables, window, run)?;
        }
        if let Some(trace) = self.trace() {
            trace.push(scan.traced(tables, TraceAction::of(found)));
        }
        if tables.needs.skip_offending && found.is_none() {
            return self.recover(
                tables,
                window,
                recover::Attempt::new(situation, begin, scan.start),
            );
        }
        Ok(found)
    }

    #[inline(always)]
    fn match_of(
        &mut self,
        tables: &Tables,
        window: &Window<'_>,
        situation: Situation,
        begin: usize,
        mark: Mark,
        rule: RuleId,
    ) -> Result<Match, NeedMoreInput> {
        let mut found = Match::new(rule, situation, mark.end);
        if tables.needs.contexts && tables.rule(rule).has_context() {
            found.end = self.head_end(tables, window, begin, mark, rule)?;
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
