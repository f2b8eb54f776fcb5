//! Takes a term's derivatives by all bytes at once.
//!
//! The result is a list of byte ranges, the derivative classes, each with its derivative. Those
//! of a compound term are the overlaps of its parts' classes, so no byte is tried by itself.

use std::sync::Arc;

use super::terms::{EMPTY, EVERYTHING, NOTHING, Term, Terms};
use crate::automaton::{self, Edge, Explored, Item, Items};
use crate::error::{Error, Limit};
use crate::ids::{RuleId, TermId};
use crate::limits::Budget;
use crate::nfa::Leaves;
use crate::pattern_set::PatternSet;

/// Sorted and disjoint, each to the index of a term.
type DerivativeClasses = Vec<Edge<u32>>;

pub(crate) fn explore(pattern_set: &PatternSet, leaves: &mut Leaves) -> Result<Explored, Error> {
    let (mut terms, starts) = Terms::of(pattern_set, leaves)?;
    terms.explore(pattern_set, &starts, &mut leaves.budget)
}

impl Terms {
    pub(crate) fn explore(
        &mut self,
        pattern_set: &PatternSet,
        starts: &[TermId],
        budget: &mut Budget,
    ) -> Result<Explored, Error> {
        let marked: Vec<_> =
            (0..).zip(starts).map(|(index, &term)| self.marked(index, term)).collect();
        let entries = pattern_set
            .entries(|index| (marked[index] != NOTHING).then_some(marked[index].0), budget)?;
        automaton::explore(&mut States { terms: self, rules: &pattern_set.rules }, &entries, budget)
    }

    /// Pays for the terms made since the last call.
    pub(crate) fn charge(&mut self, budget: &mut Budget) -> Result<(), Error> {
        budget.limits.check(Limit::NfaStates, self.len())?;
        budget.spend(std::mem::take(&mut self.steps))
    }

    pub(crate) fn derivatives(
        &mut self,
        id: TermId,
        budget: &mut Budget,
    ) -> Result<Arc<[Edge<u32>]>, Error> {
        if let Some(known) = &self.entries.as_slice()[id.index()].derivatives {
            return Ok(known.clone());
        }
        let mut classes = self.take(id, budget)?;
        classes.retain(|class| class.to != NOTHING.0);
        classes.dedup_by(|next, kept| {
            let joins = next.to == kept.to && next.first - 1 == kept.last;
            kept.last = if joins { next.last } else { kept.last };
            joins
        });
        self.steps += Budget::ALLOCATING + classes.len();
        self.charge(budget)?;
        Ok(self.entries[id.index()].derivatives.insert(classes.into()).clone())
    }

    fn take(&mut self, id: TermId, budget: &mut Budget) -> Result<DerivativeClasses, Error> {
        match self.get(id).clone() {
            Term::Nothing | Term::Empty => Ok(Vec::new()),
            Term::Leaf(leaf, state) => {
                let automaton = self.leaves[leaf as usize].1.clone();
                Ok(automaton
                    .edges(state)
                    .iter()
                    .map(|edge| edge.toward(self.leaf(leaf, edge.to).0))
                    .collect())
            }
            Term::Seq(..) => self.of_sequence(id, budget),
            Term::Or(parts) => {
                let all = self.of_each(&parts, budget)?;
                self.overlap(&all, budget, &Self::or)
            }
            Term::And(parts) => {
                let all = self.of_each(&parts, budget)?;
                let and = |terms: &mut Self, each: &[u32]| {
                    if each.len() < parts.len() { NOTHING } else { terms.and(each) }
                };
                self.overlap(&all, budget, &and)
            }
            Term::Not(part) => {
                // Listed last, so it counts only for the bytes by which the part has no derivative.
                let mut all = self.map(part, budget, &Self::not)?;
                all.push(Edge { first: 0, last: u8::MAX, to: EVERYTHING.0 });
                self.overlap(&all, budget, &|_, each| TermId(each[0]))
            }
            Term::Shortest(part) => self.map(part, budget, &Self::shortest),
            Term::Repeat(body, count) => {
                let rest =
                    self.repeat(body, count.min.saturating_sub(1), count.max.map(|max| max - 1));
                self.map(body, budget, &|terms, front| terms.distribute(front, rest))
            }
            Term::Marked(pattern, part) => {
                self.map(part, budget, &|terms, rest| terms.marked(pattern, rest))
            }
        }
    }

    /// Walks along the sequence for as long as its parts can be empty.
    fn of_sequence(
        &mut self,
        mut id: TermId,
        budget: &mut Budget,
    ) -> Result<DerivativeClasses, Error> {
        let mut all = Vec::new();
        while id != EMPTY {
            let (head, tail) =
                if let Term::Seq(head, tail) = *self.get(id) { (head, tail) } else { (id, EMPTY) };
            all.append(&mut self.map(head, budget, &|terms, front| terms.distribute(front, tail))?);
            id = if self.nullable(head) { tail } else { EMPTY };
        }
        self.overlap(&all, budget, &Self::or)
    }

    /// `front` and then `back`, with alternatives kept outermost, where equal ones can merge.
    fn distribute(&mut self, front: TermId, back: TermId) -> TermId {
        let Term::Or(parts) = self.get(front).clone() else {
            return self.seq(front, back);
        };
        let parts: Vec<_> = parts.iter().map(|&part| self.seq(TermId(part), back).0).collect();
        self.or(&parts)
    }

    fn of_each(&mut self, parts: &[u32], budget: &mut Budget) -> Result<DerivativeClasses, Error> {
        let mut all = Vec::new();
        for &part in parts {
            let own = self.derivatives(TermId(part), budget)?;
            budget.spend(2 + own.len())?;
            all.extend_from_slice(&own);
        }
        Ok(all)
    }

    fn map(
        &mut self,
        part: TermId,
        budget: &mut Budget,
        wrap: &dyn Fn(&mut Self, TermId) -> TermId,
    ) -> Result<DerivativeClasses, Error> {
        let mut classes = self.derivatives(part, budget)?.to_vec();
        self.steps += Budget::ALLOCATING;
        for class in &mut classes {
            class.to = wrap(self, TermId(class.to)).0;
            self.charge(budget)?;
        }
        Ok(classes)
    }

    /// Cuts `all` into disjoint classes, and joins the derivatives that fall in each.
    fn overlap(
        &mut self,
        all: &[Edge<u32>],
        budget: &mut Budget,
        join: &dyn Fn(&mut Self, &[u32]) -> TermId,
    ) -> Result<DerivativeClasses, Error> {
        let (mut sweep, mut classes) = (std::mem::take(&mut self.sweep), Vec::new());
        sweep.cut(all, budget)?;
        for run in &sweep.runs {
            classes.push(run.toward(join(self, sweep.targets(run)).0));
            self.charge(budget)?;
        }
        self.sweep = sweep;
        Ok(classes)
    }
}

struct States<'a> {
    terms: &'a mut Terms,
    rules: &'a [RuleId],
}

impl Items for States<'_> {
    fn edges(
        &mut self,
        set: &[Item],
        edges: &mut Vec<Edge<Item>>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        for &item in set {
            edges.extend_from_slice(&self.terms.derivatives(TermId(item), budget)?);
        }
        Ok(())
    }

    fn accepted(&self, set: &[Item], accepted: &mut Vec<u32>) {
        let done = set.iter().map(|&item| TermId(item)).filter(|&term| self.terms.nullable(term));
        accepted.extend(done.map(|term| self.terms.unmark(term).0));
    }

    fn rule(&self, item: Item) -> Option<RuleId> {
        self.rules.get(self.terms.unmark(TermId(item)).0 as usize).copied()
    }

    fn weight(&self, item: Item) -> usize {
        match self.terms.get(self.terms.unmark(TermId(item)).1) {
            Term::Or(parts) | Term::And(parts) => parts.len(),
            _ => 1,
        }
    }
}
