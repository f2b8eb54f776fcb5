//! The first stage: bytes → text → RON tree → [`syntax`].

mod cursor;
mod decode;
mod pattern;
mod rule;
mod string;
pub(crate) mod syntax;
mod syntax_error;
mod tree;
mod values;

use lexgen_core::{Input, ModeKind, Recovery};

use crate::diagnostic::Report;
use crate::index::NameIndex;
pub(crate) use decode::decode;
pub(crate) use string::Text;
use syntax::{Definition, ExtraToken, Mode, SpecSyntax};
use tree::Node;

const FIELDS: &[&str] = &[
    "rules",
    "define",
    "modes",
    "name",
    "derive",
    "state",
    "ignore_case",
    "input",
    "recovery",
    "extra_tokens",
    "token_type",
    "kind_derive",
    "bom",
    "include",
];
const KEEPS_BOM: [(&str, bool); 2] = [("Skip", false), ("Keep", true)];
const INPUTS: [(&str, Input); 2] = [("Text", Input::Text), ("Bytes", Input::Bytes)];
const RECOVERIES: [(&str, Recovery); 2] =
    [("SkipFirst", Recovery::SkipFirst), ("SkipOffending", Recovery::SkipOffending)];
const MODE_KINDS: [(&str, ModeKind); 2] =
    [("Inclusive", ModeKind::Inclusive), ("Exclusive", ModeKind::Exclusive)];

/// What the entries of a map are called, and an example of it.
const DEFINITIONS: (&str, &str) = ("definition", r#"{ "digit": "[0-9]" }"#);
const MODES: (&str, &str) = ("mode", r#"{ "string": Exclusive }"#);

/// Reads all that can be read of the report's source.
pub(crate) fn read(report: &mut Report, max_nesting: usize) -> Option<SpecSyntax> {
    let root = tree::parse(report, max_nesting)?;
    let fields = root.fields("a spec", FIELDS, report)?;
    let rules = fields.require("rules", &root, "list the rules in `rules: [..]`", report);
    let definitions = named(fields.get("define"), DEFINITIONS, report).into_iter();
    let modes = named(fields.get("modes"), MODES, report).into_iter();
    Some(SpecSyntax {
        rules_span: rules.unwrap_or(&root).span.clone(),
        definitions: Vec::from_iter(
            definitions.map(|(name, node)| Definition { name, regex: node.text(report) }),
        ),
        modes: Vec::from_iter(
            modes.map(|(name, node)| Mode { name, kind: node.choice(MODE_KINDS, report) }),
        ),
        name: fields.text("name", report),
        derive: each(fields.get("derive"), Node::text, report),
        token_type: fields.text("token_type", report),
        kind_derive: each(fields.get("kind_derive"), Node::text, report),
        keeps_bom: fields.get("bom").and_then(|node| node.choice(KEEPS_BOM, report)) == Some(true),
        include: each(fields.get("include"), Node::text, report),
        state: fields.text("state", report),
        ignore_case: fields.get("ignore_case").and_then(|node| node.flag(report)) == Some(true),
        input: (fields.get("input").and_then(|node| node.choice(INPUTS, report)))
            .unwrap_or_default(),
        recovery: (fields.get("recovery").and_then(|node| node.choice(RECOVERIES, report)))
            .unwrap_or_default(),
        rules: each(rules, rule::read, report),
        extra_tokens: each(fields.get("extra_tokens"), extra_token, report),
    })
}

/// The items of a list that `read` can read.
fn each<T>(
    list: Option<&Node>,
    read: fn(&Node, &mut Report) -> Option<T>,
    report: &mut Report,
) -> Vec<T> {
    let items = list.and_then(|node| node.list(report)).unwrap_or_default();
    items.iter().filter_map(|item| read(item, report)).collect()
}

/// The entries of a map from names to `what`, each name once.
fn named<'a>(
    map: Option<&'a Node>,
    (what, example): (&str, &str),
    report: &mut Report,
) -> Vec<(Text, &'a Node)> {
    let mut index = NameIndex::default();
    let mut entries: Vec<(Text, _)> = Vec::new();
    for (key, value) in map.map(|node| node.map(example, report)).unwrap_or_default() {
        let Some(name) = key.text(report) else { continue };
        match entries.get(index.insert(&name.value)) {
            Some((first, _)) => report.repeated(&name.span, &first.span, (what, &name.value)),
            None => entries.push((name, value)),
        }
    }
    entries
}

fn extra_token(node: &Node, report: &mut Report) -> Option<ExtraToken> {
    let fields = node.fields("an extra token", &["token", "value", "doc"], report)?;
    let doc = fields.text("doc", report);
    let value = fields.text("value", report);
    let name = fields.require("token", node, r#"name it with `token: "Name"`"#, report)?;
    let name = name.text(report)?;
    Some(ExtraToken { name, value, doc })
}
