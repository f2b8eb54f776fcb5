//! Counts lines and columns, a run of plain bytes at a time.
//!
//! A byte is *plain* if it is one column and ends no line. Within a run of plain bytes a position
//! is one addition, and on ASCII text a run is a whole line.

use alloc::vec::Vec;

use super::{Columns, Position};
use crate::chunks::chunks;
use crate::item::input::Encoding;

/// The least distance between two marks. A step of the count is no longer than twice this, so an
/// offset that was passed before is less than three times as far from a mark.
const SPACING: usize = 384;

/// Counts lines and columns over text that may grow at its end and be dropped at its front.
#[derive(Clone, Debug)]
pub(crate) struct LineCounter {
    /// How far the count has come.
    here: Mark,
    /// How many bytes from `here` on are known to be plain.
    plain: usize,
    /// The position of the text's first byte.
    origin: Position,
    /// Where the count has been, in order, so that it never has to start far back.
    marks: Vec<Mark>,
    encoding: Encoding,
    columns: Columns,
    /// Whether the text still starts where the input does, and so may have a byte-order mark.
    is_whole: bool,
}

/// An offset and its position. Inside a character, the position is good only to count on from.
#[derive(Clone, Copy, Debug)]
struct Mark {
    at: usize,
    position: Position,
}

impl LineCounter {
    #[inline]
    pub(crate) fn new(encoding: Encoding, columns: Columns) -> Self {
        let origin = Position { line: 1, column: 1 };
        let here = Mark { at: 0, position: origin };
        Self { here, plain: 0, origin, marks: Vec::new(), encoding, columns, is_whole: true }
    }

    /// The position of `offset` in `text`, which starts with the text of earlier calls.
    #[inline(always)]
    pub(crate) fn position(&mut self, text: &[u8], offset: usize) -> Position {
        let ahead = offset.wrapping_sub(self.here.at);
        if ahead < self.plain { self.here.position.right(ahead) } else { self.find(text, offset) }
    }

    /// Counts the first `len` bytes of `text`, which later calls will no longer be shown.
    pub(crate) fn drop_front(&mut self, text: &[u8], len: usize) {
        self.origin = self.position(text, len);
        self.is_whole &= len == 0;
        self.marks.clear();
        (self.here, self.plain) = (Mark { at: 0, position: self.origin }, 0);
    }

    #[inline(never)]
    fn find(&mut self, text: &[u8], offset: usize) -> Position {
        let offset = match text.get(offset) {
            Some(byte) if byte.is_ascii() => offset,
            Some(_) => self.encoding.floor(text, offset),
            // A `\n` may still come, so this line end must not be counted for good.
            None if text.ends_with(b"\r") => return self.find(text, text.len() - 1).next_line(),
            None => text.len(),
        };
        if offset.wrapping_sub(self.here.at) > SPACING {
            self.jump_towards(offset);
        }
        while offset > self.here.at + self.plain {
            self.step(text, offset);
        }
        self.here.position.right(offset - self.here.at)
    }

    /// Goes to the last mark before `offset`, unless the count is nearer as it is.
    fn jump_towards(&mut self, offset: usize) {
        let before = &self.marks[..self.marks.partition_point(|mark| mark.at <= offset)];
        let mark = before.last().copied().unwrap_or(Mark { at: 0, position: self.origin });
        if !(mark.at..=offset).contains(&self.here.at) {
            (self.here, self.plain) = (mark, 0);
        }
    }

    /// Passes the run of plain bytes and the other bytes after it, not beyond `offset`, and
    /// measures the next run.
    #[inline(always)]
    fn step(&mut self, text: &[u8], offset: usize) {
        let last_plain = if self.encoding == Encoding::Utf8 { 0x7F } else { 0xFF };
        let mut at = self.here.at + self.plain;
        let mut position = self.here.position.right(self.plain);
        if at == 0 && self.is_whole && self.encoding == Encoding::Utf8 {
            at = text.len() - text.strip_prefix(Encoding::BYTE_ORDER_MARK).unwrap_or(text).len();
        }
        let limit = offset.min(at + SPACING);
        while at < limit && !is_plain(text[at], last_plain) {
            position = match ends_line(text, at) {
                true => position.next_line(),
                false => position.right(self.columns.width(text[at])),
            };
            at += 1;
        }
        self.here = Mark { at, position };
        self.plain = plain_run(&text[at..text.len().min(at + SPACING)], last_plain);
        if at >= self.marks.last().map_or(0, |mark| mark.at) + SPACING {
            self.marks.push(self.here);
        }
    }
}

impl Position {
    #[inline(always)]
    fn right(self, columns: usize) -> Self {
        Self { column: self.column + columns, ..self }
    }

    fn next_line(self) -> Self {
        Self { line: self.line + 1, column: 1 }
    }
}

/// Whether the byte at `at` is the last of a line end.
pub(super) fn ends_line(text: &[u8], at: usize) -> bool {
    text[at] == b'\n' || (text[at] == b'\r' && text.get(at + 1) != Some(&b'\n'))
}

#[inline(always)]
fn is_plain(byte: u8, last_plain: u8) -> bool {
    (byte != b'\n') & (byte != b'\r') & (byte <= last_plain)
}

/// How many plain bytes `bytes` start with.
#[inline(always)]
fn plain_run(bytes: &[u8], last_plain: u8) -> usize {
    /// Most lines end within one block, so the loop's exit is predicted.
    const BLOCK: u8 = 64;
    let mut len = 0;
    for block in chunks::<{ BLOCK as usize }, _>(bytes) {
        // A minimum with no early exit, which the compiler turns into vector instructions.
        let mut first = u8::MAX;
        for (index, &byte) in block.iter().enumerate() {
            first = first.min(index as u8 | 0u8.wrapping_sub(is_plain(byte, last_plain).into()));
        }
        if first < BLOCK {
            return len + usize::from(first);
        }
        len += block.len();
    }
    len + bytes[len..].iter().take_while(|&&byte| is_plain(byte, last_plain)).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Were the counter to read far from the offset, it would count the line ends put there.
    #[test]
    fn an_offset_that_was_passed_needs_only_the_text_near_it() {
        for (unit, lines, columns) in [("a", 0, 1), ("é", 0, 1), ("aé", 0, 2), ("a\r\n", 1, 0)] {
            let count = 20_000;
            let text = unit.repeat(count).into_bytes();
            let mut counter = LineCounter::new(Encoding::Utf8, Columns::Chars);
            counter.position(&text, text.len());
            for nth in (0..200).map(|turn| turn * 7_919 % count) {
                let offset = nth * unit.len();
                let near = offset.saturating_sub(3 * SPACING)..text.len().min(offset + 2 * SPACING);
                let mut shown = alloc::vec![b'\n'; text.len()];
                shown[near.clone()].copy_from_slice(&text[near]);
                let expected = Position { line: 1 + nth * lines, column: 1 + nth * columns };
                assert_eq!(counter.position(&shown, offset), expected, "{unit:?} at {offset}");
            }
        }
    }
}
