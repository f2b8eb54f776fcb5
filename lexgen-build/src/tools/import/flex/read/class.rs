//! Characters, escapes and bracketed classes, as flex reads them.

use super::cursor::Cursor;
use crate::tools::import::flex::regex::{ByteSet, Case};
use crate::tools::import::flex::remark::Remark;

/// Reads one character, which may be an escape. There is none at the end of a line.
pub(super) fn character(cursor: &mut Cursor) -> Option<u8> {
    let in_line = |byte| byte != b'\n';
    let first = cursor.bump_if(in_line)?;
    if first != b'\\' {
        return Some(first);
    }
    if cursor.peek()?.is_ascii_digit() && cursor.peek()? < b'8' {
        return Some(number(cursor, 8, 3));
    }
    Some(match cursor.bump_if(in_line)? {
        b'x' => number(cursor, 16, 2),
        b'a' => 0x07,
        b'b' => 0x08,
        b'f' => 0x0C,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'v' => 0x0B,
        other => other,
    })
}

/// As in flex, no digits make 0, and a number past 255 keeps its low byte.
fn number(cursor: &mut Cursor, radix: u32, most_digits: usize) -> u8 {
    let digits = cursor.take(most_digits, |byte| char::from(byte).is_digit(radix));
    u16::from_str_radix(&digits, radix).unwrap_or(0).to_le_bytes()[0]
}

/// Reads `[..]`, with any others joined to it by `{-}` and `{+}`.
pub(super) fn class(cursor: &mut Cursor, case: Case) -> Result<ByteSet, Remark> {
    let mut set = bracketed(cursor, case)?;
    loop {
        if cursor.eat("{-}") {
            set = set & !bracketed(cursor, case)?;
        } else if cursor.eat("{+}") {
            set = set | bracketed(cursor, case)?;
        } else {
            return Ok(set);
        }
    }
}

fn bracketed(cursor: &mut Cursor, case: Case) -> Result<ByteSet, Remark> {
    let start = cursor.offset();
    if !cursor.eat("[") {
        return Err(cursor.error_here("`{-}` and `{+}` stand between two classes in brackets"));
    }
    let negated = cursor.eat("^");
    // A `]` that comes first is a member.
    let mut set = member(cursor, case, start)?;
    while !cursor.eat("]") {
        set = set | member(cursor, case, start)?;
    }
    Ok(if negated { !set } else { set })
}

fn member(cursor: &mut Cursor, case: Case, class_start: usize) -> Result<ByteSet, Remark> {
    if let Some(set) = named_class(cursor, case)? {
        return Ok(set);
    }
    let start = cursor.offset();
    let next = |cursor: &mut Cursor| {
        character(cursor).ok_or_else(|| cursor.error(class_start, "this `[` has no `]`"))
    };
    let low = next(cursor)?;
    if cursor.sees("-]") || !cursor.eat("-") {
        return Ok(case.set(low));
    }
    let high = next(cursor)?;
    if low > high {
        return Err(cursor.error(start, "this range runs backwards"));
    }
    let mut set: ByteSet = (low..=high).collect();
    // flex folds a range by its ends alone, so `[ -Z]` takes no small letters.
    if case == Case::Ignored && low.is_ascii_alphabetic() && high.is_ascii_alphabetic() {
        set = set | (low ^ 0x20..=high ^ 0x20).collect();
    }
    Ok(set)
}

/// Reads `[:name:]` or `[:^name:]`, if that comes next.
fn named_class(cursor: &mut Cursor, case: Case) -> Result<Option<ByteSet>, Remark> {
    let negated = cursor.sees("[:^");
    let open = if negated { "[:^" } else { "[:" };
    let letters = cursor.ahead().skip(open.len()).take_while(u8::is_ascii_alphabetic);
    let start = cursor.offset();
    if !cursor.sees(open) {
        return Ok(None);
    }
    let name: String = letters.map(char::from).collect();
    if name.is_empty() || !cursor.eat(&format!("{open}{name}:]")) {
        return Ok(None);
    }
    let is_member: fn(&u8) -> bool = match name.to_ascii_lowercase().as_str() {
        // flex calls these two ambiguous and leaves them out.
        "lower" | "upper" if case == Case::Ignored && negated => return Ok(Some(ByteSet::EMPTY)),
        "lower" | "upper" if case == Case::Ignored => u8::is_ascii_alphabetic,
        "alnum" => u8::is_ascii_alphanumeric,
        "alpha" => u8::is_ascii_alphabetic,
        "blank" => |byte| matches!(byte, b' ' | b'\t'),
        "cntrl" => u8::is_ascii_control,
        "digit" => u8::is_ascii_digit,
        "graph" => u8::is_ascii_graphic,
        "lower" => u8::is_ascii_lowercase,
        "print" => |byte| matches!(byte, b' '..=b'~'),
        "punct" => u8::is_ascii_punctuation,
        "space" => |byte| matches!(byte, b' ' | b'\t'..=b'\r'),
        "upper" => u8::is_ascii_uppercase,
        "xdigit" => u8::is_ascii_hexdigit,
        _ => return Err(cursor.error(start, format!("there is no class `[:{name}:]`"))),
    };
    let set: ByteSet = (0..=u8::MAX).filter(is_member).collect();
    Ok(Some(if negated { !set } else { set }))
}
