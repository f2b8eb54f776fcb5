//! The minimal DFA, and the arrays that hold it.

use lexgen_core::{Dfa, Layout, Tables};

use super::Explainer;
use crate::failure::Failure;
use crate::options::{LAYOUTS, name_of};
use crate::terminal::{Align, HEADING, Table};

/// How many elements of an array stand on one line.
const LINE_LENGTH: usize = 16;

impl Explainer<'_> {
    fn minimal_dfa(&self) -> Result<Dfa, Failure> {
        Ok(self.construction.build(&self.arms)?.minimize())
    }

    pub(super) fn minimal(&self) -> Result<(), Failure> {
        self.title("Minimal DFA")?;
        self.moves(&self.minimal_dfa()?, "", |_| String::new())
    }

    pub(super) fn arrays(&self, layout: Layout) -> Result<(), Failure> {
        let tables = Tables::new(&self.minimal_dfa()?, layout)?;
        let moves = tables.moves();
        self.title(&format!("Arrays of the {} layout", name_of(LAYOUTS, layout)))?;
        self.classes(tables.classes())?;
        self.side_by_side("state", [("default", &moves.default), ("base", &moves.base)])?;
        if !moves.base.is_empty() {
            writeln!(self.terminal)?;
        }
        self.side_by_side("cell", [("next", &moves.next), ("check", &moves.check)])
    }

    /// Arrays of one length, under their indices. A layout may do without either.
    fn side_by_side(&self, index: &str, arrays: [(&str, &[u32]); 2]) -> Result<(), Failure> {
        let [(_, first), (_, second)] = arrays;
        let length = first.len().max(second.len());
        let largest =
            first.iter().chain(second).fold(length, |most, &value| most.max(value as usize));
        let mut columns = vec![Align::Right(largest.to_string().len()); LINE_LENGTH + 1];
        columns[0] = Align::Left("default".len());
        let table = Table { terminal: self.terminal, columns };
        for start in (0..length).step_by(LINE_LENGTH) {
            let part = start..length.min(start + LINE_LENGTH);
            let indices: Vec<_> = part.clone().map(|at| at.to_string()).collect();
            table.styled_row(
                [index].into_iter().chain(indices.iter().map(String::as_str)),
                HEADING,
            )?;
            for (name, array) in arrays.iter().filter(|(_, array)| !array.is_empty()) {
                let values = array[part.clone()].iter().map(u32::to_string);
                table
                    .plain_row(&[name.to_string()].into_iter().chain(values).collect::<Vec<_>>())?;
            }
        }
        Ok(())
    }
}
