//! The top-level fields of all of a spec's files, taken as those of one.

use super::string::Text;
use super::tree::{Node, Value};
use super::values::Fields;
use crate::diagnostic::Report;
use crate::diagnostic::text::quoted;
use crate::index::NameIndex;

/// The fields of each file, in the order in which the files count.
pub(super) struct TopLevel<'a>(pub(super) Vec<Fields<'a>>);

/// A field that maps names to values.
pub(super) struct MapField {
    pub(super) name: &'static str,
    /// What one entry is called.
    pub(super) entry: &'static str,
    pub(super) example: &'static str,
}

impl<'a> TopLevel<'a> {
    /// The value of a setting. It holds for all files, so those that give it must agree.
    pub(super) fn setting(&self, name: &str, report: &mut Report) -> Option<&'a Node> {
        let values = self.values(name);
        let (first, others) = values.split_first()?;
        for other in others {
            // Blanks mean nothing in a Rust type, and no other setting has any.
            let [ours, theirs] = [other, first].map(|node| meaning(node, report).replace(' ', ""));
            if ours != theirs {
                let help = "a setting holds for all files: give it once, or the same in each";
                disagree(&format!("`{name}`"), other, first, help, report);
            }
        }
        Some(first)
    }

    /// The items of the list `name` in each file in turn, but for those that `read` refuses.
    ///
    /// `read` is a pointer and no closure, so that a build script compiles fewer copies of this.
    pub(super) fn list<T>(
        &self,
        name: &str,
        read: fn(&Node, &mut Report) -> Option<T>,
        report: &mut Report,
    ) -> Vec<T> {
        let mut items = Vec::new();
        for list in self.values(name) {
            for item in list.list(report).unwrap_or_default() {
                items.extend(read(item, report));
            }
        }
        items
    }

    /// The entries of a map, each name once. Another file may repeat an entry, but not change it.
    pub(super) fn map(&self, field: &MapField, report: &mut Report) -> Vec<(Text, &'a Node)> {
        let mut index = NameIndex::default();
        let mut entries: Vec<(Text, &Node)> = Vec::new();
        for map in self.values(field.name) {
            let from_earlier_files = entries.len();
            for (key, value) in map.map(field.example, report) {
                let Some(name) = key.text(report) else { continue };
                let number = index.insert(&name.value);
                let Some((first_name, first)) = entries.get(number) else {
                    entries.push((name, value));
                    continue;
                };
                if number >= from_earlier_files {
                    report.repeated(&name.span, &first_name.span, (field.entry, &name.value));
                } else if meaning(value, report) != meaning(first, report) {
                    let subject = format!("the {} {}", field.entry, quoted(&name.value));
                    let help = "all files share one set of names: remove or rename one of them";
                    disagree(&subject, value, first, help, report);
                }
            }
        }
        entries
    }

    /// The value of `name` in each file that has it.
    pub(super) fn values(&self, name: &str) -> Vec<&'a Node> {
        self.0.iter().filter_map(|fields| fields.get(name)).collect()
    }
}

/// What a string says however it is quoted, and a combinator however it is laid out. Any other
/// value is as it is written.
fn meaning(node: &Node, report: &mut Report) -> String {
    let (name, parts) = match &node.value {
        Value::Call(name, parts) => (report.source.text[name.clone()].to_owned(), parts),
        Value::List(parts) => (String::new(), parts),
        _ => {
            let text = node.is_string(report).then(|| node.text(report)).flatten();
            return text
                .map_or(node.written(report).to_owned(), |text| format!("{:?}", text.value));
        }
    };
    let parts = Vec::from_iter(parts.iter().map(|part| meaning(part, report)));
    format!("{name}({})", parts.join(","))
}

fn disagree(subject: &str, value: &Node, first: &Node, help: &str, report: &mut Report) {
    report
        .error(&value.span, &format!("two files disagree on {subject}"))
        .label(&first.span, "first given here")
        .advise(help);
}
