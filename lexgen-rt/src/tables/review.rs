//! Decides the code of a lexeme whose ending, in a table's cell, depends on its text.

use super::{
    Accept, Code, State, Tables,
    format::{review, word},
    half,
};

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

impl Tables {
    /// The code of `text[start..end]` by the review of this index. `words` is the set of keywords,
    /// if not the review's own.
    #[inline(always)]
    pub(crate) fn review(
        &self,
        index: usize,
        words: Option<u16>,
        text: &[u8],
        [start, end]: [usize; 2],
    ) -> Code {
        let (image, at) = (self.image(), self.arrays.reviews.start as usize + index * review::LEN);
        let (context, own_words) =
            (half(image, at + review::CONTEXT_AT), half(image, at + review::WORD_SET_AT));
        let mut code = Code(half(image, at + review::CODE_AT) as i16 as i32);
        if self.needs.max_len && end - start > half(image, at + review::MAX_LEN_AT) as usize {
            return Code::UNKNOWN;
        }
        if self.needs.words && own_words != 0 {
            let words = if let Some(words) = words { words } else { own_words };
            code = self.keyword(words, text, [start, end], code);
        }
        if self.needs.contexts && context != 0 {
            code =
                self.in_context(State(context.into()), &text[start..], end - start).unwrap_or(code);
        }
        code
    }

    /// The code of the keyword `text[start..end]`, or else `name`.
    #[inline(always)]
    fn keyword(&self, words: u16, text: &[u8], [start, end]: [usize; 2], name: Code) -> Code {
        let len = if end - start > word::TEXT_LEN { word::TEXT_LEN + 1 } else { end - start };
        let fold = u64::MAX / 0xFF * word::CASE_BIT as u64 * (self.header.folds_words & 1) as u64;
        let (bytes, kept) = (sixteen(text, start), &KEPT[len]);
        let low = (bytes as u64 | fold) & kept[0];
        let high =
            ((bytes >> 64) as u64 | fold) & kept[1] | (len as u64) << 48 | (words as u64) << 56;

        let (bucket, bits) = word::hash(low, high, self.word_multiplier, self.bucket_bits);
        let slot = bits ^ self.arrays.word_buckets.at(self.image(), bucket) as usize;
        let at = self.arrays.word_slots.start as usize + slot * word::SLOT_LEN;
        let Some(&[ref key @ .., a, b]) = chunk::<{ word::SLOT_LEN }>(self.image(), at) else {
            return Code::UNKNOWN;
        };
        let key = u128::from_le_bytes(*key);
        let is_keyword = (key as u64 ^ low) | ((key >> 64) as u64 ^ high) == 0;
        core::hint::select_unpredictable(is_keyword, Code(i16::from_le_bytes([a, b]) as i32), name)
    }

    /// The code of the first `len` bytes of `text`, which end in `state`, if a longer match may come
    /// from there: that of a rule with a trailing context.
    #[inline(never)]
    fn in_context(&self, mut state: State, text: &[u8], len: usize) -> Option<Code> {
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

#[inline(always)]
fn chunk<const LEN: usize>(bytes: &[u8], at: usize) -> Option<&[u8; LEN]> {
    bytes.get(at..)?.first_chunk()
}

/// The sixteen bytes from `start`, which is within `text`, with zeros past its end.
#[inline(always)]
fn sixteen(text: &[u8], start: usize) -> u128 {
    #[inline(never)]
    fn of_few(bytes: &[u8]) -> u128 {
        bytes.iter().rfold(0, |number, &byte| number << 8 | u128::from(byte))
    }
    if let Some(bytes) = chunk(text, start) {
        u128::from_le_bytes(*bytes)
    } else if let Some(last) = text.last_chunk() {
        u128::from_le_bytes(*last) >> (8 * (start + 16 - text.len()) % 128)
    } else {
        of_few(&text[start..])
    }
}
