//! What `not_followed_by` and `\b` forbid.

use std::sync::LazyLock;

use super::anchors::WordBoundary;
use crate::automaton::{Automaton, Edge, Label};
use crate::error::Error;
use crate::ids::StateId;
use crate::limits::Budget;
use crate::nfa::Leaves;
use crate::pattern::{Kind, Pattern};
use crate::support::order;

/// All that may not follow a match.
pub(super) fn forbidden(written: Option<&Pattern>, word: WordBoundary) -> Option<Pattern> {
    static UNICODE: LazyLock<Pattern> =
        LazyLock::new(|| Pattern::regex(r"\w").expect("it is valid"));
    let word = match word {
        WordBoundary::None => return written.cloned(),
        WordBoundary::Ascii => Pattern::chars(['0'..='9', 'A'..='Z', '_'..='_', 'a'..='z']),
        WordBoundary::Unicode => UNICODE.clone(),
    };
    Some(Pattern::or(written.cloned().into_iter().chain([word])))
}

pub(super) fn is_bounded(pattern: &Pattern, leaves: &mut Leaves) -> Result<bool, Error> {
    match pattern.kind() {
        _ if !pattern.facts().consumes => Ok(true),
        _ if pattern.facts().opaque => Ok(leaves.automaton(pattern)?.is_acyclic()),
        Kind::Repeat(_, count) if count.max.is_none() => Ok(false),
        kind => {
            kind.children().iter().try_fold(true, |all, part| Ok(all && is_bounded(part, leaves)?))
        }
    }
}

/// Splits a context by what is left of `forbidden` at its end.
///
/// `followed_by` and `not_followed_by` both look at what follows the head, but the runtime tests
/// for forbidden text only after the context. So contexts that begin with forbidden text are
/// dropped, and each other one is paired with the text after it that would complete a forbidden
/// string, if there is any.
pub(super) fn residuals(
    context: &Pattern,
    forbidden: &Pattern,
    leaves: &mut Leaves,
) -> Result<Vec<(Pattern, Option<Pattern>)>, Error> {
    let (context, forbidden) = (leaves.automaton(context)?, leaves.automaton(forbidden)?);
    let watcher = absorbing(&forbidden);
    let residual = |context_state, state: StateId| {
        let is_allowed = context.accepts(context_state) && !watcher.accepts(state);
        if is_allowed { Label(state.0 + 1) } else { Label::REJECT }
    };
    let labeled = context.alongside(&watcher, &residual, &mut leaves.budget)?;
    let mut labels: Vec<_> = labeled.states().map(|state| labeled.label(state)).collect();
    order::sort(&mut labels, |label| label.0 as usize);
    labels.dedup();
    let mut pairs = Vec::new();
    for wanted in labels.into_iter().filter(|&label| label != Label::REJECT) {
        leaves.budget.spend((labeled.size() + forbidden.size()) * Budget::MINIMIZING)?;
        let part = labeled.clone().relabeled(|_, label| Label::accept_if(label == wanted));
        let state = StateId(wanted.0 - 1);
        let rest =
            (state != StateId::DEAD).then(|| Pattern::automaton(forbidden.starting_at(state)));
        pairs.push((Pattern::automaton(part.pruned().minimized()), rest));
    }
    Ok(pairs)
}

/// The same states, of which those that accept are never left.
fn absorbing(automaton: &Automaton) -> Automaton {
    let mut absorbing = Automaton::new();
    for state in automaton.states() {
        let stay = [Edge { first: 0, last: u8::MAX, to: state }];
        let edges = if automaton.accepts(state) { &stay } else { automaton.edges(state) };
        edges.iter().for_each(|&edge| absorbing.push_edge(edge));
        absorbing.finish_state(automaton.label(state));
    }
    absorbing.starts.clone_from(&automaton.starts);
    absorbing
}
