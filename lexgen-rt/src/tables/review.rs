//! Decides the code of a lexeme whose ending, in a table's cell, depends on its text.

use super::{
    Accept, Code, Needs, State, Tables,
    format::{review, word},
    half,
};
use crate::chunks::chunk;

/// How far a check for a trailing context reads before it leaves the lexeme to a walk.
pub(crate) const FURTHEST_CHECK: usize = 64;

/// For each length up to one more than a key holds, the bits of a key that are its text.
static KEPT: [[u64; 2]; word::TEXT_LEN + 2] = {
    let (mut masks, mut len) = ([[0; 2]; word::TEXT_LEN + 2], 0);
    while len < masks.len() {
        let mask = (1_u128 << (8 * if len > word::TEXT_LEN { word::TEXT_LEN } else { len })) - 1;
        (masks[len], len) = ([mask as u64, (mask >> 64) as u64], len + 1);
    }
    masks
};

/// The type of [`Tables::in_context`].
pub(super) type InContext = fn(&Tables, State, &[u8], usize) -> Option<Code>;

/// The parts of the tables that reviews read, found once for a whole block of them.
#[derive(Clone, Copy)]
pub(crate) struct Reviews<'a> {
    tables: &'a Tables,
    needs: Needs,
    records: &'a [u8],
    buckets: &'a [u8],
    slots: &'a [u8],
    hash: word::Hash,
    /// The bits to set in a text, for its case not to count.
    fold: u64,
}

#[allow(dead_code, reason = "these are for the lanes, which not every build has")]
impl Reviews<'_> {
    /// Those from this index on, which is now 0.
    #[inline(always)]
    pub(crate) fn from(self, index: usize) -> Self {
        Self { records: self.records.get(index * review::LEN..).unwrap_or_default(), ..self }
    }

    /// The same, if all that they do is to look for fixed keywords. The compiler then knows that.
    #[inline(always)]
    pub(crate) fn of_words_alone(self) -> Option<Self> {
        let needs = Needs { words: true, max_len: false, contexts: false, ..self.needs };
        (!(self.needs.max_len || self.needs.contexts || self.needs.priors))
            .then_some(Self { needs, ..self })
    }
}

impl Reviews<'_> {
    /// The code of `text[start..end]` by the review of this index. `words` is the set of keywords,
    /// if not the review's own.
    #[inline(always)]
    pub(crate) fn decide(
        &self,
        index: usize,
        words: Option<u16>,
        text: &[u8],
        [start, end]: [usize; 2],
    ) -> Code {
        let Some(record) = chunk::<{ review::LEN }, _>(self.records, index) else {
            return Code::UNKNOWN;
        };
        let (context, own_words) =
            (half(record, review::CONTEXT_AT), half(record, review::WORD_SET_AT));
        let mut code = Code(half(record, review::CODE_AT) as i16 as i32);
        if self.needs.max_len && end - start > half(record, review::MAX_LEN_AT) as usize {
            return Code::UNKNOWN;
        }
        if self.needs.words && own_words != 0 {
            let words = if let Some(words) = words { words } else { own_words };
            code = self.keyword(words, text, [start, end], code);
        }
        if let (true, 1.., Some(in_context)) =
            (self.needs.contexts, context, self.tables.in_context)
        {
            let state = State(context.into());
            code = in_context(self.tables, state, &text[start..], end - start).unwrap_or(code);
        }
        code
    }

    /// The code of the keyword `text[start..end]`, or else `name`.
    #[inline(always)]
    fn keyword(&self, words: u16, text: &[u8], [start, end]: [usize; 2], name: Code) -> Code {
        let len = if end - start > word::TEXT_LEN { word::TEXT_LEN + 1 } else { end - start };
        let (bytes, kept) = (sixteen(text, start), &KEPT[len]);
        let low = (bytes as u64 | self.fold) & kept[0];
        let high = ((bytes >> 64) as u64 | self.fold) & kept[1];
        let high = high | (len as u64) << 48 | (words as u64) << 56;

        let (bucket, bits) = self.hash.of(low, high);
        let slot = bits ^ half(self.buckets, 2 * bucket) as usize;
        let Some(&[ref key @ .., a, b]) = chunk::<{ word::SLOT_LEN }, _>(self.slots, slot) else {
            return Code::UNKNOWN;
        };
        let key = u128::from_le_bytes(*key);
        let difference = (key as u64 ^ low) | ((key >> 64) as u64 ^ high);
        // A look-up, since a branch on this would often be guessed wrong.
        [Code(i16::from_le_bytes([a, b]) as i32), name][(difference != 0) as usize]
    }
}

impl Tables {
    #[inline(always)]
    pub(crate) fn reviews(&self) -> Reviews<'_> {
        let (image, arrays) = (self.image(), &self.arrays);
        Reviews {
            tables: self,
            needs: self.needs,
            records: arrays.reviews.bytes(image),
            buckets: arrays.word_buckets.bytes(image),
            slots: arrays.word_slots.bytes(image),
            hash: self.word_hash,
            fold: u64::MAX / 0xFF * word::CASE_BIT as u64 * (self.header.folds_words & 1) as u64,
        }
    }

    /// The code of the first `len` bytes of `text`, which end in `state`, if a longer match may come
    /// from there: that of a rule with a trailing context.
    #[inline(never)]
    pub(super) fn in_context(&self, mut state: State, text: &[u8], len: usize) -> Option<Code> {
        let (mut end, mut longest) = (len, None);
        while state != State::DEAD {
            if end > len && self.accept(state) != Accept::Nothing {
                longest = Some((state, end));
            }
            let Some(&byte) = text.get(end).filter(|_| end < len + FURTHEST_CHECK) else {
                return Some(Code::UNKNOWN);
            };
            (state, end) = (self.next(state, byte), end + 1);
        }
        longest
            .map(|(state, end)| self.head_code(state, &text[..end], len).unwrap_or(Code::UNKNOWN))
    }

    /// The code for `text`, which ends in `state`, if it is plain and the head can only be `len` bytes.
    fn head_code(&self, state: State, text: &[u8], len: usize) -> Option<Code> {
        let Accept::Rule(id) = self.accept(state) else { return None };
        let mut arms = self.choices(state).filter(|(_, arm)| arm.rule == id);
        let (Some((_, arm)), None) = (arms.next(), arms.next()) else { return None };
        // The rule has matched, so there is a split. It must be the one place where a context starts.
        let (mut state, mut head) = (arm.context?.reversed, text.len());
        while state != State::DEAD && head > 0 {
            if (self.accept(state) != Accept::Nothing && head != len) || head + FURTHEST_CHECK < len
            {
                return None;
            }
            head -= 1;
            state = self.step(state, text[head]);
        }
        let rule = self.rule(id);
        rule.plain().filter(|&it| it != Code::SKIP && !rule.has_duties() && rule.change().is_none())
    }
}

/// The sixteen bytes from `start`, which is within `text`, with zeros past its end.
#[inline(always)]
fn sixteen(text: &[u8], start: usize) -> u128 {
    #[cold]
    fn of_few(bytes: &[u8]) -> u128 {
        bytes.iter().rfold(0, |number, &byte| number << 8 | u128::from(byte))
    }
    if let Some(bytes) = text.get(start..start + 16).and_then(<[u8]>::first_chunk) {
        u128::from_le_bytes(*bytes)
    } else if let Some(last) = text.last_chunk() {
        u128::from_le_bytes(*last) >> (8 * (start + 16 - text.len()) % 128)
    } else {
        of_few(&text[start..])
    }
}
