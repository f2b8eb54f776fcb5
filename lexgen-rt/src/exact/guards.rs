//! Conditions on what follows a match: `$`, `\z`, `\b` and `not_followed_by`.

use super::{Mark, Meter};
use crate::{
    automaton::{Accept, Arm, Automaton, Ends, RuleId, State},
    window::{Edge, NeedMoreInput, Window},
};

/// The first `eligible` rule that matches at `mark`.
pub(super) fn best_rule(
    automaton: &Automaton,
    window: &Window<'_>,
    mark: Mark,
    meter: &mut Meter,
    eligible: impl Fn(&Arm) -> bool,
) -> Result<Option<RuleId>, NeedMoreInput> {
    for (_, arm) in automaton.choices(mark.state) {
        if eligible(arm) && passes(automaton, window, arm, mark.end, meter)? {
            return Ok(Some(arm.rule));
        }
    }
    Ok(None)
}

pub(super) fn passes(
    automaton: &Automaton,
    window: &Window<'_>,
    arm: &Arm,
    end: usize,
    meter: &mut Meter,
) -> Result<bool, NeedMoreInput> {
    meter.looked_at(end);
    if arm.ends != Ends::default() && !anchors_hold(arm.ends, window, end)? {
        return Ok(false);
    }
    arm.forbidden.map_or(Ok(true), |start| Ok(!follows(automaton, window, start, end, meter)?))
}

fn anchors_hold(ends: Ends, window: &Window<'_>, end: usize) -> Result<bool, NeedMoreInput> {
    let Some(next) = window.byte(end)? else {
        return Ok(window.edge == Edge::End);
    };
    Ok(ends.hold(window.between(end - 1, end) == b"\r", Some(next)))
}

/// Whether the automaton at `state` accepts some text that starts at `at`.
fn follows(
    automaton: &Automaton,
    window: &Window<'_>,
    mut state: State,
    mut at: usize,
    meter: &mut Meter,
) -> Result<bool, NeedMoreInput> {
    while state != State::DEAD && automaton.accept(state) == Accept::Nothing {
        meter.steps += 1;
        meter.looked_at(at);
        state = window.byte(at)?.map_or(State::DEAD, |byte| automaton.step(state, byte));
        at += 1;
    }
    Ok(state != State::DEAD)
}
