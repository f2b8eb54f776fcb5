//! Writes a pattern in the regex syntax of a `Bytes` spec.

use super::{ByteSet, Count, Kind, Regex};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Case {
    #[default]
    Kept,
    Ignored,
}

impl Case {
    /// What `byte` matches.
    pub(crate) fn set(self, byte: u8) -> ByteSet {
        match self {
            Self::Kept => ByteSet::of(byte),
            Self::Ignored => ByteSet::of(byte).folded(),
        }
    }

    pub(crate) fn other(self) -> Self {
        match self {
            Self::Kept => Self::Ignored,
            Self::Ignored => Self::Kept,
        }
    }

    /// The byte to write for `regex`, if one byte will do.
    fn byte(self, regex: &Regex) -> Option<u8> {
        match regex.kind {
            Kind::Set(set) => self.shorten(set)?.only(),
            _ => None,
        }
    }

    /// The text to write for `regex`, if it is a plain string.
    pub(crate) fn literal(self, regex: &Regex) -> Option<String> {
        let bytes = regex.parts().iter().map(|part| self.byte(part));
        let text = String::from_utf8(bytes.collect::<Option<_>>()?).ok()?;
        // flex folds ASCII letters only.
        (self == Self::Kept || text.is_ascii()).then_some(text)
    }

    /// The members to write for `set`, unless no class can mean it.
    fn shorten(self, set: ByteSet) -> Option<ByteSet> {
        match self {
            Self::Kept => Some(set),
            Self::Ignored => (set.folded() == set).then(|| set.without_capitals()),
        }
    }
}

/// How tightly a piece of syntax holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Repeat,
    Atom,
}

#[derive(Clone, Copy)]
pub(crate) struct Printer<'a> {
    /// What holds where the text will stand.
    pub(crate) case: Case,
    /// The definitions' names, by id.
    pub(crate) names: &'a [String],
}

impl Printer<'_> {
    pub(crate) fn print(self, regex: &Regex) -> String {
        self.bound(regex, Binding::Choice)
    }

    /// Prints `regex` behind lex's `^`, for which only `\n` ends a line.
    pub(crate) fn print_at_line_start(self, regex: &Regex) -> String {
        format!("(?-R:^){}", self.bound(regex, Binding::Sequence))
    }

    fn bound(self, regex: &Regex, least: Binding) -> String {
        let (text, binding) = match &regex.kind {
            Kind::Set(set) => (self.set(*set), Binding::Atom),
            Kind::Definition(id) => (format!("{{{}}}", self.names[id.0]), Binding::Atom),
            Kind::Sequence(parts) if parts.is_empty() => ("()".to_owned(), Binding::Atom),
            Kind::Sequence(parts) => (self.sequence(parts), Binding::Sequence),
            Kind::Choice(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| self.print(part)).collect();
                (parts.join("|"), Binding::Choice)
            }
            Kind::Repeat(inner, count) => {
                (self.bound(inner, Binding::Atom) + &operator(*count), Binding::Repeat)
            }
        };
        if binding < least { format!("({text})") } else { text }
    }

    /// Words in the other case share one group: `(?i:end)` reads better than `[Ee][Nn][Dd]`.
    fn sequence(self, parts: &[Regex]) -> String {
        let other = Self { case: self.case.other(), ..self };
        let foreign =
            |part: &Regex| other.case.byte(part).is_some() && self.case.byte(part).is_none();
        let print = |run: &[Regex]| match run {
            [part] => self.bound(part, Binding::Sequence),
            _ => other.flagged(&run.iter().map(|part| other.print(part)).collect::<String>()),
        };
        parts.chunk_by(|a, b| foreign(a) && foreign(b)).map(print).collect()
    }

    fn flagged(self, text: &str) -> String {
        match self.case {
            Case::Kept => format!("(?-i:{text})"),
            Case::Ignored => format!("(?i:{text})"),
        }
    }

    fn set(self, set: ByteSet) -> String {
        let negated = set.len() > 128;
        let Some(members) = self.case.shorten(if negated { !set } else { set }) else {
            let exact = Self { case: Case::Kept, ..self };
            return exact.flagged(&exact.set(set));
        };
        match (negated, members.only()) {
            (true, _) if members == ByteSet::EMPTY => "(?s:.)".to_owned(),
            (false, _) if members == ByteSet::EMPTY => r"[^\x00-\xFF]".to_owned(),
            (false, Some(byte)) => escape(byte, br"\.+*?()|[]{}^$"),
            (false, None) => format!("[{}]", class(members)),
            (true, _) => format!("[^{}]", class(members)),
        }
    }
}

fn operator(count: Count) -> String {
    match (count.min, count.max) {
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (0, Some(1)) => "?".to_owned(),
        (min, None) => format!("{{{min},}}"),
        (min, Some(max)) if min == max => format!("{{{min}}}"),
        (min, Some(max)) => format!("{{{min},{max}}}"),
    }
}

/// The inside of a class, in the order people write it: letters, digits, signs, controls.
fn class(members: ByteSet) -> String {
    let mut ranges = members.ranges();
    ranges.sort_by_key(|range| {
        let start = range.start();
        (!start.is_ascii_alphabetic(), !start.is_ascii_digit(), start.is_ascii_control())
    });
    let member = |byte| escape(byte, br"\[]^-{");
    let print = |range: std::ops::RangeInclusive<u8>| match range.len() {
        ..=3 => range.map(member).collect(),
        _ if *range.start() >= b'\t' && *range.end() <= b'\r' => range.map(member).collect(),
        _ => format!("{}-{}", member(*range.start()), member(*range.end())),
    };
    ranges.into_iter().map(print).collect()
}

fn escape(byte: u8, special: &[u8]) -> String {
    match byte {
        b'\t' => r"\t".to_owned(),
        b'\n' => r"\n".to_owned(),
        0x0B => r"\v".to_owned(),
        0x0C => r"\f".to_owned(),
        b'\r' => r"\r".to_owned(),
        _ if special.contains(&byte) => format!(r"\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!(r"\x{byte:02X}"),
    }
}
