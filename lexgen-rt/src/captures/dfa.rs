//! Runs a tagged DFA, whose steps note positions in registers. The first registers are the slots.
//!
//! The lexer has matched the text already, so most of it need not be read again: a loop is a search
//! for the few bytes that can end it, and a step passes over what must come next. The states at
//! which the text is still read are the *stations*.

use super::{image::Image, leap};

/// Whether the pattern matches all of `text`. This reads every character.
#[inline]
pub(super) fn accepts(image: &Image<'_>, text: &[u8]) -> bool {
    let ([_, _, mut row, ..], mut at) = (image.header(), 0);
    while row != 0 && at < text.len() {
        // Within a loop of the pattern, no look-up waits for the one before it.
        let same = row;
        while row == same && at < text.len() {
            let (symbol, len) = image.symbol(text, at);
            (row, at) = (image.words.cell(same + 1, symbol), at + len);
        }
    }
    row != 0 && image.words.get(row) != 0
}

/// One pass over a text that the pattern matches. Its methods give the next station, if any.
pub(super) struct Walk<'a> {
    pub(super) image: &'a Image<'a>,
    pub(super) text: &'a [u8],
    pub(super) registers: &'a mut [usize],
    pub(super) at: usize,
}

impl Walk<'_> {
    /// Goes to the end of the text. Each of the first `KNOWN` stations, up to 32, gets its own copy
    /// of `visit`, in which constant tables fold away. Most steps lead to a later station, so the
    /// copies join up as straight code.
    #[inline(always)]
    pub(super) fn run<const KNOWN: usize>(mut self) -> Option<()> {
        let mut station = 0;
        loop {
            macro_rules! visit_each {
                ($($index:literal)*) => {$(
                    if const { $index < KNOWN } && station == $index {
                        station = self.visit($index)?;
                    }
                )*};
            }
            visit_each!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
            visit_each!(16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31);
            while station >= KNOWN.min(32) {
                if const { matches!(KNOWN, 1..=32) } {
                    return None;
                }
                station = self.visit(station)?;
            }
        }
    }

    /// Leaps over the station's loop, and takes one step.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit(&mut self, station: usize) -> Option<usize> {
        let Self { image, text, .. } = *self;
        let [tail, stops, flags, on_end, byte, then, otherwise, row, least] = image.body(station);
        if tail != 0 {
            self.at = text.len().saturating_sub(tail - 1).max(self.at);
        } else if stops != 0 {
            let [a, b, c] = image.words.record(stops);
            self.at = leap::to_stop(text, self.at, [a as u8, b as u8, c as u8]);
        } else if flags != 0 {
            let (all, first) = (image.stop_flags, flags - 1);
            while self.at < text.len() && all.get(first + usize::from(text[self.at])) == 0 {
                self.at += 1;
            }
        }
        match text.get(self.at).map(|&found| usize::from(found)) {
            None => {
                self.at = text.len();
                self.step(on_end, 0).and(None)
            }
            Some(found) if row != 0 && found >= least => {
                let (symbol, len) = image.symbol(text, self.at);
                self.step(image.words.cell(row, symbol), len)
            }
            // The processor predicts a branch and runs ahead, whereas it must wait for a row.
            Some(found) if then != otherwise && found == byte => self.step(then, 1),
            Some(_) => self.step(otherwise, 1),
        }
    }

    /// Updates the registers for a symbol of `len` bytes, and moves on.
    #[inline(always)]
    fn step(&mut self, step: usize, len: usize) -> Option<usize> {
        if step == 0 {
            return None;
        }
        let [target, skipped, copies] = self.image.words.record(step);
        let updates = self.image.words.list(step + 3);
        for index in 0..updates.len() / 2 {
            let [register, from] = updates.record(2 * index);
            let value = if index < copies { *self.registers.get(from)? } else { self.at + from };
            *self.registers.get_mut(register)? = value;
        }
        self.at += len + skipped;
        Some(target)
    }
}
