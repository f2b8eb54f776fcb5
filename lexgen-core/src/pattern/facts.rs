//! What is known of a pattern without walking it, gathered as it is built.

use super::{Kind, Pattern};
use crate::alphabet::Unit;
use crate::support::interner::mix;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Facts {
    pub(crate) depth: usize,
    /// Nodes, with repeats and shared parts written out.
    pub(crate) size: usize,
    /// It matches the empty string, taking anchors to hold.
    pub(crate) nullable: bool,
    /// It may match a non-empty string. Exact unless `opaque`.
    pub(crate) consumes: bool,
    /// It holds `And`, `Not`, `UpTo` or an automaton, whose strings its shape does not tell.
    pub(crate) opaque: bool,
    /// It holds an anchor.
    pub(crate) anchored: bool,
    pub(crate) has_groups: bool,
    /// It names a byte beyond ASCII, and so may match invalid UTF-8.
    pub(crate) raw_bytes: bool,
    /// Equal for equal trees.
    pub(crate) hash: u64,
}

impl Facts {
    pub(super) fn of(kind: &Kind) -> Self {
        let mut facts = Self::inherited(kind.children());
        match kind {
            Kind::Class(class) => {
                facts.consumes = true;
                facts.raw_bytes = class.unit == Unit::Byte && !class.ranges.is_ascii();
                for &(first, last) in class.ranges.as_slice() {
                    facts.hash = mix(facts.hash, u64::from(first) << 32 | u64::from(last));
                }
            }
            Kind::Automaton(given) => {
                facts.nullable = given.accepts(given.start());
                facts.consumes = !given.edges(given.start()).is_empty();
                facts.opaque = true;
                for edge in given.states().flat_map(|state| given.edges(state)) {
                    facts.hash = mix(facts.hash, u64::from(edge.to.0) << 8 | u64::from(edge.first));
                }
            }
            Kind::Anchor(..) => (facts.nullable, facts.anchored) = (true, true),
            Kind::Group(..) => facts.has_groups = true,
            Kind::Or(_) => {}
            Kind::Seq(parts) => {
                facts.nullable = parts.iter().all(Pattern::is_nullable);
                facts.consumes &= parts.iter().all(|p| p.is_nullable() || p.facts().consumes);
            }
            Kind::And(parts) => {
                facts.nullable = parts.iter().all(Pattern::is_nullable);
                facts.consumes = parts.iter().all(|part| part.facts().consumes);
                facts.opaque = true;
            }
            Kind::Not(_) => {
                (facts.nullable, facts.consumes, facts.opaque) = (!facts.nullable, true, true);
            }
            Kind::UpTo(_) => (facts.consumes, facts.opaque) = (!facts.nullable, true),
            Kind::Repeat(_, count) => {
                facts.nullable |= count.min == 0;
                facts.size = (facts.size - 1).saturating_mul(count.copies()).saturating_add(1);
                facts.hash = mix(facts.hash, u64::from(count.min) << 32 | count.copies() as u64);
            }
        }
        facts
    }

    fn inherited(children: &[Pattern]) -> Self {
        let mut all = Self {
            depth: 0,
            size: 1,
            nullable: false,
            consumes: false,
            opaque: false,
            anchored: false,
            has_groups: false,
            raw_bytes: false,
            hash: 0,
        };
        for child in children {
            let child = child.facts();
            all.depth = all.depth.max(child.depth + 1);
            all.size = all.size.saturating_add(child.size);
            all.nullable |= child.nullable;
            all.consumes |= child.consumes;
            all.opaque |= child.opaque;
            all.anchored |= child.anchored;
            all.has_groups |= child.has_groups;
            all.raw_bytes |= child.raw_bytes;
            all.hash = mix(all.hash, child.hash);
        }
        all
    }
}
