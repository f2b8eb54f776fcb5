//! Writes out the short forms, groups, `keywords` and `literals`, as one rule after another.

use lexgen_core::{Limit, Limits};

use super::Text;
use super::entry::Entry;
use super::rule::{self, Word};
use super::syntax::RuleSyntax;
use super::tree::{Node, Value};
use super::values::Field;
use crate::diagnostic::text::{excerpt, quoted};
use crate::diagnostic::{Report, Span};
use crate::identifier::{camel_case, spell};
use crate::index::NameIndex;

/// The rules of each of `lists` in turn.
pub(super) fn rules(lists: &[&Node], limits: &Limits, report: &mut Report) -> Vec<RuleSyntax> {
    let mut expander = Expander {
        report,
        max_size: limits.get(Limit::SpecSize),
        size: 0,
        names: NameIndex::default(),
        namers: Vec::new(),
        rules: Vec::new(),
    };
    for list in lists {
        for node in list.list(expander.report).unwrap_or_default() {
            expander.entry(node, None);
        }
    }
    expander.rules
}

struct Expander<'a> {
    report: &'a mut Report,
    max_size: usize,
    /// The bytes in the fields of all rules so far, each with its own copy of those that it shares.
    size: usize,
    /// The token names that keywords have given.
    names: NameIndex,
    /// For each of those, the last keyword that gave it.
    namers: Vec<Text>,
    rules: Vec<RuleSyntax>,
}

impl Expander<'_> {
    /// Recursion is as deep as the tree, whose depth is limited.
    fn entry<'n>(&mut self, node: &'n Node, group: Option<&Entry<'n>>) {
        let Some(mut entry) = Entry::read(node, group, self.report) else { return };
        match entry.take_list(self.report) {
            None => self.add(&entry, None),
            Some(Field { name: "keywords", value, .. }) => self.keywords(value, &entry),
            Some(Field { name: "literals", value, .. }) => self.literals(value, &entry),
            Some(Field { value, .. }) => {
                for member in value.filled_list("rules", self.report).unwrap_or_default() {
                    self.entry(member, Some(&entry));
                }
            }
        }
    }

    fn keywords(&mut self, list: &Node, entry: &Entry<'_>) {
        for literal in list.filled_list("keywords", self.report).unwrap_or_default() {
            let keyword = literal.text(self.report);
            if let Some(token) = keyword.and_then(|keyword| self.token_for(keyword, &list.span)) {
                self.add(entry, Some(Word { span: literal.span.clone(), token, literal }));
            }
        }
    }

    /// Another list may have the same keyword again, for other modes or conditions.
    fn token_for(&mut self, keyword: Text, list: &Span) -> Option<Text> {
        let (name, word) = (camel_case(&keyword.value), quoted(&keyword.value));
        let as_literal = format!(r#"`literals: {{ "Name": {:?} }}`"#, excerpt(&keyword.value));
        if spell(&name).is_none() {
            let reason = match name.as_str() {
                "" => "it has no letter".to_owned(),
                "Self" => "Rust reserves `Self`".to_owned(),
                _ => format!("{} is not a Rust identifier", quoted(&name)),
            };
            let message = format!("the keyword {word} gives no token name: {reason}");
            let help = format!("name its token yourself: {as_literal}");
            self.report.error(&keyword.span, &message).advise(&help);
            return None;
        }
        let token = Text { value: name, span: keyword.span.clone() };
        match self.namers.get_mut(self.names.insert(&token.value)) {
            None => self.namers.push(keyword),
            Some(first) if first.value != keyword.value => {
                let (other, name) = (quoted(&first.value), quoted(&token.value));
                let message = format!("the keywords {other} and {word} both give the token {name}");
                self.report
                    .error(&keyword.span, &message)
                    .label(&first.span, "first given here")
                    .advise(&format!("remove one, or name its token yourself: {as_literal}"));
                return None;
            }
            Some(first) if list.contains(&first.span.start) => {
                self.report
                    .error(&keyword.span, &format!("the keyword {word} is given twice"))
                    .label(&first.span, "first given here")
                    .advise("remove one of them");
                return None;
            }
            Some(first) => *first = keyword,
        }
        Some(token)
    }

    fn literals(&mut self, map: &Node, entry: &Entry<'_>) {
        const EXAMPLE: &str = r#"{ "Plus": "+" }"#;
        if matches!(&map.value, Value::Map(pairs) if pairs.is_empty()) {
            let help = format!("give it at least one, as in `{EXAMPLE}`");
            self.report.error(&map.span, "this map has no literals").advise(&help);
        }
        let (mut names, mut places) = (NameIndex::default(), Vec::new());
        for (key, literal) in map.map(EXAMPLE, self.report) {
            let Some(token) = key.text(self.report) else { continue };
            if let Some(first) = places.get(names.insert(&token.value)) {
                let message = format!("the token {} is given twice", quoted(&token.value));
                self.report
                    .error(&key.span, &message)
                    .label(first, "first given here")
                    .advise(r#"rename one, or list its texts in one entry: `"Ne": ["!=", "<>"]`"#);
                continue;
            }
            places.push(key.span.clone());
            self.add(entry, Some(Word { span: key.span.start..literal.span.end, token, literal }));
        }
    }

    fn add(&mut self, entry: &Entry<'_>, word: Option<Word<'_>>) {
        if self.size > self.max_size {
            return;
        }
        self.size += entry.size();
        if self.size > self.max_size {
            let max = self.max_size;
            let message = format!(
                "with its groups and lists written out, the spec has more than {max} bytes"
            );
            let help = "each rule gets a copy of the fields that it shares: shorten them, or raise `Limit::SpecSize` with `Config::limits`";
            let place = word.as_ref().map_or(entry.span, |word| &word.span);
            self.report.error(place, &message).advise(help);
        }
        self.rules.push(rule::read(entry, word, self.report));
    }
}
