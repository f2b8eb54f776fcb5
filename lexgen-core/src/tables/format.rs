//! The format of the table image. lexgen-core writes it and lexgen-rt reads it. Neither depends on
//! the other, so each has this file, and a test holds the two copies equal.
//!
//! An image is a run of integer [`Arrays`], each a width in bytes, a 32-bit count and its elements,
//! all little-endian. Where a number may be absent, it is stored as one more, with 0 for none.
//! A *situation* is a mode with a prior, at the index `mode * priors + prior`.

#![allow(dead_code, reason = "the writer needs one direction, and the reader the other")]

/// The first number of every image.
pub(crate) const VERSION: u32 = 3;

/// A struct whose fields are stored in the order in which they are declared.
macro_rules! record {
    ($(#[$doc:meta])* $name:ident[$len:literal] { $($(#[$field_doc:meta])* $field:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub(crate) struct $name<T = u32> {
            $($(#[$field_doc])* pub(crate) $field: T,)*
        }

        impl<T: Copy> $name<T> {
            #[inline(always)]
            pub(crate) const fn from_fields([$($field),*]: [T; $len]) -> Self {
                Self { $($field),* }
            }

            pub(crate) const fn into_fields(self) -> [T; $len] {
                [$(self.$field),*]
            }
        }
    };
}

record! {
    /// The parts of an image. Those that a short input needs come first, to share few pages.
    Arrays[29] {
        header,
        /// The step scanner's tables: see [`step`].
        step_classes, step_starts, step_firsts, step_rows,
        /// Bytes: a [`review`] for each ending that a cell cannot hold.
        reviews,
        /// Bytes: the keywords' hash. See [`word`].
        word_buckets, word_slots,
        /// For each token, its prior.
        priors,
        /// A [`RuleRecord`] for each rule.
        rules,
        /// The class of each byte, and the moves as `Moves` in lexgen-core describes them.
        classes, default, base, next, check,
        /// For each situation, a start state for each kind of start.
        starts,
        /// For each state, where its list starts in `choices`, or 0 if it accepts nothing.
        accepts,
        /// Lists: the rule that wins, absent if a guard decides; the arms, best first; an absent one.
        choices,
        /// An [`ArmRecord`] for each alternative of a rule.
        arms,
        /// For each situation, its rule for the end of input and its fallback. They may be absent.
        eof, fallback,
        /// The UTF-8 of the error messages, each followed by [`MESSAGE_END`].
        messages,
        /// The lanes' tables: see [`lane`].
        lane_starts, lane_modes, lane_columns, lane_padding, lane_cells, lane_loops,
        /// One element of four bytes, so that four can be read at any other: the [`checksum`].
        checksum,
    }
}

record! {
    /// The array `header`.
    Header[10] {
        version,
        /// The bits of [`option`].
        options,
        /// The bits of [`need`].
        needs,
        classes, modes, priors,
        /// What [`word::Hash`] takes.
        word_seed,
        /// 1 if keywords are told from names without regard to case.
        folds_words,
        /// The lanes' first ending that stands for a review, and the index of that review.
        lane_reviewed, lane_first_review,
    }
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
    RuleRecord[5] {
        /// One of [`outcome`], one of [`change`] and the bits of [`flag`].
        flags,
        /// The number of the token, or of the error message.
        subject,
        /// The mode that it changes to.
        mode,
        /// The mode that its `push` saves in place of the current one. It may be absent.
        saved,
        /// It may be absent.
        max_len,
    }
}

/// It is in no UTF-8.
pub(crate) const MESSAGE_END: u8 = 0xFF;

/// FNV-1a of all that stands before the last four bytes.
pub(crate) fn checksum(mut bytes: &[u8]) -> u32 {
    let mut sum = 0x811C_9DC5_u32;
    while let [byte, rest @ ..] = bytes {
        (sum, bytes) = ((sum ^ *byte as u32).wrapping_mul(0x0100_0193), rest);
    }
    sum
}

pub(crate) mod option {
    pub(crate) const BYTES: u32 = 1;
    pub(crate) const KEEP_BOM: u32 = 2;
}

/// What some rule uses. The runtime's code for the rest is left out of a program.
pub(crate) mod need {
    /// The start state is not always the same.
    pub(crate) const STARTS: u32 = 1;
    pub(crate) const START_ANCHORS: u32 = 1 << 1;
    pub(crate) const PRIORS: u32 = 1 << 2;
    pub(crate) const MORE: u32 = 1 << 3;
    pub(crate) const ACTIONS: u32 = 1 << 4;
    pub(crate) const VALUES: u32 = 1 << 5;
    pub(crate) const MAX_LEN: u32 = 1 << 6;
    pub(crate) const CONTEXTS: u32 = 1 << 7;
    pub(crate) const FALLBACKS: u32 = 1 << 8;
    pub(crate) const SKIP_OFFENDING: u32 = 1 << 9;
    pub(crate) const EOF_RULES: u32 = 1 << 10;
    pub(crate) const MODE_CHANGES: u32 = 1 << 11;
    pub(crate) const WORDS: u32 = 1 << 12;
    pub(crate) const LANES: u32 = 1 << 13;
    pub(crate) const GUARDS: u32 = 1 << 14;
}

/// The anchors at the end of an arm: `$`, `(?-R:$)` and `\z`.
pub(crate) mod end {
    pub(crate) const LINE: u32 = 1;
    pub(crate) const LINE_FEED: u32 = 2;
    pub(crate) const INPUT: u32 = 4;
}

pub(crate) mod outcome {
    pub(crate) const MASK: u32 = 3;
    pub(crate) const TOKEN: u32 = 0;
    pub(crate) const SKIP: u32 = 1;
    pub(crate) const ERROR: u32 = 2;
    pub(crate) const MORE: u32 = 3;
}

pub(crate) mod change {
    pub(crate) const MASK: u32 = 3 << 2;
    pub(crate) const BEGIN: u32 = 1 << 2;
    pub(crate) const PUSH: u32 = 2 << 2;
    pub(crate) const POP: u32 = 3 << 2;
}

pub(crate) mod flag {
    pub(crate) const ACTION: u32 = 1 << 4;
    /// A value that takes a conversion.
    pub(crate) const VALUE: u32 = 1 << 5;
    pub(crate) const LOOKS_AHEAD: u32 = 1 << 6;
    pub(crate) const CONTEXT: u32 = 1 << 7;
}

/// What a lexeme gives, as one number. From 0 up, it is the token of that number.
pub(crate) mod code {
    /// The table cannot tell.
    pub(crate) const UNKNOWN: i32 = -1;
    pub(crate) const SKIP: i32 = -2;
    /// One character with which no lexeme starts: an error.
    pub(crate) const STRAY: i32 = -3;
    /// Less twice a rule's number: the token that its conversion makes.
    pub(crate) const FIRST_VALUE: i32 = -5;
    /// Less twice a rule's number: it has won, and does more than give an item.
    pub(crate) const FIRST_RULE: i32 = -6;
}

/// The step scanner's tables.
///
/// For each start state in `starts`, `step_starts` has an offset into `step_firsts`. There lie a
/// cell for each first byte, the number of the start's set of keywords, and the rows of its blank,
/// its word and its fallback. A row that is known without the first cell is not waited for.
///
/// A row in `step_rows` has four ranges of bytes on which its state loops, the cell for the end of
/// input, and a cell for each of `step_classes`. A range is two bytes: what to add to a byte, and
/// the most that the sum, as a signed number, may then be.
///
/// A cell has 16 bits: a route in the low three, and in the others a code, a review's index or,
/// since rows lie at multiples of eight, the offset of a row.
pub(crate) mod step {
    pub(crate) const ROUTE_BITS: u32 = 3;
    pub(crate) const ROUTE: u16 = 7;

    /// The bits that routes are told apart by, since a `match` would become an indirect jump.
    pub(crate) const GOES_ON: u16 = 1;
    pub(crate) const TAKES_MORE: u16 = 2;
    pub(crate) const IS_SPECIAL: u16 = 4;

    /// The byte leads to a row.
    pub(crate) const SIGN: u16 = GOES_ON;
    /// The byte leads to a row that loops.
    pub(crate) const RUN: u16 = GOES_ON | TAKES_MORE;
    /// A first byte that leads to the start's blank: the skip that a space begins.
    pub(crate) const BLANK: u16 = SIGN | IS_SPECIAL;
    /// A first byte that leads to the start's word: the row that loops and that most lead to.
    pub(crate) const WORD: u16 = RUN | IS_SPECIAL;
    /// The lexeme has ended before this byte, with a code.
    pub(crate) const END: u16 = 0;
    /// The byte is the lexeme's last, with a code.
    pub(crate) const LAST: u16 = TAKES_MORE;
    /// The lexeme has ended before this byte, with a review.
    pub(crate) const REVIEW: u16 = IS_SPECIAL;
    /// The rows cannot tell. With a row, it is a fallback's, and a rule may match from this byte.
    pub(crate) const WALK: u16 = IS_SPECIAL | TAKES_MORE;

    pub(crate) const WORD_SET_AT: usize = 2 * 256;
    pub(crate) const BLANK_AT: usize = 2 * 257;
    pub(crate) const WORD_AT: usize = 2 * 258;
    pub(crate) const FALLBACK_AT: usize = 2 * 259;
    pub(crate) const END_OF_INPUT_AT: usize = 8;
    pub(crate) const CELLS_AT: usize = 10;
}

/// A review is four numbers of 16 bits, which decide a lexeme's code once its text is known.
pub(crate) mod review {
    pub(crate) const LEN: usize = 8;
    /// The code, unless one of the others says otherwise.
    pub(crate) const CODE_AT: usize = 0;
    /// The set of keywords to look the text up in, or 0. The step scanner takes its start's.
    pub(crate) const WORD_SET_AT: usize = 2;
    /// The most bytes that are sure not to pass a `max_len`.
    pub(crate) const MAX_LEN_AT: usize = 4;
    /// The state from which a trailing context may yet give the lexeme to another rule, or 0.
    pub(crate) const CONTEXT_AT: usize = 6;
}

/// The perfect hash that tells keywords from names.
///
/// A key has 16 bytes: the text, padded with zeros or cut; its length, at most one more than fits;
/// and the number of its set. The top bits of its hash pick one of `word_buckets`, of 16 bits. That and
/// the next bits, combined by XOR, pick one of twice as many `word_slots`: a key and a 16-bit code.
pub(crate) mod word {
    pub(crate) const TEXT_LEN: usize = 14;
    pub(crate) const SLOT_LEN: usize = 18;
    /// With this bit set, the two cases of a letter are one.
    pub(crate) const CASE_BIT: u8 = 0x20;

    #[derive(Clone, Copy)]
    pub(crate) struct Hash {
        multipliers: [u64; 2],
        bucket_bits: u32,
    }

    impl Hash {
        /// The hash into `1 << bucket_bits` buckets, which are 32,768 at most.
        pub(crate) const fn new(seed: u32, bucket_bits: u32) -> Self {
            const fn multiplier(number: u64) -> u64 {
                let mixed = number.wrapping_mul(0x9E37_79B9_7F4A_7C15);
                (mixed ^ mixed >> 31).wrapping_mul(0xBF58_476D_1CE4_E5B9) | 1
            }
            // Were one made from the other, some keys would collide under every seed.
            let multipliers = [multiplier(2 * seed as u64 + 1), multiplier(2 * seed as u64 + 2)];
            Self { multipliers, bucket_bits: bucket_bits % 16 }
        }

        /// The bucket of a key's two halves, and the bits to combine with it.
        #[inline(always)]
        pub(crate) fn of(&self, low: u64, high: u64) -> (usize, usize) {
            let [first, second] = self.multipliers;
            let sum = low.wrapping_mul(first).wrapping_add(high.wrapping_mul(second));
            let bits = (sum >> (63 - 2 * self.bucket_bits)) as usize;
            (bits >> (self.bucket_bits + 1), bits & ((2 << self.bucket_bits) - 1))
        }
    }
}

/// The lanes' tables: the automaton with the restart after each lexeme folded into its moves.
///
/// `lane_columns` has each byte's column. `lane_cells` has for each column a cell for each state,
/// and zeros up to a multiple of [`CELLS_UNIT`](lane::CELLS_UNIT). A cell is two bytes: what the
/// lexeme before the byte gives, and the next state. `lane_loops` has a loop set for each state.
///
/// `lane_starts` has for each mode a state for each kind of start, the state for a lane that starts
/// anywhere, and whether the table may leave the mode. `lane_modes` has each state's mode.
pub(crate) mod lane {
    pub(crate) const CELLS_UNIT: usize = 16;
    pub(crate) const LOOP_LEN: usize = 32;
    /// The cells lie at a multiple of this.
    pub(crate) const ALIGNMENT: usize = 64;

    /// The lexeme goes on.
    pub(crate) const NONE: u8 = 0;
    /// The lexeme goes on, and the ending at the byte before is taken back.
    pub(crate) const CANCEL: u8 = 1;
    /// Any other ending is a code plus this, or from `lane_reviewed` on stands for a review.
    pub(crate) const BIAS: i32 = 4;

    pub(crate) const START_LEN: usize = 6;
    pub(crate) const GUESS_AT: usize = 4;
    pub(crate) const MAY_LEAVE_AT: usize = 5;

    /// Added to a state's mode if, after an unknown ending, the table's restart is only a guess.
    pub(crate) const UNSURE: u8 = 0x80;
}
