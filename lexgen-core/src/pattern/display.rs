//! Patterns back to regex syntax.

use std::fmt::{self, Write};

use super::{Anchor, Class, Count, Kind, Pattern, Ranges, Unit};

/// Shared parts can make a small pattern endless on paper, so writing stops after this many pieces.
const MAX_PIECES: usize = 1 << 22;

/// How tightly a pattern's syntax holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Or,
    Seq,
    Repeat,
    Atom,
}

enum Piece<'a> {
    Text(&'static str),
    Count(Count),
    /// In brackets, unless it binds at least so tightly.
    Part(&'a Pattern, Binding),
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pending = vec![Piece::Part(self, Binding::Or)];
        for _ in 0..MAX_PIECES {
            match pending.pop() {
                None => return Ok(()),
                Some(Piece::Text(text)) => f.write_str(text)?,
                Some(Piece::Count(count)) => write!(f, "{count}")?,
                Some(Piece::Part(part, needed)) => open(part, needed, &mut pending, f)?,
            }
        }
        f.write_str("…")
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Pattern({self})")
    }
}

/// Writes the front of `pattern`, and leaves the rest on `pending`.
fn open<'a>(
    pattern: &'a Pattern,
    needed: Binding,
    pending: &mut Vec<Piece<'a>>,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let bracket = |binding| if binding < needed { "(" } else { "" };
    let (front, separator, inner) = match pattern.kind() {
        Kind::Class(class) => return write!(f, "{class}"),
        Kind::Anchor(anchor, _) => return write!(f, "{anchor}"),
        Kind::Automaton(given) => return write!(f, "Dfa({} states)", given.states().len()),
        Kind::Seq(parts) if parts.is_empty() => return f.write_str("()"),
        Kind::Or(parts) if parts.is_empty() => return f.write_str(r"[^\s\S]"),
        Kind::Seq(_) => (bracket(Binding::Seq), "", Binding::Seq),
        Kind::Or(_) => (bracket(Binding::Or), "|", Binding::Or),
        Kind::Repeat(..) => (bracket(Binding::Repeat), "", Binding::Atom),
        Kind::And(_) => ("And(", ", ", Binding::Or),
        Kind::Not(_) => ("Not(", "", Binding::Or),
        Kind::UpTo(_) => ("UpTo(", "", Binding::Or),
    };
    if !front.is_empty() {
        pending.push(Piece::Text(")"));
    }
    if let Kind::Repeat(_, count) = pattern.kind() {
        pending.push(Piece::Count(*count));
    }
    for (index, part) in pattern.kind().children().iter().enumerate().rev() {
        pending.push(Piece::Part(part, inner));
        if index > 0 && !separator.is_empty() {
            pending.push(Piece::Text(separator));
        }
    }
    f.write_str(front)
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.min, self.max) {
            (0, None) => f.write_str("*"),
            (1, None) => f.write_str("+"),
            (0, Some(1)) => f.write_str("?"),
            (min, None) => write!(f, "{{{min},}}"),
            (min, Some(max)) if min == max => write!(f, "{{{min}}}"),
            (min, Some(max)) => write!(f, "{{{min},{max}}}"),
        }
    }
}

impl fmt::Display for Anchor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::InputStart => r"\A",
            Self::LineStart => "^",
            Self::LfLineStart => "(?-R:^)",
            Self::InputEnd => r"\z",
            Self::LineEnd => "$",
            Self::LfLineEnd => "(?-R:$)",
            Self::WordEnd => r"\b",
            Self::AsciiWordEnd => r"(?-u:\b)",
        })
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let set = self.ranges.notation(self.unit, usize::MAX);
        match self.unit {
            Unit::Byte if !self.ranges.is_ascii() => write!(f, "(?-u:{set})"),
            Unit::Char if set.starts_with("[^") => write!(f, "(?u:{set})"),
            _ => f.write_str(&set),
        }
    }
}

impl Ranges {
    /// The set as a character or a class, negated if that is shorter. Ranges past the first
    /// `shown` become an ellipsis.
    pub(crate) fn notation(&self, unit: Unit, shown: usize) -> String {
        let mut text = String::new();
        let others = match unit {
            Unit::Byte => Self::span(0, 0xFF).without(self),
            Unit::Char => Self::scalars().without(self),
        };
        let negated = !others.is_empty() && others.as_slice().len() < self.as_slice().len();
        let ranges = if negated { others.as_slice() } else { self.as_slice() };
        if let (false, &[(first, last)]) = (negated, ranges)
            && first == last
        {
            push_member(&mut text, first, unit, r"\.+*?()|[]{}^$");
            return text;
        }
        text.push_str(if negated { "[^" } else { "[" });
        for &(first, last) in ranges.iter().take(shown) {
            push_member(&mut text, first, unit, r"\[]^-&~{");
            if last > first {
                text.push_str(if last > first + 1 { "-" } else { "" });
                push_member(&mut text, last, unit, r"\[]^-&~{");
            }
        }
        text + if ranges.len() > shown { "…]" } else { "]" }
    }
}

fn push_member(text: &mut String, member: u32, unit: Unit, special: &str) {
    let shown = char::from_u32(member).filter(|c| c.is_ascii() || unit == Unit::Char);
    // Writing to a string cannot fail.
    let _ = match shown {
        Some(c @ ('\t' | '\n' | '\r')) => write!(text, "{}", c.escape_default()),
        Some(c) if special.contains(c) => write!(text, "\\{c}"),
        Some(c) if c.is_ascii_graphic() || c.is_alphanumeric() => write!(text, "{c}"),
        Some(c) if !c.is_ascii() => write!(text, "\\u{{{member:X}}}"),
        _ => write!(text, "\\x{member:02X}"),
    };
}
