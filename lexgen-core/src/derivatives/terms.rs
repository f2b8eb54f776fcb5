//! Hash-consed terms, whose constructors keep them in normal form.

use std::sync::Arc;

use crate::automaton::{Automaton, Edge, Sweep};
use crate::ids::{StateId, TermId};
use crate::pattern::{Count, Pattern};
use crate::support::interner::Interner;

pub(crate) const NOTHING: TermId = TermId(0);
pub(crate) const EMPTY: TermId = TermId(1);
/// Every string of bytes.
pub(crate) const EVERYTHING: TermId = TermId(2);

/// A term's parts always have lower ids than it has.
#[derive(Clone, Debug)]
pub(crate) enum Term {
    Nothing,
    Empty,
    /// The rest of a class, from this state of the automaton with this index.
    Leaf(u32, StateId),
    /// The first part is no sequence.
    Seq(TermId, TermId),
    /// Of two or more, sorted, and none of the same kind.
    Or(Arc<[u32]>),
    And(Arc<[u32]>),
    /// Among all strings of bytes.
    Not(TermId),
    /// The matches that have no shorter match as a prefix.
    Shortest(TermId),
    Repeat(TermId, Count),
    /// What is left of the pattern with this index. States are sets of these.
    Marked(u32, TermId),
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    term: Term,
    nullable: bool,
    /// Its derivatives by class, once they have been taken.
    pub(crate) derivatives: Option<Arc<[Edge<u32>]>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Terms {
    pub(crate) entries: Vec<Entry>,
    /// The key of each term, under the same number.
    keys: Interner,
    pub(crate) leaves: Vec<(Pattern, Arc<Automaton>)>,
    pub(crate) sweep: Sweep,
    /// Work done by constructors that is not yet charged to a budget.
    pub(crate) steps: usize,
}

impl Terms {
    /// What it costs to look a term up, beside its parts.
    const STEPS_PER_TERM: usize = 6;

    pub(crate) fn new() -> Self {
        let entries = vec![Entry { term: Term::Nothing, nullable: false, derivatives: None }];
        let mut terms = Self {
            entries,
            keys: Interner::new(),
            leaves: vec![],
            sweep: Sweep::default(),
            steps: 0,
        };
        assert_eq!([terms.add(Term::Empty), terms.not(NOTHING)], [EMPTY, EVERYTHING]);
        terms
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    pub(crate) fn get(&self, id: TermId) -> &Term {
        &self.entries.as_slice()[id.index()].term
    }

    #[inline(always)]
    pub(crate) fn nullable(&self, id: TermId) -> bool {
        self.entries.as_slice()[id.index()].nullable
    }

    fn add(&mut self, term: Term) -> TermId {
        let key: &[u32] = match term {
            Term::Nothing => &[],
            Term::Empty => &[0],
            Term::Leaf(leaf, state) => &[1, leaf, state.0],
            Term::Seq(head, tail) => &[2, head.0, tail.0],
            Term::Or(ref parts) => &[&[3], &parts[..]].concat(),
            Term::And(ref parts) => &[&[4], &parts[..]].concat(),
            Term::Not(part) => &[5, part.0],
            Term::Shortest(part) => &[6, part.0],
            Term::Repeat(body, Count { min, max }) => &[7, body.0, min, max.unwrap_or(0)],
            Term::Marked(pattern, part) => &[8, pattern, part.0],
        };
        self.steps += Self::STEPS_PER_TERM + key.len();
        let id = self.keys.intern(key);
        if id == self.entries.len() {
            self.entries.push(Entry { nullable: self.is_nullable(&term), term, derivatives: None });
        }
        TermId(id as u32)
    }

    fn is_nullable(&self, term: &Term) -> bool {
        match *term {
            Term::Nothing => false,
            Term::Empty => true,
            Term::Leaf(leaf, state) => self.leaves[leaf as usize].1.accepts(state),
            Term::Seq(head, tail) => self.nullable(head) && self.nullable(tail),
            Term::Or(ref parts) => parts.iter().any(|&part| self.nullable(TermId(part))),
            Term::And(ref parts) => parts.iter().all(|&part| self.nullable(TermId(part))),
            Term::Not(part) => !self.nullable(part),
            Term::Shortest(part) | Term::Marked(_, part) => self.nullable(part),
            Term::Repeat(_, count) => count.min == 0,
        }
    }

    pub(crate) fn leaf(&mut self, leaf: u32, state: StateId) -> TermId {
        let automaton = &self.leaves[leaf as usize].1;
        match automaton.edges(state) {
            [] if automaton.accepts(state) => EMPTY,
            [] => NOTHING,
            _ => self.add(Term::Leaf(leaf, state)),
        }
    }

    pub(crate) fn seq(&mut self, mut front: TermId, back: TermId) -> TermId {
        match (front, back) {
            (NOTHING, _) | (_, NOTHING) => return NOTHING,
            (EMPTY, other) | (other, EMPTY) => return other,
            _ => {}
        }
        let mut heads = Vec::new();
        while let Term::Seq(head, tail) = *self.get(front) {
            heads.push(head);
            front = tail;
        }
        let mut whole = self.add(Term::Seq(front, back));
        while let Some(head) = heads.pop() {
            whole = self.add(Term::Seq(head, whole));
        }
        whole
    }

    pub(crate) fn or(&mut self, parts: &[u32]) -> TermId {
        let parts = self.flatten(parts, NOTHING);
        match parts[..] {
            [] => NOTHING,
            [only] => TermId(only),
            _ if parts.binary_search(&EVERYTHING.0).is_ok() => EVERYTHING,
            _ => self.add(Term::Or(parts.into())),
        }
    }

    pub(crate) fn and(&mut self, parts: &[u32]) -> TermId {
        let parts = self.flatten(parts, EVERYTHING);
        match parts[..] {
            [] => EVERYTHING,
            [only] => TermId(only),
            [first, ..] if first > EMPTY.0 => self.add(Term::And(parts.into())),
            _ if parts.iter().all(|&part| self.nullable(TermId(part))) => EMPTY,
            _ => NOTHING,
        }
    }

    /// The sorted operands of the operator that has this identity.
    fn flatten(&mut self, parts: &[u32], identity: TermId) -> Vec<u32> {
        let mut flat = Vec::new();
        for &part in parts {
            match (self.get(TermId(part)), identity) {
                (Term::Or(inner), NOTHING) | (Term::And(inner), EVERYTHING) => {
                    flat.extend_from_slice(inner)
                }
                _ if part == identity.0 => {}
                _ => flat.push(part),
            }
        }
        self.steps += Self::STEPS_PER_TERM + 2 * flat.len();
        flat.sort_unstable();
        flat.dedup();
        flat
    }

    pub(crate) fn not(&mut self, part: TermId) -> TermId {
        match *self.get(part) {
            Term::Not(inner) => inner,
            _ => self.add(Term::Not(part)),
        }
    }

    pub(crate) fn shortest(&mut self, part: TermId) -> TermId {
        match part {
            NOTHING => NOTHING,
            _ if self.nullable(part) => EMPTY,
            _ => self.add(Term::Shortest(part)),
        }
    }

    pub(crate) fn repeat(&mut self, body: TermId, min: u32, max: Option<u32>) -> TermId {
        let min = if self.nullable(body) { 0 } else { min };
        match (body, min, max) {
            (EMPTY, ..) | (NOTHING, 0, _) | (_, _, Some(0)) => EMPTY,
            (NOTHING, ..) | (_, 1, Some(1)) => body,
            _ if matches!(self.get(body), Term::Repeat(_, Count { min: 0, max: None })) => body,
            _ => self.add(Term::Repeat(body, Count { min, max })),
        }
    }

    /// The two parts of a marked term.
    pub(crate) fn unmark(&self, id: TermId) -> (u32, TermId) {
        match *self.get(id) {
            Term::Marked(pattern, part) => (pattern, part),
            _ => unreachable!("a state holds only marked terms"),
        }
    }

    pub(crate) fn marked(&mut self, pattern: u32, part: TermId) -> TermId {
        if part == NOTHING { NOTHING } else { self.add(Term::Marked(pattern, part)) }
    }
}
