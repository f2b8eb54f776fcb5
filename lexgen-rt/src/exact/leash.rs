//! Lets an editor take over searches that run far past their last match.
//!
//! A leashed search stops there as if it needed more input. The editor, which may know from earlier
//! edits how it would go on, then either ends it or lets it run to its next match.

use core::ops::Range;

use super::{Exact, Mark, Meter, Scan, Suspended, guards, scan::Halt};
use crate::{
    automaton::{Automaton, State, with_moves},
    window::{NeedMoreInput, Window},
};

/// How far a leashed search may run past its last match.
const LENGTH: usize = 256;

#[derive(Clone, Copy, Default)]
pub(crate) struct Leash {
    /// The search is known to match here, so it need not stop before.
    pub(crate) next_match: usize,
}

impl Leash {
    /// Where a search must stop, given where it last matched or else began.
    #[inline]
    pub(super) fn end(leash: Option<Self>, matched: usize) -> usize {
        leash.map_or(usize::MAX, |leash| leash.next_match.max(matched + LENGTH))
    }
}

/// A search that is past its last match. With an offset, this decides whether it matches again.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Overshoot {
    Scan(State),
    /// It goes by whole characters, so it stands at the first that starts at its offset or later.
    Recovery {
        state: State,
        has_match: bool,
    },
}

/// What becomes of an [`Overshoot`] in some text.
#[derive(Clone, Copy)]
pub(crate) enum Walked {
    /// It has a match that ends here.
    Matches(usize),
    Fails,
    GoesOn(Overshoot),
}

impl Exact {
    pub(crate) fn set_leash(&mut self, leash: Leash) {
        self.rare.get_or_insert_default().leash = Some(leash);
    }

    #[inline]
    pub(super) fn leash(&self) -> Option<Leash> {
        self.rare.as_ref()?.leash
    }

    /// The search that waits at the end of its leash, if one does, and its offset.
    pub(crate) fn overshoot(&self) -> Option<(Overshoot, usize)> {
        let of_scan = |scan: &Scan| (Overshoot::Scan(scan.state), scan.mark.end..scan.forward);
        let (overshoot, unmatched) = match self.rare.as_ref()?.suspended.last()? {
            Suspended::Scan(scan) => of_scan(scan),
            Suspended::Fallback(run) => of_scan(run.probe.as_ref()?),
            Suspended::Recovery(attempt) => attempt.overshoot(),
            Suspended::Found(_) => return None,
        };
        let is_taut = unmatched.end >= Leash::end(self.leash(), unmatched.start);
        is_taut.then_some((overshoot, unmatched.end))
    }

    /// Ends the search that [`Self::overshoot`] gave, as if it were blocked where it stands.
    pub(crate) fn give_up(&mut self) {
        match self.rare.as_mut().and_then(|rare| rare.suspended.last_mut()) {
            Some(Suspended::Scan(scan)) => scan.state = State::DEAD,
            Some(Suspended::Fallback(run)) => {
                run.probe.iter_mut().for_each(|probe| probe.state = State::DEAD);
            }
            Some(Suspended::Recovery(attempt)) => attempt.is_given_up = true,
            Some(Suspended::Found(_)) | None => {}
        }
    }
}

impl Overshoot {
    /// Goes through `span`, which lies in the window. Guards may need the input after it.
    pub(crate) fn walk(
        self,
        automaton: &Automaton,
        window: &Window<'_>,
        span: Range<usize>,
        meter: &mut Meter,
    ) -> Result<Walked, NeedMoreInput> {
        match self {
            Self::Scan(state) => walk_scan(automaton, window, state, span, meter),
            Self::Recovery { state, has_match } => {
                walk_recovery(automaton, window, state, has_match, span, meter)
            }
        }
    }
}

fn walk_scan(
    automaton: &Automaton,
    window: &Window<'_>,
    state: State,
    span: Range<usize>,
    meter: &mut Meter,
) -> Result<Walked, NeedMoreInput> {
    let mut scan = Scan::new(Default::default(), span.start, state);
    loop {
        let (before, bytes) = (scan.forward, window.between(scan.forward, span.end));
        let halt = with_moves!(automaton, |moves| scan.advance(automaton, moves, bytes));
        meter.steps += (scan.forward - before) as u64 + 1;
        meter.looked_at(scan.forward);
        match halt {
            _ if scan.mark.state != State::DEAD => return Ok(Walked::Matches(scan.mark.end)),
            Halt::Blocked => return Ok(Walked::Fails),
            Halt::Limit => return Ok(Walked::GoesOn(Overshoot::Scan(scan.state))),
            Halt::Guarded(state) => {
                let mark = Mark { state, end: scan.forward + 1 };
                if guards::best_rule(automaton, window, mark, meter, |_| true)?.is_some() {
                    return Ok(Walked::Matches(mark.end));
                }
                (scan.state, scan.forward) = (state, mark.end);
            }
        }
    }
}

fn walk_recovery(
    automaton: &Automaton,
    window: &Window<'_>,
    mut state: State,
    has_match: bool,
    span: Range<usize>,
    meter: &mut Meter,
) -> Result<Walked, NeedMoreInput> {
    let encoding = automaton.encoding;
    for at in span.filter(|&at| encoding.is_boundary(window.from(at), 0)) {
        let end = at + encoding.first(window.from(at)).1;
        meter.steps += 1;
        meter.looked_at(end);
        match automaton.walk(state, window.between(at, end)) {
            State::DEAD if has_match => return Ok(Walked::Fails),
            State::DEAD => continue,
            next => state = next,
        }
        if super::recover::rule_at(automaton, window, Mark { state, end }, meter)?.is_some() {
            return Ok(Walked::Matches(end));
        }
    }
    Ok(Walked::GoesOn(Overshoot::Recovery { state, has_match }))
}
