//! Overlapping edges, cut into runs of bytes that all take the same ones.

use std::ops::Range;

use super::Edge;
use crate::error::Error;
use crate::limits::Budget;

/// Scratch space, and the result of the last [`cut`](Self::cut).
#[derive(Clone, Debug, Default)]
pub(crate) struct Sweep {
    /// In order. Bytes that take no edge are in no run.
    pub(crate) runs: Vec<Edge<Range<usize>>>,
    /// What the runs index: the targets of their edges, in the order given.
    pub(crate) targets: Vec<u32>,
}

impl Sweep {
    pub(crate) fn cut(&mut self, edges: &[Edge<u32>], budget: &mut Budget) -> Result<(), Error> {
        self.runs.clear();
        // How many edges begin at each byte, and how many have just ended.
        let (mut opened, mut closed) = ([0; 257], [0; 257]);
        let (mut byte, mut end) = (256, 0);
        // No `min`, `max` or ranges below: this runs for every state, unoptimised.
        for edge in edges {
            let (first, after) = (edge.first as usize, edge.last as usize + 1);
            opened[first] += 1;
            closed[after] += 1;
            byte = if first < byte { first } else { byte };
            end = if after > end { after } else { end };
        }
        // The number of runs that start before each byte at which something changes.
        let mut runs_before = [0; 257];
        let (mut first, mut open, mut total) = (0, 0, 0);
        while byte <= end {
            if opened[byte] + closed[byte] > 0 {
                if open > 0 {
                    self.runs.push(Edge {
                        first: first as u8,
                        last: (byte - 1) as u8,
                        to: total..total,
                    });
                    total += open;
                }
                (first, open) = (byte, open + opened[byte] - closed[byte]);
                runs_before[byte] = self.runs.len();
            }
            byte += 1;
        }
        budget.spend(total + self.runs.len())?;
        self.targets.resize(total, 0);
        let (runs, targets) = (self.runs.as_mut_slice(), self.targets.as_mut_slice());
        for edge in edges {
            let mut run = runs_before[edge.first as usize];
            while run < runs_before[edge.last as usize + 1] {
                targets[runs[run].to.end] = edge.to;
                runs[run].to.end += 1;
                run += 1;
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn targets(&self, run: &Edge<Range<usize>>) -> &[u32] {
        &self.targets.as_slice()[run.to.start..run.to.end]
    }
}
