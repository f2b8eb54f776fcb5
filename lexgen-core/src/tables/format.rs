//! The format of the table image. lexgen-core writes it and lexgen-rt reads it. Neither depends on
//! the other, so each has this file, and a test holds the two copies equal.
//!
//! An image is a run of integer [`Arrays`], each a width in bytes, a 32-bit count and its elements,
//! all little-endian. Where a number may be absent, it is stored as one more, with 0 for none.

#![allow(dead_code, reason = "the writer needs one direction, and the reader the other")]

/// The first number of every image.
pub(super) const VERSION: u32 = 2;

/// A struct whose fields are stored in the order in which they are declared.
macro_rules! record {
    ($(#[$doc:meta])* $name:ident[$len:literal] { $($(#[$field_doc:meta])* $field:ident,)* }) => {
        $(#[$doc])*
        pub(super) struct $name<T = u32> {
            $($(#[$field_doc])* pub(super) $field: T,)*
        }

        impl<T> $name<T> {
            pub(super) const NAMES: [&'static str; $len] = [$(stringify!($field)),*];

            pub(super) fn from_fields([$($field),*]: [T; $len]) -> Self {
                Self { $($field),* }
            }

            pub(super) fn into_fields(self) -> [T; $len] {
                [$(self.$field),*]
            }
        }
    };
}

record! {
    /// The parts of an image. The writer describes each.
    Arrays[15] {
        header, classes, default, base, next, check, starts, accepts, choices, arms, rules, eof,
        fallback, messages, message_ends,
    }
}

record! {
    /// The array `header`.
    Header[7] {
        version,
        /// One of [`layout`].
        layout,
        /// The bits of [`option`].
        options,
        states, classes, modes, tokens,
    }
}

record! {
    /// An element of `starts`: a mode's start states, by what stands before the lexeme.
    Starts[4] { input, line_feed, carriage_return, other, }
}

record! {
    /// An element of `arms`. A state that it does not need is 0, the dead state.
    ArmRecord[5] {
        rule,
        /// The bits of [`end`].
        ends,
        /// The start state of what must not follow.
        forbidden,
        /// The start states of the head and of the reversed trailing context.
        head, reversed,
    }
}

record! {
    /// An element of `rules`.
    RuleRecord[6] {
        /// One of [`outcome`].
        outcome,
        /// The number of the token, or of the error message.
        subject,
        /// One of [`change`].
        change,
        /// The mode that it changes to.
        mode,
        /// It may be absent.
        max_len,
        /// The bits of [`flag`].
        flags,
    }
}

pub(super) mod layout {
    pub(crate) const FAST: u32 = 0;
    pub(crate) const DENSE: u32 = 1;
    pub(crate) const ROW_DISPLACEMENT: u32 = 2;
    pub(crate) const FOUR_ARRAY: u32 = 3;
}

pub(super) mod option {
    pub(crate) const BYTES: u32 = 1;
    pub(crate) const SKIP_OFFENDING: u32 = 2;
    pub(crate) const KEEP_BOM: u32 = 4;
}

/// The anchors at the end of an arm: `$`, `(?-R:$)` and `\z`.
pub(super) mod end {
    pub(crate) const LINE: u32 = 1;
    pub(crate) const LINE_FEED: u32 = 2;
    pub(crate) const INPUT: u32 = 4;
}

pub(super) mod outcome {
    pub(crate) const TOKEN: u32 = 0;
    pub(crate) const SKIP: u32 = 1;
    pub(crate) const ERROR: u32 = 2;
    pub(crate) const MORE: u32 = 3;
}

pub(super) mod change {
    pub(crate) const NONE: u32 = 0;
    pub(crate) const BEGIN: u32 = 1;
    pub(crate) const PUSH: u32 = 2;
    pub(crate) const POP: u32 = 3;
}

pub(super) mod flag {
    pub(crate) const ACTION: u32 = 1;
    pub(crate) const VALUE: u32 = 2;
    pub(crate) const LOOKS_AHEAD: u32 = 4;
    pub(crate) const CAPTURES: u32 = 8;
}
