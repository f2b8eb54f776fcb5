//! Conditions on what follows a match: `$`, `\z`, `\b` and `not_followed_by`.

use super::{Mark, Meter};
use crate::{
    tables::{Accept, Arm, Ends, RuleId, State, Tables},
    window::{Edge, NeedMoreInput, Window},
};

/// The first `eligible` rule that matches at `mark`.
pub(super) fn best_rule(
    tables: &Tables,
    window: &Window<'_>,
    mark: Mark,
    meter: &mut Meter,
    eligible: impl Fn(&Arm) -> bool,
) -> Result<Option<RuleId>, NeedMoreInput> {
    for (_, arm) in tables.choices(mark.state) {
        if eligible(&arm) && passes(tables, window, &arm, mark.end, meter)? {
            return Ok(Some(arm.rule));
        }
    }
    Ok(None)
}

pub(super) fn passes(
    tables: &Tables,
    window: &Window<'_>,
    arm: &Arm,
    end: usize,
    meter: &mut Meter,
) -> Result<bool, NeedMoreInput> {
    meter.looked_at(end);
    if arm.ends != Ends::default() && !anchors_hold(arm.ends, window, end)? {
        return Ok(false);
    }
    arm.forbidden.map_or(Ok(true), |start| Ok(!follows(tables, window, start, end, meter)?))
}

fn anchors_hold(ends: Ends, window: &Window<'_>, end: usize) -> Result<bool, NeedMoreInput> {
    let Some(next) = window.byte(end)? else {
        return Ok(window.edge == Edge::End);
    };
    Ok(ends.hold(window.between(end - 1, end) == b"\r", Some(next)))
}

/// Whether the automaton at `state` accepts some text that starts at `at`.
fn follows(
    tables: &Tables,
    window: &Window<'_>,
    mut state: State,
    mut at: usize,
    meter: &mut Meter,
) -> Result<bool, NeedMoreInput> {
    while state != State::DEAD && tables.accept(state) == Accept::Nothing {
        meter.steps += 1;
        meter.looked_at(at);
        state = window.byte(at)?.map_or(State::DEAD, |byte| tables.step(state, byte));
        at += 1;
    }
    Ok(state != State::DEAD)
}
