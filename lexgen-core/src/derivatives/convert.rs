//! From patterns to terms, and back.

use std::collections::HashMap;

use super::terms::{EMPTY, Term, Terms};
use crate::alphabet::Input;
use crate::automaton::{Automaton, Edge};
use crate::error::Error;
use crate::ids::{StateId, TermId};
use crate::nfa::Leaves;
use crate::pattern::{Kind, Pattern, PatternKey};
use crate::pattern_set::PatternSet;

impl Terms {
    /// The terms of a task, and the one for each of its patterns.
    pub(crate) fn of(
        pattern_set: &PatternSet,
        leaves: &mut Leaves,
    ) -> Result<(Self, Vec<TermId>), Error> {
        let mut lowering = Lowering { terms: Self::new(), leaves, known: HashMap::new() };
        let (mut starts, mut sizes) = (Vec::new(), Vec::new());
        for pattern in &pattern_set.patterns {
            let (before, start) = (lowering.terms.len(), lowering.before(pattern, EMPTY));
            sizes.push(lowering.terms.len() - before);
            starts.push(start.map_err(|error| pattern_set.blame(error, &sizes))?);
        }
        Ok((lowering.terms, starts))
    }

    /// `earlier` has the patterns of all terms with lower ids.
    pub(crate) fn pattern(&self, id: TermId, earlier: &[Pattern]) -> Pattern {
        let of = |part: TermId| earlier[part.index()].clone();
        match *self.get(id) {
            Term::Nothing => Pattern::nothing(),
            Term::Empty => Pattern::empty(),
            Term::Leaf(leaf, state) => match &self.leaves[leaf as usize] {
                (whole, automaton) if state == automaton.start() => whole.clone(),
                (whole, automaton) if matches!(whole.kind(), Kind::Class(_)) => {
                    rest_of_character(automaton, state)
                }
                (_, automaton) => Pattern::automaton(automaton.starting_at(state)),
            },
            Term::Seq(head, tail) => Pattern::seq([of(head), of(tail)]),
            Term::Or(ref parts) => Pattern::or(parts.iter().map(|&part| of(TermId(part)))),
            Term::And(ref parts) => Pattern::and(parts.iter().map(|&part| of(TermId(part)))),
            Term::Not(part) => of(part).complement(),
            Term::Shortest(part) => {
                let longer = Pattern::seq([of(part), Pattern::any(Input::Bytes).plus()]);
                Pattern::and([of(part), longer.complement()])
            }
            Term::Repeat(body, count) => of(body).repeat(count.min, count.max),
            Term::Marked(_, part) => of(part),
        }
    }
}

fn rest_of_character(class: &Automaton, state: StateId) -> Pattern {
    let way = |edge: &Edge| {
        let rest = (!class.accepts(edge.to)).then(|| rest_of_character(class, edge.to));
        Pattern::seq([Pattern::bytes([edge.first..=edge.last])].into_iter().chain(rest))
    };
    Pattern::or(class.edges(state).iter().map(way))
}

struct Lowering<'a> {
    terms: Terms,
    leaves: &'a mut Leaves,
    known: HashMap<PatternKey, TermId>,
}

impl Lowering<'_> {
    /// The term for `pattern` and then `tail`.
    fn before(&mut self, pattern: &Pattern, mut tail: TermId) -> Result<TermId, Error> {
        let head = match pattern.kind() {
            Kind::Seq(parts) => {
                for part in parts.iter().rev() {
                    tail = self.before(part, tail)?;
                }
                return Ok(tail);
            }
            Kind::Group(body, _) => return self.before(body, tail),
            Kind::Or(parts) => self.each(parts).map(|parts| self.terms.or(&parts))?,
            Kind::And(parts) => self.each(parts).map(|parts| self.terms.and(&parts))?,
            Kind::Not(part) => self.complement(part)?,
            Kind::UpTo(end) => {
                let end = self.before(end, EMPTY)?;
                let through = self.before(&self.leaves.anything(), end)?;
                self.terms.shortest(through)
            }
            Kind::Repeat(body, count) => self
                .before(body, EMPTY)
                .map(|body| self.terms.repeat(body, count.min, count.max))?,
            _ => self.leaf(pattern)?,
        };
        let whole = self.terms.seq(head, tail);
        self.terms.charge(&mut self.leaves.budget).map(|()| whole)
    }

    fn each(&mut self, parts: &[Pattern]) -> Result<Vec<u32>, Error> {
        let mut terms = Vec::new();
        for part in parts {
            terms.push(self.before(part, EMPTY)?.0);
        }
        Ok(terms)
    }

    fn complement(&mut self, part: &Pattern) -> Result<TermId, Error> {
        let others = self.before(part, EMPTY).map(|part| self.terms.not(part))?;
        if self.leaves.input == Input::Bytes {
            return Ok(others);
        }
        let valid = self.before(&self.leaves.anything(), EMPTY)?;
        Ok(self.terms.and(&[others.0, valid.0]))
    }

    fn leaf(&mut self, pattern: &Pattern) -> Result<TermId, Error> {
        let key = PatternKey(pattern.clone());
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let automaton = self.leaves.automaton(pattern)?;
        let (index, start) = (self.terms.leaves.len() as u32, automaton.start());
        self.terms.leaves.push((pattern.clone(), automaton));
        Ok(*self.known.entry(key).or_insert(self.terms.leaf(index, start)))
    }
}
