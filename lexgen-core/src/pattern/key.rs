//! Patterns as keys, so that equal parts are compiled once.

use std::hash::{Hash, Hasher};
use std::mem::discriminant;
use std::sync::Arc;

use super::{Kind, Pattern};

/// Equal where the trees are. The pattern must have passed its size check.
#[derive(Clone, Debug)]
pub(crate) struct PatternKey(pub(crate) Pattern);

impl Hash for PatternKey {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.facts().hash);
    }
}

impl Eq for PatternKey {}

impl PartialEq for PatternKey {
    fn eq(&self, other: &Self) -> bool {
        let (mut pair, mut pending) = (Some((&self.0, &other.0)), Vec::new());
        while let Some((a, b)) = pair {
            if !Arc::ptr_eq(&a.0, &b.0) {
                if !same_node(a.kind(), b.kind()) {
                    return false;
                }
                pending.extend(a.kind().children().iter().zip(b.kind().children()));
            }
            pair = pending.pop();
        }
        true
    }
}

fn same_node(a: &Kind, b: &Kind) -> bool {
    match (a, b) {
        (Kind::Class(a), Kind::Class(b)) => a.unit == b.unit && a.ranges == b.ranges,
        (Kind::Anchor(a, _), Kind::Anchor(b, _)) => a == b,
        (Kind::Repeat(_, a), Kind::Repeat(_, b)) => a == b,
        (Kind::Automaton(a), Kind::Automaton(b)) => a == b,
        _ => discriminant(a) == discriminant(b) && a.children().len() == b.children().len(),
    }
}
