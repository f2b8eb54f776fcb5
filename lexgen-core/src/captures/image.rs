//! Writes one rule's tables, in the form in which `captures` in lexgen-rt reads them in place.
//!
//! The image is four arrays of little-endian numbers. Each array has the least width of 1, 2 or 4
//! bytes that suits it, and a `u32` in front: four times its bytes, plus the width's logarithm.
//!
//! | Array | Holds |
//! |---|---|
//! | words | The header, the body, and all that they point to |
//! | run starts | The first value of each run of values that share a symbol, but for the first run |
//! | byte symbols | The symbol of each byte that is a whole character. If empty, the runs tell. |
//! | stop flags | For each loop with many stops, whether each of the 256 bytes is one |
//!
//! Below, `*x` is the index of an `x` in the words, or 0 for none. A list, `[..]`, is its length
//! and then its items.
//!
//! ```text
//! header  = is_text *run_symbols groups registers start states threads pending
//! row     = first_symbol [cell]                 the cells outside it are 0
//!
//! station = tail *stops flags *end_step byte *then_step *otherwise_step *row least
//! stops   = byte byte byte
//! step    = station skipped copies [register from]
//! matcher = accepts row                         `start` and the cells point to matchers
//!
//! state   = *set 0 next | 0 tag next | 0 0 *[next]
//! set     = [symbol]                            where each run of members starts and ends
//! ```
//!
//! A DFA's body is its stations. At most one of a station's `tail`, `stops` and `flags` is not 0:
//! its loop ends `tail - 1` bytes before the text does, or at a stop, or as the flags from
//! `flags - 1` on say. Then a byte from `least` up takes the step in the row, if there is a row.
//! In the first `copies` updates of a step, `from` is a register. In the others it is an offset
//! from the step's symbol. The matchers are the plain DFA, for text that may not match.
//!
//! An NFA's body is its states, of which the first accepts. A `tag` is 1 more than its slot. The
//! header counts them, and the most threads and pending visits that a simulation holds at once.
//! For a DFA, those three are 0.

use std::collections::HashMap;

use super::nfa::{State, TaggedNfa};
use super::shortcuts::Leap;
use super::stations::{Station, Stations, Step};
use super::symbols::Symbols;
use super::tagged::{NONE, TaggedDfa};
use crate::alphabet::Input;

const HEADER_LEN: usize = 8;
const STATION_LEN: usize = 9;
const STATE_LEN: usize = 3;

/// A rule's tables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Image {
    pub(super) bytes: Vec<u8>,
    pub(super) registers: usize,
    pub(super) stations: usize,
}

/// What a generated module knows of the text whose groups it finds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Text {
    Matches,
    /// It must look up every symbol, to see whether the text matches.
    Unchecked,
}

pub(super) fn of_dfa(dfa: &TaggedDfa, symbols: &Symbols, text: Text) -> Image {
    let stations = Stations::new(dfa, symbols);
    let mut writer = Writer::new(stations.all.len() * STATION_LEN);
    let mut steps = vec![0];
    steps.extend(stations.steps[1..].iter().map(|step| writer.step(step)));
    let body = stations.all.iter().flat_map(|station| writer.station(station, &steps)).collect();
    let has_rows = stations.all.iter().any(|station| !station.row.is_empty());
    let header = Header {
        slots: dfa.slots,
        registers: dfa.registers,
        stations: stations.all.len(),
        nfa_counts: [0; 3],
        start: writer.matchers(dfa),
        has_byte_symbols: has_rows || text == Text::Unchecked,
    };
    writer.finish(&header, body, symbols)
}

pub(super) fn of_nfa(nfa: &TaggedNfa, symbols: &Symbols) -> Image {
    let mut writer = Writer::new(nfa.states.len() * STATE_LEN);
    let sets = Vec::from_iter(symbols.of_set.iter().map(|set| {
        let runs = set.chunk_by(|&a, &b| a + 1 == b);
        writer.add_list(runs.flat_map(|run| [run[0], run[0] + run.len()]).collect())
    }));
    let (mut body, mut threads, mut pending) = (Vec::new(), 1, 1);
    for state in &nfa.states {
        body.extend(match *state {
            State::Accept => [0; STATE_LEN],
            State::Read { set, next } => {
                threads += 1;
                [sets[set], 0, next.index()]
            }
            State::Tag { slot, next } => {
                pending += 1;
                [0, 1 + slot, next.index()]
            }
            State::Split(ref choices) => {
                pending += choices.len().saturating_sub(1);
                [0, 0, writer.add_list(choices.iter().map(|next| next.index()).collect())]
            }
        });
    }
    let header = Header {
        slots: nfa.slots,
        registers: nfa.slots,
        stations: 0,
        nfa_counts: [nfa.states.len(), threads, pending],
        start: nfa.start.index(),
        has_byte_symbols: true,
    };
    writer.finish(&header, body, symbols)
}

struct Header {
    slots: usize,
    registers: usize,
    stations: usize,
    /// States, threads and pending visits.
    nfa_counts: [usize; 3],
    start: usize,
    has_byte_symbols: bool,
}

struct Writer {
    /// The header and the body are filled in last.
    words: Vec<usize>,
    stop_flags: Vec<usize>,
    /// For each list of many stops, its station's `flags`.
    known_flags: HashMap<Vec<u8>, usize>,
}

impl Writer {
    fn new(body_len: usize) -> Self {
        let words = vec![0; HEADER_LEN + body_len];
        Self { words, stop_flags: Vec::new(), known_flags: HashMap::new() }
    }

    /// Appends to the words, and gives the index.
    fn add(&mut self, words: &[usize]) -> usize {
        self.words.extend(words);
        self.words.len() - words.len()
    }

    fn add_list(&mut self, items: Vec<usize>) -> usize {
        self.add(&[vec![items.len()], items].concat())
    }

    fn step(&mut self, step: &Step) -> usize {
        let index = self.add(&[step.station, step.skipped, step.copies.len()]);
        let updates = step.copies.iter().chain(&step.stores);
        self.add_list(updates.flat_map(|&(register, from)| [register, from]).collect());
        index
    }

    /// `steps` has the index of each step.
    fn station(&mut self, station: &Station, steps: &[usize]) -> [usize; STATION_LEN] {
        let [tail, stops, flags] = match &station.leap {
            Leap::None => [0; 3],
            Leap::ToTail(bytes) => [1 + bytes, 0, 0],
            Leap::ToStop(stops) if stops.len() <= 3 => {
                [0, self.add(&[0, 1, 2].map(|index| stops[index % stops.len()].into())), 0]
            }
            Leap::ToStop(stops) => [0, 0, self.flags(stops)],
        };
        let cells = Vec::from_iter(station.row.iter().map(|&step| steps[step]));
        let row = if cells.is_empty() { 0 } else { self.add(&row(&cells)) };
        let fork = station.fork.unwrap_or_default();
        let least = if station.fork.is_some() { 0x80 } else { 0 };
        let [on_end, then, otherwise] =
            [station.on_end, fork.then, fork.otherwise].map(|step| steps[step]);
        [tail, stops, flags, on_end, fork.byte.into(), then, otherwise, row, least]
    }

    fn flags(&mut self, stops: &[u8]) -> usize {
        *self.known_flags.entry(stops.to_vec()).or_insert_with(|| {
            let start = self.stop_flags.len();
            self.stop_flags.resize(start + 256, 0);
            stops.iter().for_each(|&stop| self.stop_flags[start + usize::from(stop)] = 1);
            1 + start
        })
    }

    /// Writes one for each live state, and gives the start's.
    fn matchers(&mut self, dfa: &TaggedDfa) -> usize {
        let (mut indices, mut cells) = (vec![0], Vec::new());
        for state in &dfa.rows[1..] {
            let targets = state.on_symbol.iter().map(|&it| dfa.transitions[it].target.index());
            indices.push(self.add(&[(state.on_end != NONE).into()]));
            let first_cell = self.add(&row(&Vec::from_iter(targets))) + 2;
            cells.extend(first_cell..self.words.len());
        }
        cells.into_iter().for_each(|cell| self.words[cell] = indices[self.words[cell]]);
        indices[1]
    }

    fn finish(mut self, header: &Header, body: Vec<usize>, symbols: &Symbols) -> Image {
        let &Header { slots, registers, stations, nfa_counts, start, .. } = header;
        let run_symbols = self.add(&Vec::from_iter(symbols.runs.iter().map(|run| run.1)));
        let is_text = (symbols.input == Input::Text).into();
        let front = [is_text, run_symbols, slots / 2, registers, start];
        self.words
            .splice(..HEADER_LEN + body.len(), front.into_iter().chain(nfa_counts).chain(body));
        // The runtime trusts no count that exceeds the words, as that of unused slots might.
        self.words.resize(self.words.len().max(registers), 0);
        let run_starts = symbols.runs[1..].iter().map(|run| run.0 as usize).collect();
        let byte_symbols = match header.has_byte_symbols {
            true => symbols.of_bytes().into_iter().flatten().collect(),
            false => Vec::new(),
        };
        let arrays = [self.words, run_starts, byte_symbols, self.stop_flags];
        Image { bytes: arrays.map(|numbers| array(&numbers)).concat(), registers, stations }
    }
}

/// Leaves out the zeros at both ends.
fn row(cells: &[usize]) -> Vec<usize> {
    let end = cells.iter().rposition(|&cell| cell != 0).map_or(0, |last| last + 1);
    let first = cells[..end].iter().take_while(|&&cell| cell == 0).count();
    [&[first, end - first], &cells[first..end]].concat()
}

fn array(numbers: &[usize]) -> Vec<u8> {
    let shift = match numbers.iter().max() {
        None | Some(..=0xFF) => 0,
        Some(..=0xFFFF) => 1,
        Some(_) => 2,
    };
    let mut bytes = ((4 * (numbers.len() << shift) + shift) as u32).to_le_bytes().to_vec();
    numbers.iter().for_each(|number| bytes.extend(&number.to_le_bytes()[..1 << shift]));
    bytes
}
