//! An escape with more digits than it takes: `\x` takes two, and `\u` four.

use regex_syntax::ast::{Flag, HexLiteralKind, Literal, LiteralKind};

use super::{Pitfall, Search};

/// Where an escape stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Among {
    /// In a sequence, where text may well follow it.
    Parts,
    /// In a class, where a stray digit is seldom meant.
    Members,
}

impl Search<'_> {
    pub(super) fn escape(&mut self, literal: &Literal, among: Among) {
        let LiteralKind::HexFixed(kind) = &literal.kind else { return };
        let (start, end) = (literal.span.start.offset, literal.span.end.offset);
        let text = self.source.text;
        let length = end + extra_digits(&text[end..], among);
        let digits = &text[start + 2..length];
        let has = |case: fn(char) -> bool| digits.contains(case);
        if length == end || has(char::is_uppercase) && has(char::is_lowercase) {
            return;
        }
        let Ok(value) = u32::from_str_radix(digits, 16) else { return };
        let is_supplementary = match value >> 16 {
            1..=3 | 14..=16 => true,
            // These planes have no characters, and are named only as the ends of ranges.
            4..=13 => among == Among::Members,
            _ => false,
        };
        let is_one_number = match (kind, digits.len()) {
            (_, 5 | 6 | 8) => is_supplementary,
            // A byte beyond ASCII may well come before a number, as in `\xA920`.
            (HexLiteralKind::X, 4) if !literal.c.is_ascii() && !self.flags.has(Flag::Unicode) => {
                digits[2..].contains(char::is_alphabetic)
            }
            (HexLiteralKind::X, 4) => true,
            (HexLiteralKind::X, 3) if self.flags.has(Flag::Unicode) && value > 0xFF => {
                among == Among::Members || reads_as_one_number(digits)
            }
            _ => false,
        };
        if is_one_number {
            self.add(Pitfall::ShortEscape, start..length);
        }
    }
}

/// How many digits at the start of `after` have no other plain purpose.
fn extra_digits(after: &str, among: Among) -> usize {
    let count = after.bytes().take_while(u8::is_ascii_hexdigit).count();
    match (among, &after.as_bytes()[count..]) {
        // They start a word, as in `\x7FELF`.
        (_, [next, ..]) if next.is_ascii_alphabetic() => 0,
        // The last starts a range, as in `[\x7Fa-z]`.
        (Among::Members, [b'-', end, ..]) if end.is_ascii_alphanumeric() => count.saturating_sub(1),
        _ => count,
    }
}

/// Whether three digits are unlike a character and the text after it, such as `\x20a` or `\x1B7`.
fn reads_as_one_number(digits: &str) -> bool {
    let (taken, extra) = digits.split_at(2);
    let is_often_escaped = ["20", "1B", "1b"].contains(&taken);
    !is_often_escaped && (taken.contains(char::is_alphabetic) || extra.contains(char::is_numeric))
}
