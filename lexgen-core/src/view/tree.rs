//! Drawings of syntax trees.

use super::{Direction, Graph, Role, Scope, anchor, arm_name, set_label};
use crate::construct::{Positions, SyntaxNode};
use crate::ids::PositionId;
use crate::pattern::{Kind, Pattern};

/// The most positions that are listed for one set.
const MAX_LISTED: usize = 6;

impl Graph {
    /// Draws each arm's tree. Below its symbol, a leaf shows its position, and any other node its
    /// firstpos and lastpos, with `ε` between them if it is nullable.
    pub fn tree(positions: &Positions, scope: Scope) -> Self {
        let (mut graph, arms) = (Self::new(Direction::Down), positions.arms());
        for arm in arms.ids().filter(|&arm| scope.has_arm(arms, arm)) {
            let title = graph.add(Role::Title, [arm_name(arms, arm)]);
            let mut pending = vec![(title, positions.root(arm), anchor(arms.get(arm).start))];
            while let Some((parent, node, label)) = pending.pop() {
                let (role, lines) = describe(node, positions);
                let drawn = graph.add(role, lines);
                graph.link(parent, drawn, label);
                pending.extend(node.children().rev().map(|child| (drawn, child, "")));
            }
        }
        graph
    }
}

fn describe(node: SyntaxNode<'_>, positions: &Positions) -> (Role, [String; 2]) {
    let Some(position) = node.position() else {
        let between = if node.nullable() { " ε " } else { " " };
        let sets = [node.firstpos(), node.lastpos()].map(listed).join(between);
        return (Role::Operator, [node.to_string(), sets]);
    };
    let symbol = match positions.leaf(position).map(Pattern::kind) {
        Some(Kind::Class(class)) => set_label(&class.ranges, class.unit),
        _ => node.to_string(),
    };
    (Role::Leaf, [symbol, position.to_string()])
}

fn listed(set: &[PositionId]) -> String {
    let shown: Vec<_> = set.iter().take(MAX_LISTED).map(PositionId::to_string).collect();
    format!("{{{}{}}}", shown.join(","), if set.len() > MAX_LISTED { ",…" } else { "" })
}
