//! A drawing in the languages of Graphviz and Mermaid. Labels stay text in both.

use super::{Direction, Graph, Link, Role};

impl Graph {
    /// The drawing in Graphviz's DOT.
    pub fn to_dot(&self) -> String {
        let layout = match self.direction {
            Direction::Across => "rankdir=LR",
            Direction::Down => "ordering=out",
        };
        let mut lines = vec![
            format!("graph [{layout}];"),
            r#"node [fontname="Helvetica", fontsize=12];"#.to_owned(),
            r#"edge [fontname="Courier", fontsize=12, arrowsize=0.7];"#.to_owned(),
        ];
        for (index, node) in self.nodes.iter().enumerate() {
            let shape = match node.role {
                Role::Title => "plaintext",
                Role::State => "circle",
                Role::Accepting => "box, style=rounded, peripheries=2",
                Role::Operator => "box, style=rounded, color=gray",
                Role::Leaf => "box",
            };
            let label: Vec<_> = node.lines.iter().map(|line| for_dot(line)).collect();
            lines.push(format!(r#"n{index} [label="{}", shape={shape}];"#, label.join(r"\n")));
        }
        for Link { from, to, label } in &self.links {
            lines.push(match label.as_str() {
                "" => format!("n{from} -> n{to};"),
                _ => format!(r#"n{from} -> n{to} [label="{}"];"#, for_dot(label)),
            });
        }
        format!("digraph {{\n{}}}\n", indented(&lines))
    }

    /// The drawing as a Mermaid flowchart.
    pub fn to_mermaid(&self) -> String {
        let mut lines = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            let (open, close) = match node.role {
                Role::Title => (">", "]"),
                Role::State => ("((", "))"),
                Role::Accepting => ("(((", ")))"),
                Role::Operator => ("(", ")"),
                Role::Leaf => ("[", "]"),
            };
            let label: Vec<_> = node.lines.iter().map(|line| for_mermaid(line)).collect();
            lines.push(format!(r#"n{index}{open}"{}"{close}"#, label.join("<br>")));
        }
        for Link { from, to, label } in &self.links {
            lines.push(match label.as_str() {
                "" => format!("n{from} --> n{to}"),
                _ => format!(r#"n{from} -->|"{}"| n{to}"#, for_mermaid(label)),
            });
        }
        let direction = if self.direction == Direction::Across { "LR" } else { "TD" };
        format!("flowchart {direction}\n{}", indented(&lines))
    }
}

fn indented(lines: &[String]) -> String {
    lines.iter().flat_map(|line| ["    ", line, "\n"]).collect()
}

/// Graphviz also reads entities in a quoted label.
fn for_dot(text: &str) -> String {
    text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// Mermaid reads HTML and Markdown in a label, so nearly all punctuation becomes an entity.
fn for_mermaid(text: &str) -> String {
    let is_plain = |c: char| {
        !c.is_ascii_punctuation() || ",^?".contains(c) || c == '-' && text.starts_with('[')
    };
    text.chars()
        .map(|c| if is_plain(c) { c.to_string() } else { format!("#{};", u32::from(c)) })
        .collect()
}
