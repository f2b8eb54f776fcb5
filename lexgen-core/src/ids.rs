//! Typed indices, so that a rule is never taken for a state.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// The id with this index.
            ///
            /// # Panics
            /// If the index does not fit in 32 bits.
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                assert!(index <= u32::MAX as usize, "an id must fit in 32 bits");
                Self(index as u32)
            }

            /// The id as an index.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }
    )*};
}

ids! {
    /// A rule, counted from 0 in order of priority.
    RuleId;
    /// A mode, counted from 0 in order of declaration.
    ModeId;
    /// The caller's own number for a regex, which comes back in an error's [`Place`](crate::Place).
    SourceId;
    /// An anchor-free part of a rule: see [`Arms`](crate::Arms).
    ArmId;
    /// A state of a [`Dfa`](crate::Dfa).
    StateId;
    /// A state of an [`Nfa`](crate::Nfa).
    NfaStateId;
    /// A leaf of the syntax tree, counted from 1: see [`Positions`](crate::Positions).
    PositionId;
    /// A pattern in normal form: see [`Derivatives`](crate::Derivatives).
    TermId;
}

impl ModeId {
    /// The mode in which lexing starts.
    pub const INITIAL: Self = Self(0);
}

impl StateId {
    /// The state from which nothing matches. Every missing move leads here.
    pub const DEAD: Self = Self(0);
}
