//! Several walks at once, each through its own part of a block, so that their loads overlap.
//!
//! A lane takes turns of a few plain steps and one leap, with no branch on the input. Lanes move at
//! different speeds, so one that is done takes over half of what the slowest has left. Every part
//! but the first starts from a guess, which [`super::seam`] checks.

use alloc::vec::Vec;
use core::ops::Range;

use super::{
    super::{LaneState, MARGIN, SMALLEST},
    Vector,
    extract::grow,
    rows::{Addresses, Cell, LEAP, LoopSet, Round, Rows, STEPS, TURNS},
};
use crate::{chunks::chunks, tables::format::lane::LOOP_LEN};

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
    /// They point into the table that has these loop sets.
    columns: Addresses,
    loops: &'a [u8],
    input: &'a [u8],
    at: [usize; LANES],
    states: [LaneState; LANES],
    /// Where each lane is done.
    limits: [usize; LANES],
    /// The round and the offset at which each lane began its part, unless it is idle.
    begun: [Option<(usize, usize)>; LANES],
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
    let mut lanes = Lanes {
        columns: rows.addresses(),
        loops: rows.loops,
        input,
        at: [0; LANES],
        states: [guess; LANES],
        limits: [len; LANES],
        begun: [Some((0, 0)); LANES],
        round: 0,
    };
    lanes.states[0] = first_state;
    for lane in 1..LANES {
        let at = line_start(vector, input, len / LANES * lane);
        (lanes.limits[lane - 1], lanes.at[lane], lanes.begun[lane]) = (at, at, Some((0, at)));
    }
    parts.clear();
    while lanes.begun.iter().any(Option::is_some) {
        grow(log, lanes.round + 1);
        vector.call(
            #[inline(always)]
            || lanes.run_rounds(vector, log, len),
        );
        for lane in 0..LANES {
            if lanes.at[lane] >= lanes.limits[lane] {
                lanes.restart(vector, lane, course, parts);
            }
        }
    }
}

/// The start of the next line if it is near, and else `at`. A line mostly starts outside a string.
fn line_start(vector: Vector, input: &[u8], at: usize) -> usize {
    vector.call(
        #[inline(always)]
        || {
            for (index, bytes) in chunks(&input[at..at + LINE_SEARCH]).enumerate() {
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
    /// Lists the part of a lane that is done, and gives it half of what the slowest has left.
    #[inline(never)]
    fn restart(&mut self, vector: Vector, lane: usize, course: &Course<'_>, parts: &mut Vec<Part>) {
        if let Some((first_round, start)) = self.begun[lane].take() {
            let (rounds, bytes) = (first_round..self.round, start..self.at[lane]);
            let place = parts.partition_point(|part| part.bytes.start < start);
            parts.insert(place, Part { lane, rounds, bytes, last_state: self.states[lane] });
        }
        let left = |other: usize| {
            self.begun[other].map_or(0, |_| self.limits[other].saturating_sub(self.at[other]))
        };
        let slowest = (0..LANES).max_by_key(|&other| left(other)).unwrap_or_default();
        let (half, limit) = (left(slowest) / 2, self.limits[slowest]);
        self.states[lane] = course.guess;
        if half >= SHORTEST_PART {
            let start = line_start(vector, self.input, limit - half);
            (self.at[lane], self.limits[lane], self.limits[slowest]) = (start, limit, start);
            self.begun[lane] = Some((self.round, start));
        } else {
            // An idle lane runs on all the same, since leaving it out would take a branch.
            (self.at[lane], self.limits[lane]) = (0, course.len);
        }
    }

    /// Runs rounds until a lane is done or the log is full. It prefetches so far `ahead`: to the
    /// same place in the next block.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "each lane has a place in several arrays")]
    fn run_rounds(&mut self, vector: Vector, log: &mut [[Round; LANES]], ahead: usize) {
        let Self { ref columns, loops, input, at, states, limits, round, .. } = *self;
        assert!(limits.iter().all(|&limit| limit + REACH <= input.len()));
        assert!(states.iter().all(|state| usize::from(state.0) < loops.len() / LOOP_LEN));
        // Addresses, unlike offsets, need no register for the input, and there is none to spare.
        let base = input.as_ptr().addr();
        let (mut at, limits) = (at.map(|at| base + at), limits.map(|limit| base + limit));
        let mut states = states.map(|state| usize::from(state.0));
        let mut log = log[round..].iter_mut();
        let room = log.len();
        while (0..LANES).all(|lane| at[lane] < limits[lane]) {
            let Some(rounds) = log.next() else { break };
            // SAFETY: a round begins with every lane before its limit, `REACH` or more from the
            // input's end. Each lane began in a state that has a loop set, so also a cell in
            // each column, and no cell leads to any other.
            unsafe {
                let turn_at = |at| &*input.as_ptr().with_addr(at).cast::<[u8; STEPS + LEAP]>();
                for turn in 0..TURNS {
                    for lane in 0..LANES {
                        let bytes = turn_at(at[lane]);
                        rounds[lane].starts[turn] = at[lane] as u16;
                        for step in 0..STEPS {
                            let column = columns[usize::from(bytes[step])];
                            let cell = u16::from_le_bytes(*column.add(states[lane]));
                            rounds[lane].cells[turn * STEPS + step] = Cell(cell);
                            states[lane] = usize::from(cell) >> 8;
                        }
                    }
                    for lane in 0..LANES {
                        let [_, _, _, _, bytes @ ..] = turn_at(at[lane]);
                        at[lane] += STEPS
                            + vector
                                .leap(&*loops.as_ptr().cast::<LoopSet>().add(states[lane]), bytes);
                    }
                }
            }
            at.iter()
                .for_each(|&at| vector.prefetch(input.as_ptr().with_addr(at.wrapping_add(ahead))));
        }
        (self.at, self.states) =
            (at.map(|at| at - base), states.map(|state| LaneState(state as u8)));
        self.round += room - log.len();
    }
}
