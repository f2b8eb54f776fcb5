//! Runs a tagged DFA, whose steps note positions in registers.
//!
//! The lexer has matched the text already, so most of it need not be read again: a state's loop is
//! a search for the few bytes that can end it, and a step passes over what must come next.

use alloc::{boxed::Box, vec::Vec};
use core::ptr;

use super::{
    UNSET,
    image::{self, MAX_REGISTERS, Reader},
    leap::{Leap, Needle},
    symbols::Symbols,
};

const START: usize = 1;

/// The step to the dead state.
const NO_STEP: usize = 0;

/// Every index in it is in range.
pub(super) struct Dfa {
    /// The first registers are the slots. A one-pass pattern has no others.
    registers: usize,
    states: Box<[State]>,
    steps: Box<[Step]>,
}

struct State {
    field: Option<Field>,
    /// How to get past the state's loop.
    leap: Leap,
    /// The only step that can follow the loop, if there is just one.
    only: usize,
    /// The step that leaves the groups in the slots, if the text may end here.
    on_end: usize,
    on_symbol: Box<[u32]>,
}

/// The commonest kind of state, in a form that is quick to run: a loop up to one delimiter, and
/// then a step that ends at most one group and starts at most one.
struct Field {
    delimiter: Needle,
    /// As in [`Step`]. One that is not needed has a register out of range.
    stores: [(usize, usize); 2],
    len: usize,
    target: usize,
}

struct Step {
    /// The state after the symbol.
    next: usize,
    /// The bytes after the symbol that need no reading, and the state after them.
    skipped: usize,
    target: usize,
    /// Pairs of registers: a target and a source.
    copies: Box<[(usize, usize)]>,
    /// Each register that gets a position, and how far that lies after the symbol's.
    stores: Box<[(usize, usize)]>,
}

impl Dfa {
    pub(super) fn read(reader: &mut Reader<'_>, slots: usize, symbols: usize) -> Option<Self> {
        let registers = reader.below(slots.max(MAX_REGISTERS) + 1).filter(|&all| all >= slots)?;
        let count = reader.count().filter(|&count| count > START)?;
        let steps = reader.list(|reader| Step::read(reader, count, registers))?;
        let states = (0..count).map(|_| State::read(reader, &steps, symbols));
        Some(Self { registers, states: states.collect::<Option<_>>()?, steps })
    }

    pub(super) fn accepts(&self, symbols: &Symbols, text: &[u8]) -> bool {
        let (mut state, mut at) = (&self.states[START], 0);
        while at < text.len() {
            let (symbol, len) = symbols.at(text, at);
            let step = state.on_symbol[symbol];
            let next = &self.states[self.steps[step as usize].next];
            at += len;
            // Within a loop no look-up waits for the one before it.
            while ptr::eq(next, state) && at < text.len() {
                match symbols.at(text, at) {
                    (symbol, len) if state.on_symbol[symbol] == step => at += len,
                    _ => break,
                }
            }
            state = next;
        }
        state.on_end != NO_STEP
    }

    /// Sets the slots of the groups that take part in `text`, which must be accepted.
    #[inline]
    pub(super) fn fill(&self, symbols: &Symbols, text: &[u8], slots: &mut [usize]) {
        if self.registers <= slots.len() {
            self.run(symbols, text, slots);
        } else {
            self.run_apart(symbols, text, slots);
        }
    }

    #[inline(never)]
    fn run_apart(&self, symbols: &Symbols, text: &[u8], slots: &mut [usize]) {
        let mut registers = [UNSET; MAX_REGISTERS];
        self.run(symbols, text, &mut registers);
        slots.copy_from_slice(&registers[..slots.len()]);
    }

    fn run(&self, symbols: &Symbols, text: &[u8], registers: &mut [usize]) {
        let (states, steps) = (&*self.states, &*self.steps);
        let (mut state, mut at) = (&states[START], 0);
        loop {
            while let Some(field) = &state.field {
                at = field.delimiter.find(text, at);
                for (register, offset) in field.stores {
                    if let Some(register) = registers.get_mut(register) {
                        *register = at + offset;
                    }
                }
                (state, at) = (&states[field.target], at + field.len);
                if at > text.len() {
                    return;
                }
            }
            at = state.leap.from(text, at);
            if at >= text.len() {
                return steps[state.on_end].update(registers, text.len());
            }
            let (step, len) = if state.only == NO_STEP {
                let (symbol, len) = symbols.at(text, at);
                (&steps[state.on_symbol[symbol] as usize], len)
            } else {
                (&steps[state.only], 1)
            };
            step.update(registers, at);
            (state, at) = (&states[step.target], at + len + step.skipped);
        }
    }
}

impl State {
    fn read(reader: &mut Reader<'_>, steps: &[Step], symbols: usize) -> Option<Self> {
        let leap = match reader.number()? {
            image::NO_LOOP => Leap::None,
            image::LOOP => Leap::to(&reader.list(|reader| u8::try_from(reader.number()?).ok())?),
            image::LAST_LOOP => Leap::ToEnd(reader.number()?),
            _ => return None,
        };
        let (only, on_end) = (reader.below(steps.len())?, reader.below(steps.len())?);
        let mut row = Vec::with_capacity(symbols);
        for _ in 0..reader.count()? {
            let len = row.len() + reader.below(symbols - row.len() + 1)?;
            row.resize(len, reader.below(steps.len())? as u32);
        }
        let is_plain = only != NO_STEP && on_end == NO_STEP;
        let field = Field::of(&leap, &steps[only]).filter(|_| is_plain);
        (row.len() == symbols).then(|| Self { field, leap, only, on_end, on_symbol: row.into() })
    }
}

impl Field {
    fn of(leap: &Leap, step: &Step) -> Option<Self> {
        let (&Leap::ToByte(delimiter), []) = (leap, &*step.copies) else { return None };
        let mut stores = [(usize::MAX, 0); 2];
        stores.get_mut(..step.stores.len())?.copy_from_slice(&step.stores);
        Some(Self { delimiter, stores, len: 1 + step.skipped, target: step.target })
    }
}

impl Step {
    fn read(reader: &mut Reader<'_>, states: usize, registers: usize) -> Option<Self> {
        let pairs = |reader: &mut Reader<'_>, bound| {
            reader.list(|reader| Some((reader.below(registers)?, reader.below(bound)?)))
        };
        Some(Self {
            next: reader.below(states)?,
            skipped: reader.number()?,
            target: reader.below(states)?,
            copies: pairs(reader, registers)?,
            stores: pairs(reader, usize::MAX)?,
        })
    }

    #[inline(always)]
    fn update(&self, registers: &mut [usize], at: usize) {
        for &(target, source) in &self.copies {
            registers[target] = registers[source];
        }
        for &(register, offset) in &self.stores {
            registers[register] = at + offset;
        }
    }
}
