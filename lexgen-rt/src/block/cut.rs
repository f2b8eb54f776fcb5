//! Cuts a block into entries: by lanes as far as they can go, and the rest by one walk.

use alloc::vec::Vec;

use super::{
    Order,
    entry::{Bound, Entry, STEPS, TURNS},
    lanes::{self, Course, LANES, Log, Part, REACH, SHORTEST_PART},
    simd::{BATCH, EntryForm, Simd, Task},
    walk::{self, Walk},
};
use crate::{
    automaton::Code,
    folded::{Ending, ModeTag},
};

/// Working memory. It grows to the most that a block has needed.
#[derive(Default)]
pub(super) struct Scratch {
    log: Log,
    parts: Vec<Part>,
    bounds: Vec<Bound>,
}

pub(super) struct Cut<'a> {
    pub(super) order: &'a Order<'a>,
    pub(super) scratch: &'a mut Scratch,
    pub(super) entries: &'a mut Vec<Entry>,
}

/// What came of a cut.
pub(super) struct Tally {
    /// The entries written after the first, and the bound at which the last lexeme ends.
    pub(super) count: usize,
    pub(super) last: Bound,
    /// How many bytes had to be walked again because a lane guessed wrong.
    pub(super) mended: usize,
}

impl Task for Cut<'_> {
    type Output = Tally;

    #[inline(always)]
    fn run(self, simd: impl Simd) -> Tally {
        let Order { table, input, len, state, .. } = *self.order;
        let Scratch { log, parts, bounds } = self.scratch;
        let dropped = if self.order.keeps_skips { i16::MIN } else { Code::SKIP.0 as i16 };
        let first = Bound {
            end: 0,
            ending: table.packing.pack(Code::UNKNOWN, ModeTag::of(self.order.mode)),
        };
        let mut output = Output {
            entries: self.entries,
            form: EntryForm { packing: table.packing, dropped },
            tally: Tally { count: 0, last: first, mended: 0 },
        };
        let mut walk = Walk { simd, cells: &table.cells, input, at: 0, state };

        let lane_len = len.min(input.len().saturating_sub(REACH));
        if let Some(guess) = self.order.guess.filter(|_| lane_len >= LANES * SHORTEST_PART) {
            let course =
                Course { cells: walk.cells, input, len: lane_len, first_state: state, guess };
            lanes::run(simd, &course, log, parts);
            for part in parts.iter() {
                output.join(&mut walk, part, log, bounds);
            }
        }
        while walk.at < len {
            let bounds = room::<{ walk::ROOM + BATCH }, _>(bounds, 0);
            bounds[0] = output.tally.last;
            let Some(front) = bounds.first_chunk_mut() else { break };
            let count = walk.bounds(len, front);
            output.extend(simd, bounds, count);
        }
        let ending = table.last_ending(walk.state);
        if self.order.ends_input && walk.at == input.len() && ending != Ending::NONE {
            output.push(Bound { end: walk.at as u16, ending });
        }
        output.tally
    }
}

/// The `N` elements from `start`, which are made if need be.
#[inline(always)]
pub(super) fn room<const N: usize, T: Copy + Default>(
    list: &mut Vec<T>,
    start: usize,
) -> &mut [T; N] {
    grow(list, start + N);
    list[start..].first_chunk_mut().expect("it has just grown")
}

#[inline(always)]
fn grow<T: Copy + Default>(list: &mut Vec<T>, len: usize) {
    #[cold]
    #[inline(never)]
    fn resize<T: Copy + Default>(list: &mut Vec<T>, len: usize) {
        list.resize(len + 64, T::default());
    }
    if list.len() < len {
        resize(list, len);
    }
}

struct Output<'a> {
    entries: &'a mut Vec<Entry>,
    form: EntryForm,
    tally: Tally,
}

impl Output<'_> {
    /// Mends the seam before `part`, and takes the rest of its lexemes.
    ///
    /// The walk has the true state. Once it ends a lexeme just as the lane did, both go on alike.
    #[inline(always)]
    fn join<S: Simd>(
        &mut self,
        walk: &mut Walk<'_, S>,
        part: &Part,
        log: &Log,
        bounds: &mut Vec<Bound>,
    ) {
        let (simd, seam) = (walk.simd, walk.at);
        grow(bounds, 1 + part.rounds.len() * STEPS * TURNS + BATCH);
        let bounds = &mut bounds[..];
        let mut len = 1;
        for rounds in &log[part.rounds.clone()] {
            let Some(room) = bounds[len..].first_chunk_mut() else { break };
            len += simd.bounds(&rounds[part.lane], room);
        }
        let mut met = 0;
        if part.bytes.start == 0 {
            bounds[0] = self.tally.last;
        } else {
            met = 1;
            loop {
                let Some(bound) = walk.next_bound(part.bytes.end) else {
                    self.tally.mended += walk.at - seam;
                    return;
                };
                self.push(bound);
                met += bounds[met..len].iter().take_while(|other| other.end < bound.end).count();
                if met < len && bounds[met] == bound {
                    break;
                }
            }
            self.tally.mended += walk.at - seam;
        }
        self.extend(simd, &bounds[met..], len - 1 - met);
        (walk.at, walk.state) = (part.bytes.end, part.last_state);
    }

    #[inline(always)]
    fn push(&mut self, bound: Bound) {
        let entry = Entry::between(self.tally.last, bound, self.form.packing);
        *room(self.entries, 1 + self.tally.count) = [entry];
        self.tally.count += usize::from(entry.code != self.form.dropped);
        self.tally.last = bound;
    }

    /// Adds the lexemes between the first `count + 1` of `bounds`, which has a batch to spare.
    #[inline(always)]
    fn extend(&mut self, simd: impl Simd, bounds: &[Bound], count: usize) {
        grow(self.entries, 1 + self.tally.count + count + BATCH);
        let (entries, form) = (&mut self.entries[..], self.form);
        let (mut done, mut next) = (0, 1 + self.tally.count);
        while done < count
            && let (Some(batch), Some(room)) =
                (bounds[done..].first_chunk(), entries[next..].first_chunk_mut())
        {
            next += simd.entries(batch, count - done, form, room);
            done += BATCH;
        }
        (self.tally.count, self.tally.last) = (next - 1, bounds[count]);
    }
}
