//! How logos before 0.16 runs a pattern about characters on bytes.
//!
//! A class that has all characters beyond ASCII, such as `[^"]`, takes one byte at a time, and so
//! takes bytes that are not UTF-8 too. From 0.14 on that holds only directly under a `*` or `?`.
//! This follows `parse_mir` in its `graph/regex.rs`.

use regex_syntax::hir::{
    Class, ClassBytes, ClassBytesRange, ClassUnicode, Hir, HirKind, Repetition,
};

use super::repeat::repeated;
use crate::tools::import::logos::version::LogosVersion;

const MAX_DOUBLINGS: usize = 4;

/// Which classes take bytes.
#[derive(Clone, Copy, PartialEq)]
enum Classes {
    /// Those of ASCII alone, for which it makes no difference.
    Ascii,
    /// Also those with all beyond it, where they are repeated.
    Repeated,
    All,
}

/// What `regex` matches in `version`, if that is not what it says.
pub(super) fn as_run(regex: &Hir, version: LogosVersion) -> Option<Hir> {
    let classes = match version {
        LogosVersion::V0_12 | LogosVersion::V0_13 => Classes::All,
        LogosVersion::V0_14 | LogosVersion::V0_15 => Classes::Repeated,
        LogosVersion::V0_16 => return None,
    };
    Some(classes.apply(regex, false)).filter(|run| !is_same(run, regex))
}

/// Whether `regex` has repeats so deep in each other that writing them out could take too long.
pub(super) fn is_too_deep(regex: &Hir) -> bool {
    fn depth(regex: &Hir) -> usize {
        let doubles =
            matches!(regex.kind(), HirKind::Repetition(it) if it.min > 0 && may_gain(&it.sub));
        usize::from(doubles) + regex.kind().subs().iter().map(depth).max().unwrap_or(0)
    }
    depth(regex) > MAX_DOUBLINGS
}

/// Whether the two differ at most in whether a class of ASCII is one of bytes.
pub(super) fn is_same(a: &Hir, b: &Hir) -> bool {
    Classes::Ascii.apply(a, false) == Classes::Ascii.apply(b, false)
}

impl Classes {
    fn apply(self, regex: &Hir, is_repeated: bool) -> Hir {
        match regex.kind() {
            HirKind::Class(Class::Unicode(class)) => {
                let is_wide = self == Self::All || self == Self::Repeated && is_repeated;
                as_bytes(class, is_wide).unwrap_or_else(|| regex.clone())
            }
            HirKind::Capture(group) => self.apply(&group.sub, is_repeated),
            HirKind::Alternation(choices) => {
                Hir::alternation(choices.iter().map(|it| self.apply(it, is_repeated)).collect())
            }
            HirKind::Concat(parts) => {
                Hir::concat(parts.iter().map(|it| self.in_sequence(it, is_repeated)).collect())
            }
            HirKind::Repetition(repeat) => self.repeat(repeat, is_repeated),
            _ => regex.clone(),
        }
    }

    /// Of a sequence's parts, only a class of one range counts as repeated with it.
    fn in_sequence(self, part: &Hir, is_repeated: bool) -> Hir {
        self.apply(part, is_repeated && is_one_range(part))
    }

    /// logos writes `x{2,}` as `xxx*`.
    fn repeat(self, repeat: &Repetition, is_repeated: bool) -> Hir {
        let Repetition { min, max, ref sub, .. } = *repeat;
        let needed = (min > 0 && self == Self::Repeated && may_gain(sub))
            .then(|| self.in_sequence(sub, is_repeated));
        let optional = self.apply(sub, true);
        match needed.filter(|needed| *needed != optional) {
            Some(needed) => Hir::concat(vec![
                repeated(needed, min, Some(min)),
                repeated(optional, 0, max.map(|max| max - min)),
            ]),
            None => repeated(optional, min, max),
        }
    }
}

/// Whether `regex` may take other bytes where it is repeated.
fn may_gain(regex: &Hir) -> bool {
    match regex.kind() {
        HirKind::Class(Class::Unicode(class)) => !class.is_ascii(),
        HirKind::Capture(_) | HirKind::Alternation(_) => regex.kind().subs().iter().any(may_gain),
        HirKind::Concat(parts) => parts.iter().any(|part| is_one_range(part) && may_gain(part)),
        _ => false,
    }
}

fn is_one_range(regex: &Hir) -> bool {
    match regex.kind() {
        HirKind::Capture(group) => is_one_range(&group.sub),
        HirKind::Class(Class::Unicode(class)) => class.ranges().len() == 1,
        _ => false,
    }
}

/// `class` as one of bytes, if it is ASCII, or if it may be wide and has all beyond ASCII.
fn as_bytes(class: &ClassUnicode, may_be_wide: bool) -> Option<Hir> {
    let ranges = class.iter().map(|range| {
        let is_whole = range.end().is_ascii() || may_be_wide && range.end() == char::MAX;
        let byte = |character: char| u8::try_from(character).unwrap_or(u8::MAX);
        (range.start().is_ascii() && is_whole)
            .then(|| ClassBytesRange::new(byte(range.start()), byte(range.end())))
    });
    Some(Hir::class(Class::Bytes(ClassBytes::new(ranges.collect::<Option<Vec<_>>>()?))))
}
