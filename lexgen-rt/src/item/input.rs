use alloc::{string::String, vec::Vec};
use core::{fmt::Debug, ops::Range};

/// What a scanner reads: `str` for a `Text` spec, `[u8]` for a `Bytes` one.
pub trait Input: sealed::Sealed + Debug + 'static {
    /// One character of a `str`, or one byte.
    type Unit: Copy;

    #[doc(hidden)]
    const ENCODING: Encoding;
    #[doc(hidden)]
    const EMPTY: &'static Self;
    #[doc(hidden)]
    type Owned: Default + core::ops::Deref<Target = Self>;
    #[doc(hidden)]
    fn raw(&self) -> &[u8];
    /// The given bytes, or nothing if they are out of range or split a character.
    #[doc(hidden)]
    fn part(&self, range: Range<usize>) -> &Self;
    #[doc(hidden)]
    fn unit(scalar: char) -> Self::Unit;
    /// Appends the well-formed front of `bytes`, and gives its length.
    #[doc(hidden)]
    fn append(owned: &mut Self::Owned, bytes: &[u8]) -> usize;
    #[doc(hidden)]
    fn remove_front(owned: &mut Self::Owned, len: usize);
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for str {}
    impl Sealed for [u8] {}
}

impl Input for str {
    type Unit = char;
    const ENCODING: Encoding = Encoding::Utf8;
    const EMPTY: &'static str = "";
    type Owned = String;

    #[inline]
    fn raw(&self) -> &[u8] {
        self.as_bytes()
    }

    /// This is inlined for most tokens, and `get` takes twice the instructions. Keep it small, or a
    /// parser's wrapper around `next` is no longer inlined in turn.
    #[cfg(not(feature = "forbid-unsafe"))]
    #[inline]
    fn part(&self, Range { start, end }: Range<usize>) -> &str {
        #[cold]
        #[inline]
        fn seldom() {}
        // Nothing here can panic, so it all goes away where the text is not used.
        let starts_char =
            |at| self.as_bytes().get(at).is_some_and(|&byte| !Encoding::Utf8.continues(byte));
        if starts_char(end) && start <= end && starts_char(start) {
            // SAFETY: the range is in order, and a character starts at each of its ends.
            return unsafe { self.get_unchecked(start..end) };
        }
        seldom();
        let start = if starts_char(start) { start } else { end };
        // SAFETY: the range ends with the text, and starts there or at a character.
        if end == self.len() { unsafe { self.get_unchecked(start..end) } } else { "" }
    }

    #[cfg(feature = "forbid-unsafe")]
    #[inline]
    fn part(&self, range: Range<usize>) -> &str {
        self.get(range).unwrap_or("")
    }

    fn unit(scalar: char) -> char {
        scalar
    }

    fn append(owned: &mut String, bytes: &[u8]) -> usize {
        // Reads often end inside a character; set it aside so that the rest is checked only once.
        let last = Encoding::Utf8.floor(bytes, bytes.len().saturating_sub(1));
        let before = owned.len();
        let front = super::utf8::as_text(&bytes[..last]).unwrap_or("");
        owned.push_str(front);
        owned.extend(bytes[front.len()..].utf8_chunks().next().map(|chunk| chunk.valid()));
        owned.len() - before
    }

    fn remove_front(owned: &mut String, len: usize) {
        owned.drain(..len);
    }
}

impl Input for [u8] {
    type Unit = u8;
    const ENCODING: Encoding = Encoding::Bytes;
    const EMPTY: &'static [u8] = &[];
    type Owned = Vec<u8>;

    #[inline]
    fn raw(&self) -> &[u8] {
        self
    }

    #[inline]
    fn part(&self, range: Range<usize>) -> &[u8] {
        self.get(range).unwrap_or(&[])
    }

    fn unit(scalar: char) -> u8 {
        scalar as u8
    }

    fn append(owned: &mut Vec<u8>, bytes: &[u8]) -> usize {
        owned.extend_from_slice(bytes);
        bytes.len()
    }

    fn remove_front(owned: &mut Vec<u8>, len: usize) {
        owned.drain(..len);
    }
}

/// How bytes group into units, for the code that is not generic over [`Input`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Bytes,
}

impl Encoding {
    pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

    #[inline(always)]
    pub(crate) fn continues(self, byte: u8) -> bool {
        self == Self::Utf8 && byte & 0xC0 == 0x80
    }

    /// Whether a unit starts at `at`, or `bytes` end there.
    pub(crate) fn is_boundary(self, bytes: &[u8], at: usize) -> bool {
        bytes.get(at).map_or(at == bytes.len(), |&byte| !self.continues(byte))
    }

    /// The start of the unit that holds the byte at `at`.
    pub(crate) fn floor(self, bytes: &[u8], at: usize) -> usize {
        (at.saturating_sub(3)..=at).rfind(|&at| self.is_boundary(bytes, at)).unwrap_or(at)
    }

    pub(crate) fn count(self, bytes: &[u8]) -> usize {
        bytes.iter().filter(|&&byte| !self.continues(byte)).count()
    }

    /// The length of the unit that starts with `byte`.
    #[inline(always)]
    pub(crate) fn len_of(self, byte: u8) -> usize {
        if self == Self::Utf8 && byte >= 0xC0 { byte.leading_ones() as usize } else { 1 }
    }

    /// The first unit of `bytes`, which are not empty, and its length. A byte is given as the
    /// character of its number.
    #[inline]
    pub(crate) fn first(self, bytes: &[u8]) -> (char, usize) {
        #[inline(never)]
        fn decode(bytes: &[u8]) -> Option<char> {
            bytes[..bytes.len().min(4)].utf8_chunks().next()?.valid().chars().next()
        }
        let decoded = (self == Self::Utf8 && !bytes[0].is_ascii()).then(|| decode(bytes));
        decoded.flatten().map_or((bytes[0].into(), 1), |scalar| (scalar, scalar.len_utf8()))
    }
}

#[cfg(test)]
mod tests {
    use super::Input;

    #[test]
    fn a_part_of_text_is_what_get_gives_or_else_empty() {
        for text in ["", "a", "aé€😀", "😀€éa"] {
            for (start, end) in (0..12).flat_map(|start| (0..12).map(move |end| (start, end))) {
                let (part, expected) = (text.part(start..end), text.get(start..end));
                assert_eq!(part, expected.unwrap_or(""));
                assert!(expected.is_none_or(|expected| expected.as_ptr() == part.as_ptr()));
            }
        }
    }
}
