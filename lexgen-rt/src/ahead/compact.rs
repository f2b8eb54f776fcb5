//! Finds one lexeme with the automaton as the image has it, where there is no folded table.
//!
//! It keeps no mark: where the automaton blocks in a state that accepts, that is the longest match.

use super::{Hint, Site};
use crate::automaton::{Automaton, Code, StartKind, State, Step, with_moves};

/// The first lexeme after any skips, found within `limit` bytes. If its code is unknown, its end
/// says how far the search went.
#[inline(never)]
pub(super) fn single(
    automaton: &Automaton,
    site: &Site<'_>,
    limit: usize,
    keeps_skips: bool,
) -> Hint {
    with_moves!(automaton, |moves| search(automaton, moves, site, limit, keeps_skips))
}

#[inline(always)]
fn search(
    automaton: &Automaton,
    moves: &impl Step,
    site: &Site<'_>,
    limit: usize,
    keeps_skips: bool,
) -> Hint {
    let Site { window, at, mode, .. } = *site;
    let (bytes, classes) = (&window.from(at)[..limit], &*automaton.classes);
    let ends_input = window.ends_input_at(at + limit);
    let step = |state, byte: u8| moves.step(state, classes[usize::from(byte)]);
    let (mut begin, mut after) = (0, site.after());
    loop {
        let mut forward = begin;
        let mut state = bytes
            .get(begin)
            .map_or(State::DEAD, |&first| automaton.start(mode, after.before(first)));
        while let Some(&byte) = bytes.get(forward) {
            let next = step(state, byte);
            if next == State::DEAD {
                break;
            }
            forward += 1;
            if next == state {
                // Within a loop on one state, no look-up waits for the one before it.
                while bytes.get(forward).is_some_and(|&byte| step(next, byte) == next) {
                    forward += 1;
                }
            }
            state = next;
        }
        let is_whole = forward > begin && (forward < limit || ends_input);
        let code = if is_whole { automaton.codes()[state.index()] } else { Code::UNKNOWN };
        if code != Code::SKIP || keeps_skips {
            return Hint { code, start: at + begin, end: at + forward, before: mode, after: mode };
        }
        (begin, after) = (forward, StartKind::after(bytes[forward - 1]));
    }
}
