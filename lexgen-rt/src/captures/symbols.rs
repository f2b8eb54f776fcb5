//! The alphabet of one pattern: characters, or bytes, in classes that it does not tell apart.

use alloc::boxed::Box;

use super::image::Reader;

/// A *symbol* is the number of a class.
pub(super) struct Symbols {
    pub(super) count: usize,
    is_text: bool,
    /// The first value of each run of values that share a symbol, rising from 0, and the symbol.
    runs: Box<[(usize, usize)]>,
    /// The symbols of the first values.
    first: [u32; 256],
}

impl Symbols {
    pub(super) fn read(reader: &mut Reader<'_>) -> Option<Self> {
        let (is_text, count, mut start) = (reader.below(2)? == 1, reader.count()?, 0_usize);
        let runs = reader.list(|reader| {
            start = start.checked_add(reader.number()?)?;
            Some((start, reader.below(count)?))
        })?;
        if runs.first()?.0 != 0 {
            return None;
        }
        let mut symbols = Self { count, is_text, runs, first: [0; 256] };
        symbols.first = core::array::from_fn(|value| symbols.of(value) as u32);
        Some(symbols)
    }

    /// The symbol at `at`, which is within `text`, and its length in bytes.
    #[inline]
    pub(super) fn at(&self, text: &[u8], at: usize) -> (usize, usize) {
        match text[at] {
            0x80.. if self.is_text => self.of_wide(&text[at..]),
            byte => (self.first[usize::from(byte)] as usize, 1),
        }
    }

    fn of_wide(&self, text: &[u8]) -> (usize, usize) {
        let len = (text[0].leading_ones() as usize).min(4).min(text.len());
        let lead = usize::from(text[0] & (0x7F >> len));
        let value =
            text[1..len].iter().fold(lead, |bits, byte| bits << 6 | usize::from(byte & 0x3F));
        (self.of(value), len)
    }

    fn of(&self, value: usize) -> usize {
        self.runs[self.runs.partition_point(|&(start, _)| start <= value) - 1].1
    }
}
