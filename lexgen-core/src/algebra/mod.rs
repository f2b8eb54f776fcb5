//! Sets of strings as values.

mod eliminate;

use crate::alphabet::Input;
use crate::arms::anchors::{self, Surroundings};
use crate::arms::lower::check_pattern;
use crate::automaton::{Automaton, Label};
use crate::dfa::Dfa;
use crate::error::Error;
use crate::ids::{ModeId, RuleId};
use crate::limits::{Budget, Limits};
use crate::nfa::Leaves;
use crate::pattern::Pattern;
use crate::support::stack;

/// A set of strings, held as its minimal automaton. Two are equal if they have the same strings.
///
/// An operation keeps to the limits of its left side. Its result is text if both sides are.
///
/// ```
/// use lexgen_core::{Input, Language, Limits, Pattern};
///
/// let language = |regex| Language::new(&Pattern::regex(regex)?, Input::Text, &Limits::default());
/// assert_eq!(language("(ab)*a")?, language("a(ba)*")?);
/// assert_eq!(language("a*b*")?.counterexample(&language("[ab]*")?)?.unwrap(), b"ba");
///
/// let both = language("[a-m]+")?.intersection(&language("[k-z]*")?)?;
/// assert_eq!(both.to_pattern()?.to_string(), "[k-m]+");
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Language {
    automaton: Automaton,
    input: Input,
    limits: Limits,
}

impl Language {
    /// The strings that a pattern without anchors matches.
    ///
    /// # Errors
    ///
    /// If the pattern has an anchor, can match invalid UTF-8 in text, or passes a limit.
    pub fn new(pattern: &Pattern, input: Input, limits: &Limits) -> Result<Self, Error> {
        check_pattern(pattern, input, limits)?;
        stack::with_room(pattern.facts().depth, || {
            let mut leaves = Leaves::new(input, limits);
            anchors::split(pattern, Surroundings::PLAIN, &mut leaves.budget)?;
            Ok(Self { automaton: leaves.automaton(pattern)?.minimized(), input, limits: *limits })
        })
    }

    /// The strings for which `rule` is the best rule of `mode`, when they are the whole input.
    /// They include any `followed_by`. Panics if there is no such mode.
    pub fn of_rule(dfa: &Dfa, mode: ModeId, rule: RuleId) -> Self {
        let wins = |state, _| Label::accept_if(dfa.rule(state) == Some(rule));
        let automaton = dfa.automaton.clone().relabeled(wins).pruned();
        let automaton = automaton.starting_at(dfa.start(mode));
        Self { automaton, input: dfa.rules().input(), limits: *dfa.arms().limits() }
    }

    /// The strings of either.
    ///
    /// # Errors
    ///
    /// If the result passes a limit.
    pub fn union(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, Automaton::union)
    }

    /// The strings of both.
    ///
    /// # Errors
    ///
    /// If the result passes a limit.
    pub fn intersection(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, Automaton::intersection)
    }

    /// The strings that `other` lacks.
    ///
    /// # Errors
    ///
    /// If the result passes a limit.
    pub fn difference(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, Automaton::difference)
    }

    /// All other strings; in text, valid UTF-8 only.
    ///
    /// # Errors
    ///
    /// If the result passes a limit.
    pub fn complement(&self) -> Result<Self, Error> {
        Self::new(&Pattern::any(self.input).star(), self.input, &self.limits)?.difference(self)
    }

    /// Whether it has no string at all.
    pub fn is_empty(&self) -> bool {
        self.automaton.states().len() == 0
    }

    /// Whether it has this string.
    pub fn contains(&self, string: impl AsRef<[u8]>) -> bool {
        self.automaton.accepts(self.automaton.walk(self.automaton.start(), string.as_ref()))
    }

    /// One of its strings with the fewest bytes.
    pub fn shortest(&self) -> Option<Vec<u8>> {
        self.automaton.shortest()
    }

    /// A shortest string that only one of the two has, or `None` if they are equal.
    ///
    /// # Errors
    ///
    /// If running both side by side passes a limit.
    pub fn counterexample(&self, other: &Self) -> Result<Option<Vec<u8>>, Error> {
        let (ours, theirs) = (&self.automaton, &other.automaton);
        let differ = |a, b| ours.accepts(a) != theirs.accepts(b);
        Ok(ours.either(theirs, &differ, &mut Budget::new(&self.limits))?.shortest())
    }

    /// A pattern for the same strings, by state elimination. It has no `Not`, `And` or `UpTo`, so
    /// its `Display` is a regex. It can be exponentially larger than the automaton.
    ///
    /// # Errors
    ///
    /// If the result passes a limit.
    pub fn to_pattern(&self) -> Result<Pattern, Error> {
        eliminate::pattern(&self.automaton, self.input, &mut Budget::new(&self.limits))
    }

    fn combine(
        &self,
        other: &Self,
        operation: fn(&Automaton, &Automaton, &mut Budget) -> Result<Automaton, Error>,
    ) -> Result<Self, Error> {
        let automaton =
            operation(&self.automaton, &other.automaton, &mut Budget::new(&self.limits))?;
        let input = if self.input == other.input { self.input } else { Input::Bytes };
        Ok(Self { automaton, input, limits: self.limits })
    }
}

impl Eq for Language {}

impl PartialEq for Language {
    fn eq(&self, other: &Self) -> bool {
        self.automaton == other.automaton
    }
}
