//! Splits a pattern into alternatives that have their anchors outside.

use crate::error::{Error, ErrorKind, Misplacement};
use crate::limits::Budget;
use crate::pattern::{Anchor, Kind, Pattern};

/// What stands before a lexeme, which decides the anchors that hold there. As a condition, it is
/// the least that an arm needs: an anchor that holds after one kind holds after all later ones.
///
/// lexgen-rt has an enum of the same name and variants.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum StartKind {
    #[default]
    Other,
    /// A `\r` that no `\n` follows: `^` holds.
    CarriageReturn,
    /// `(?-R:^)` holds too.
    LineFeed,
    /// The start of input: `\A` holds too.
    Input,
}

impl StartKind {
    /// Each mode has a start state for each of these, in this order.
    pub(crate) const ALL: [Self; 4] =
        [Self::Input, Self::LineFeed, Self::CarriageReturn, Self::Other];

    /// Its index in [`ALL`](Self::ALL).
    pub(crate) fn index(self) -> usize {
        Self::Input as usize - self as usize
    }
}

/// The `\b` that ends an arm: the word characters that may not follow. Later ones forbid more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum WordBoundary {
    #[default]
    None,
    Ascii,
    Unicode,
}

/// The end anchors that the runtime tests itself, as the tables hold them. All must hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Ends(pub(crate) u8);

impl Ends {
    pub(crate) const LINE: Self = Self(1);
    pub(crate) const LF_LINE: Self = Self(2);
    pub(crate) const INPUT: Self = Self(4);

    pub(crate) fn has(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// Whether they hold of a match that this byte follows.
    pub(crate) fn allow(self, next: u8, after_cr: bool) -> bool {
        let ends_line = next == b'\r' || next == b'\n' && !after_cr;
        !self.has(Self::INPUT)
            && (ends_line || !self.has(Self::LINE))
            && (next == b'\n' || !self.has(Self::LF_LINE))
    }
}

/// The anchors of one alternative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Anchors {
    pub(crate) start: StartKind,
    pub(crate) ends: Ends,
    pub(crate) word: WordBoundary,
}

impl Anchors {
    fn of(anchor: Anchor) -> Self {
        let none = Self::default();
        match anchor {
            Anchor::InputStart => Self { start: StartKind::Input, ..none },
            Anchor::LineStart => Self { start: StartKind::CarriageReturn, ..none },
            Anchor::LfLineStart => Self { start: StartKind::LineFeed, ..none },
            Anchor::InputEnd => Self { ends: Ends::INPUT, ..none },
            Anchor::LineEnd => Self { ends: Ends::LINE, ..none },
            Anchor::LfLineEnd => Self { ends: Ends::LF_LINE, ..none },
            Anchor::WordEnd => Self { word: WordBoundary::Unicode, ..none },
            Anchor::AsciiWordEnd => Self { word: WordBoundary::Ascii, ..none },
        }
    }

    pub(super) fn and(self, other: Self) -> Self {
        let ends = Ends(self.ends.0 | other.ends.0);
        Self { start: self.start.max(other.start), ends, word: self.word.max(other.word) }
    }
}

/// What lies around a part of a rule.
#[derive(Clone, Copy, Default)]
pub(crate) struct Surroundings {
    pub(super) text_before: bool,
    pub(super) text_after: bool,
    /// Why no anchor at all may stand here.
    pub(super) ban: Option<Misplacement>,
}

impl Surroundings {
    pub(crate) const PLAIN: Self =
        Self { text_before: false, text_after: false, ban: Some(Misplacement::InPlainPattern) };

    fn banning(self, why: Misplacement) -> Self {
        Self { ban: self.ban.or(Some(why)), ..self }
    }
}

/// Patterns without anchors, each with the anchors that it had. No two have the same anchors, so
/// there are never many.
type Alternatives = Vec<(Anchors, Pattern)>;

/// Lifts the anchors out of `pattern`, or refuses one that stands where it cannot be tested.
pub(crate) fn split(
    pattern: &Pattern,
    around: Surroundings,
    budget: &mut Budget,
) -> Result<Alternatives, Error> {
    if !pattern.facts().anchored {
        return Ok(vec![(Anchors::default(), pattern.clone())]);
    }
    match pattern.kind() {
        Kind::Anchor(anchor, place) => {
            let anchors = Anchors::of(*anchor);
            let misplaced = match anchors.start {
                StartKind::Other => around.text_after.then_some(Misplacement::NotAtEnd),
                _ => around.text_before.then_some(Misplacement::NotAtStart),
            };
            match around.ban.or(misplaced) {
                Some(why) => Err(Error::from(ErrorKind::MisplacedAnchor(why)).at(place.clone())),
                None => Ok(vec![(anchors, Pattern::empty())]),
            }
        }
        Kind::Seq(parts) => {
            let consumes = |part: &Pattern| part.facts().consumes;
            let (first, last) = (parts.iter().position(consumes), parts.iter().rposition(consumes));
            let around = |index| Surroundings {
                text_before: around.text_before || first.is_some_and(|first| first < index),
                text_after: around.text_after || last.is_some_and(|last| last > index),
                ..around
            };
            combine(parts, &around, sequence, budget)
        }
        Kind::And(parts) => combine(parts, &|_| around, Pattern::and, budget),
        Kind::Or(parts) => {
            let each: Result<Vec<_>, _> = parts.iter().map(|p| split(p, around, budget)).collect();
            Ok(merge(each?.concat()))
        }
        Kind::Repeat(body, count) if count.max == Some(1) => {
            let mut all = split(body, around, budget)?;
            all.extend((count.min == 0).then(|| (Anchors::default(), Pattern::empty())));
            Ok(merge(all))
        }
        Kind::Repeat(body, _) => split(body, around.banning(Misplacement::InRepeat), budget),
        Kind::Group(body, _) => split(body, around, budget),
        plain => split(&plain.children()[0], Surroundings::PLAIN, budget),
    }
}

/// Joins one alternative of each part, in every way.
fn combine(
    parts: &[Pattern],
    around: &dyn Fn(usize) -> Surroundings,
    join: fn(Vec<Pattern>) -> Pattern,
    budget: &mut Budget,
) -> Result<Alternatives, Error> {
    let (mut joined, mut index) = (None::<Alternatives>, 0);
    for run in parts.chunk_by(|a, b| !a.facts().anchored && !b.facts().anchored) {
        let next = split(&join(run.to_vec()), around(index), budget)?;
        index += run.len();
        let Some(before) = joined else {
            joined = Some(next);
            continue;
        };
        budget.spend(before.len() * next.len() * Budget::ALLOCATING)?;
        let pairs = before.iter().flat_map(|a| next.iter().map(move |b| (a, b)));
        let all = pairs.map(|(a, b)| (a.0.and(b.0), join(vec![a.1.clone(), b.1.clone()])));
        joined = Some(merge(all.collect()));
    }
    Ok(joined.unwrap_or_default())
}

/// Leaves out the empty strings that stand where anchors were.
pub(super) fn sequence(mut parts: Vec<Pattern>) -> Pattern {
    parts.retain(|part| !part.is_empty_string());
    Pattern::seq(parts)
}

fn merge(alternatives: Alternatives) -> Alternatives {
    let mut groups = Vec::<(Anchors, Vec<Pattern>)>::new();
    for (anchors, pattern) in alternatives {
        match groups.iter_mut().find(|(known, _)| *known == anchors) {
            Some((_, group))
                if pattern.is_empty_string() && group[group.len() - 1].is_empty_string() => {}
            Some((_, group)) => group.push(pattern),
            None => groups.push((anchors, vec![pattern])),
        }
    }
    groups.into_iter().map(|(anchors, group)| (anchors, Pattern::or(group))).collect()
}
