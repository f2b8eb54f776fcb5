//! Several walks at once, each through its own part of a block, so that their loads overlap.
//!
//! A lane takes turns of a few plain steps and one leap, with no branch on the input. Lanes move at
//! different speeds, so one that is done takes over half of what the slowest has left. Every part
//! but the first starts from a guess, which [`super::seam`] checks.

use alloc::vec::Vec;
use core::ops::Range;

use super::{
    super::{LaneState, MARGIN, SMALLEST},
    instructions::Vector,
    rows::{Cell, LEAP, LoopSet, Round, Rows, STEPS, TURNS},
};

/// Fewer leave the processor waiting on loads, and more run out of registers.
pub(super) const LANES: usize = 6;
/// The most bytes that a lane reads in a round.
const REACH: usize = TURNS * (STEPS + LEAP);
/// How far a new part's start may move, to come after a line end.
const LINE_SEARCH: usize = 2 * LEAP;
/// A part costs about as much as lexing this many bytes, for its start and its seam.
const SHORTEST_PART: usize = 96;
const _: () =
    assert!(LINE_SEARCH < SHORTEST_PART && LINE_SEARCH < SMALLEST / LANES && REACH < MARGIN);

/// All bytes but `\n`.
const WITHIN_LINE: LoopSet =
    *b"\0\0\0\0\0\0\0\0\0\0\x01\0\0\0\0\0\x01\x02\x04\x08\x10\x20\x40\x80\x01\x01\x01\x01\x01\x01\x01\x01";

pub(super) type Log = Vec<[Round; LANES]>;

/// A stretch of the block that one lane went through.
#[derive(Clone)]
pub(super) struct Part {
    pub(super) lane: usize,
    pub(super) rounds: Range<usize>,
    /// It mostly ends a little inside the next part.
    pub(super) bytes: Range<usize>,
    pub(super) last_state: LaneState,
}

struct Lanes<'a> {
    rows: Rows<'a>,
    input: &'a [u8],
    at: [usize; LANES],
    states: [LaneState; LANES],
    /// Where each lane is done.
    limits: [usize; LANES],
    /// How many rounds have been logged.
    round: usize,
}

/// The input of [`run`].
pub(super) struct Course<'a> {
    pub(super) rows: Rows<'a>,
    pub(super) input: &'a [u8],
    /// How far to go: a part for each lane at least, and [`REACH`] short of the input's end.
    pub(super) len: usize,
    pub(super) first_state: LaneState,
    /// The state that the other parts start from.
    pub(super) guess: LaneState,
}

/// Logs the whole course, and lists its parts in order.
pub(super) fn run(vector: Vector, course: &Course<'_>, log: &mut Log, parts: &mut Vec<Part>) {
    let Course { rows, input, len, first_state, guess } = *course;
    let (at, states, limits) = ([0; LANES], [guess; LANES], [len; LANES]);
    let mut lanes = Lanes { rows, input, at, states, limits, round: 0 };
    lanes.states[0] = first_state;
    for lane in 1..LANES {
        lanes.at[lane] = line_start(vector, input, len / LANES * lane);
        lanes.limits[lane - 1] = lanes.at[lane];
    }
    // The round and the offset at which each lane began its part, unless it is idle.
    let mut begun = lanes.at.map(|at| Some((0, at)));
    parts.clear();
    while begun.iter().any(Option::is_some) {
        if lanes.round == log.len() {
            log.resize(log.len() + 64, Default::default());
        }
        vector.call(
            #[inline(always)]
            || lanes.run_rounds(vector, log, len),
        );
        for lane in 0..LANES {
            if lanes.at[lane] < lanes.limits[lane] {
                continue;
            }
            if let Some((first_round, start)) = begun[lane].take() {
                let (rounds, bytes) = (first_round..lanes.round, start..lanes.at[lane]);
                parts.push(Part { lane, rounds, bytes, last_state: lanes.states[lane] });
            }
            let left = |other: usize| {
                begun[other].map_or(0, |_| lanes.limits[other].saturating_sub(lanes.at[other]))
            };
            let slowest = (0..LANES).max_by_key(|&other| left(other)).unwrap_or_default();
            let (half, limit) = (left(slowest) / 2, lanes.limits[slowest]);
            lanes.states[lane] = guess;
            if half >= SHORTEST_PART {
                let start = line_start(vector, input, limit - half);
                (lanes.at[lane], lanes.limits[lane], lanes.limits[slowest]) = (start, limit, start);
                begun[lane] = Some((lanes.round, start));
            } else {
                // An idle lane runs on all the same, since leaving it out would take a branch.
                (lanes.at[lane], lanes.limits[lane]) = (0, len);
            }
        }
    }
    // An insertion sort: the parts are few, and a library sort would add to every binary.
    for sorted in 1..parts.len() {
        let place =
            parts[..sorted].partition_point(|part| part.bytes.start < parts[sorted].bytes.start);
        (place..sorted).for_each(|index| parts.swap(index, sorted));
    }
}

/// The start of the next line if it is near, and else `at`. A line mostly starts outside a string.
fn line_start(vector: Vector, input: &[u8], at: usize) -> usize {
    vector.call(
        #[inline(always)]
        || {
            for (index, bytes) in input[at..at + LINE_SEARCH].as_chunks().0.iter().enumerate() {
                let len = vector.leap(&WITHIN_LINE, bytes);
                if len < LEAP {
                    return at + index * LEAP + len + 1;
                }
            }
            at
        },
    )
}

impl Lanes<'_> {
    /// Runs rounds until a lane is done or the log is full. It prefetches so far `ahead`: to the
    /// same place in the next block.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "each lane has a place in several arrays")]
    fn run_rounds(&mut self, vector: Vector, log: &mut [[Round; LANES]], ahead: usize) {
        let Self { rows: Rows { cells, loops }, input, at, states, limits, round } = *self;
        assert!(limits.iter().all(|&limit| limit + REACH <= input.len()));
        assert!(states.iter().all(|state| usize::from(state.0) < loops.len()));
        // Addresses, unlike offsets, need no register for the input, and there is none to spare.
        let base = input.as_ptr().addr();
        let (mut at, limits) = (at.map(|at| base + at), limits.map(|limit| base + limit));
        // The index of the first cell in each lane's row.
        let mut rows = states.map(|state| usize::from(state.0) << 8);
        let mut log = log[round..].iter_mut();
        let room = log.len();
        while (0..LANES).all(|lane| at[lane] < limits[lane])
            && let Some(rounds) = log.next()
        {
            // SAFETY: a round begins with every lane before its limit, `REACH` or more from the
            // input's end. Each lane began in a state that has a row and a loop set, and no cell
            // leads to any other.
            unsafe {
                let turn_at = |at| &*input.as_ptr().with_addr(at).cast::<[u8; STEPS + LEAP]>();
                for turn in 0..TURNS {
                    for lane in 0..LANES {
                        let bytes = turn_at(at[lane]);
                        rounds[lane].starts[turn] = at[lane] as u16;
                        for step in 0..STEPS {
                            let cell = cells.get_unchecked(rows[lane] + usize::from(bytes[step]));
                            let cell = u16::from_le_bytes(*cell);
                            rounds[lane].cells[turn * STEPS + step] = Cell(cell);
                            rows[lane] = usize::from(cell) & 0xFF00;
                        }
                    }
                    for lane in 0..LANES {
                        let [_, _, _, _, bytes @ ..] = turn_at(at[lane]);
                        at[lane] +=
                            STEPS + vector.leap(loops.get_unchecked(rows[lane] >> 8), bytes);
                    }
                }
            }
            at.iter()
                .for_each(|&at| vector.prefetch(input.as_ptr().with_addr(at.wrapping_add(ahead))));
        }
        (self.at, self.states) =
            (at.map(|at| at - base), rows.map(|row| LaneState((row >> 8) as u8)));
        self.round += room - log.len();
    }
}
