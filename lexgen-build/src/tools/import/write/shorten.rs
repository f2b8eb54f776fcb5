//! Writes neighbouring rules in the spec's short forms. Their order stays, and so does each comment.

use super::{INDENT, Line, block};
use crate::identifier::camel_case;
use crate::index::NameIndex;

/// Fewer rules than this are no shorter in a group or a list of tokens.
const MIN_RUN: usize = 3;
/// The column that a line of words stays within.
const WIDTH: usize = 100;
/// The spec's own list of rules is this deep.
const DEPTH: usize = 2;

/// The contents of the spec's `rules`.
pub(super) fn rules(lines: &[Line]) -> String {
    let (mut items, mut above) = (Vec::new(), Vec::new());
    for line in lines {
        match line {
            Line::Rule(fields, remark) => {
                let fields = fields.iter().map(String::as_str).collect();
                items.push(Item { above: std::mem::take(&mut above), fields, remark });
            }
            other => above.push(other.clone()),
        }
    }
    let mut written = Shortener::default().groups(&items);
    written.extend(above);
    block(&written, DEPTH)
}

/// A rule, with the comments and blank lines before it.
#[derive(Clone)]
struct Item<'a> {
    above: Vec<Line>,
    fields: Vec<&'a str>,
    remark: &'a str,
}

impl<'a> Item<'a> {
    /// The value of a field, as RON.
    fn get(&self, name: &str) -> Option<&'a str> {
        self.fields.iter().find_map(|field| value_of(field, name))
    }

    fn without(&self, names: &[&str]) -> Vec<&'a str> {
        let is_kept = |field: &&str| names.iter().all(|name| value_of(field, name).is_none());
        self.fields.iter().copied().filter(is_kept).collect()
    }

    /// Whether `next` can stand in one list with this, where only the fields `own` may differ.
    fn goes_with(&self, next: &Self, own: &[&str]) -> bool {
        [self, next].iter().all(|item| own.iter().all(|name| item.get(name).is_some()))
            && self.without(own) == next.without(own)
            && !next.above.contains(&Line::Blank)
    }

    fn has_comment(&self) -> bool {
        !self.remark.is_empty() || !self.split_above().1.is_empty()
    }

    /// The lines up to the last blank one, and the comments that touch the rule.
    fn split_above(&self) -> (&[Line], &[Line]) {
        let blank = self.above.iter().rposition(|line| *line == Line::Blank);
        self.above.split_at(blank.map_or(0, |at| at + 1))
    }
}

fn value_of<'a>(field: &'a str, name: &str) -> Option<&'a str> {
    field.strip_prefix(name)?.strip_prefix(": ")
}

#[derive(Default)]
struct Shortener<'a> {
    /// The tokens that a keyword may name, each with that keyword. A spec refuses a second one.
    tokens: NameIndex,
    keywords: Vec<&'a str>,
}

impl<'a> Shortener<'a> {
    /// Rules for the same modes become a group.
    fn groups(&mut self, items: &[Item<'a>]) -> Vec<Line> {
        let mut lines = Vec::new();
        for run in items.chunk_by(|a, b| a.get("modes") == b.get("modes")) {
            let plain = self.lists(run, DEPTH);
            let entries = plain.iter().filter(|line| matches!(line, Line::Entry(..))).count();
            let Some(modes) = run[0].get("modes").filter(|_| entries >= MIN_RUN) else {
                lines.extend(plain);
                continue;
            };
            let member =
                |item: &Item<'a>| Item { fields: item.without(&["modes"]), ..item.clone() };
            let mut members = Vec::from_iter(run.iter().map(member));
            let (before, touching) = run[0].split_above();
            members[0].above = touching.to_vec();
            let inside = block(&self.lists(&members, DEPTH + 1), DEPTH + 1);
            let group = format!("(modes: {modes}, rules: [\n{inside}{}])", INDENT.repeat(DEPTH));
            lines.extend_from_slice(before);
            lines.push(Line::Entry(group, String::new()));
        }
        lines
    }

    /// Literals with one outcome become one rule, and those with a token each a list.
    fn lists(&mut self, items: &[Item<'a>], depth: usize) -> Vec<Line> {
        let mut lines = Vec::new();
        let is_alike = |a: &Item<'_>, b: &Item<'_>| {
            a.goes_with(b, &["literal"]) && !a.has_comment() && !b.has_comment()
        };
        let rules = Vec::from_iter(items.chunk_by(is_alike).map(Alike));
        for run in rules.chunk_by(|a, b| a.0[0].goes_with(&b.0[0], &["token", "literal"])) {
            let mut rest = run;
            while !rest.is_empty() {
                let (list, len) = self.front(rest);
                match list {
                    Some(list) => list.write(&rest[..len], depth, &mut lines),
                    None => rest[0].write(&mut lines),
                }
                rest = &rest[len..];
            }
        }
        lines
    }

    /// The list that the first of `rules` starts, if any, and how many of them it takes.
    fn front(&mut self, rules: &[Alike<'_, 'a>]) -> (Option<List>, usize) {
        let keywords = self.leading_keywords(rules);
        if keywords >= MIN_RUN {
            return (Some(List::Keywords), keywords);
        }
        let mut tokens = NameIndex::default();
        let mut len = 0;
        while len < rules.len()
            && tokens.insert(rules[len].token()) == len
            && self.leading_keywords(&rules[len..rules.len().min(len + MIN_RUN)]) < MIN_RUN
        {
            len += 1;
        }
        if len >= MIN_RUN { (Some(List::Literals), len) } else { (None, 1) }
    }

    /// How many of the first `rules` are different keywords.
    fn leading_keywords(&mut self, rules: &[Alike<'_, 'a>]) -> usize {
        let mut tokens = NameIndex::default();
        let is_new = |(index, rule): &(usize, &Alike<'_, 'a>)| {
            self.is_keyword(rule) && tokens.insert(rule.token()) == *index
        };
        rules.iter().enumerate().take_while(is_new).count()
    }

    /// Whether `keywords` would give the rule's token its name.
    fn is_keyword(&mut self, rule: &Alike<'_, 'a>) -> bool {
        let [item] = rule.0 else { return false };
        let word = item.get("literal").unwrap_or_default().trim_matches('"');
        let is_word = word.starts_with(char::is_alphabetic)
            && word.chars().all(|c| c.is_alphanumeric() || c == '_');
        if !is_word || camel_case(word) != rule.token().trim_matches('"') {
            return false;
        }
        let number = self.tokens.insert(rule.token());
        self.keywords.resize(self.keywords.len().max(number + 1), word);
        self.keywords[number] == word
    }
}

/// Rules that differ at most in their literals. If there are several, they have no comments.
struct Alike<'i, 'a>(&'i [Item<'a>]);

impl Alike<'_, '_> {
    fn token(&self) -> &str {
        self.0[0].get("token").unwrap_or_default()
    }

    fn literal(&self) -> String {
        match &Vec::from_iter(self.0.iter().filter_map(|item| item.get("literal")))[..] {
            [only] => (*only).to_owned(),
            all => format!("[{}]", all.join(", ")),
        }
    }

    fn write(&self, lines: &mut Vec<Line>) {
        let Item { above, fields, remark } = &self.0[0];
        let field = |field: &&str| match value_of(field, "literal") {
            Some(_) => format!("literal: {}", self.literal()),
            None => (*field).to_owned(),
        };
        let fields = Vec::from_iter(fields.iter().map(field));
        lines.extend_from_slice(above);
        lines.push(Line::Entry(format!("({})", fields.join(", ")), (*remark).to_owned()));
    }
}

#[derive(Clone, Copy)]
enum List {
    Keywords,
    Literals,
}

impl List {
    fn write(self, rules: &[Alike<'_, '_>], depth: usize, lines: &mut Vec<Line>) {
        let (open, close) = match self {
            Self::Keywords => ("keywords: [", "]"),
            Self::Literals => ("literals: {", "}"),
        };
        let first = &rules[0].0[0];
        let shared = first.without(&["token", "literal"]);
        let shared = String::from_iter(shared.iter().map(|field| format!(", {field}")));
        let words = self.words(rules, WIDTH - INDENT.len() * (depth + 1));
        let outside = INDENT.len() * depth + open.len() + shared.len() + "(]),".len();
        let inside = match &words[..] {
            [Line::Entry(all, remark)] if remark.is_empty() && outside + all.len() <= WIDTH => {
                all.clone()
            }
            _ => format!("\n{}{}", block(&words, depth + 1), INDENT.repeat(depth)),
        };
        lines.extend_from_slice(first.split_above().0);
        lines.push(Line::Entry(format!("({open}{inside}{close}{shared})"), String::new()));
    }

    /// The list's entries, as many to a line as fit in `width`. One with a comment has its own.
    fn words(self, rules: &[Alike<'_, '_>], width: usize) -> Vec<Line> {
        let (mut lines, mut is_open) = (Vec::new(), false);
        for rule in rules {
            let (item, literal) = (&rule.0[0], rule.literal());
            let word = match self {
                Self::Keywords => literal,
                Self::Literals => format!("{}: {literal}", rule.token()),
            };
            match lines.last_mut().filter(|_| is_open && !item.has_comment()) {
                Some(Line::Entry(line, _)) if line.len() + word.len() + ", ,".len() <= width => {
                    *line += &format!(", {word}");
                }
                _ => {
                    lines.extend_from_slice(item.split_above().1);
                    lines.push(Line::Entry(word, item.remark.to_owned()));
                }
            }
            is_open = !item.has_comment();
        }
        lines
    }
}
