//! Lets an editor take over long searches.
//!
//! A leashed search stops after a while, as if it needed more input. The editor, which may know
//! from earlier edits how it would go on, then tells it where its last match is.

use core::ops::Range;

use super::{Halt, Mark, Meter, Scan, Suspended, Walk, guards, recover};
use crate::{
    tables::{Situation, State, Tables},
    window::{NeedMoreInput, Window},
};

/// How many bytes a leashed search reads by itself.
pub(super) const LEASH: usize = 256;

/// With an offset, this decides how a search goes on, wherever it began.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SearchState {
    Scan(State),
    /// It goes by whole characters, so it stands at the first that starts at its offset or later.
    Recovery {
        state: State,
        has_match: bool,
    },
}

/// What became of a search in some text.
#[derive(Clone, Copy)]
pub(crate) struct Walked {
    /// Its last match there.
    pub(crate) mark: Option<Mark>,
    /// Its state at the end, unless it was blocked.
    pub(crate) next: Option<SearchState>,
}

impl Walk {
    pub(crate) fn leash(&mut self) {
        self.rare.get_or_insert_default().is_leashed = true;
    }

    #[inline]
    pub(super) fn is_leashed(&self) -> bool {
        self.rare.as_ref().is_some_and(|rare| rare.is_leashed)
    }

    /// The search that waits at the end of its leash, if one does, and its offset.
    pub(crate) fn held_search(&self) -> Option<(SearchState, usize)> {
        let scan = match self.rare.as_ref()?.suspended.last()? {
            Suspended::Scan(scan) => scan,
            Suspended::Fallback(run) => run.probe.as_ref()?,
            Suspended::Recovery(attempt) => return attempt.held(),
            Suspended::Found(_) => return None,
        };
        (scan.forward >= scan.begin + LEASH)
            .then_some((SearchState::Scan(scan.state), scan.forward))
    }

    /// Tells the [held search](Self::held_search) the last match that is still to come, if any.
    pub(crate) fn release(&mut self, mark: Option<Mark>) {
        let scan = match self.rare.as_mut().and_then(|rare| rare.suspended.last_mut()) {
            Some(Suspended::Scan(scan)) => Some(scan),
            Some(Suspended::Fallback(run)) => run.probe.as_mut(),
            // It has to go there itself, to see which characters are dropped on the way.
            Some(Suspended::Recovery(attempt)) => {
                attempt.stop = Some(mark.map_or(0, |mark| mark.end));
                None
            }
            Some(Suspended::Found(_)) | None => None,
        };
        if let Some(scan) = scan {
            (scan.state, scan.mark) = (State::DEAD, mark.unwrap_or(scan.mark));
        }
    }
}

impl SearchState {
    /// Goes through `span`, which lies in the window. Guards may need the input after it.
    pub(crate) fn walk(
        self,
        tables: &Tables,
        window: &Window<'_>,
        span: Range<usize>,
        meter: &mut Meter,
    ) -> Result<Walked, NeedMoreInput> {
        match self {
            Self::Scan(state) => walk_scan(tables, window, state, span, meter),
            Self::Recovery { state, has_match } => {
                walk_recovery(tables, window, state, has_match, span, meter)
            }
        }
    }
}

fn walk_scan(
    tables: &Tables,
    window: &Window<'_>,
    state: State,
    span: Range<usize>,
    meter: &mut Meter,
) -> Result<Walked, NeedMoreInput> {
    let mut scan = Scan::new(Situation::default(), span.start, state);
    let next = loop {
        let bytes = window.between(scan.forward, span.end);
        match scan.advance(tables, bytes) {
            Halt::Blocked => break None,
            Halt::Limit => break Some(SearchState::Scan(scan.state)),
            Halt::Guarded(state) => {
                let mark = Mark { state, end: scan.forward + 1 };
                if guards::best_rule(tables, window, mark, meter, |_| true)?.is_some() {
                    scan.mark = mark;
                }
                (scan.state, scan.forward) = (state, mark.end);
            }
        }
    };
    meter.steps += (scan.forward - span.start) as u64 + 1;
    meter.looked_at(scan.forward);
    Ok(Walked { mark: (scan.mark.state != State::DEAD).then_some(scan.mark), next })
}

fn walk_recovery(
    tables: &Tables,
    window: &Window<'_>,
    mut state: State,
    mut has_match: bool,
    span: Range<usize>,
    meter: &mut Meter,
) -> Result<Walked, NeedMoreInput> {
    let (encoding, mut mark) = (tables.encoding, None);
    for at in span.filter(|&at| encoding.is_boundary(window.from(at), 0)) {
        let end = at + encoding.first(window.from(at)).1;
        meter.steps += 1;
        meter.looked_at(end);
        match tables.walk(state, window.between(at, end)) {
            State::DEAD if has_match => return Ok(Walked { mark, next: None }),
            State::DEAD => continue,
            next => state = next,
        }
        if recover::rule_at(tables, window, Mark { state, end }, meter)?.is_some() {
            (mark, has_match) = (Some(Mark { state, end }), true);
        }
    }
    Ok(Walked { mark, next: Some(SearchState::Recovery { state, has_match }) })
}
