//! Rules, and what they ask of a lexer.

use super::{
    Code, Tables,
    format::{RuleRecord, change, flag, outcome},
};
use crate::item::{Cause, Fault, Report};

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) struct $name(pub(crate) u32);

        impl $name {
            #[inline(always)]
            #[allow(dead_code, reason = "not every id indexes something")]
            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

pub(super) use ids;

ids! {
    /// A rule, by its place in the spec.
    RuleId;
    /// A mode; the default is `initial`.
    Mode;
    /// A class of last tokens that no `after` tells apart; the default holds before the first.
    Prior;
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Change {
    Begin(Mode),
    /// Enters `mode`, and saves the current one or, if there is one, `saved` in its place.
    Push {
        mode: Mode,
        saved: Option<Mode>,
    },
    Pop,
}

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub(crate) id: RuleId,
    record: RuleRecord,
}

impl Tables {
    #[inline(always)]
    pub(crate) fn rule(&self, id: RuleId) -> Rule {
        let (rules, image, first) = (&self.arrays.rules, self.image(), id.index().wrapping_mul(5));
        let flags = rules.at(image, first) & self.rule_flags;
        let field = |index: usize| rules.at(image, first.wrapping_add(index));
        Rule {
            id,
            record: RuleRecord::from_fields([flags, field(1), field(2), field(3), field(4)]),
        }
    }

    #[inline(always)]
    pub(crate) fn prior_after(&self, token: u32) -> Prior {
        Prior(self.arrays.priors.at(self.image(), token as usize))
    }
}

impl Rule {
    #[inline(always)]
    pub(crate) fn has_action(self) -> bool {
        self.record.flags & flag::ACTION != 0
    }

    #[inline(always)]
    pub(crate) fn has_value(self) -> bool {
        self.record.flags & flag::VALUE != 0
    }

    #[inline(always)]
    pub(crate) fn looks_ahead(self) -> bool {
        self.record.flags & flag::LOOKS_AHEAD != 0
    }

    #[inline(always)]
    pub(crate) fn has_context(self) -> bool {
        self.record.flags & flag::CONTEXT != 0
    }

    /// Whether its outcome is `more`.
    #[inline(always)]
    pub(crate) fn keeps_text(self) -> bool {
        self.record.flags & outcome::MASK == outcome::MORE
    }

    #[inline(always)]
    pub(crate) fn max_len(self) -> Option<usize> {
        (self.record.max_len as usize).checked_sub(1)
    }

    #[inline(always)]
    pub(crate) fn change(self) -> Option<Change> {
        let RuleRecord { flags, mode, saved, .. } = self.record;
        Some(match flags & change::MASK {
            change::BEGIN => Change::Begin(Mode(mode)),
            change::PUSH => {
                Change::Push { mode: Mode(mode), saved: saved.checked_sub(1).map(Mode) }
            }
            change::POP => Change::Pop,
            _ => return None,
        })
    }

    /// Whether it asks for more than its outcome and a change of mode. Every shortcut that does not
    /// come from the generator asks this, so a new duty that is listed here stays off them all.
    #[inline(always)]
    pub(crate) fn has_duties(self) -> bool {
        self.has_action() || self.max_len().is_some()
    }

    /// The plain code of its outcome, unless that is `more`, or an error that has no value.
    #[inline(always)]
    pub(crate) fn plain(self) -> Option<Code> {
        match self.record.flags & (outcome::MASK | flag::VALUE) {
            outcome::TOKEN => Some(Code(self.record.subject as i32 & i32::MAX)),
            outcome::SKIP => Some(Code::SKIP),
            outcome::ERROR | outcome::MORE => None,
            _ => Some(Code::of_value(self.id)),
        }
    }

    /// The fault of an `error` rule.
    #[inline(always)]
    pub(crate) fn fault(self, tables: &Tables) -> Fault {
        tables.message(self.record.subject)
    }

    /// The fault for the `Err` of this rule's conversion, which for an `error` rule is its value.
    #[inline(always)]
    pub(crate) fn fault_of(self, tables: &Tables, cause: Cause) -> Fault {
        match self.record.flags & outcome::MASK {
            outcome::ERROR => Report::RuleWithValue(self.fault(tables), cause).into(),
            _ => Report::Value(cause).into(),
        }
    }
}
