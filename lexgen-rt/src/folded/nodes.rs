//! The states of the folded table.
//!
//! Each is an automaton state together with what a restart needs to know: the mode and, where an
//! anchor asks, whether the last byte ended a line.

use alloc::{vec, vec::Vec};

use super::FoldedState;
use crate::automaton::{Accept, Automaton, Mode, StartKind, State};

/// The most cells that a table may have. Beyond it, cache misses cost more than lanes gain.
const MAX_CELLS: usize = 1 << 22;
/// A state must fit half of a cell.
const MAX_STATES: usize = u16::MAX as usize;
pub(super) const KINDS: usize = StartKind::ALL.len();

/// What a folded state stands for within its mode.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Node {
    /// Between two lexemes.
    Start(StartKind),
    /// Where a lane starts. It forgives a first byte that starts no lexeme, as the `.` of `1.5`.
    Guess,
    /// In a character that starts no lexeme.
    Stray,
    /// Within a lexeme: the automaton's state, and the kind of the last byte.
    Inside(State, StartKind),
}

pub(super) struct Nodes<'t> {
    automaton: &'t Automaton,
    /// One byte of each column. A column is a byte class, split further so that `\n`, `\r`, other
    /// ASCII, UTF-8's continuation bytes and its first bytes never share one.
    pub(super) bytes: Vec<u8>,
    pub(super) column_of: [u16; 256],
    /// Whether any rule has a start anchor that looks at the last byte.
    tracks_lines: bool,
    /// The folded states in order.
    pub(super) nodes: Vec<(Mode, Node)>,
    /// At each node's [`slot`](Self::slot), its number plus one.
    numbers: Vec<u16>,
}

/// One byte of each column, ASCII first, and the column of each byte.
fn columns(automaton: &Automaton) -> (Vec<u8>, [u16; 256]) {
    let (mut bytes, mut known) = (Vec::new(), [[None; KINDS + 2]; 256]);
    let column_of = core::array::from_fn(|byte| {
        let kind = match byte {
            ..0x80 => StartKind::after(byte as u8) as usize,
            0x80..0xC0 => KINDS,
            _ => KINDS + 1,
        };
        *known[usize::from(automaton.classes[byte])][kind].get_or_insert_with(|| {
            bytes.push(byte as u8);
            bytes.len() as u16 - 1
        })
    });
    (bytes, column_of)
}

impl<'t> Nodes<'t> {
    /// `None` if there would be too many. Also gives the automaton's states in each mode.
    pub(super) fn find(automaton: &'t Automaton) -> Option<(Self, Vec<Vec<State>>)> {
        let (bytes, column_of) = columns(automaton);
        let modes = || (0..automaton.mode_count() as u32).map(Mode);
        let slots = automaton.mode_count().checked_mul((automaton.state_count() + 1) * KINDS)?;
        let mut nodes = Self {
            automaton,
            bytes,
            column_of,
            tracks_lines: modes().any(|mode| automaton.tracks_lines(mode)),
            nodes: Vec::new(),
            numbers: (slots <= MAX_CELLS * KINDS).then(|| vec![0; slots])?,
        };
        let reached = modes().map(|mode| nodes.explore(mode)).collect::<Option<_>>()?;
        Some((nodes, reached))
    }

    fn slot(&self, mode: Mode, node: Node) -> usize {
        let states = self.automaton.state_count();
        let (row, after) = match node {
            Node::Start(after) => (State::DEAD.index(), after),
            Node::Inside(state, after) => (state.index(), after),
            Node::Guess => (states, StartKind::Input),
            Node::Stray => (states, StartKind::Other),
        };
        (mode.index() * (states + 1) + row) * KINDS + after as usize
    }

    pub(super) fn number(&self, mode: Mode, node: Node) -> FoldedState {
        FoldedState(usize::from(self.numbers[self.slot(mode, node)]) - 1)
    }

    /// The node for having moved to `state` on `byte`. It remembers a line end only where a lexeme
    /// may end, so that a comment's state loops across lines.
    #[inline]
    pub(super) fn entered(&self, state: State, byte: u8) -> Node {
        let after = StartKind::after(byte);
        let remembers = || match self.automaton.accept(state) {
            Accept::Nothing => false,
            Accept::Rule(_) => self.tracks_lines,
            Accept::Guarded => self.tracks_lines || after == StartKind::CarriageReturn,
        };
        match state {
            State::DEAD => Node::Stray,
            _ if after != StartKind::Other && remembers() => Node::Inside(state, after),
            _ => Node::Inside(state, StartKind::Other),
        }
    }

    /// Where `byte` leads when it begins a lexeme.
    #[inline(never)]
    pub(super) fn restart(&self, mode: Mode, after: StartKind, byte: u8) -> Node {
        self.entered(
            self.automaton.step(self.automaton.start(mode, after.before(byte)), byte),
            byte,
        )
    }

    /// Numbers the nodes that `mode` can reach, and gives their states. Those that ASCII reaches
    /// come first, so that the cells in common use share cache lines.
    fn explore(&mut self, mode: Mode) -> Option<Vec<State>> {
        let (mut states, mut row) = (Vec::new(), [State::DEAD; 256]);
        let mut later = Vec::from(StartKind::ALL.map(Node::Start));
        later.extend([Node::Guess, Node::Stray]);
        let mut done = self.nodes.len();
        while !later.is_empty() {
            later.drain(..).for_each(|node| self.add(mode, node));
            while let Some(&(_, node)) = self.nodes.get(done) {
                done += 1;
                if self.nodes.len() >= MAX_STATES.min(MAX_CELLS / self.bytes.len()) {
                    return None;
                }
                let state = match node {
                    Node::Start(after) => self.automaton.start(mode, after),
                    Node::Inside(state, _) => state,
                    Node::Guess | Node::Stray => continue,
                };
                states.push(state);
                let row = self.automaton.row(state, &mut row);
                for column in 0..self.bytes.len() {
                    let byte = self.bytes[column];
                    let next = row[usize::from(self.automaton.classes[usize::from(byte)])];
                    match self.entered(next, byte) {
                        next if self.numbers[self.slot(mode, next)] != 0 => {}
                        next if byte.is_ascii() => self.add(mode, next),
                        next => later.push(next),
                    }
                }
            }
        }
        Some(states)
    }

    fn add(&mut self, mode: Mode, node: Node) {
        let slot = self.slot(mode, node);
        if self.numbers[slot] == 0 {
            self.nodes.push((mode, node));
            self.numbers[slot] = self.nodes.len().min(MAX_STATES) as u16;
        }
    }
}
