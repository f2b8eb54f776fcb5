//! Takes typed values from the tree. Each reports its own fault and gives `None`, so that reading
//! goes on.

use std::sync::Arc;

use super::string::{self, Text};
use super::tree::{Node, Value};
use crate::diagnostic::text::{excerpt, one_of, quoted};
use crate::diagnostic::{Report, Span};

/// A field of a record.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub(super) name: &'static str,
    pub(super) key: &'a Span,
    pub(super) value: &'a Node,
}

impl Field<'_> {
    /// From the name to the end of the value.
    pub(super) fn span(&self) -> Span {
        self.key.start..self.value.span.end
    }
}

/// The known fields of a record, in the order of the spec.
pub(super) struct Fields<'a> {
    pub(super) known: Vec<Field<'a>>,
    /// An unknown field may be a misspelt one, whose absence is then no second fault.
    pub(super) has_unknown: bool,
}

impl<'a> Fields<'a> {
    pub(super) fn find(&self, name: &str) -> Option<&Field<'a>> {
        self.known.iter().find(|field| field.name == name)
    }

    pub(super) fn get(&self, name: &str) -> Option<&'a Node> {
        Some(self.find(name)?.value)
    }

    pub(super) fn text(&self, name: &str, report: &mut Report) -> Option<Text> {
        self.get(name)?.text(report)
    }

    /// The value of a field that must be there.
    pub(super) fn require(
        &self,
        name: &str,
        owner: &Node,
        help: &str,
        report: &mut Report,
    ) -> Option<&'a Node> {
        let value = self.get(name);
        if value.is_none() && !self.has_unknown {
            let message = format!("the field `{name}` is missing");
            report.error(&owner.span, &message).advise(help);
        }
        value
    }
}

impl Node {
    /// The value as it is written.
    pub(super) fn written<'a>(&self, report: &'a Report) -> &'a str {
        &report.source.text[self.span.clone()]
    }

    pub(super) fn is_string(&self, report: &Report) -> bool {
        let written = self.written(report).strip_prefix('r');
        let written = written.unwrap_or(self.written(report));
        written.trim_start_matches('#').starts_with('"')
    }

    pub(super) fn is_byte_string(&self, report: &Report) -> bool {
        let written = self.written(report);
        ["b\"", "br\"", "br#"].iter().any(|start| written.starts_with(start))
    }

    pub(super) fn text(&self, report: &mut Report) -> Option<Text> {
        if self.is_string(report) {
            return string::read(&self.span, report);
        }
        let help = match self.value {
            Value::Scalar if !self.is_byte_string(report) => {
                let bare = self.written(report).trim_matches('\'');
                format!("write it in double quotes: `\"{}\"`", excerpt(bare))
            }
            Value::Call(..) => {
                "a combinator stands in the field `pattern`, or in `define`".to_owned()
            }
            _ => "a string stands in double quotes".to_owned(),
        };
        self.mismatch("a string", &help, report);
        None
    }

    pub(super) fn flag(&self, report: &mut Report) -> Option<bool> {
        let value = self.written(report).parse().ok();
        if value.is_none() {
            let help = match self.written(report).trim_matches('"').to_lowercase().parse::<bool>() {
                Ok(_) => "write it in lower case, without quotes",
                Err(_) => "write `true` to turn it on, or leave the field out",
            };
            self.mismatch("`true` or `false`", help, report);
        }
        value
    }

    pub(super) fn count(&self, report: &mut Report) -> Option<u32> {
        let value = ron::from_str(self.written(report)).ok();
        let value = value.filter(|count| (1..u32::MAX).contains(count));
        if value.is_none() {
            let help = format!("write a whole number from 1 to {}", u32::MAX - 1);
            self.mismatch("a length", &help, report);
        }
        value
    }

    /// The meaning of a bare name.
    pub(super) fn choice<T: Copy>(
        &self,
        choices: [(&str, T); 2],
        report: &mut Report,
    ) -> Option<T> {
        let names = choices.map(|(name, _)| name);
        let written = self.written(report).to_owned();
        if let Some(index) = names.iter().position(|&name| name == written) {
            return Some(choices[index].1);
        }
        let expected = one_of(&names);
        if written.chars().all(char::is_alphanumeric) {
            report.unknown(
                &self.span,
                ("value", &written),
                &mut names.into_iter(),
                &format!("write {expected}"),
            );
        } else {
            self.mismatch(&expected, "write the bare name, without quotes", report);
        }
        None
    }

    pub(super) fn list(&self, report: &mut Report) -> Option<&[Node]> {
        if let Value::List(items) = &self.value {
            return Some(items);
        }
        self.mismatch("a list", "a list stands in square brackets, even with one item", report);
        None
    }

    /// A list that must have at least one of `what`.
    pub(super) fn filled_list(&self, what: &str, report: &mut Report) -> Option<&[Node]> {
        let items = self.list(report)?;
        if items.is_empty() {
            let message = format!("this list has no {what}");
            report.error(&self.span, &message).advise("give it at least one");
            return None;
        }
        Some(items)
    }

    pub(super) fn texts(&self, report: &mut Report) -> Option<Vec<Text>> {
        let texts: Vec<_> = self.list(report)?.iter().map(|item| item.text(report)).collect();
        texts.into_iter().collect()
    }

    pub(super) fn map(&self, example: &str, report: &mut Report) -> &[(Node, Node)] {
        if let Value::Map(entries) = &self.value {
            return entries;
        }
        self.mismatch("a map", &format!("write it like `{example}`"), report);
        &[]
    }

    /// The fields of `what`, a record that may have those called `names`.
    pub(super) fn fields(
        &self,
        what: &str,
        names: &[&'static str],
        report: &mut Report,
    ) -> Option<Fields<'_>> {
        let Value::Record(entries) = &self.value else {
            self.mismatch(what, "its fields stand in round brackets: `(name: value)`", report);
            return None;
        };
        let source = Arc::clone(&report.source);
        let mut fields = Fields { known: Vec::new(), has_unknown: false };
        let mut guessed = Vec::new();
        for (Node { span: key, .. }, value) in entries {
            let written = &source.text[key.clone()];
            if let Some(first) = fields.known.iter().find(|field| field.name == written) {
                report.repeated(key, first.key, ("field", written));
            } else if let Some(&name) = names.iter().find(|&&name| name == written) {
                fields.known.push(Field { name, key, value });
            } else {
                let all = format!("{what} may have {}", one_of(names));
                let meant =
                    report.unknown(key, ("field", written), &mut names.iter().copied(), &all);
                guessed.extend(meant.map(|name| Field { name, key, value }));
                fields.has_unknown = true;
            }
        }
        // Names that a misspelt map declares would otherwise be unknown wherever they are used.
        for field in guessed {
            if matches!(field.value.value, Value::Map(_)) && fields.get(field.name).is_none() {
                fields.known.push(field);
            }
        }
        Some(fields)
    }

    pub(super) fn mismatch(&self, expected: &str, help: &str, report: &mut Report) {
        let written = self.written(report);
        let (found, help) = match &self.value {
            Value::Call(..) if written.starts_with("Some") => {
                ("`Some(..)`".to_owned(), "write the value alone, without `Some`")
            }
            Value::Scalar if written == "None" => (quoted(written), "leave the field out"),
            Value::Scalar | Value::Call(..) => (quoted(written), help),
            Value::List(_) => ("a list".to_owned(), help),
            Value::Map(_) => ("a map".to_owned(), help),
            Value::Record(_) => ("round brackets".to_owned(), help),
        };
        let message = format!("expected {expected}, found {found}");
        report.error(&self.span, &message).advise(help);
    }
}
