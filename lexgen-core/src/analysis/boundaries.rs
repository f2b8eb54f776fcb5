//! Each `\b` that can come after a character that is not `\w`.
//!
//! Our `\b` only looks ahead: no `\w` follows. The usual one also looks behind, so after such a
//! character it means the opposite, that a `\w` does follow.

use std::sync::LazyLock;

use crate::alphabet::Ranges;
use crate::arms::Arms;
use crate::automaton::oddness;
use crate::error::Place;
use crate::ids::RuleId;
use crate::limits::Budget;
use crate::pattern::{Anchor, Kind, Pattern};
use crate::support::stack;

/// A `\b` that differs from the regex crate's.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InvertedBoundary {
    /// The rule that has it, in its pattern or its `followed_by`.
    pub rule: RuleId,
    /// Where it is written, if it comes from a regex.
    pub place: Option<Place>,
    /// A character that can come before it, and is not `\w`. A byte stands as its Latin-1 character.
    pub after: char,
}

/// Each `\b` that can follow a character other than `\w`, in the order of the rules.
pub fn inverted_boundaries(arms: &Arms) -> Vec<InvertedBoundary> {
    let mut search =
        Search { rule: RuleId(0), found: Vec::new(), budget: Budget::new(arms.limits()) };
    for (id, rule) in arms.rules().iter() {
        let parts = Vec::from_iter(rule.pattern().into_iter().chain(&rule.followed_by).cloned());
        if parts.iter().any(|part| part.facts().anchored) {
            let whole = Pattern::seq(parts);
            search.rule = id;
            let walk = || Ok(search.last_characters(&whole, Ranges::default()));
            // Without room to walk the rule, it gets no warning.
            let _ = stack::with_room(whole.facts().depth, walk);
        }
    }
    search.found
}

struct Search {
    rule: RuleId,
    found: Vec<InvertedBoundary>,
    budget: Budget,
}

impl Search {
    /// What the last character read can be after `pattern`, if it was one of `before` at its start.
    fn last_characters(&mut self, pattern: &Pattern, before: Ranges) -> Ranges {
        if self.budget.spend(Budget::ALLOCATING + before.as_slice().len()).is_err() {
            return Ranges::default();
        }
        match pattern.kind() {
            Kind::Class(class) => class.ranges.clone(),
            Kind::Anchor(anchor, place) => {
                let after = word_class(*anchor).and_then(|word| plainest(&before.without(word)));
                let found =
                    |after| InvertedBoundary { rule: self.rule, place: place.clone(), after };
                self.found.extend(after.map(found));
                before
            }
            Kind::Seq(parts) => {
                parts.iter().fold(before, |last, it| self.last_characters(it, last))
            }
            Kind::Or(parts) => parts.iter().fold(Ranges::default(), |all, part| {
                let _ = self.budget.spend(all.as_slice().len());
                all.union(&self.last_characters(part, before.clone()))
            }),
            Kind::And(parts) => parts.iter().fold(Ranges::scalars(), |common, part| {
                common.intersection(&self.last_characters(part, before.clone()))
            }),
            Kind::Repeat(body, count) if count.min == 0 => {
                self.last_characters(body, before.clone()).union(&before)
            }
            Kind::Repeat(body, _) | Kind::Group(body, _) | Kind::UpTo(body) => {
                self.last_characters(body, before)
            }
            Kind::Not(_) | Kind::Automaton(_) => Ranges::scalars(),
        }
    }
}

/// The characters that `anchor` forbids to follow, if it is a `\b`.
fn word_class(anchor: Anchor) -> Option<&'static Ranges> {
    fn members(class: &str) -> Ranges {
        match Pattern::regex(class).as_ref().map(Pattern::kind) {
            Ok(Kind::Class(class)) => class.ranges.clone(),
            _ => unreachable!("it is a valid class"),
        }
    }
    static UNICODE: LazyLock<Ranges> = LazyLock::new(|| members(r"\w"));
    static ASCII: LazyLock<Ranges> = LazyLock::new(|| members(r"(?-u:\w)"));
    match anchor {
        Anchor::WordEnd => Some(&UNICODE),
        Anchor::AsciiWordEnd => Some(&ASCII),
        _ => None,
    }
}

/// The member that reads best in a message.
fn plainest(set: &Ranges) -> Option<char> {
    let members = set.as_slice().iter().flat_map(|&(first, last)| first..=last).take(128);
    members.filter_map(char::from_u32).min_by_key(|&c| u8::try_from(c).map_or(usize::MAX, oddness))
}
