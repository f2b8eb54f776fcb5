//! Finds the arrays of an image. For a generated module this runs at compile time.

use core::fmt;

use super::format::{self, Arrays, Header, lane};
use crate::item::Encoding;

/// Why bytes are not tables that this runtime can run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ImageError(pub(crate) Flaw);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    Format,
    Damaged,
    MadeFor(Encoding),
}

impl Flaw {
    pub(super) const fn message(self) -> &'static str {
        match self {
            Self::Format => "the tables come from another version of lexgen",
            Self::Damaged => "the tables are damaged",
            Self::MadeFor(Encoding::Utf8) => "the tables read text: use `Scanner<str>`",
            Self::MadeFor(Encoding::Bytes) => "the tables read bytes: use `Scanner<[u8]>`",
        }
    }
}

impl fmt::Display for ImageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.message())
    }
}

impl core::error::Error for ImageError {}

/// Where an array's elements lie in the image.
#[derive(Clone, Copy)]
pub(crate) struct Array {
    pub(crate) start: u32,
    pub(crate) len: u32,
    width: u32,
    mask: u32,
}

impl Array {
    /// An element, or 0 past the end. Reading four bytes and masking them takes no branch on the width.
    #[inline(always)]
    pub(crate) const fn at(&self, image: &[u8], index: usize) -> u32 {
        if index >= self.len as usize {
            return 0;
        }
        match image.split_at_checked(self.start as usize + index * self.width as usize) {
            Some((_, &[a, b, c, d, ..])) => u32::from_le_bytes([a, b, c, d]) & self.mask,
            _ => 0,
        }
    }

    #[inline(always)]
    pub(crate) const fn bytes<'a>(&self, image: &'a [u8]) -> &'a [u8] {
        image.split_at(self.start as usize).1.split_at((self.len * self.width) as usize).0
    }
}

/// The 16 bits at `at`.
#[inline(always)]
pub(crate) fn half(bytes: &[u8], at: usize) -> u16 {
    // Only a slice is sure to become one load, and unoptimised it takes several calls.
    if cfg!(debug_assertions) {
        return bytes[at] as u16 | (bytes[at + 1] as u16) << 8;
    }
    u16::from_le_bytes(*bytes[at..at + 2].first_chunk().expect("it has two bytes"))
}

/// Any array may hold anything: all that is checked is what unchecked look-ups rely on.
pub(super) const fn parse(image: &[u8]) -> Result<(Arrays<Array>, Header), Flaw> {
    let mut arrays = [Array { start: 0, len: 0, width: 0, mask: 0 }; 29];
    let (mut rest, mut count) = (image, 0);
    while let ([width @ (1 | 2 | 4), a, b, c, d, after @ ..], true) = (rest, count < arrays.len()) {
        let (width, len) = (*width as u32, u32::from_le_bytes([*a, *b, *c, *d]));
        if len as u64 * width as u64 > after.len() as u64 || image.len() > u32::MAX as usize {
            break;
        }
        let (start, mask) = ((image.len() - after.len()) as u32, u32::MAX >> (32 - 8 * width));
        arrays[count] = Array { start, len, width, mask };
        (rest, count) = (after.split_at((len * width) as usize).1, count + 1);
    }
    let is_whole = rest.is_empty() && count == arrays.len();
    let (arrays, mut fields, mut index) = (Arrays::from_fields(arrays), [0; 10], 0);
    while index < fields.len() {
        (fields[index], index) = (arrays.header.at(image, index), index + 1);
    }
    let header = Header::from_fields(fields);
    if header.version != format::VERSION && header.version != 0 {
        Err(Flaw::Format)
    } else if is_whole && lanes_stay_inside(image, &arrays) {
        Ok((arrays, header))
    } else {
        Err(Flaw::Damaged)
    }
}

/// Whether each column has a cell for each state, and each cell's state a loop set. It takes eight
/// cells at a time, since the compiler's interpreter is slow.
const fn lanes_stay_inside(image: &[u8], arrays: &Arrays<Array>) -> bool {
    const EACH: u128 = u128::MAX / 0xFFFF;
    let states = arrays.lane_loops.bytes(image).len() / lane::LOOP_LEN;
    let mut cells = arrays.lane_cells.bytes(image);
    let mut columns = arrays.lane_columns.bytes(image);
    while let [column, others @ ..] = columns {
        if (*column as u64 + 1) * states as u64 * 2 > cells.len() as u64 {
            return false;
        }
        columns = others;
    }
    let (room, mut sums) = (EACH * 256_usize.saturating_sub(states) as u128, 0);
    while let Some((eight, rest)) = cells.split_first_chunk::<{ lane::CELLS_UNIT }>() {
        sums |= (u128::from_le_bytes(*eight) >> 8 & (EACH * 0xFF)) + room;
        cells = rest;
    }
    cells.is_empty() && sums & (EACH << 8) == 0
}
