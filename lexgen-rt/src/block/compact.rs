//! Finds lexemes with the automaton as the image has it, where there is no folded table.
//!
//! It never backs up. Where the automaton blocks in a state that accepts, that is the longest
//! match; anywhere else the code is unknown.

use alloc::vec::Vec;

use super::{Entry, Stretch, extract::grow};
use crate::{
    automaton::{Automaton, Change, Code, RuleId, StartKind, State, Step, with_moves},
    folded::ModeTag,
};

/// The first lexeme of the stretch. If its code is unknown, its end says how far the search went.
#[inline(never)]
pub(super) fn single(automaton: &Automaton, stretch: &Stretch<'_>) -> Entry {
    let mut first = [Entry::LAST];
    let (_, last) = lexemes(automaton, stretch, &mut first);
    if first[0].end == Entry::LAST.end {
        Entry { end: stretch.len as u16, ..last }
    } else {
        first[0]
    }
}

/// Writes the stretch's lexemes after the first of `entries`. Gives their number, and what follows.
pub(super) fn block(
    automaton: &Automaton,
    stretch: &Stretch<'_>,
    entries: &mut Vec<Entry>,
) -> (usize, Entry) {
    // Should there be more, the block just ends early.
    let room = stretch.len / 3 + 16;
    lexemes(automaton, stretch, &mut grow(entries, 1 + room)[1..=room])
}

#[inline(never)]
fn lexemes(automaton: &Automaton, stretch: &Stretch<'_>, entries: &mut [Entry]) -> (usize, Entry) {
    with_moves!(automaton, |moves| scan(automaton, moves, stretch, entries))
}

#[inline(always)]
fn scan(
    automaton: &Automaton,
    moves: &impl Step,
    stretch: &Stretch<'_>,
    entries: &mut [Entry],
) -> (usize, Entry) {
    let Stretch { input, len, ends_input, mut mode, after, keeps_skips } = *stretch;
    let (bytes, classes, codes) = (&input[..len], &*automaton.classes, automaton.codes());
    let step = |state, byte: u8| moves.step(state, classes[usize::from(byte)]);
    let (mut count, mut begin, mut tracks_lines) = (0, 0, automaton.tracks_lines(mode));
    let mut start = automaton.start(mode, StartKind::Other);
    let mut state =
        bytes.first().map_or(start, |&first| automaton.start(mode, after.before(first)));
    while count < entries.len() {
        let mut forward = begin;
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
        if forward == len && (forward == begin || !ends_input) {
            break;
        }
        let code = if forward == begin { Code::UNKNOWN } else { codes[state.index()] };
        let (before, end) = (ModeTag::of(mode), forward.max(begin + 1));
        if let Some(Change::Begin(next) | Change::Push(next)) =
            code.rule().and_then(|rule| automaton.rule(RuleId(rule)).change)
        {
            (mode, tracks_lines, start) =
                (next, automaton.tracks_lines(next), automaton.start(next, StartKind::Other));
        }
        if code != Code::SKIP || keeps_skips {
            let (after, code) = (ModeTag::of(mode), Entry::narrow(code));
            entries[count] = Entry { start: begin as u16, before, after, end: end as u16, code };
            count += 1;
        }
        begin = end;
        state = match bytes.get(begin) {
            Some(&next) if tracks_lines => {
                automaton.start(mode, StartKind::after(bytes[begin - 1]).before(next))
            }
            _ => start,
        };
    }
    (count, Entry { start: begin as u16, before: ModeTag::of(mode), ..Entry::LAST })
}
