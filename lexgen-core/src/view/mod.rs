//! Drawings of each stage, and their sizes.
//!
//! ```
//! use lexgen_core::view::{Graph, Scope};
//! use lexgen_core::{Arms, Construction, Limits, Pattern, Rule, RuleSet};
//!
//! let rules = RuleSet::from_iter([Rule::token("Word", Pattern::regex(r"\p{L}+")?)]);
//! let dfa = Construction::default().build(&Arms::new(&rules, &Limits::default())?)?.minimize();
//! // Hundreds of states read the bytes of a letter. The drawing shows whole characters.
//! let graph = Graph::dfa(&dfa, Scope::All);
//! assert_eq!(graph.node_count(), 3);
//! assert!(graph.to_dot().contains("[A-Za-zªµ…]"));
//! # Ok::<(), lexgen_core::Error>(())
//! ```

mod automata;
mod counts;
mod render;
mod tree;

pub use self::counts::Counts;
use crate::alphabet::{Ranges, Unit};
use crate::arms::Arms;
use crate::arms::anchors::StartKind;
use crate::ids::{ArmId, ModeId, RuleId};
use crate::rules::Outcome;

/// The most characters in one line of a label.
const MAX_LINE: usize = 48;

/// The part of a lexer to draw.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// Every mode and rule.
    #[default]
    All,
    /// The rules that are active in one mode.
    Mode(ModeId),
    /// One rule. Of a DFA, the states from which it can still win.
    Rule(RuleId),
}

impl Scope {
    fn has_mode(self, mode: ModeId) -> bool {
        !matches!(self, Self::Mode(only) if only != mode)
    }

    fn has_arm(self, arms: &Arms, arm: ArmId) -> bool {
        match self {
            Self::All => true,
            Self::Mode(mode) => arms.rules().is_active(arms.rule(arm), mode),
            Self::Rule(rule) => arms.rule(arm) == rule,
        }
    }
}

/// A drawing of a syntax tree, an NFA or a DFA, for Graphviz or Mermaid to lay out.
///
/// States show their ids, and those that accept also their rule, with `?` if that depends on what
/// follows. In text, an edge reads a whole character, and the states within one are left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    direction: Direction,
    nodes: Vec<Node>,
    links: Vec<Link>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Direction {
    Across,
    Down,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Node {
    lines: Vec<String>,
    role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    /// The name of a mode or rule, which points at where that starts.
    Title,
    State,
    Accepting,
    Operator,
    Leaf,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Link {
    from: usize,
    to: usize,
    label: String,
}

impl Graph {
    /// How many nodes it has. Graphviz is slow beyond a few hundred.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    fn new(direction: Direction) -> Self {
        Self { direction, nodes: Vec::new(), links: Vec::new() }
    }

    fn add(&mut self, role: Role, lines: impl IntoIterator<Item = String>) -> usize {
        self.nodes
            .push(Node { lines: lines.into_iter().map(|line| printable(&line)).collect(), role });
        self.nodes.len() - 1
    }

    fn link(&mut self, from: usize, to: usize, label: &str) {
        self.links.push(Link { from, to, label: printable(label) });
    }
}

/// One short line, in which no character controls its surroundings.
fn printable(text: &str) -> String {
    let mut line = String::new();
    for c in text.chars().take(MAX_LINE) {
        if "\\\"'".contains(c) { line.push(c) } else { line.extend(c.escape_debug()) }
    }
    line + if text.chars().nth(MAX_LINE).is_some() { "…" } else { "" }
}

/// A set in regex syntax: all of ASCII, and the start of the rest.
fn set_label(set: &Ranges, unit: Unit) -> String {
    let ascii = set.as_slice().iter().filter(|range| range.0 < 0x80).count();
    set.notation(unit, if unit == Unit::Char { ascii + 2 } else { usize::MAX })
}

fn arm_name(arms: &Arms, id: ArmId) -> String {
    let arm = arms.get(id);
    let name = match arms.rules().rules()[arm.rule.index()].outcome() {
        Outcome::Token(name) => name,
        Outcome::Skip => "skip",
        Outcome::Error(_) => "error",
        Outcome::More => "more",
    };
    format!("{name}{}", if arm.is_guarded() { "?" } else { "" })
}

fn anchor(start: StartKind) -> &'static str {
    match start {
        StartKind::Other => "",
        StartKind::CarriageReturn => "^",
        StartKind::LineFeed => "(?-R:^)",
        StartKind::Input => r"\A",
    }
}
