//! The step scanner's route for what its rows do not hold: the general walk's inner loop, without
//! its guards, contexts and memo.

use super::Step;
use crate::{
    item::Encoding,
    tables::{Accept, Code, Cut, State},
    walk::{FREE_RESCAN, Halt, Meter, Scan},
};

impl Step<'_> {
    /// The lexeme at the start of a cut that the rows could not settle.
    #[inline(always)]
    pub(crate) fn walk(&self, failed: Cut, meter: &mut Meter) -> Cut {
        let (Self { tables, text, ends_input, .. }, Cut { start, end, .. }) = (*self, failed);
        // The general walk would have to read all this once more, or is the one to pass the mark.
        if end == text.len() && (!ends_input || start == end || end - start > FREE_RESCAN)
            || self.base + start == 0 && text.starts_with(Encoding::BYTE_ORDER_MARK)
        {
            return failed;
        }
        let mut scan = Scan::new(self.situation, start, self.start(start));
        let is_over = match scan.advance(tables, &text[start..]) {
            Halt::Blocked => true,
            Halt::Limit => ends_input,
            Halt::Guarded(_) => false,
        };
        meter.looked_at(self.base + scan.forward);
        let recovers = tables.needs.skip_offending
            || tables.needs.fallbacks && tables.fallback(self.situation).is_some();
        let (code, end) = match tables.accept(scan.mark.state) {
            // Only the general walk can back up far, and keep the time linear.
            _ if !is_over || scan.forward > scan.mark.end + FREE_RESCAN => {
                (Code::UNKNOWN, scan.forward)
            }
            Accept::Nothing if !recovers => {
                (Code::STRAY, start + tables.encoding.len_of(text[start]))
            }
            Accept::Rule(id) if !(tables.needs.contexts && tables.rule(id).has_context()) => {
                (Code::of_rule(id), scan.mark.end)
            }
            _ => (Code::UNKNOWN, scan.forward),
        };
        Cut { code, start, end }
    }

    /// Whether any rule matches from `at`, if that soon shows.
    #[inline(always)]
    pub(super) fn has_match(&self, at: usize) -> Option<bool> {
        // Only the general walk knows a byte-order mark.
        if self.base + at == 0 && self.text.starts_with(Encoding::BYTE_ORDER_MARK) {
            return None;
        }
        let mut state = self.start(at);
        for &byte in self.text[at..].iter().take(FREE_RESCAN - 1) {
            state = self.tables.next(state, byte);
            match self.tables.accept(state) {
                Accept::Nothing if state != State::DEAD => {}
                Accept::Nothing => return Some(false),
                Accept::Rule(_) => return Some(true),
                Accept::Guarded => break,
            }
        }
        None
    }

    #[inline(always)]
    fn start(&self, at: usize) -> State {
        self.tables.start(self.situation, self.start_kind(at))
    }
}
