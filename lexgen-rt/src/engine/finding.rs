//! The three ways to find a lexeme, as the engine takes them. Each gives a [`Cut`].

use super::Engine;
use crate::{
    item::Encoding,
    lanes,
    step::Step,
    tables::{Code, Cut, RuleId, Situation, Tables},
    walk::Begin,
    ways::{Site, Way},
    window::{Edge, NeedMoreInput, Window},
};

impl Engine {
    #[inline(always)]
    pub(crate) fn situation(&self, tables: &Tables) -> Situation {
        tables.situation(self.place.modes.current, self.place.modes.prior)
    }

    /// Whether the step scanner is to find the next lexeme, with no new [choice](Self::choose).
    #[inline(always)]
    pub(crate) fn may_step(&self) -> bool {
        self.place.at < self.ways.due
    }

    /// The next cut that the lanes have found, if the queue has one.
    #[inline(always)]
    pub(crate) fn pop(&mut self, tables: &Tables) -> Option<Cut> {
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
    fn scanner<'a>(&self, tables: &'a Tables, window: &Window<'a>, keeps_skips: bool) -> Step<'a> {
        Step {
            tables,
            text: window.bytes,
            base: window.base,
            ends_input: matches!(window.edge, Edge::End),
            origin: self.place.origin(),
            situation: self.situation(tables),
            keeps_skips,
            uses_vectors: self.ways.uses_vectors,
        }
    }

    /// The next cut by the step scanner's rows.
    #[inline(always)]
    pub(crate) fn step(&mut self, tables: &Tables, window: &Window<'_>, keeps_skips: bool) -> Cut {
        let (at, base) = (self.place.at, window.base);
        let Cut { mut code, start, end } =
            self.scanner(tables, window, keeps_skips).scan(at - base);
        let (start, end) = (base + start, base + end);
        self.ways.stepped += (end - at) as u64;
        // A skip takes the kept text with it.
        if !tables.needs.kept_text || start != at {
            (self.place.kept, self.place.at) = (start, start);
        } else if self.place.kept != at {
            // A conversion must know how much text was kept, and a `max_len` counts it.
            code = match code {
                _ if code.is_value() => Code::of_rule(code.rule()),
                _ if code == Code::END || tables.needs.max_len => Code::UNKNOWN,
                _ => code,
            };
        }
        if tables.needs.eof_rules && code == Code::END {
            code = Code::UNKNOWN;
        }
        Cut { code, start, end }
    }

    /// The window without what lies more than `reach` bytes past the lexer's place.
    #[inline(always)]
    pub(crate) fn within<'a>(&self, window: Window<'a>, reach: usize) -> Window<'a> {
        let len = (self.place.at - window.base).saturating_add(reach);
        match len < window.bytes.len() {
            true => Window { bytes: &window.bytes[..len], edge: Edge::More, ..window },
            false => window,
        }
    }

    /// The cut that starts at the lexer's place and ends at `end`.
    #[inline(always)]
    pub(crate) fn cut(&self, code: Code, end: usize) -> Cut {
        Cut { code, start: self.place.at, end }
    }

    /// The step scanner's second try, for a cut that its rows could not settle.
    #[inline(always)]
    pub(crate) fn step_far(&mut self, tables: &Tables, window: &Window<'_>, failed: Cut) -> Cut {
        let (base, scanner) = (window.base, self.scanner(tables, window, true));
        let failed = Cut { start: failed.start - base, end: failed.end - base, ..failed };
        let walked = scanner.walk(failed, &mut self.walk.meter);
        self.ways.stepped += walked.map_or(0, |cut| cut.end - cut.start) as u64;
        let Cut { code, end, .. } = walked.unwrap_or(failed);
        self.ways.note_reading(base + failed.start, base + end.max(failed.end), code);
        self.cut(code, base + end)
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
        let (prior, has_kept_text) = (place.modes.prior, place.kept != at);
        self.ways.choose(
            tables,
            &Site { window: *window, at, mode, prior, origin, has_kept_text, keeps_skips },
        )
    }

    /// The next cut by the general walk, which decides every case.
    #[inline(always)]
    pub(crate) fn walk(
        &mut self,
        tables: &Tables,
        window: &Window<'_>,
    ) -> Result<Cut, NeedMoreInput> {
        self.ways.interrupt();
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
            return Ok(cut(Code::STRAY, at + tables.encoding.len_of(window.from(at)[0])));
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
}

/// Whether the rule's action may read on, in input that has not all come yet.
#[inline(always)]
pub(crate) fn must_wait(tables: &Tables, window: &Window<'_>, rule: RuleId) -> bool {
    tables.needs.actions && window.edge == Edge::More && tables.rule(rule).looks_ahead()
}
