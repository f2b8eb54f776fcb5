//! Reads a lex file's three sections: definitions, rules and code.

mod class;
mod cursor;
mod definitions;
mod flags;
mod options;
mod pattern;
mod preamble;
mod rules;

use std::collections::BTreeMap;
use std::ops::Range;

use super::regex::Case;
use super::remark::Remark;
use cursor::Cursor;
pub(super) use definitions::Definition;
use definitions::Definitions;
use options::Options;
pub(super) use pattern::Pattern;

pub(super) struct LexFile<'a> {
    pub(super) source: &'a [u8],
    line_ends: Vec<usize>,
    pub(super) options: Options,
    /// `INITIAL` comes first.
    pub(super) conditions: Vec<Condition>,
    /// Where each definition's text stands, by name.
    pub(super) definition_texts: BTreeMap<String, Range<usize>>,
    /// The definitions that rules use, each after those it uses itself.
    pub(super) definitions: Vec<Definition>,
    /// The code and comments of the first section.
    pub(super) prologue: Vec<Range<usize>>,
    pub(super) items: Vec<Item>,
    /// The third section.
    pub(super) epilogue: Range<usize>,
}

impl<'a> LexFile<'a> {
    pub(super) fn text(&self, span: Range<usize>) -> String {
        String::from_utf8_lossy(&self.source[span]).into_owned()
    }

    /// The actions, and the code between the rules.
    pub(super) fn code_in_rules(&self) -> Vec<&'a [u8]> {
        let mut spans = Vec::from_iter(self.items.iter().filter_map(|item| match item {
            Item::Rule(rule) => Some(&rule.action),
            Item::Code(span) => Some(span),
            Item::BlankLine => None,
        }));
        spans.dedup();
        spans.into_iter().map(|span| &self.source[span.clone()]).collect()
    }

    /// The number of the line that holds `offset`, from 1.
    pub(super) fn line_of(&self, offset: usize) -> usize {
        self.line_ends.partition_point(|&end| end < offset) + 1
    }
}

pub(super) struct Condition {
    pub(super) name: String,
    pub(super) exclusive: bool,
}

/// A start condition's place in the file's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ConditionId(pub(super) usize);

impl ConditionId {
    pub(super) const INITIAL: Self = Self(0);
}

/// The start conditions that a rule names, with those of the scopes around it.
#[derive(Clone, Default)]
pub(super) enum Scope {
    #[default]
    Unnamed,
    Named(Vec<ConditionId>),
    All,
}

/// A part of the rules section.
pub(super) enum Item {
    Rule(Box<Rule>),
    /// Code or a comment.
    Code(Range<usize>),
    BlankLine,
}

pub(super) struct Rule {
    /// Where the pattern stands.
    pub(super) span: Range<usize>,
    pub(super) scope: Scope,
    /// None for `<<EOF>>`.
    pub(super) pattern: Option<Pattern>,
    /// Where its C code stands: for `|`, that of the next rule.
    pub(super) action: Range<usize>,
}

struct Reader<'a> {
    source: &'a [u8],
    cursor: Cursor<'a>,
    options: Options,
    conditions: Vec<Condition>,
    definitions: Definitions,
    errors: Vec<Remark>,
}

/// Lines end in `\n`, the last one too.
pub(super) fn read(source: &[u8], ignore_case: bool) -> Result<LexFile<'_>, Vec<Remark>> {
    let case = if ignore_case { Case::Ignored } else { Case::Kept };
    let mut reader = Reader {
        source,
        cursor: Cursor::new(source, 0..source.len()),
        options: Options { case, ..Options::default() },
        conditions: vec![Condition { name: "INITIAL".to_owned(), exclusive: false }],
        definitions: Definitions::default(),
        errors: Vec::new(),
    };
    let prologue = reader.preamble().map_err(|error| vec![error])?;
    let items = reader.rules();
    if !reader.errors.is_empty() {
        return Err(reader.errors);
    }
    Ok(LexFile {
        source,
        line_ends: (0..source.len()).filter(|&at| source[at] == b'\n').collect(),
        options: reader.options,
        conditions: reader.conditions,
        definition_texts: reader.definitions.texts,
        definitions: reader.definitions.parsed,
        prologue,
        items,
        epilogue: reader.cursor.offset()..source.len(),
    })
}
