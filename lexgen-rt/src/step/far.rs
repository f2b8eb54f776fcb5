//! The step scanner's route for what its rows do not hold: the general walk's inner loop, without
//! its guards, contexts and memo.

use crate::{
    tables::{Accept, Code, Situation, State, Tables},
    walk::{FREE_RESCAN, Halt, Meter, Scan},
};

/// The code and the length of the longest match from `state` in `text`, which lies at `offset` and
/// is not empty. With no match it is a stray; with an unknown code, the length is how far it read.
#[inline(never)]
pub(super) fn longest(
    tables: &Tables,
    state: State,
    text: &[u8],
    ends_input: bool,
    offset: usize,
    meter: &mut Meter,
) -> (Code, usize) {
    let mut scan = Scan::new(Situation::default(), 0, state);
    let is_over = match scan.advance(tables, text) {
        Halt::Blocked => true,
        Halt::Limit => ends_input,
        Halt::Guarded(_) => false,
    };
    meter.looked_at(offset + scan.forward);
    let found = match tables.accept(scan.mark.state) {
        // Only the general walk can back up far, and keep the time linear.
        _ if !is_over || scan.forward > scan.mark.end + FREE_RESCAN => None,
        Accept::Nothing => Some((Code::STRAY, tables.encoding.first(text).1)),
        Accept::Rule(id) if !tables.rule(id).has_context() => {
            Some((Code::of_rule(id), scan.mark.end))
        }
        Accept::Rule(_) | Accept::Guarded => None,
    };
    found.unwrap_or((Code::UNKNOWN, scan.forward))
}

/// Whether any rule matches from `state` in `text`, which lies at `offset`, if that soon shows.
#[inline(never)]
pub(super) fn matches(
    tables: &Tables,
    mut state: State,
    text: &[u8],
    offset: usize,
    meter: &mut Meter,
) -> Option<bool> {
    for (at, &byte) in (offset..).zip(text).take(FREE_RESCAN) {
        meter.looked_at(at);
        state = tables.next(state, byte);
        match tables.accept(state) {
            Accept::Nothing if state != State::DEAD => {}
            Accept::Nothing => return Some(false),
            Accept::Rule(_) => return Some(true),
            Accept::Guarded => break,
        }
    }
    None
}
