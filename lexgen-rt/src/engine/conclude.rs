//! What a cut makes of its lexeme.

use core::ops::Range;

use super::{Disposal, Engine, Plan};
use crate::{
    item::{Encoding, Fault},
    tables::{Code, Cut, Rule, Situation, Tables},
    walk::{Dropped, Match},
    window::{Edge, Window},
};

pub(crate) struct Concluded {
    pub(crate) verdict: Verdict,
    pub(crate) span: Range<usize>,
    pub(crate) margins: Margins,
    pub(crate) dropped: Option<Dropped>,
    /// Whether the items that its action asked for stand.
    pub(crate) has_acted: bool,
}

/// What a lexeme gives, unless its action says otherwise.
pub(crate) enum Verdict {
    Plain(Code),
    /// The text was kept, or the match rejected.
    Nothing,
    Error(Fault),
}

impl Verdict {
    /// What the rule declares.
    #[inline(always)]
    pub(crate) fn of(tables: &Tables, rule: Rule) -> Self {
        match rule.plain() {
            Some(code) => Self::Plain(code),
            None if rule.keeps_text() => Self::Nothing,
            None => Self::Error(rule.fault(tables)),
        }
    }
}

/// How a lexeme differs from its rule's own match, in which a value's groups are found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Margins {
    /// The bytes in front, which `more` kept.
    kept: usize,
    /// The bytes that an action added. It wraps around for those given back.
    added: usize,
}

impl Margins {
    pub(crate) const NONE: Self = Self { kept: 0, added: 0 };

    /// Whether a lexeme with this code comes out the same without them.
    #[inline(always)]
    pub(crate) fn fit(self, code: Code) -> bool {
        self == Self::NONE || !code.is_value()
    }

    #[inline(always)]
    pub(crate) fn own_match(self, lexeme: &Range<usize>) -> Range<usize> {
        lexeme.start + self.kept..lexeme.end.wrapping_sub(self.added)
    }
}

impl Engine {
    /// Passes a cut that has a plain code or is a stray. Gives its lexeme's span and margins.
    #[inline(always)]
    pub(crate) fn pass(&mut self, tables: &Tables, cut: Cut) -> (Range<usize>, Margins) {
        let start = if tables.needs.kept_text { self.place.kept } else { cut.start };
        (self.place.kept, self.place.at) = (cut.end, cut.end);
        (start..cut.end, Margins { kept: cut.start - start, added: 0 })
    }

    /// The fault of a stray: one character, or what lies at the window's edge.
    #[inline(always)]
    pub(crate) fn stray_fault(encoding: Encoding, window: &Window<'_>, at: usize) -> Fault {
        match window.edge {
            _ if at < window.end() => Fault::unexpected(encoding, window.from(at)).0,
            Edge::Invalid(invalid) => invalid.fault(),
            Edge::End | Edge::More => Fault::UnexpectedEnd,
        }
    }

    /// The match that a rule's cut stands for.
    #[inline(always)]
    pub(crate) fn match_of(&mut self, tables: &Tables, cut: Cut, situation: Situation) -> Match {
        let may_be_unusual = tables.needs.actions || tables.needs.skip_offending;
        let rare = self.rare.as_mut().filter(|_| may_be_unusual);
        let unusual = rare.and_then(|rare| rare.unusual.take());
        unusual.unwrap_or(Match::new(cut.code.rule(), situation, cut.end))
    }

    /// Concludes the lexeme of a match, which ends at `end` once any action's `plan` has moved that.
    /// Every lexeme that a rule does more with than give an item comes through here.
    #[inline(always)]
    pub(crate) fn conclude(
        &mut self,
        tables: &Tables,
        window: &Window<'_>,
        (rule, found): (Rule, Match),
        (plan, end): (&Plan, usize),
        mut fault: Option<Fault>,
    ) -> Concluded {
        let span = self.place.kept..end;
        let margins =
            Margins { kept: self.place.at - span.start, added: end.wrapping_sub(found.end) };
        if tables.needs.max_len && fault.is_none() {
            fault = self.check_length(tables.encoding, window, rule, end);
        }
        if let Some(change) =
            rule.change().filter(|_| tables.needs.mode_changes && !plan.changed_mode)
        {
            if let Err(refusal) = self.place.modes.apply(change) {
                fault = fault.or(Some(refusal.into()));
            }
        }
        let is_declared = plan.disposal == Disposal::Declared || plan.keeps_outcome;
        let keeps_text = tables.needs.kept_text
            && (plan.disposal == Disposal::More || is_declared && rule.keeps_text());
        // After the end of input, kept text has no lexeme to join.
        if keeps_text && self.place.ended && span.start < end {
            fault = fault.or(Some(Fault::UnexpectedEnd));
        }
        let has_acted = fault.is_none();
        (self.place.kept, self.place.at) =
            (if keeps_text && has_acted { span.start } else { end }, end);
        self.follow(tables, tables.needs.priors && fault.is_some());
        let verdict = match fault {
            Some(fault) => Verdict::Error(fault),
            None if is_declared => Verdict::of(tables, rule),
            None => Verdict::Nothing,
        };
        let dropped = found.dropped.filter(|_| tables.needs.skip_offending);
        Concluded { verdict, span, margins, dropped: dropped.map(|it| it.before(end)), has_acted }
    }

    /// Shuts the queue unless the lexeme that was popped last has ended as the lanes foresaw.
    #[inline(always)]
    fn follow(&mut self, tables: &Tables, has_lost_token: bool) {
        let place = &self.place;
        let Some(foreseen) = self.ways.queue.position(tables) else { return };
        if foreseen != (place.at, place.modes.current) || place.kept != place.at || has_lost_token {
            self.ways.interrupt();
        }
    }

    #[inline(always)]
    pub(crate) fn check_length(
        &mut self,
        encoding: Encoding,
        window: &Window<'_>,
        rule: Rule,
        end: usize,
    ) -> Option<Fault> {
        let max_len = rule.max_len()?;
        let span = self.place.kept..end;
        let too_long = span.len() > max_len && self.count(encoding, window, span) > max_len;
        too_long.then_some(Fault::TooLong { max_len })
    }

    /// How many characters `span` has. Text that `more` keeps is counted only once.
    #[cold]
    fn count(&mut self, encoding: Encoding, window: &Window<'_>, span: Range<usize>) -> usize {
        let (counted, count) = &mut self.rare.get_or_insert_default().counted;
        if counted.start != span.start {
            (*counted, *count) = (span.start..span.start, 0);
        }
        let between = window.between(counted.end.min(span.end), counted.end.max(span.end));
        self.walk.meter.steps += between.len() as u64;
        match span.end < counted.end {
            true => *count -= encoding.count(between),
            false => *count += encoding.count(between),
        }
        *counted = span;
        *count
    }
}
