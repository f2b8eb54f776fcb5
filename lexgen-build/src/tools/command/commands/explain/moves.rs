//! A DFA as a table, with a row for each state and a column for each byte class.

use std::collections::{BTreeMap, BTreeSet};

use lexgen_core::{ByteClasses, Dfa, StateId};

use super::Explainer;
use super::notation::arm_name;
use crate::failure::Failure;
use crate::terminal::{Align, HEADING, Table, escape};

/// If a class has a longer label, the columns are numbered and a list explains them.
const MAX_LABEL: usize = 12;
/// How many last tokens are named beside a start state.
const MAX_TOKENS: usize = 3;

impl Explainer<'_> {
    /// The last column, under `heading`, has what each state stands for.
    pub(super) fn moves(
        &self,
        dfa: &Dfa,
        heading: &str,
        mut meaning: impl FnMut(StateId) -> String,
    ) -> Result<(), Failure> {
        let (bytes, labels): (Vec<_>, Vec<_>) = self.columns(dfa)?.into_iter().unzip();
        let starts = self.starts(dfa);
        let accepted: Vec<_> = dfa.states().map(|state| self.accepted(dfa, state)).collect();
        let digits = dfa.states().len().to_string().len();
        let mut columns = vec![
            Align::fitting(starts.iter().map(String::as_str)),
            Align::Right(digits.max("state".len())),
        ];
        columns.extend(labels.iter().map(|label| Align::Right(label.len().max(digits))));
        columns.push(Align::fitting(accepted.iter().map(String::as_str).chain(["accepts"])));
        columns.push(Align::Left(0));
        let table = Table { terminal: self.terminal, columns };
        let labels = labels.iter().map(String::as_str);
        table.styled_row(
            ["", "state"].into_iter().chain(labels).chain(["accepts", heading]),
            HEADING,
        )?;
        for ((state, start), accepted) in dfa.states().zip(starts).zip(accepted) {
            let mut row = vec![start, state.to_string()];
            row.extend(bytes.iter().map(|&byte| match dfa.next(state, byte) {
                StateId::DEAD => "-".to_owned(),
                next => next.to_string(),
            }));
            row.extend([accepted, meaning(state)]);
            table.plain_row(&row)?;
        }
        Ok(())
    }

    /// A byte and a heading for each class that has a move.
    fn columns(&self, dfa: &Dfa) -> Result<Vec<(u8, String)>, Failure> {
        let classes = ByteClasses::new(dfa);
        let has_move =
            |&byte: &u8| dfa.states().any(|state| dfa.next(state, byte) != StateId::DEAD);
        let first_byte = |class| (0..=u8::MAX).find(|&byte| classes.get(byte) == class);
        let bytes = (0..classes.count()).filter_map(first_byte).filter(has_move);
        let mut columns: Vec<_> =
            bytes.map(|byte| (byte, classes.label(classes.get(byte)))).collect();
        if columns.iter().any(|(_, label)| label.len() > MAX_LABEL) {
            self.classes(&classes)?;
            for (byte, label) in &mut columns {
                *label = format!("c{}", classes.get(*byte));
            }
        }
        Ok(columns)
    }

    pub(super) fn classes(&self, classes: &ByteClasses) -> Result<(), Failure> {
        let row = |class| vec![format!("c{class}"), classes.label(class)];
        self.terminal.table(&["class", "bytes"], (0..classes.count()).map(row))?;
        writeln!(self.terminal)
    }

    /// For each state, an arrow if it is a start state, from the names of its modes, and of the
    /// last tokens if only some lead there.
    fn starts(&self, dfa: &Dfa) -> Vec<String> {
        let mut marks = vec![Vec::new(); dfa.states().len() + 1];
        for (mode, name) in dfa.rules().modes() {
            let name =
                if dfa.rules().modes().len() > 1 { escape::message(name) } else { String::new() };
            let mut others: BTreeMap<_, Vec<&str>> = BTreeMap::new();
            for token in dfa.rules().tokens() {
                let starts = BTreeSet::from_iter(dfa.starts_after(mode, token));
                for start in starts.into_iter().filter(|start| !dfa.starts(mode).contains(start)) {
                    others.entry(start).or_default().push(token);
                }
            }
            for start in BTreeSet::from_iter(dfa.starts(mode)) {
                marks[start.index()].push(name.clone());
            }
            for (start, mut tokens) in others {
                if tokens.len() > MAX_TOKENS {
                    tokens.splice(MAX_TOKENS.., ["…"]);
                }
                marks[start.index()].push(format!("{name} after {}", tokens.join("|")));
            }
        }
        let mark = |names: &Vec<String>| match names.is_empty() {
            true => String::new(),
            false => (names.join(", ") + " →").trim_start().to_owned(),
        };
        marks[1..].iter().map(mark).collect()
    }

    fn accepted(&self, dfa: &Dfa, state: StateId) -> String {
        let names: Vec<_> =
            dfa.accepts(state).iter().map(|&arm| arm_name(&self.arms, arm)).collect();
        names.join(", ")
    }
}
