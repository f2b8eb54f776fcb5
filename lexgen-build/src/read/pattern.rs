//! Reads `regex`, `literal` and the combinators of `pattern` and `define`.

use super::string;
use super::syntax::{PatternKind, PatternSyntax};
use super::tree::{Node, Value};
use crate::diagnostic::Report;
use crate::diagnostic::text::one_of;

const COMBINATORS: &[&str] = &["Regex", "Literal", "Seq", "Or", "And", "Not", "UpTo"];

pub(super) fn regex(node: &Node, report: &mut Report) -> Option<PatternSyntax> {
    Some(placed(PatternKind::Regex(node.text(report)?), node))
}

pub(super) fn definition(node: &Node, report: &mut Report) -> Option<PatternSyntax> {
    if matches!(node.value, Value::Call(..)) { read(node, report) } else { regex(node, report) }
}

/// One text, or any of a list.
pub(super) fn literal(node: &Node, report: &mut Report) -> Option<PatternSyntax> {
    if !matches!(node.value, Value::List(_)) {
        return one_literal(node, report);
    }
    Some(placed(PatternKind::Or(parts(node, "literals", one_literal, report)?), node))
}

fn one_literal(node: &Node, report: &mut Report) -> Option<PatternSyntax> {
    let kind = if node.is_byte_string(report) {
        match String::from_utf8(string::read_bytes(&node.span, report)?) {
            Ok(text) => PatternKind::Literal(text),
            Err(error) => PatternKind::Bytes(error.into_bytes()),
        }
    } else {
        PatternKind::Literal(node.text(report)?.value)
    };
    Some(placed(kind, node))
}

/// Recursion is as deep as the tree, whose depth is limited.
pub(super) fn read(node: &Node, report: &mut Report) -> Option<PatternSyntax> {
    let Value::Call(name_span, arguments) = &node.value else {
        let help = r#"write `Regex("..")`, `Literal("..")` or a combinator such as `Seq([..])`"#;
        node.mismatch("a pattern", help, report);
        return None;
    };
    let name = report.source.text[name_span.clone()].to_owned();
    let kind = match (name.as_str(), arguments.as_slice()) {
        ("Regex", [text]) => return regex(text, report),
        ("Literal", [text]) => return literal(text, report),
        ("Seq", [list]) => PatternKind::Seq(operands(list, report)?),
        ("Or", [list]) => PatternKind::Or(operands(list, report)?),
        ("And", [list]) => PatternKind::And(operands(list, report)?),
        ("Not", [operand]) => PatternKind::Not(Box::new(read(operand, report)?)),
        ("UpTo", [operand]) => PatternKind::UpTo(Box::new(read(operand, report)?)),
        (name, _) if COMBINATORS.contains(&name) => {
            let message = format!("`{name}` takes one argument, not {}", arguments.len());
            let help =
                "several patterns stand in a list: `Seq([a, b])`, `Or([a, b])`, `And([a, b])`";
            report.error(&node.span, &message).advise(help);
            return None;
        }
        (name, _) => {
            let all = format!("a pattern is {}", one_of(COMBINATORS));
            report.unknown(name_span, ("combinator", name), &mut COMBINATORS.iter().copied(), &all);
            return None;
        }
    };
    Some(placed(kind, node))
}

fn operands(list: &Node, report: &mut Report) -> Option<Vec<PatternSyntax>> {
    parts(list, "patterns", read, report)
}

fn parts(
    list: &Node,
    what: &str,
    read: fn(&Node, &mut Report) -> Option<PatternSyntax>,
    report: &mut Report,
) -> Option<Vec<PatternSyntax>> {
    let items = list.filled_list(what, report)?;
    let parts: Vec<_> = items.iter().map(|item| read(item, report)).collect();
    parts.into_iter().collect()
}

fn placed(kind: PatternKind, node: &Node) -> PatternSyntax {
    let span = node.span.clone();
    PatternSyntax { span, kind }
}
