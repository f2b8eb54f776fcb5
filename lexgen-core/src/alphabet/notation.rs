//! Sets of bytes or characters in regex syntax.

use std::fmt::{self, Write};

use super::{Class, Ranges, Unit};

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
