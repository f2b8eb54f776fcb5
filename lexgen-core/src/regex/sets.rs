//! Sets of characters and bytes, to patterns and back.

use crate::alphabet::{Ranges, Unit};
use crate::error::{Error, ErrorKind, Misplacement};
use crate::limits::Budget;
use crate::pattern::{Count, Kind, Pattern};

/// In a set, a byte beyond ASCII is this much more than its value.
pub(super) const RAW: u32 = 0x20_0000;

pub(super) fn pattern(set: &Ranges) -> Pattern {
    let chars = set.intersection(&Ranges::scalars());
    let raw = set.as_slice().iter().filter(|range| range.0 >= RAW);
    let bytes = Ranges::new(raw.map(|(first, last)| (first - RAW, last - RAW)).collect());
    if chars.is_ascii() {
        Pattern::class(Unit::Byte, chars.union(&bytes))
    } else if bytes.is_empty() {
        Pattern::class(Unit::Char, chars)
    } else {
        Pattern::or([Pattern::class(Unit::Char, chars), Pattern::class(Unit::Byte, bytes)])
    }
}

/// The set that the definition `name`, which is `pattern`, stands for in a class.
pub(super) fn of_definition(
    name: &str,
    pattern: &Pattern,
    budget: &mut Budget,
) -> Result<Ranges, Error> {
    pattern.check_size(&budget.limits)?;
    let kind = if pattern.facts().anchored {
        ErrorKind::MisplacedAnchor(Misplacement::InClass)
    } else if pattern.is_nullable() {
        ErrorKind::EmptyDefinitionInClass(name.into())
    } else if let Some(Strings::Only(set)) = strings(pattern, budget)? {
        return Ok(set);
    } else {
        ErrorKind::DefinitionInClass(name.into())
    };
    Err(kind.into())
}

/// What a set, or the `Not` of one, matches.
enum Strings {
    Only(Ranges),
    AllBut(Ranges),
}

impl Strings {
    fn complement(self) -> Self {
        match self {
            Self::Only(set) => Self::AllBut(set),
            Self::AllBut(set) => Self::Only(set),
        }
    }

    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Only(a), Self::Only(b)) => Self::Only(a.intersection(&b)),
            (Self::Only(a), Self::AllBut(b)) | (Self::AllBut(b), Self::Only(a)) => {
                Self::Only(a.without(&b))
            }
            (Self::AllBut(a), Self::AllBut(b)) => Self::AllBut(a.union(&b)),
        }
    }

    fn or(self, other: Self) -> Self {
        self.complement().and(other.complement()).complement()
    }
}

/// `None` if it has a sequence or a repeat. Recursion is as deep as the pattern.
fn strings(pattern: &Pattern, budget: &mut Budget) -> Result<Option<Strings>, Error> {
    let (mut all, join): (_, fn(Strings, Strings) -> Strings) = match pattern.kind() {
        Kind::Class(class) if class.unit == Unit::Char => {
            return Ok(Some(Strings::Only(class.ranges.clone())));
        }
        Kind::Class(class) => {
            let halves = class.ranges.as_slice().iter().flat_map(|&(first, last)| {
                [(first, last.min(0x7F)), (RAW + first.max(0x80), RAW + last)]
            });
            return Ok(Some(Strings::Only(Ranges::new(halves.collect()))));
        }
        Kind::Group(body, _) | Kind::Repeat(body, Count { min: 1, max: Some(1) }) => {
            return strings(body, budget);
        }
        Kind::Not(body) => return Ok(strings(body, budget)?.map(Strings::complement)),
        Kind::Or(_) => (Strings::Only(Ranges::default()), Strings::or),
        Kind::And(_) => (Strings::AllBut(Ranges::default()), Strings::and),
        _ => return Ok(None),
    };
    for part in pattern.kind().children() {
        let Some(part) = strings(part, budget)? else { return Ok(None) };
        for Strings::Only(set) | Strings::AllBut(set) in [&all, &part] {
            budget.spend(Budget::ALLOCATING + set.as_slice().len())?;
        }
        all = join(all, part);
    }
    Ok(Some(all))
}
