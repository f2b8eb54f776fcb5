//! A DFA given state by state.

use std::ops::RangeInclusive;

use super::Dfa;
use crate::alphabet::Input;
use crate::arms::anchors::{Anchors, StartKind};
use crate::arms::fields::FieldCheck;
use crate::arms::{Arm, Arms};
use crate::automaton::{Automaton, Edge, Label};
use crate::error::{Error, ErrorKind, Limit};
use crate::ids::{ModeId, RuleId, StateId};
use crate::limits::Limits;
use crate::nfa::Leaves;
use crate::pattern::Pattern;
use crate::rules::RuleSet;
use crate::support::interner::Interner;
use crate::support::order;

/// Builds a [`Dfa`] from states and moves of your own.
///
/// The rules say what becomes of a match. Their patterns are not used, and they can have no
/// contexts. Only those without a pattern can ask for the last token. States are numbered from 1
/// as they are added.
///
/// ```
/// use lexgen_core::{DfaBuilder, Limits, ModeId, Pattern, Rule, RuleId, RuleSet};
///
/// let rules = RuleSet::from_iter([Rule::token("Even", Pattern::nothing())]);
/// let mut builder = DfaBuilder::new(&rules);
/// let [start, odd, even] = [None, None, Some(RuleId::new(0))].map(|rule| builder.add_state(rule));
/// builder.start(ModeId::INITIAL, start);
/// for state in [start, odd, even] {
///     builder.edge(state, b'0'..=b'0', even).edge(state, b'1'..=b'1', odd);
/// }
/// let dfa = builder.build(&Limits::default())?;
/// assert_eq!(dfa.rule(dfa.walk(start, b"110")), Some(RuleId::new(0)));
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DfaBuilder {
    rules: RuleSet,
    /// The rule of each state after the dead one.
    accepts: Vec<Option<RuleId>>,
    edges: Vec<(StateId, Edge)>,
    starts: Vec<(ModeId, StateId)>,
}

impl DfaBuilder {
    /// An automaton with no states yet.
    pub fn new(rules: &RuleSet) -> Self {
        Self { rules: rules.clone(), accepts: vec![], edges: vec![], starts: vec![] }
    }

    /// Adds a state, which accepts this rule or none.
    pub fn add_state(&mut self, accepts: Option<RuleId>) -> StateId {
        self.accepts.push(accepts);
        StateId::new(self.accepts.len())
    }

    /// Adds a move on each of `bytes`.
    pub fn edge(&mut self, from: StateId, bytes: RangeInclusive<u8>, to: StateId) -> &mut Self {
        let edge = Edge { first: *bytes.start(), last: *bytes.end(), to };
        self.edges.extend((!bytes.is_empty()).then_some((from, edge)));
        self
    }

    /// Sets where lexemes start in a mode. In a mode without a start, nothing matches.
    pub fn start(&mut self, mode: ModeId, state: StateId) -> &mut Self {
        self.starts.push((mode, state));
        self
    }

    /// Checks and builds the automaton. Moves to states from which nothing is accepted are dropped.
    ///
    /// # Errors
    ///
    /// If two moves overlap, an id does not exist, a rule has a context or is otherwise unsound, a
    /// match in text can be invalid UTF-8, or there are too many states.
    pub fn build(&self, limits: &Limits) -> Result<Dfa, Error> {
        limits.check(Limit::DfaStates, self.accepts.len())?;
        let arms = self.arms(limits)?;
        let mut accepted = Interner::new();
        let mut labels = vec![None; self.rules.rules().len()];
        for arm in arms.ids() {
            labels[arms.rule(arm).index()] = Some(Label(accepted.intern(&[arm.0]) as u32));
        }
        let automaton = self.automaton(&labels)?.pruned();
        if self.rules.input() == Input::Text {
            check_utf8(&automaton, limits)?;
        }
        Ok(Dfa::new(&arms, automaton, &accepted))
    }

    /// One arm for each rule that has a pattern.
    fn arms(&self, limits: &Limits) -> Result<Arms, Error> {
        let (mut arms, mut fields) = (Vec::new(), FieldCheck::new(&self.rules, limits)?);
        for (id, rule) in self.rules.iter() {
            fields.check(id, rule).map_err(|error| error.in_rule(id))?;
            if rule.has_context() {
                return Err(
                    invalid("a DFA given by its states cannot test a context".into()).in_rule(id)
                );
            }
            if rule.pattern().is_some() && rule.last_tokens().next().is_some() {
                let reason = "a DFA given by its states cannot test the last token";
                return Err(invalid(reason.into()).in_rule(id));
            }
            arms.extend(
                rule.pattern().map(|_| Arm::new(id, Anchors::default(), Pattern::nothing(), None)),
            );
        }
        Arms::of(&self.rules, limits, arms)
    }

    fn automaton(&self, labels: &[Option<Label>]) -> Result<Automaton, Error> {
        let known = |state: StateId| match state.index() {
            index if index <= self.accepts.len() => Ok(state),
            _ => Err(invalid(format!("there is no state {state}"))),
        };
        let mut rows = vec![Vec::new(); self.accepts.len() + 1];
        for &(from, edge) in &self.edges {
            rows[known(from)?.index()].push(edge.toward(known(edge.to)?));
        }
        if !rows[0].is_empty() {
            return Err(invalid("the dead state cannot have a move".into()));
        }
        let mut automaton = Automaton::new();
        for ((state, row), accepts) in rows.iter_mut().enumerate().skip(1).zip(&self.accepts) {
            order::sort(row, |edge| edge.first.into());
            if let Some([_, second]) = row.windows(2).find(|pair| pair[1].first <= pair[0].last) {
                return Err(invalid(format!(
                    "state {state} has two moves on the byte {:#04X}",
                    second.first
                )));
            }
            row.iter().for_each(|&edge| automaton.push_edge(edge));
            let label = |rule: RuleId| {
                let why = "which is missing or is for the end of input or a fallback";
                let label = labels.get(rule.index()).copied().flatten();
                label.ok_or_else(|| invalid(format!("state {state} accepts rule {rule}, {why}")))
            };
            automaton.finish_state(accepts.map_or(Ok(Label::REJECT), label)?);
        }
        let mut starts = vec![[StateId::DEAD; StartKind::ALL.len()]; self.rules.modes().len()];
        for &(mode, state) in &self.starts {
            let own = starts
                .get_mut(mode.index())
                .ok_or_else(|| invalid(format!("there is no mode {mode}")))?;
            own.fill(known(state)?);
        }
        let priors = self.rules.priors();
        let situations = self.rules.situations(&priors);
        automaton.starts = situations.flat_map(|(mode, _)| starts[mode.index()]).collect();
        Ok(automaton)
    }
}

fn check_utf8(automaton: &Automaton, limits: &Limits) -> Result<(), Error> {
    let mut leaves = Leaves::new(Input::Text, limits);
    let valid = leaves.automaton(&leaves.anything())?;
    for &[start, ..] in automaton.starts.as_chunks::<{ StartKind::ALL.len() }>().0 {
        if let Some(bytes) =
            automaton.starting_at(start).difference(&valid, &mut leaves.budget)?.shortest()
        {
            return Err(invalid(format!(
                "the DFA matches `{}`, which is not UTF-8",
                bytes.escape_ascii()
            )));
        }
    }
    Ok(())
}

fn invalid(reason: String) -> Error {
    ErrorKind::InvalidDfa(reason).into()
}
