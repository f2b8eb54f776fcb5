//! The step scanner: one lexeme from a position and a start state, with nothing kept in between.
//!
//! The first byte picks a route, which the generator has derived from the automaton:
//!
//! | Route | Work |
//! |---|---|
//! | Blank | Passes a skip, and goes on to the next lexeme. |
//! | Word | [Leaps](leap) to the end of a name, and has a hash tell whether it is a keyword. |
//! | Sign | Takes a byte, and looks the next one up in that state's row. |
//! | Run | Leaps over the bytes on which the state loops, and then as Sign. |
//! | Walk | Where there is no row: the whole automaton, [as far as is quick](far). |
//!
//! What none of them can settle has the code [`Code::UNKNOWN`], and goes to the general walk.

mod far;
mod leap;

use crate::{
    item::Encoding,
    tables::{Code, Cut, Situation, StartKind, Tables, format::step::*, half},
    walk::{FREE_RESCAN, Meter},
};

/// The cell of a skip that has ended.
const SKIPPED: u16 = END | (Code::SKIP.0 << ROUTE_BITS) as u16;

/// Some input, and how to read it.
#[derive(Clone, Copy)]
pub(crate) struct Step<'a> {
    pub(crate) tables: &'a Tables,
    /// Offsets count from its start, which lies at `base` in the input.
    pub(crate) text: &'a [u8],
    pub(crate) base: usize,
    pub(crate) ends_input: bool,
    /// Where `\A` holds in the input.
    pub(crate) origin: usize,
    pub(crate) situation: Situation,
    pub(crate) keeps_skips: bool,
    pub(crate) uses_vectors: bool,
}

impl Step<'_> {
    /// The first lexeme from `start` on that is not a hidden skip.
    ///
    /// The branches on routes are real ones on purpose. The processor guesses them and starts on
    /// the next lexeme, where it would have to wait for a length that was looked up.
    #[inline(always)]
    pub(crate) fn scan(self, mut start: usize, meter: &mut Meter) -> Cut {
        let Self { tables, text, keeps_skips, .. } = self;
        loop {
            if start >= text.len() {
                let code = if self.ends_input { Code::END } else { Code::UNKNOWN };
                return Cut { code, start, end: start };
            }
            let Some(firsts) = self.firsts(start) else {
                return Cut { code: Code::UNKNOWN, start, end: start };
            };
            let (mut cell, mut end) =
                (half(tables.image(), firsts + 2 * text[start] as usize), start);
            if cell & ROUTE == SIGN {
                end += 1;
                cell = self.next(cell, end);
            } else if tables.needs.words && cell & ROUTE == WORD {
                end = self.run(cell, end + 1);
                cell = self.next(cell, end);
            } else if cell & ROUTE == BLANK {
                end += 1;
                cell = self.next(cell, end);
                if cell == SKIPPED && !keeps_skips {
                    start = end;
                    continue;
                }
            }
            let mut has_fallen_back = false;
            let code = loop {
                if cell & ROUTE == END {
                    break Code((cell as i16 >> ROUTE_BITS) as i32);
                } else if cell & ROUTE == REVIEW {
                    let words = half(tables.image(), firsts + WORD_SET_AT);
                    let code = tables.review(
                        (cell >> ROUTE_BITS) as usize,
                        Some(words),
                        text,
                        [start, end],
                    );
                    if code.0 != Code::UNKNOWN.0 {
                        break code;
                    }
                    cell = WALK;
                } else if cell & ROUTE == RUN {
                    end = self.run(cell, end + 1);
                    cell = self.next(cell, end);
                } else if cell & ROUTE == LAST {
                    end += 1;
                    break Code((cell as i16 >> ROUTE_BITS) as i32);
                } else if cell & ROUTE == SIGN {
                    end += 1;
                    cell = self.next(cell, end);
                } else if tables.needs.fallbacks && cell != WALK {
                    let state = tables.start(self.situation, self.start_kind(end));
                    cell = match far::matches(tables, state, &text[end..], self.base + end, meter) {
                        Some(true) => half(tables.image(), self.row(cell) + END_OF_INPUT_AT),
                        Some(false) => cell & !ROUTE | SIGN,
                        None => break Code::UNKNOWN,
                    };
                } else {
                    let (code, reached) = self.far(start, end, meter);
                    let has_fallback =
                        tables.needs.fallbacks && tables.fallback(self.situation).is_some();
                    let row =
                        if has_fallback { half(tables.image(), firsts + FALLBACK_AT) } else { 0 };
                    if code != Code::STRAY || !(has_fallback || tables.needs.skip_offending) {
                        end = reached;
                        break code;
                    } else if row == 0 || core::mem::replace(&mut has_fallen_back, true) {
                        break Code::UNKNOWN;
                    }
                    (cell, end) = (row | SIGN, start);
                }
            };
            if code.0 != Code::SKIP.0 || keeps_skips {
                return Cut { code, start, end };
            }
            start = end;
        }
    }

    /// As [`far::longest`], from `start`. The rows have read as far as `end`.
    #[inline(always)]
    fn far(&self, start: usize, end: usize, meter: &mut Meter) -> (Code, usize) {
        // The general walk would have to read all this once more, or is the one to pass the mark.
        let is_cut_off = end >= self.text.len() && (!self.ends_input || end - start > FREE_RESCAN);
        if is_cut_off || self.base + start == 0 && self.text.starts_with(Encoding::BYTE_ORDER_MARK)
        {
            return (Code::UNKNOWN, end);
        }
        let state = self.tables.start(self.situation, self.start_kind(start));
        let (code, len) = far::longest(
            self.tables,
            state,
            &self.text[start..],
            self.ends_input,
            self.base + start,
            meter,
        );
        // A guard stops the walk short of where the rows have been, and that must count as read.
        (code, if code == Code::UNKNOWN { end.max(start + len) } else { start + len })
    }

    #[inline(always)]
    fn start_kind(&self, at: usize) -> StartKind {
        match at {
            _ if !self.tables.needs.start_anchors => StartKind::Other,
            _ if at == 0 || self.base + at == self.origin => StartKind::Input,
            _ => StartKind::after(self.text[at - 1]).before(self.text[at]),
        }
    }

    /// Where in the image the first cells lie for a lexeme at `at`, unless there is no such mode.
    #[inline(always)]
    fn firsts(&self, at: usize) -> Option<usize> {
        let Tables { arrays, needs, .. } = self.tables;
        let (first, index) =
            (arrays.step_firsts.start, self.situation.start_index(self.start_kind(at)));
        if !needs.starts {
            return if self.situation.0 == 0 { Some(first as usize) } else { None };
        }
        let offset = arrays.step_starts.at(self.tables.image(), index);
        if index < arrays.step_starts.len as usize {
            Some(first as usize + offset as usize)
        } else {
            None
        }
    }

    /// Where in the image the row lies that `cell` leads to.
    #[inline(always)]
    fn row(&self, cell: u16) -> usize {
        self.tables.arrays.step_rows.start as usize + (cell & !ROUTE) as usize
    }

    /// The cell for the byte at `at`, in the row that `cell` leads to.
    #[inline(always)]
    fn next(&self, cell: u16, at: usize) -> u16 {
        let (image, classes) =
            (self.tables.image(), self.tables.arrays.step_classes.start as usize);
        if at < self.text.len() {
            half(
                image,
                self.row(cell) + CELLS_AT + 2 * image[classes + self.text[at] as usize] as usize,
            )
        } else if self.ends_input {
            half(image, self.row(cell) + END_OF_INPUT_AT)
        } else {
            WALK
        }
    }

    /// Passes bytes from `at` on which the row that `cell` leads to loops; perhaps not all of them.
    #[inline(always)]
    fn run(&self, cell: u16, mut at: usize) -> usize {
        if leap::EXIST && self.uses_vectors && self.text.len() >= leap::WIDTH {
            let ranges = self.tables.image()[self.row(cell)..].first_chunk();
            return if let Some(ranges) = ranges { leap::leap(self.text, at, ranges) } else { at };
        }
        while at < self.text.len() && self.next(cell, at) == cell & !ROUTE | RUN {
            at += 1;
        }
        at
    }
}
