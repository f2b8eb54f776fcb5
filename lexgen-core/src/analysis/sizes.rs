//! Rules that are too long for their own `max_len`, and the rule that takes the most room.

use crate::alphabet::{Input, Unit};
use crate::arms::Arms;
use crate::dfa::Dfa;
use crate::ids::RuleId;
use crate::pattern::{Kind, Pattern};
use crate::support::{order, stack};

/// A rule all of whose matches pass its `max_len`, and so are errors.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooLong {
    /// The rule.
    pub rule: RuleId,
    /// No match is shorter, in the units of `max_len`.
    pub least: usize,
}

/// The rules that no match can satisfy, in order. One with `And` or `Not` may be missed.
pub fn too_long(arms: &Arms) -> Vec<TooLong> {
    let input = arms.rules().input();
    let found = arms.rules().iter().filter_map(|(id, rule)| {
        let (pattern, max_len) = (rule.pattern()?, rule.max_len()?);
        let least = stack::with_room(pattern.facts().depth, || Ok(least_length(pattern, input)));
        let least = least.ok().filter(|&least| least > max_len as usize)?;
        Some(TooLong { rule: id, least })
    });
    found.collect()
}

/// A length that no match is below: in characters for text, or else in bytes.
fn least_length(pattern: &Pattern, input: Input) -> usize {
    let parts = pattern.kind().children().iter().map(|part| least_length(part, input));
    match pattern.kind() {
        Kind::Class(class) if input == Input::Bytes && class.unit == Unit::Char => {
            char::from_u32(class.ranges.as_slice()[0].0).map_or(1, char::len_utf8)
        }
        Kind::Class(_) => 1,
        Kind::Seq(_) | Kind::Group(..) | Kind::UpTo(_) => parts.sum(),
        Kind::Or(_) => parts.min().unwrap_or(0),
        Kind::And(_) => parts.max().unwrap_or(0),
        Kind::Repeat(_, count) => parts.sum::<usize>() * count.min as usize,
        Kind::Anchor(..) | Kind::Not(_) | Kind::Automaton(_) => 0,
    }
}

/// The rule that the most states lead to, and how many do.
pub fn largest_rule(dfa: &Dfa) -> Option<(RuleId, usize)> {
    let states = dfa.states_per_rule();
    order::largest(&states).map(|index| (RuleId::new(index), states[index]))
}
