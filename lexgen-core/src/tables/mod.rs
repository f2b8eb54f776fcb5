//! A DFA and its rules as the arrays that lexgen-rt runs.

mod classes;
mod comb;
mod defaults;
mod format;
mod image;
mod quick;

pub use self::classes::ByteClasses;
use self::quick::{Conversions, Quick};
use crate::dfa::Dfa;
use crate::error::{Error, Limit};
use crate::ids::{RuleId, StateId};
use crate::support::order;

/// How tables hold a DFA's moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// Whatever runs fastest. It alone has tables for the lanes, which speed up long inputs.
    #[default]
    Fast,
    /// A full row for each state, with a cell for each byte class.
    Dense,
    /// Rows without their dead cells, slid into one another: base, next and check.
    #[doc(alias("comb vector"))]
    RowDisplacement,
    /// Rows as their differences from a similar row: default, base, next and check.
    FourArray,
}

impl Layout {
    /// Every layout.
    pub const ALL: &[Self] = &[Self::Fast, Self::Dense, Self::RowDisplacement, Self::FourArray];
}

/// All that lexgen-rt needs to run a lexer.
///
/// ```
/// use lexgen_core::{Arms, Construction, Layout, Limits, Pattern, Rule, RuleSet, Tables};
///
/// let rules = RuleSet::from_iter([Rule::token("Keyword", Pattern::regex("begin|end|while")?)]);
/// let dfa = Construction::default().build(&Arms::new(&rules, &Limits::default())?)?.minimize();
/// let dense = Tables::new(&dfa, Layout::Dense)?;
/// assert!(Tables::new(&dfa, Layout::FourArray)?.size() < dense.size());
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tables {
    layout: Layout,
    classes: ByteClasses,
    moves: Moves,
    image: Vec<u8>,
    messages: Vec<String>,
}

/// The arrays that hold a DFA's moves. Those that a [`Layout`] does without are empty.
///
/// A state's move on a class is `next[base[state] + class]` if `check` has the state at that
/// index. If not, it is the move of `default[state]`, where state 0 has none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Moves {
    /// For each state, the state to ask next.
    pub default: Vec<u32>,
    /// For each state, where its row starts.
    pub base: Vec<u32>,
    /// Target states. In `Dense` these are whole rows, one after the other.
    pub next: Vec<u32>,
    /// For each cell, the state that owns it.
    pub check: Vec<u32>,
}

impl Tables {
    /// The format of the image, which a module asks of the runtime.
    #[doc(hidden)]
    pub const FORMAT: u32 = format::VERSION;

    /// Lays out a DFA with a column for each byte class.
    ///
    /// # Errors
    ///
    /// If the tables pass [`Limit::TableSize`].
    pub fn new(dfa: &Dfa, layout: Layout) -> Result<Self, Error> {
        Self::with_columns(dfa, layout, ByteClasses::new(dfa), &[])
    }

    /// As [`new`](Self::new), for a module in which the value of each of `text_rules`, which are
    /// sorted, is just its text and so takes no conversion.
    #[doc(hidden)]
    pub fn for_module(dfa: &Dfa, layout: Layout, text_rules: &[RuleId]) -> Result<Self, Error> {
        Self::with_columns(dfa, layout, ByteClasses::new(dfa), text_rules)
    }

    /// Lays out a DFA with a column for each byte.
    ///
    /// # Errors
    ///
    /// If the tables pass [`Limit::TableSize`].
    pub fn without_classes(dfa: &Dfa, layout: Layout) -> Result<Self, Error> {
        Self::with_columns(dfa, layout, ByteClasses::singletons(), &[])
    }

    fn with_columns(
        dfa: &Dfa,
        layout: Layout,
        classes: ByteClasses,
        text_rules: &[RuleId],
    ) -> Result<Self, Error> {
        let fits = |bytes| {
            let fits = dfa.arms().limits().check(Limit::TableSize, bytes);
            fits.map_err(|error| error.in_rule(largest_rule(dfa)))
        };
        let (states, width) = (dfa.automaton.len(), classes.count());
        let cell_bytes = image::width(states as u32 - 1);
        if layout == Layout::Dense {
            fits(states * width * cell_bytes)?;
        }
        let rows = classes.rows(&dfa.automaton);
        let moves = if layout == Layout::Dense {
            Moves { next: rows, ..Moves::default() }
        } else {
            let rows: Vec<_> = rows.chunks(width).collect();
            let default = match layout {
                Layout::RowDisplacement => Vec::new(),
                _ => defaults::choose(&rows),
            };
            comb::pack(&rows, default, &|cells| fits(2 * cells * cell_bytes))?
        };
        let conversions = Conversions { text_rules };
        let quick = Quick::new(dfa, layout, &classes, conversions);
        let (image, messages) = image::write(dfa, conversions, &classes, &moves, &quick);
        let tables = Self { layout, classes, moves, image, messages };
        fits(tables.size()).map(|()| tables)
    }

    /// The bytes that the tables take in a program.
    pub fn size(&self) -> usize {
        self.image.len()
    }

    /// The image for `lexgen_rt::Scanner::from_bytes`. Its format may change with any version.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.image.clone()
    }

    /// The messages of the `error` rules, as the image numbers them.
    #[doc(hidden)]
    pub fn messages(&self) -> &[String] {
        &self.messages
    }

    /// The layout.
    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// The columns.
    pub fn classes(&self) -> &ByteClasses {
        &self.classes
    }

    /// The moves, as they are laid out, for study. Where each row goes, and the whole form of
    /// [`Layout::Fast`], may change with any version.
    pub fn moves(&self) -> &Moves {
        &self.moves
    }

    /// Looks up a move. Panics if the DFA had no such state.
    pub fn next(&self, state: StateId, byte: u8) -> StateId {
        let (Moves { default, base, next, check }, class) = (&self.moves, self.classes.get(byte));
        if self.layout == Layout::Dense {
            return StateId(next[state.index() * self.classes.count() + class]);
        }
        let mut state = state.0;
        while state != StateId::DEAD.0 {
            let cell = base[state as usize] as usize + class;
            if check.get(cell) == Some(&state) {
                return StateId(next[cell]);
            }
            state = default.get(state as usize).copied().unwrap_or(StateId::DEAD.0);
        }
        StateId::DEAD
    }
}

/// The rule that the most states lead to.
fn largest_rule(dfa: &Dfa) -> Option<RuleId> {
    order::largest(&dfa.states_per_rule()).map(RuleId::new)
}
