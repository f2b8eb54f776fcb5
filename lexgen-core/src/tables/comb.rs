//! Row displacement: slides rows into one another's holes, the fullest first.

use super::Moves;
use crate::error::Error;
use crate::support::interner::Interner;
use crate::support::order;

/// How far back from the end a row of several cells looks for room, which keeps packing linear.
const LOOK_BACK: usize = 4096;

/// Packs the cells in which each row differs from its default's. `fits` may refuse their number.
pub(super) fn pack(
    rows: &[&[u32]],
    default: Vec<u32>,
    fits: &dyn Fn(usize) -> Result<(), Error>,
) -> Result<Moves, Error> {
    // A shape is the classes that a row has cells for.
    let (mut shapes, mut queue, mut cells) = (Interner::new(), Vec::new(), 0);
    for (state, row) in rows.iter().enumerate() {
        let shape = differences(row, rows[default.get(state).map_or(0, |&other| other as usize)]);
        cells += shape.len();
        fits(cells)?;
        queue.push((state, shapes.intern(&shape), shape.len()));
    }
    order::sort(&mut queue, |&(_, _, len)| usize::MAX - len);

    let mut moves = Moves { default, base: vec![0; rows.len()], ..Moves::default() };
    let mut taken = Taken::default();
    // Holes only fill up, so a shape never fits before where it last went.
    let mut earliest = vec![0; shapes.len()];
    for (state, id, len) in queue.into_iter().take_while(|&(_, _, len)| len > 0) {
        let shape = shapes.get(id);
        let horizon = if len > 1 { moves.next.len().saturating_sub(LOOK_BACK) } else { 0 };
        let base = taken.first_fit(shape, earliest[id].max(horizon));
        let end = moves.next.len().max(base + shape[len - 1] as usize + 1);
        moves.next.resize(end, 0);
        moves.check.resize(end, 0);
        for &class in shape {
            let cell = base + class as usize;
            (moves.next[cell], moves.check[cell]) = (rows[state][class as usize], state as u32);
            taken.insert(cell);
        }
        (moves.base[state], earliest[id]) = (base as u32, base + 1);
    }
    Ok(moves)
}

/// A dead cell counts too: a default state must not lend a move where the state has none.
fn differences(row: &[u32], default: &[u32]) -> Vec<u32> {
    let (mut classes, mut class, len) = (Vec::new(), 0, row.len());
    // No iterator: this runs for every cell, unoptimised.
    while class < len {
        if row[class] != default[class] {
            classes.push(class as u32);
        }
        class += 1;
    }
    classes
}

/// A bit for each cell, so that 64 bases are tried at once.
#[derive(Default)]
struct Taken(Vec<u64>);

impl Taken {
    fn insert(&mut self, cell: usize) {
        self.0.resize(self.0.len().max(cell / 64 + 1), 0);
        self.0[cell / 64] |= 1 << (cell % 64);
    }

    fn first_fit(&self, shape: &[u32], mut base: usize) -> usize {
        let (words, len) = (self.0.as_slice(), self.0.len());
        let word = |index: usize| if index < len { words[index] as u128 } else { 0 };
        loop {
            let (mut blocked, mut classes) = (0, shape);
            while let ([class, rest @ ..], false) = (classes, blocked == u64::MAX) {
                let cell = base + *class as usize;
                blocked |= ((word(cell / 64 + 1) << 64 | word(cell / 64)) >> (cell % 64)) as u64;
                classes = rest;
            }
            if blocked != u64::MAX {
                return base + blocked.trailing_ones() as usize;
            }
            base += 64;
        }
    }
}
