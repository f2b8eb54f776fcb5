//! The three ways to find a lexeme, as the engine takes them. Each gives a [`Cut`].

use super::Engine;
use crate::{
    item::Encoding,
    lanes,
    step::Step,
    tables::{Code, Cut, RuleId, Situation, Tables},
    walk::{Begin, FREE_RESCAN},
    ways::{Driver, Site, Way},
    window::{Edge, NeedMoreInput, Window},
};

impl Engine {
    #[inline(always)]
    pub(crate) fn situation(&self, tables: &Tables) -> Situation {
        tables.situation(self.place.modes.current, self.place.modes.prior)
    }

    /// The next cut by the way last chosen, unless it is time to [choose](Self::choose) again.
    #[inline(always)]
    pub(crate) fn find(
        &mut self,
        tables: &Tables,
        window: &Window<'_>,
        keeps_skips: bool,
    ) -> Option<Cut> {
        if self.place.at < self.ways.due {
            return Some(self.step(tables, window, keeps_skips));
        }
        let queue = &mut self.ways.queue;
        let entry = queue.front();
        if !tables.needs.lanes || entry.code() == Code::UNKNOWN {
            return None;
        }
        let (code, span) = (entry.code(), queue.span(entry));
        if tables.needs.starts {
            self.place.modes.current = lanes::mode_of(tables, entry.before);
        }
        queue.pop();
        (self.place.kept, self.place.at) = (span.start, span.start);
        Some(Cut { code, start: span.start, end: span.end })
    }

    #[inline(always)]
    fn step(&mut self, tables: &Tables, window: &Window<'_>, keeps_skips: bool) -> Cut {
        let (Window { mut bytes, base, edge }, at) = (*window, self.place.at);
        let mut ends_input = matches!(edge, Edge::End);
        if self.ways.is_wary && self.ways.due + FREE_RESCAN - base < bytes.len() {
            (bytes, ends_input) = (&bytes[..self.ways.due + FREE_RESCAN - base], false);
        }
        let step = Step {
            tables,
            text: bytes,
            base,
            ends_input,
            origin: self.place.origin(),
            situation: self.situation(tables),
            keeps_skips,
            uses_vectors: !matches!(self.ways.driver, Driver::Portable),
        };
        let Cut { code, start, end } = step.scan(at - base, &mut self.walk.meter);
        let (start, end) = (base + start, base + end);
        self.ways.stepped += (end - at) as u64;
        // A skip takes the kept text with it.
        if !tables.needs.kept_text || start != at {
            (self.place.kept, self.place.at) = (start, start);
        }
        Cut { code, start, end }
    }

    /// Chooses the way for the next lexeme.
    #[inline(always)]
    pub(crate) fn choose(
        &mut self,
        tables: &Tables,
        window: &Window<'_>,
        keeps_skips: bool,
    ) -> Way {
        self.settle(tables);
        let place = &self.place;
        let is_begun = place.ended
            || self.walk.is_engaged()
            || tables.needs.actions && (self.is_acting() || place.rejected().is_some());
        if is_begun || place.at > window.end() {
            return Way::Walk;
        }
        let (at, mode, origin) = (place.at, place.modes.current, place.origin());
        let has_kept_text = place.kept != at;
        self.ways
            .choose(tables, &Site { window: *window, at, mode, origin, has_kept_text, keeps_skips })
    }

    /// The next cut by the general walk, which decides every case. It starts where `failed` does.
    #[inline(always)]
    pub(crate) fn walk(
        &mut self,
        tables: &Tables,
        window: &Window<'_>,
        failed: Cut,
    ) -> Result<Cut, NeedMoreInput> {
        self.ways.interrupt();
        self.ways.note_failure(failed.start, failed.end);
        let (at, situation) = (self.place.at, self.situation(tables));
        let cut = |code, end| Cut { code, start: at, end };
        let rejected = if tables.needs.actions { self.place.rejected() } else { None };
        if self.place.ended {
            return Ok(cut(Code::END, at));
        } else if window.byte(at)?.is_none() {
            return Ok(self.at_edge(tables, window));
        } else if at == 0 && tables.skips_bom && window.bytes.starts_with(Encoding::BYTE_ORDER_MARK)
        {
            self.place.skipped_bom = true;
            return Ok(cut(Code::SKIP, self.place.origin()));
        }
        let begin = Begin { at, situation, after: window.after(at, self.place.origin()) };
        let found = match rejected {
            Some(rejected) => self.walk.next_best(tables, window, begin, rejected)?,
            None => self.walk.longest_match(tables, window, begin)?,
        };
        if let Some(found) = found.filter(|found| must_wait(tables, window, found.rule)) {
            if rejected.is_none() {
                self.walk.put_back(found);
            }
            return Err(NeedMoreInput);
        }
        self.walk.abandon();
        if let Some(watch) = self.walk.watch() {
            *watch = found.map(|found| (found.rule, at));
        }
        if rejected.is_some() {
            self.place.set_rejected(None);
        }
        let Some(found) = found else {
            return Ok(cut(Code::STRAY, at + tables.encoding.first(window.from(at)).1));
        };
        let is_unusual = found.dropped.is_some()
            || tables.rule(found.rule).has_action()
                && (found.extent != found.end || rejected.is_some());
        if (tables.needs.actions || tables.needs.skip_offending) && is_unusual {
            self.rare.get_or_insert_default().unusual = Some(found);
        }
        Ok(cut(Code::of_rule(found.rule), found.end))
    }

    /// Nothing more can be matched in this window, and nothing more is coming to it.
    #[inline(always)]
    fn at_edge(&mut self, tables: &Tables, window: &Window<'_>) -> Cut {
        let cut = Cut { code: Code::STRAY, start: self.place.at, end: self.place.at };
        self.walk.meter.looked_at(cut.end);
        if let Edge::Invalid(invalid) = window.edge {
            return Cut { end: cut.end + invalid.len(), ..cut };
        }
        self.place.ended = true;
        let code = match tables.eof_rule(self.situation(tables)).filter(|_| tables.needs.eof_rules)
        {
            Some(rule) => Code::of_rule(rule),
            None if self.place.kept < cut.end => Code::STRAY,
            None => Code::END,
        };
        Cut { code, ..cut }
    }

    /// Whether a quick way's cut must go to the general walk after all.
    #[inline(always)]
    pub(crate) fn doubts(&self, tables: &Tables, window: &Window<'_>, cut: Cut) -> bool {
        let has_kept_text = tables.needs.kept_text && self.place.kept != cut.start;
        match cut.code {
            Code::UNKNOWN => true,
            Code::END => has_kept_text || tables.needs.eof_rules,
            code if code.is_rule() => must_wait(tables, window, code.rule()),
            // A plain code is sure only of its own length.
            _ => has_kept_text && tables.needs.max_len,
        }
    }
}

/// Whether the rule's action may read on, in input that has not all come yet.
#[inline(always)]
fn must_wait(tables: &Tables, window: &Window<'_>, rule: RuleId) -> bool {
    tables.needs.actions && window.edge == Edge::More && tables.rule(rule).looks_ahead()
}
