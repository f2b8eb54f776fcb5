//! Patterns back to regex syntax.

use std::fmt;

use super::{Anchor, Count, Kind, Pattern};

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
        Kind::Group(body, group) => {
            pending.extend([Piece::Text(")"), Piece::Part(body, Binding::Or)]);
            return write!(f, "(?<{}>", group.name());
        }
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
