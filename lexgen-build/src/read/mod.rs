//! The first stage: the bytes of a spec and of the files that it includes → text → RON trees →
//! one [`syntax`] tree.

mod cursor;
mod decode;
mod entry;
mod expand;
mod include;
mod pattern;
mod rule;
mod string;
pub(crate) mod syntax;
mod syntax_error;
mod top_level;
mod tree;
mod values;

use lexgen_core::{Bom, Input, Limits, ModeKind, Recovery};

use crate::diagnostic::Report;
use crate::index::NameIndex;
#[cfg(feature = "import")]
pub(crate) use decode::decode;
pub(crate) use include::{OnInclude, RootFile, read_file};
pub(crate) use string::Text;
use syntax::{Definition, ExtraToken, Mode, SpecSyntax};
use top_level::{MapField, TopLevel};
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
const BOMS: [(&str, Bom); 2] = [("Skip", Bom::Skip), ("Keep", Bom::Keep)];
const INPUTS: [(&str, Input); 2] = [("Text", Input::Text), ("Bytes", Input::Bytes)];
const RECOVERIES: [(&str, Recovery); 2] =
    [("SkipFirst", Recovery::SkipFirst), ("SkipOffending", Recovery::SkipOffending)];
const MODE_KINDS: [(&str, ModeKind); 2] =
    [("Inclusive", ModeKind::Inclusive), ("Exclusive", ModeKind::Exclusive)];

const DEFINITIONS: MapField =
    MapField { name: "define", entry: "definition", example: r#"{ "digit": "[0-9]" }"# };
const MODES: MapField =
    MapField { name: "modes", entry: "mode", example: r#"{ "string": Exclusive }"# };

/// Reads all that can be read of a spec, and adds its files to the report's source.
///
/// If a file is missing or is no spec, the others are still searched for errors, but there is no
/// result: every name from that file would be reported as unknown.
pub(crate) fn read(
    root: &RootFile<'_>,
    limits: &Limits,
    report: &mut Report,
) -> Option<SpecSyntax> {
    let trees = include::parse_all(root, limits, report);
    let files = trees.roots.iter().filter_map(|tree| tree.fields("a spec", FIELDS, report));
    let fields = TopLevel(files.collect());
    let is_complete = trees.is_complete && fields.0.len() == trees.roots.len();

    let (own_tree, own_fields) = (trees.roots.last()?, fields.0.last()?);
    if is_complete && fields.0.iter().all(|file| file.get("rules").is_none()) {
        own_fields.require("rules", own_tree, "list the rules in `rules: [..]`", report);
    }
    let syntax = spec(&fields, own_fields.get("rules").unwrap_or(own_tree), limits, report);
    is_complete.then_some(syntax)
}

/// `own_rules` is where messages about all the rules point.
fn spec(
    fields: &TopLevel<'_>,
    own_rules: &Node,
    limits: &Limits,
    report: &mut Report,
) -> SpecSyntax {
    let definitions = fields.map(&DEFINITIONS, report).into_iter();
    let modes = fields.map(&MODES, report).into_iter();
    let text = |name, report: &mut Report| fields.setting(name, report)?.text(report);
    SpecSyntax {
        rules_span: own_rules.span.clone(),
        definitions: Vec::from_iter(
            definitions.map(|(name, node)| Definition {
                name,
                pattern: pattern::definition(node, report),
            }),
        ),
        modes: Vec::from_iter(
            modes.map(|(name, node)| Mode { name, kind: node.choice(MODE_KINDS, report) }),
        ),
        name: text("name", report),
        token_type: text("token_type", report),
        state: text("state", report),
        derive: fields.list("derive", Node::text, report),
        kind_derive: fields.list("kind_derive", Node::text, report),
        ignore_case: (fields.setting("ignore_case", report).and_then(|node| node.flag(report)))
            .unwrap_or_default(),
        bom: choice(fields, "bom", BOMS, report),
        input: choice(fields, "input", INPUTS, report),
        recovery: choice(fields, "recovery", RECOVERIES, report),
        rules: expand::rules(&fields.values("rules"), limits, report),
        extra_tokens: extra_tokens(fields, report),
    }
}

/// A setting whose value is one of two bare names.
fn choice<T: Copy + Default>(
    fields: &TopLevel<'_>,
    name: &str,
    choices: [(&str, T); 2],
    report: &mut Report,
) -> T {
    fields.setting(name, report).and_then(|node| node.choice(choices, report)).unwrap_or_default()
}

/// Another file may repeat an extra token, as it may a definition. Any other repeat is kept, for
/// the checks to refuse.
fn extra_tokens(fields: &TopLevel<'_>, report: &mut Report) -> Vec<ExtraToken> {
    let mut tokens = fields.list("extra_tokens", extra_token, report);
    let (mut seen, mut first_files) = (NameIndex::default(), Vec::new());
    tokens.retain(|ExtraToken { name, value, .. }| {
        let file = report.source.file_at(name.span.start).span.start;
        let value = value.as_ref().map(|value| value.value.replace(' ', ""));
        let number = seen.insert(&format!("{:?}", (&name.value, value)));
        first_files.resize(first_files.len().max(number + 1), file);
        first_files[number] == file
    });
    tokens
}

fn extra_token(node: &Node, report: &mut Report) -> Option<ExtraToken> {
    let fields = node.fields("an extra token", &["token", "value", "doc"], report)?;
    let doc = fields.text("doc", report);
    let value = fields.text("value", report);
    let name = fields.require("token", node, r#"name it with `token: "Name"`"#, report)?;
    let name = name.text(report)?;
    Some(ExtraToken { name, value, doc })
}
