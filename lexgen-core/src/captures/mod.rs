//! Tables that find the named groups of a lexeme, once its rule has won.
//!
//! Group `i` has the *slots* `2i` and `2i + 1`, for where it starts and ends. A pattern becomes an
//! NFA whose choices are ordered and whose *tags* note the position in a slot. That is determinised
//! if the result is small. If not, the runtime simulates the NFA, which is slower but as linear.

mod image;
mod nfa;
mod registers;
mod shortcuts;
mod stations;
mod symbols;
mod tagged;

use self::image::{Image, Text};
use self::nfa::TaggedNfa;
use self::symbols::Symbols;
use self::tagged::TaggedDfa;
use crate::arms::lower::check_pattern;
use crate::error::{Error, Limit};
use crate::ids::RuleId;
use crate::limits::{Budget, Limits};
use crate::nfa::Leaves;
use crate::pattern::{Group, Pattern};
use crate::rules::{Recovery, RuleSet};
use crate::support::stack;

/// One in this many steps may go into determinising one rule.
const RULE_SHARE: usize = 16;

/// The bytes past which a tagged DFA is not worth its place in a program.
const MAX_DFA_IMAGE: usize = 512 << 10;

/// A generated module keeps a tagged DFA's registers on the stack.
const MAX_REGISTERS: usize = 511;

/// The named groups of the rules [with captures](crate::Rule::with_captures), and the tables that
/// find them in a lexeme.
///
/// The groups are those that the regex crate finds for `^(?:pattern)$`: earlier alternatives and
/// longer repeats are preferred, and a repeated group keeps its last text. `Not`, `And` and `UpTo`
/// prefer their longest match, and anchors are taken to hold. Finding them takes time linear in
/// the lexeme.
///
/// Each rule gets one of three forms, of which only a large NFA allocates.
///
/// | Form | For | A character costs |
/// |---|---|---|
/// | One-pass DFA | Patterns in which the next character always shows the way, as in `(?<key>[^=]+)=(?<value>.*)` | At most one step. Loops are searches for their delimiter, and fixed text is not read. |
/// | Tagged DFA | Others, such as `(?<dir>.*)/(?<file>.*)` | The same, and copies of the positions that are still undecided |
/// | NFA | Those whose DFA would pass 512 KiB, 511 remembered positions, `Limit::DfaStates` or a sixteenth of `Limit::Steps` | Time in proportion to the pattern |
///
/// ```
/// use lexgen_core::{Captures, Input, Limits, Parser, Rule, RuleId, RuleSet, SourceId};
///
/// let mut parser = Parser::new(Input::Text, &Limits::default());
/// parser.set_keep_groups(true);
/// let number = parser.parse("(?<digits>[0-9]+)(?<unit>px|em)?", SourceId::new(0))?;
/// let rules = RuleSet::from_iter([Rule::token("Length", number).with_captures(true)]);
///
/// let captures = Captures::new(&rules, &Limits::default())?;
/// let [digits, unit] = captures.groups(RuleId::new(0)) else { panic!() };
/// assert_eq!((digits.name(), digits.is_optional()), ("digits", false));
/// assert_eq!((unit.name(), unit.is_optional()), ("unit", true));
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[doc(alias("submatch", "tagged DFA", "TDFA", "one-pass", "Pike VM"))]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Captures {
    /// Indexed by rule.
    rules: Vec<Option<RuleTables>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct RuleTables {
    groups: Vec<Group>,
    image: Image,
}

impl Captures {
    /// Builds the tables of every rule that has captures and a pattern.
    ///
    /// # Errors
    ///
    /// Those of [`Pattern::groups`], or if all the tables together pass a limit.
    pub fn new(rules: &RuleSet, limits: &Limits) -> Result<Self, Error> {
        let leaves = Leaves::new(rules.input(), limits);
        // With this recovery, a match may hold characters that the automaton has passed over.
        let may_skip = rules.recovery() == Recovery::SkipOffending;
        let text = if may_skip { Text::Unchecked } else { Text::Matches };
        let mut pass = Pass { leaves, text, spare_steps: limits.get(Limit::Steps), size: 0 };
        let mut all = Vec::new();
        for (id, rule) in rules.iter() {
            let tables = rule.pattern().filter(|_| rule.has_captures()).map(|p| pass.tables(p));
            all.push(tables.transpose().map_err(|error| error.in_rule(id))?);
        }
        Ok(Self { rules: all })
    }

    /// A rule's groups, in the order in which they open. Empty for a rule without captures.
    pub fn groups(&self, rule: RuleId) -> &[Group] {
        self.get(rule).map_or(&[], |tables| &tables.groups)
    }

    /// The bytes that the tables take in a program.
    pub fn size(&self) -> usize {
        self.rules.iter().flatten().map(|tables| tables.image.bytes.len()).sum()
    }

    /// A rule's tables, for lexgen-build to write. Their format may change with any version.
    #[doc(hidden)]
    pub fn image(&self, rule: RuleId) -> Option<&[u8]> {
        self.get(rule).map(|tables| tables.image.bytes.as_slice())
    }

    /// The numbers of registers and of stations in a rule's tables, which their type states.
    #[doc(hidden)]
    pub fn shape(&self, rule: RuleId) -> Option<(usize, usize)> {
        self.get(rule).map(|tables| (tables.image.registers, tables.image.stations))
    }

    fn get(&self, rule: RuleId) -> Option<&RuleTables> {
        self.rules.get(rule.index())?.as_ref()
    }
}

struct Pass {
    leaves: Leaves,
    text: Text,
    /// The steps left for determinising. They are counted apart, since running out is no error.
    spare_steps: usize,
    /// The bytes of all tables so far.
    size: usize,
}

impl Pass {
    fn tables(&mut self, pattern: &Pattern) -> Result<RuleTables, Error> {
        let limits = self.leaves.budget.limits;
        check_pattern(pattern, self.leaves.input, &limits)?;
        let groups = pattern.groups()?;
        let build = || TaggedNfa::new(pattern, &groups, &mut self.leaves);
        let nfa = stack::with_room(pattern.facts().depth, build)?;
        let symbols = Symbols::new(&nfa.sets, self.leaves.input, &mut self.leaves.budget)?;
        let image = match self.deterministic(&nfa, &symbols) {
            Some(image) => image,
            None => {
                limits.check(Limit::TableSize, nfa.simulation_size())?;
                image::of_nfa(&nfa, &symbols)
            }
        };
        self.size += image.bytes.len();
        limits.check(Limit::TableSize, self.size)?;
        Ok(RuleTables { groups, image })
    }

    /// The image of the tagged DFA, unless that is too large.
    fn deterministic(&mut self, nfa: &TaggedNfa, symbols: &Symbols) -> Option<Image> {
        let limits = self.leaves.budget.limits;
        let steps = self.spare_steps.min(limits.get(Limit::Steps) / RULE_SHARE);
        let mut budget = Budget::new(&limits.with(Limit::Steps, steps));
        let dfa = TaggedDfa::new(nfa, symbols, &mut budget);
        self.spare_steps = self.spare_steps.saturating_sub(budget.steps());
        let dfa = dfa.ok().filter(|dfa| dfa.registers <= MAX_REGISTERS)?;
        let image = image::of_dfa(&dfa, symbols, self.text);
        (image.bytes.len() <= MAX_DFA_IMAGE).then_some(image)
    }
}
