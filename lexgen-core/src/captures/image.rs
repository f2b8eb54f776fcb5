//! Writes one rule's tables, which `captures` in lexgen-rt reads.
//!
//! The image is a run of numbers in LEB128. A list, `[..]`, is its length and then its items.
//!
//! ```text
//! image   = groups is_text symbols [gap_to_run symbol] (DFA dfa | NFA nfa)
//! dfa     = registers state_count [step] state*
//! step    = next skipped target [to from] [register offset]
//! state   = (NO_LOOP | LOOP [stop] | LAST_LOOP bytes_after) fork end_step [run_length step]
//! fork    = byte then_step otherwise_step
//! nfa     = [[symbol]] state_count start (ACCEPT | READ set next | SPLIT [next] | TAG slot next)*
//! ```

use super::nfa::{State, TaggedNfa};
use super::shortcuts::{self, Fork, Shortcuts, Stride};
use super::symbols::Symbols;
use super::tagged::{NONE, TaggedDfa};
use crate::alphabet::Input;

const DFA: usize = 0;
const NFA: usize = 1;

const NO_LOOP: usize = 0;
const LOOP: usize = 1;
const LAST_LOOP: usize = 2;

const ACCEPT: usize = 0;
const READ: usize = 1;
const SPLIT: usize = 2;
const TAG: usize = 3;

/// The runtime has room for fewer registers than this.
const REGISTER_LIMIT: usize = 512;

/// The image, unless the runtime has no room for the registers.
pub(super) fn of_dfa(dfa: &TaggedDfa, symbols: &Symbols) -> Option<Vec<u8>> {
    if dfa.registers >= REGISTER_LIMIT {
        return None;
    }
    let shortcuts = shortcuts::of_states(dfa, symbols);
    let mut steps = Steps::new(dfa, &shortcuts);
    let mut states = Writer::default();
    for (row, shortcuts) in dfa.rows.iter().zip(&shortcuts) {
        match (&shortcuts.stops, shortcuts.bytes_after_loop(dfa, steps.shortcuts)) {
            (None, _) => states.put(&[NO_LOOP]),
            (Some(_), Some(bytes)) => states.put(&[LAST_LOOP, bytes]),
            (Some(stops), None) => {
                states.put(&[LOOP]);
                states.list(stops.iter().map(|&byte| [byte.into()]));
            }
        }
        let Fork { byte, then, otherwise } = shortcuts.fork;
        let [then, otherwise] = [then, otherwise].map(|index| steps.number(index, Extent::Stride));
        states.put(&[byte.into(), then, otherwise, steps.number(row.on_end, Extent::Single)]);
        let extent = |&is_wide: &bool| if is_wide { Extent::Single } else { Extent::Stride };
        let cells = row.on_symbol.iter().zip(symbols.is_wide.iter().map(extent));
        let cells: Vec<_> = cells.map(|(&index, extent)| steps.number(index, extent)).collect();
        let runs: Vec<_> = cells.chunk_by(|a, b| a == b).map(|run| [run.len(), run[0]]).collect();
        states.list(runs.into_iter());
    }
    let mut image = Writer::header(dfa.slots, symbols);
    image.put(&[DFA, dfa.registers, dfa.rows.len(), steps.count]);
    Some([image.0, steps.written.0, states.0].concat())
}

pub(super) fn of_nfa(nfa: &TaggedNfa, symbols: &Symbols) -> Vec<u8> {
    let mut image = Writer::header(nfa.slots, symbols);
    image.put(&[NFA, symbols.of_set.len()]);
    symbols.of_set.iter().for_each(|set| image.list(set.iter().map(|&symbol| [symbol])));
    image.put(&[nfa.states.len(), nfa.start.index()]);
    for state in &nfa.states {
        match *state {
            State::Accept => image.put(&[ACCEPT]),
            State::Read { set, next } => image.put(&[READ, set, next.index()]),
            State::Tag { slot, next } => image.put(&[TAG, slot, next.index()]),
            State::Split(ref choices) => {
                image.put(&[SPLIT]);
                image.list(choices.iter().map(|next| [next.index()]));
            }
        }
    }
    image.0
}

/// Whether a step is one transition, or takes the forced ones after it too.
#[derive(Clone, Copy)]
enum Extent {
    Single,
    Stride,
}

/// Writes each step at its first use. Step 0 leads to the dead state.
struct Steps<'a> {
    dfa: &'a TaggedDfa,
    shortcuts: &'a [Shortcuts],
    /// For each transition, its step of each extent.
    numbers: Vec<[Option<usize>; 2]>,
    count: usize,
    written: Writer,
}

impl<'a> Steps<'a> {
    fn new(dfa: &'a TaggedDfa, shortcuts: &'a [Shortcuts]) -> Self {
        let numbers = vec![[None; 2]; dfa.transitions.len()];
        let mut steps = Self { dfa, shortcuts, numbers, count: 0, written: Writer::default() };
        steps.numbers[NONE] = [Some(steps.number(NONE, Extent::Single)); 2];
        steps
    }

    fn number(&mut self, index: usize, extent: Extent) -> usize {
        if let Some(known) = self.numbers[index][extent as usize] {
            return known;
        }
        let (transition, single) = (&self.dfa.transitions[index], Stride::single(self.dfa, index));
        let stride = match extent {
            Extent::Single => single,
            Extent::Stride => single.extended(self.dfa, self.shortcuts),
        };
        self.written.put(&[transition.target.index(), stride.skipped, stride.target.index()]);
        self.written.list(transition.updates.copies.iter().map(|&copy| copy.into()));
        self.written.list(stride.stores.into_iter().map(<[usize; 2]>::from));
        self.count += 1;
        *self.numbers[index][extent as usize].insert(self.count - 1)
    }
}

#[derive(Default)]
struct Writer(Vec<u8>);

impl Writer {
    fn header(slots: usize, symbols: &Symbols) -> Self {
        let (mut image, mut last) = (Self::default(), 0);
        image.put(&[slots / 2, (symbols.input == Input::Text).into(), symbols.count()]);
        let run = |&(start, symbol): &(u32, usize)| {
            [(start - std::mem::replace(&mut last, start)) as usize, symbol]
        };
        image.list(symbols.runs.iter().map(run));
        image
    }

    fn put(&mut self, numbers: &[usize]) {
        for mut number in numbers.iter().copied() {
            while number >= 0x80 {
                self.0.push(number as u8 | 0x80);
                number >>= 7;
            }
            self.0.push(number as u8);
        }
    }

    fn list<const N: usize>(&mut self, items: impl ExactSizeIterator<Item = [usize; N]>) {
        self.put(&[items.len()]);
        items.for_each(|item| self.put(&item));
    }
}
