//! Why a rule's automaton is large, and what to do about it.

use crate::index::NameIndex;
use crate::read::syntax::{PatternKind, RuleSyntax, SpecSyntax};

/// From this count on, a repeat is the likely cause, whatever else the rule has.
const LARGE_COUNT: usize = 8;

/// What a rule has that makes many states.
#[derive(Default)]
struct Causes {
    largest_count: usize,
    /// Whether it can pass over nearly any text, and so stays alive beside other rules.
    has_wildcard: bool,
}

/// How to make `rule` smaller. Without a rule, all of them together are too large.
pub(crate) fn way_to_shrink(rule: Option<&RuleSyntax>, spec: &SpecSyntax) -> &'static str {
    let Causes { largest_count, has_wildcard } =
        rule.map(|it| causes(it, spec)).unwrap_or_default();
    if largest_count >= LARGE_COUNT || largest_count > 1 && !has_wildcard {
        "a counted repeat is written out: use smaller ones, or `+` with `max_len`, which makes a longer lexeme an error at no cost"
    } else if has_wildcard {
        "rules that pass over any text, as `.*A.*B` does, multiply each other's states: match that text with one rule, and search it in its `convert` or `action`"
    } else {
        "use fewer or simpler patterns (each use of a definition is written out)"
    }
}

fn causes(rule: &RuleSyntax, spec: &SpecSyntax) -> Causes {
    let mut causes = Causes::default();
    let contexts = rule.followed_by.iter().chain(&rule.not_followed_by);
    let mut regexes = Vec::from_iter(contexts.map(|context| context.value.as_str()));
    let mut patterns = Vec::from_iter(rule.pattern());
    let mut names = NameIndex::default();
    spec.definitions.iter().for_each(|definition| _ = names.insert(&definition.name.value));
    let mut unread = Vec::from_iter(spec.definitions.iter().map(|it| it.pattern.as_ref()));
    loop {
        while let Some(regex) = regexes.pop() {
            causes.has_wildcard |= has_wildcard(regex);
            for inside in in_braces(regex) {
                let counts = inside.split(',').filter_map(|count| count.trim().parse().ok());
                causes.largest_count = counts.fold(causes.largest_count, usize::max);
                patterns.extend(names.get(inside).and_then(|index| unread[index].take()));
            }
        }
        let Some(pattern) = patterns.pop() else { break };
        match &pattern.kind {
            PatternKind::Regex(regex) => regexes.push(&regex.value),
            PatternKind::Seq(parts) | PatternKind::Or(parts) | PatternKind::And(parts) => {
                patterns.extend(parts);
            }
            PatternKind::Not(part) | PatternKind::UpTo(part) => {
                causes.has_wildcard = true;
                patterns.push(part);
            }
            PatternKind::Literal(_) | PatternKind::Bytes(_) => {}
        }
    }
    causes
}

/// What stands in each `{..}` that is no part of an escape.
fn in_braces(regex: &str) -> impl Iterator<Item = &str> {
    regex.split('}').filter_map(|piece| {
        let (before, inside) = piece.rsplit_once('{')?;
        let is_escape = matches!(before.as_bytes(), [.., b'\\'] | [.., b'\\', b'x' | b'u' | b'U']);
        (!is_escape).then_some(inside)
    })
}

/// Whether it has `.*`, `[^..]*` or `\S*`, or one of these with `+`.
fn has_wildcard(regex: &str) -> bool {
    regex.split(['*', '+']).rev().skip(1).any(|before| {
        let before = before.trim_end_matches(')');
        let class = before.rsplit('[').next().filter(|_| before.ends_with(']'));
        before.ends_with('.') && !before.ends_with(r"\.")
            || before.ends_with(r"\S")
            || class.is_some_and(|class| class.starts_with('^') || class.contains(r"\S"))
    })
}
