//! The last tokens with which the rules can lead into each mode.

use crate::arms::Arms;
use crate::ids::ModeId;
use crate::rules::{ModeChange, Outcome};

/// For each mode and prior, whether the rules' own outcomes and mode changes lead there. A `pop`
/// may return to any mode that is ever saved.
pub(super) fn reached(arms: &Arms) -> Vec<bool> {
    let (rules, priors) = (arms.rules(), arms.priors().count());
    let mut reached = vec![false; rules.modes().len() * priors];
    let (mut saved, mut popped_with) = (Vec::new(), Vec::new());
    let mut pending = vec![(ModeId::INITIAL, 0)];
    while let Some((mode, prior)) = pending.pop() {
        if std::mem::replace(&mut reached[arms.situation(mode, prior)], true) {
            continue;
        }
        let active = rules.iter().filter(|&(id, _)| arms.is_active(id, mode, prior));
        for (_, rule) in active.filter(|(_, rule)| !rule.is_eof()) {
            let next = match &rule.outcome {
                Outcome::Token(name) => arms.prior_after(name),
                _ => prior,
            };
            match rule.change {
                None => pending.push((mode, next)),
                Some(ModeChange::Begin(target)) => pending.push((target, next)),
                Some(ModeChange::Push(target)) => {
                    pending.push((target, next));
                    let back = rule.begun_before_push().unwrap_or(mode);
                    if !saved.contains(&back) {
                        saved.push(back);
                        pending.extend(popped_with.iter().map(|&prior| (back, prior)));
                    }
                }
                Some(ModeChange::Pop) if popped_with.contains(&next) => {}
                Some(ModeChange::Pop) => {
                    popped_with.push(next);
                    pending.extend(saved.iter().map(|&back| (back, next)));
                }
            }
        }
    }
    reached
}
