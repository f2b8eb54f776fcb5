//! The alphabet of one pattern: characters, or bytes, in classes that none of its sets tells apart.

use crate::alphabet::{Input, Ranges};
use crate::error::Error;
use crate::limits::Budget;

/// The first character of more than one byte.
const FIRST_WIDE: u32 = 0x80;

/// A *symbol* is the number of a class. In text, none has both ASCII and wider characters.
pub(super) struct Symbols {
    pub(super) input: Input,
    /// The first value of each run of values that share a symbol, rising from 0, and the symbol.
    pub(super) runs: Vec<(u32, usize)>,
    /// The symbols of each set, sorted.
    pub(super) of_set: Vec<Vec<usize>>,
    /// For each symbol, whether its characters take several bytes.
    pub(super) is_wide: Vec<bool>,
}

impl Symbols {
    pub(super) fn new(sets: &[Ranges], input: Input, budget: &mut Budget) -> Result<Self, Error> {
        let ranges = sets.iter().flat_map(Ranges::as_slice);
        let mut starts: Vec<_> = ranges.flat_map(|&(first, last)| [first, last + 1]).collect();
        starts.extend([0, FIRST_WIDE]);
        starts.sort_unstable();
        starts.dedup();
        let is_wide = |start: u32| input == Input::Text && start >= FIRST_WIDE;

        // Each set moves its runs out of their classes, into new ones.
        let mut classes: Vec<_> = starts.iter().map(|&start| usize::from(is_wide(start))).collect();
        let mut moved_to = vec![0; 2];
        let mut runs_of_set = Vec::new();
        for set in sets {
            let run_at = |value| starts.partition_point(|&start| start < value);
            let covered = |&(first, last): &(u32, u32)| run_at(first)..run_at(last + 1);
            let runs: Vec<_> = set.as_slice().iter().flat_map(covered).collect();
            budget.spend(runs.len() * Budget::MINIMIZING)?;
            let first_new = moved_to.len();
            for &run in &runs {
                if moved_to[classes[run]] < first_new {
                    moved_to[classes[run]] = moved_to.len();
                    moved_to.push(0);
                }
                classes[run] = moved_to[classes[run]];
            }
            runs_of_set.push(runs);
        }

        let mut symbols = Self { input, runs: Vec::new(), of_set: Vec::new(), is_wide: Vec::new() };
        let mut numbers = vec![None; moved_to.len()];
        for (&start, class) in starts.iter().zip(classes) {
            let symbol = *numbers[class].get_or_insert(symbols.count());
            if symbol == symbols.count() {
                symbols.is_wide.push(is_wide(start));
            }
            symbols.runs.push((start, symbol));
        }
        for runs in runs_of_set {
            let mut own: Vec<_> = runs.into_iter().map(|run| symbols.runs[run].1).collect();
            own.sort_unstable();
            own.dedup();
            symbols.of_set.push(own);
        }
        Ok(symbols)
    }

    pub(super) fn count(&self) -> usize {
        self.is_wide.len()
    }

    /// The symbol of each byte. In text, a byte beyond ASCII has none.
    pub(super) fn of_bytes(&self) -> [Option<usize>; 256] {
        std::array::from_fn(|byte| {
            let run = self.runs.partition_point(|run| run.0 as usize <= byte) - 1;
            Some(self.runs[run].1).filter(|&symbol| !self.is_wide[symbol])
        })
    }
}
