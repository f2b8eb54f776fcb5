//! Chooses for each state a similar one, so that its row need hold only the differences.

use crate::support::order;

/// The most default states that one look-up passes through.
const MAX_CHAIN: u8 = 2;
/// How many of the latest similar states are tried, which keeps the choice linear.
const CANDIDATES: usize = 24;
/// A row this short leaves too little to gain from a longer search.
const GOOD_ENOUGH: usize = 1;

/// The default of each state; 0 for none.
pub(super) fn choose(rows: &[&[u32]]) -> Vec<u32> {
    let (favourites, arrivals) = survey(rows);
    // Much-entered states, such as the loop of an identifier, go first: they get whole rows, so
    // they are the fastest to run, and they are what the others resemble.
    let mut queue: Vec<_> = (1..rows.len()).collect();
    order::sort(&mut queue, |&state| usize::MAX - arrivals[state]);

    let mut defaults = vec![0; rows.len()];
    // The length of each chain. Until a state has its turn, none may build on it.
    let mut chains = vec![MAX_CHAIN; rows.len()];
    let (mut by_favourite, mut whole_rows) = (vec![Vec::new(); rows.len()], Vec::new());
    for state in queue {
        let (row, favourite) = (rows[state], favourites[state]);
        let similar = by_favourite[favourite].iter().rev().take(CANDIDATES);
        let others = whole_rows.iter().rev().take(CANDIDATES);
        let (mut best, mut cost) = (0, distance(row, rows[0], usize::MAX));
        for &other in [&favourite].into_iter().chain(similar).chain(others) {
            if cost <= GOOD_ENOUGH {
                break;
            }
            if chains[other] < MAX_CHAIN {
                // Each further look-up must save a cell.
                let other_cost = distance(row, rows[other], cost) + usize::from(chains[other]);
                if other_cost < cost {
                    (best, cost) = (other, other_cost);
                }
            }
        }
        defaults[state] = best as u32;
        chains[state] = if best == 0 { 0 } else { chains[best] + 1 };
        if chains[state] < MAX_CHAIN {
            by_favourite[favourite].push(state);
        }
        if best == 0 && cost > GOOD_ENOUGH {
            whole_rows.push(state);
        }
    }
    defaults
}

/// For each state, its most frequent live target, and the number of cells that lead to it.
fn survey(rows: &[&[u32]]) -> (Vec<usize>, Box<[usize]>) {
    let mut arrivals = vec![0; rows.len()].into_boxed_slice();
    // For each target, the last row that had it, and how often.
    let mut counts = vec![(0, 0); rows.len()].into_boxed_slice();
    let mut favourites = Vec::new();
    for (state, &(mut row)) in rows.iter().enumerate() {
        let (mut favourite, mut most) = (0, 0);
        while let [target, rest @ ..] = row {
            let target = *target as usize;
            let count = if counts[target].0 == state { counts[target].1 + 1 } else { 1 };
            counts[target] = (state, count);
            arrivals[target] += 1;
            if target != 0 && count > most {
                (favourite, most) = (target, count);
            }
            row = rest;
        }
        favourites.push(favourite);
    }
    (favourites, arrivals)
}

/// The number of cells that differ, counted no further than `limit`.
fn distance(a: &[u32], b: &[u32], limit: usize) -> usize {
    let (mut class, mut count, len) = (0, 0, a.len());
    // No iterator: this runs for every cell, unoptimised.
    while class < len && count < limit {
        count += (a[class] != b[class]) as usize;
        class += 1;
    }
    count
}
