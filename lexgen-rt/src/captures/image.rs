//! Reads a rule's tables where they lie. `captures/image.rs` in `lexgen-core` states the format.
//!
//! A read out of range gives 0 and a list ends with its array, so no index needs trust.

use crate::chunks::chunk;
/// The arrays of an image.
#[derive(Clone, Copy)]
pub(super) struct Image<'a> {
    pub(super) words: Numbers<'a>,
    run_starts: Numbers<'a>,
    byte_symbols: Numbers<'a>,
    pub(super) stop_flags: Numbers<'a>,
}

impl<'a> Image<'a> {
    /// `None` unless the arrays fill the bytes exactly.
    #[inline]
    pub(super) const fn new(mut bytes: &'a [u8]) -> Option<Self> {
        let (mut arrays, mut index) = ([Numbers { bytes: &[], shift: 0 }; 4], 0);
        while index < arrays.len() {
            let Some((&header, rest)) = bytes.split_first_chunk() else { return None };
            let header = u32::from_le_bytes(header) as usize;
            let Some((array, rest)) = rest.split_at_checked(header / 4) else { return None };
            arrays[index] = Numbers { bytes: array, shift: header % 4 };
            (bytes, index) = (rest, index + 1);
        }
        let [words, run_starts, byte_symbols, stop_flags] = arrays;
        let image = Self { words, run_starts, byte_symbols, stop_flags };
        if bytes.is_empty() { Some(image) } else { None }
    }

    /// The symbol at `at`, which is within `text`, and its length in bytes.
    #[inline(always)]
    pub(super) fn symbol(&self, text: &[u8], at: usize) -> (usize, usize) {
        match usize::from(text[at]) {
            byte if byte < self.byte_symbols.len() => (self.byte_symbols.get(byte), 1),
            _ => self.search_symbol(&text[at..]),
        }
    }

    fn search_symbol(&self, text: &[u8]) -> (usize, usize) {
        let [is_text, run_symbols] = self.words.record(0);
        let (mut value, mut len) = (usize::from(text[0]), 1);
        if is_text != 0 && !text[0].is_ascii() {
            len = (text[0].leading_ones() as usize).min(4).min(text.len());
            let append = |bits, &byte: &u8| bits << 6 | usize::from(byte & 0x3F);
            value = text[1..len].iter().fold(value & (0x7F >> len), append);
        }
        (self.words.get(run_symbols + self.run_starts.count_up_to(value)), len)
    }

    /// The rest of the header. It sizes the scratch space, so nothing in it may exceed the words.
    #[inline]
    pub(super) fn header(&self) -> [usize; 6] {
        self.words.record(2).map(|count| count.min(self.words.len()))
    }

    /// A station, or a state of the NFA.
    #[inline(always)]
    pub(super) fn body<const N: usize>(&self, index: usize) -> [usize; N] {
        self.words.record(8 + index * N)
    }
}

/// An array of numbers of `1 << shift` bytes each.
#[derive(Clone, Copy)]
pub(super) struct Numbers<'a> {
    bytes: &'a [u8],
    shift: usize,
}

impl Numbers<'_> {
    #[inline(always)]
    pub(super) fn len(self) -> usize {
        self.bytes.len() >> self.shift
    }

    #[inline(always)]
    pub(super) fn get(self, index: usize) -> usize {
        // Plain indexing and shifts are no calls in an unoptimised build.
        let (bytes, at) = (self.bytes, index << self.shift);
        match self.shift {
            _ if index >= bytes.len() >> self.shift => 0,
            0 => bytes[at] as usize,
            1 => bytes[at] as usize | (bytes[at + 1] as usize) << 8,
            // Without the top bits, no index that is made of a few numbers overflows.
            _ => chunk(bytes, index).map_or(0, |it| u32::from_le_bytes(*it)) as usize & 0x0FFF_FFFF,
        }
    }

    /// This is a loop, since a closure that is not inlined keeps constant tables from folding.
    #[inline(always)]
    pub(super) fn record<const N: usize>(self, at: usize) -> [usize; N] {
        let (mut record, mut field) = ([0; N], 0);
        while field < N {
            (record[field], field) = (self.get(at + field), field + 1);
        }
        record
    }

    /// The items of the list whose length is at `at`.
    #[inline(always)]
    pub(super) fn list(self, at: usize) -> Self {
        let items = (at + 1) << self.shift..(at + 1 + self.get(at)) << self.shift;
        Self { bytes: self.bytes.get(items).unwrap_or_default(), ..self }
    }

    /// The cell for `symbol` in the row at `at`.
    #[inline(always)]
    pub(super) fn cell(self, at: usize, symbol: usize) -> usize {
        let column = symbol.wrapping_sub(self.get(at));
        if column < self.get(at + 1) { self.get(at + 2 + column) } else { 0 }
    }

    /// How many of these rising numbers are at most `value`.
    #[inline(always)]
    pub(super) fn count_up_to(self, value: usize) -> usize {
        let (mut count, mut stride) = (0, (self.len() + 1).next_power_of_two() / 2);
        while stride != 0 {
            let holds = count + stride <= self.len() && self.get(count + stride - 1) <= value;
            (count, stride) = (if holds { count + stride } else { count }, stride / 2);
        }
        count
    }
}
