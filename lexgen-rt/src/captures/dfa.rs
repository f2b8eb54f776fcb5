//! Runs a tagged DFA, whose steps note positions in registers.
//!
//! The lexer has matched the text already, so most of it need not be read again: a state's loop is
//! a search for the few bytes that can end it, and a step passes over what must come next.

use alloc::{boxed::Box, vec::Vec};

use super::{
    UNSET,
    image::{self, REGISTER_LIMIT, Reader},
    leap::{Leap, Needle},
    step::{Step, Stride},
    symbols::Symbols,
};

/// Enough for most patterns, and quick to clear.
pub(super) const FEW_REGISTERS: usize = 32;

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
    shortcut: Shortcut,
    /// How to get past the state's loop, if it has one.
    leap: Option<Box<Leap>>,
    /// The step that leaves the groups in the slots, if the text may end here.
    on_end: usize,
    on_symbol: Box<[u32]>,
}

/// A way out of a state without its row. The processor predicts these and runs ahead, whereas it
/// must wait for a look-up.
enum Shortcut {
    /// A loop up to a delimiter, and one way on.
    Field(Needle, Stride),
    /// After any loop, one way on for this ASCII byte and one for all the others.
    Fork {
        byte: u8,
        then: Stride,
        otherwise: Stride,
    },
    None,
}

impl Dfa {
    pub(super) fn read(reader: &mut Reader<'_>, slots: usize, symbols: usize) -> Option<Self> {
        let registers = reader.below(REGISTER_LIMIT).filter(|&all| all >= slots)?;
        let count = reader.count().filter(|&count| count > START)?;
        let steps = reader.list(|reader| Step::read(reader, count, registers))?;
        let states = (0..count).map(|_| State::read(reader, &steps, symbols));
        Some(Self { registers, states: states.collect::<Option<_>>()?, steps })
    }

    pub(super) fn accepts(&self, symbols: &Symbols, text: &[u8]) -> bool {
        let (mut state, mut at) = (START, 0);
        while at < text.len() {
            let (row, (symbol, len)) = (&self.states[state].on_symbol, symbols.at(text, at));
            let next = self.steps[row[symbol] as usize].next;
            at += len;
            // Within a loop no look-up waits for the one before it.
            while next == state && at < text.len() {
                match symbols.at(text, at) {
                    (other, len) if row[other] == row[symbol] => at += len,
                    _ => break,
                }
            }
            state = next;
        }
        self.states[state].on_end != NO_STEP
    }

    pub(super) fn has_few_registers(&self) -> bool {
        self.registers < FEW_REGISTERS
    }

    /// Sets the slots of the groups that take part in `text`, which must be accepted.
    pub(super) fn fill(&self, symbols: &Symbols, text: &[u8], slots: &mut [usize]) {
        if self.has_few_registers() {
            let mut registers = [UNSET; FEW_REGISTERS];
            self.run_with_few(symbols, text, &mut registers);
            slots.copy_from_slice(&registers[..slots.len()]);
        } else {
            self.fill_with_many(symbols, text, slots);
        }
    }

    /// As [`fill`](Self::fill), for a DFA that [has few registers](Self::has_few_registers).
    #[inline(never)]
    pub(super) fn run_with_few(
        &self,
        symbols: &Symbols,
        text: &[u8],
        registers: &mut [usize; FEW_REGISTERS],
    ) {
        self.run(symbols, text, registers);
    }

    #[inline(never)]
    fn fill_with_many(&self, symbols: &Symbols, text: &[u8], slots: &mut [usize]) {
        let mut registers = [UNSET; REGISTER_LIMIT];
        self.run(symbols, text, &mut registers);
        slots.copy_from_slice(&registers[..slots.len()]);
    }

    #[inline(always)]
    fn run<const R: usize>(&self, symbols: &Symbols, text: &[u8], registers: &mut [usize; R]) {
        let (states, steps) = (&*self.states, &*self.steps);
        let (mut next, mut at) = (START, 0);
        loop {
            while let Shortcut::Field(delimiter, stride) = &states[next].shortcut {
                (next, at) = stride.take(registers, delimiter.find(text, at), 1);
                if at > text.len() {
                    return;
                }
            }
            let state = &states[next];
            if let Some(leap) = &state.leap {
                at = leap.from(text, at);
            }
            let Some(&found) = text.get(at) else {
                steps[state.on_end].take(registers, text.len(), 0);
                return;
            };
            (next, at) = match &state.shortcut {
                Shortcut::Fork { byte, then, .. } if found == *byte => then.take(registers, at, 1),
                Shortcut::Fork { otherwise, .. } if found.is_ascii() => {
                    otherwise.take(registers, at, 1)
                }
                _ => {
                    let (symbol, len) = symbols.at(text, at);
                    steps[state.on_symbol[symbol] as usize].take(registers, at, len)
                }
            };
        }
    }
}

impl State {
    fn read(reader: &mut Reader<'_>, steps: &[Step], symbols: usize) -> Option<Self> {
        let leap = match reader.number()? {
            image::NO_LOOP => None,
            image::LOOP => Some(Box::new(Leap::to(&reader.list(Reader::byte)?))),
            image::LAST_LOOP => Some(Box::new(Leap::ToEnd(reader.number()?))),
            _ => return None,
        };
        let (byte, then, otherwise) =
            (reader.byte()?, reader.below(steps.len())?, reader.below(steps.len())?);
        let on_end = reader.below(steps.len())?;
        let mut row = Vec::with_capacity(symbols);
        for _ in 0..reader.count()? {
            let len = row.len() + reader.below(symbols - row.len() + 1)?;
            row.resize(len, reader.below(steps.len())? as u32);
        }
        let plain =
            |step: usize| Some(&steps[step]).filter(|it| step != NO_STEP && it.extra.is_none());
        let shortcut = match (plain(then), plain(otherwise), leap.as_deref()) {
            (Some(only), _, Some(&Leap::ToByte(delimiter))) if on_end == NO_STEP => {
                Shortcut::Field(delimiter, only.stride)
            }
            (Some(then), Some(otherwise), _) => {
                Shortcut::Fork { byte, then: then.stride, otherwise: otherwise.stride }
            }
            _ => Shortcut::None,
        };
        (row.len() == symbols).then(|| Self { shortcut, leap, on_end, on_symbol: row.into() })
    }
}
