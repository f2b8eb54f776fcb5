//! The size of each stage.

use crate::arms::Arms;
use crate::construct::{Construction, Derivatives, Nfa, Positions};
use crate::error::Error;
use crate::tables::{ByteClasses, Layout, Tables};

/// How large each stage of one pipeline is. Counts of states leave out the dead one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// The arms of all rules.
    pub arms: usize,
    /// What the construction made its states of: NFA states, positions or terms.
    pub items: usize,
    /// States of the DFA as it was built.
    pub states: usize,
    /// States of the minimal DFA.
    pub minimal_states: usize,
    /// Byte classes of the minimal DFA.
    pub classes: usize,
    /// Bytes of tables in each layout that keeps to the limits.
    pub table_sizes: Vec<(Layout, usize)>,
}

impl Counts {
    /// Runs every stage.
    ///
    /// # Errors
    ///
    /// As [`Construction::build`].
    pub fn new(arms: &Arms, construction: Construction) -> Result<Self, Error> {
        let (dfa, items) = match construction {
            Construction::Thompson => {
                let nfa = Nfa::new(arms)?;
                (nfa.determinize()?.into_dfa(), nfa.states().len())
            }
            Construction::McNaughtonYamada => {
                let positions = Positions::new(arms)?;
                (positions.determinize()?.into_dfa(), positions.ids().len())
            }
            Construction::Derivatives => {
                let mut terms = Derivatives::new(arms)?;
                (terms.determinize()?.into_dfa(), terms.ids().len())
            }
        };
        let minimal = dfa.minimize();
        let size = |&layout| Some((layout, Tables::new(&minimal, layout).ok()?.size()));
        Ok(Self {
            arms: arms.ids().len(),
            items,
            states: dfa.states().len(),
            minimal_states: minimal.states().len(),
            classes: ByteClasses::new(&minimal).count(),
            table_sizes: Layout::ALL.iter().filter_map(size).collect(),
        })
    }
}
