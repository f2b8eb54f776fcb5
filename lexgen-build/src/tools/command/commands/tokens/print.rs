//! An item as a row of a table, or as JSON.

use std::ops::Range;

use anstyle::Style;
use lexgen_rt::{Position, TokenId};

use super::groups::Group;
use crate::failure::Failure;
use crate::terminal::{Align, ERROR, FAINT, NAME, Table, Terminal, escape};

/// Room for 9999:999, since rows are printed before the last one is known.
const LINE_WIDTH: usize = 4;
const COLUMN_WIDTH: usize = 3;

pub(super) struct Item<'a> {
    pub(super) kind: Kind,
    pub(super) position: Position,
    pub(super) span: &'a Range<usize>,
    pub(super) text: &'a [u8],
    pub(super) groups: Option<Vec<Group<'a>>>,
}

pub(super) enum Kind {
    Token(TokenId),
    Skip,
    Error(String),
}

pub(super) struct Printer<'a> {
    terminal: &'a Terminal,
    names: &'a [String],
    /// None for JSON.
    table: Option<Table<'a>>,
}

impl<'a> Printer<'a> {
    pub(super) fn new(terminal: &'a Terminal, json: bool, names: &'a [String]) -> Self {
        let name = Align::fitting(names.iter().map(String::as_str).chain(["error"]));
        let columns = vec![Align::Left(0), name, Align::Left(0), Align::Left(0)];
        Self { terminal, names, table: (!json).then_some(Table { terminal, columns }) }
    }

    pub(super) fn print(&self, item: &Item) -> Result<(), Failure> {
        match &self.table {
            Some(table) => self.row(table, item),
            None => self.object(item),
        }
    }

    fn row(&self, table: &Table, item: &Item) -> Result<(), Failure> {
        let (name, style, message) = match &item.kind {
            Kind::Token(token) => (self.names[token.index()].as_str(), NAME, String::new()),
            Kind::Skip => ("skip", FAINT, String::new()),
            Kind::Error(message) => ("error", ERROR, escape::message(message)),
        };
        let Position { line, column } = item.position;
        table.row([
            (format!("{line:>LINE_WIDTH$}:{column:<COLUMN_WIDTH$}").as_str(), FAINT),
            (name, style),
            (&escape::quoted(item.text), Style::new()),
            (&message, ERROR),
        ])
    }

    fn object(&self, item: &Item) -> Result<(), Failure> {
        let (key, value) = match &item.kind {
            Kind::Token(token) => ("token", escape::json(self.names[token.index()].as_bytes())),
            Kind::Skip => ("token", "null".to_owned()),
            Kind::Error(message) => ("error", escape::json(message.as_bytes())),
        };
        let (Range { start, end }, Position { line, column }) = (item.span, item.position);
        writeln!(
            self.terminal,
            r#"{{"{key}":{value},"start":{start},"end":{end},"line":{line},"column":{column},"text":{}{}}}"#,
            escape::json(item.text),
            item.groups.as_deref().map(groups_member).unwrap_or_default(),
        )
    }
}

fn groups_member(groups: &[Group]) -> String {
    let member = |(name, text): &Group| {
        let text = text.map_or("null".to_owned(), escape::json);
        format!("{}:{text}", escape::json(name.as_bytes()))
    };
    format!(r#","groups":{{{}}}"#, Vec::from_iter(groups.iter().map(member)).join(","))
}
