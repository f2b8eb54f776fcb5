//! The passes in order.

/// A route from patterns to a DFA. All give the same minimal DFA, and so the same tables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Construction {
    /// Thompson's NFA, then the subset construction.
    #[default]
    Thompson,
    /// Straight from the syntax tree, by followpos.
    McNaughtonYamada,
    /// Brzozowski's derivatives.
    Derivatives,
}

/// How tables hold a DFA's moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// Stored as four arrays, which the runtime widens for its fastest driver at first use.
    #[default]
    Fast,
    /// A full row for each state, with a cell for each byte class.
    Dense,
    /// Rows without their dead cells, slid into one another: base, next and check.
    RowDisplacement,
    /// Rows as their differences from a similar row: default, base, next and check.
    FourArray,
}
