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

use crate::tables::{Code, Cut, Situation, StartKind, Tables, format::step::*, half};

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
    /// The first lexeme from `start` on that is not a hidden skip, as far as the rows can tell.
    ///
    /// The branches on routes are real ones on purpose. The processor guesses them and starts on
    /// the next lexeme, where it would have to wait for a length that was looked up.
    #[inline(always)]
    pub(crate) fn scan(&self, mut start: usize) -> Cut {
        let (text, image) = (self.text, self.tables.image());
        while start < text.len() {
            let Some(firsts) = self.firsts(start) else { break };
            let (mut cell, mut end) = (half(image, firsts + 2 * text[start] as usize), start);
            if cell & ROUTE == BLANK {
                let row = half(image, firsts + BLANK_AT);
                end += 1;
                cell = self.next(row, end);
                if cell == row | RUN {
                    (cell, end) = self.run(row, end + 1);
                }
                if cell == SKIPPED && !self.keeps_skips {
                    start = end;
                    continue;
                }
            } else if cell & ROUTE == WORD {
                let row = half(image, firsts + WORD_AT);
                (cell, end) = self.run(row, end + 1);
            }
            let code = self.finish(firsts, start, cell, &mut end);
            if code.0 != Code::SKIP.0 || self.keeps_skips {
                return Cut { code, start, end };
            }
            start = end;
        }
        let code = if self.ends_input && start == text.len() { Code::END } else { Code::UNKNOWN };
        Cut { code, start, end: start }
    }

    /// Goes on from `cell`, which is that of the byte at `end`, to the lexeme's end.
    #[inline(always)]
    fn finish(&self, firsts: usize, start: usize, mut cell: u16, end: &mut usize) -> Code {
        let (tables, mut has_fallen_back) = (self.tables, false);
        loop {
            while cell & GOES_ON != 0 {
                (cell, *end) = match cell & TAKES_MORE {
                    0 => (self.next(cell, *end + 1), *end + 1),
                    _ => self.run(cell & !ROUTE, *end + 1),
                };
            }
            if cell & ROUTE == END {
                return Code((cell as i16 >> ROUTE_BITS) as i32);
            } else if cell & TAKES_MORE == 0 {
                let (index, words) =
                    (cell >> ROUTE_BITS, half(tables.image(), firsts + WORD_SET_AT));
                return tables.reviews().decide(
                    index as usize,
                    Some(words),
                    self.text,
                    [start, *end],
                );
            } else if cell & IS_SPECIAL == 0 {
                *end += 1;
                return Code((cell as i16 >> ROUTE_BITS) as i32);
            } else if !tables.needs.fallbacks {
                return Code::UNKNOWN;
            }
            // A fallback's run begins where no rule matches, and ends where one does.
            let (row, is_in_run) = (half(tables.image(), firsts + FALLBACK_AT), cell != WALK);
            let at = if is_in_run { *end } else { start };
            let may_ask = row != 0 && (is_in_run || !has_fallen_back);
            match may_ask.then(|| self.has_match(at)).flatten() {
                Some(false) => (cell, *end, has_fallen_back) = (row | SIGN, at, true),
                Some(true) if is_in_run => {
                    cell = half(tables.image(), self.row(row) + END_OF_INPUT_AT)
                }
                _ => return Code::UNKNOWN,
            }
        }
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
        self.tables.firsts(self.situation, self.start_kind(at))
    }

    /// Where in the image the row lies that `cell` leads to.
    #[inline(always)]
    fn row(&self, cell: u16) -> usize {
        self.tables.arrays.step_rows.start as usize + (cell & self.tables.row_mask) as usize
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

    /// Passes the bytes from `at` on which `row` loops. Gives the cell of the next, and its offset.
    #[inline(always)]
    fn run(&self, row: u16, mut at: usize) -> (u16, usize) {
        if leap::EXIST && self.uses_vectors && self.text.len() >= leap::WIDTH {
            let ranges = self.tables.image()[self.row(row)..].first_chunk();
            at = ranges.map_or(at, |ranges| leap::leap(self.text, at, ranges));
        }
        // This also takes the bytes that four ranges cannot hold.
        loop {
            let cell = self.next(row, at);
            if cell != row | RUN {
                return (cell, at);
            }
            at += 1;
        }
    }
}
