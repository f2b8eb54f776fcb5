//! Derives the folded table from the automaton.
//!
//! A folded state is an automaton state together with what a restart needs to know: the mode and,
//! where an anchor asks, whether the last byte ended a line.

use alloc::{vec, vec::Vec};

use super::{
    Cell, Cells, Ending, Folded, FoldedState, LoopSet, ModeTag, Packing, loops,
    modes::{self, ModeFacts},
    outcomes,
};
use crate::{
    automaton::{Accept, Automaton, Code, Mode, StartKind, State},
    item::Encoding,
};

/// The most cells that a table may have. Beyond it, cache misses cost more than lanes gain.
const MAX_CELLS: usize = 1 << 22;
/// A state must fit half of a cell.
const MAX_STATES: usize = u16::MAX as usize;
const KINDS: usize = StartKind::ALL.len();

/// What a folded state stands for within its mode.
#[derive(Clone, Copy, PartialEq)]
enum Node {
    /// Between two lexemes.
    Start(StartKind),
    /// After a byte that starts no lexeme.
    Stray,
    Inside(State, StartKind),
}

struct Folder<'t> {
    automaton: &'t Automaton,
    packing: Packing,
    /// One byte of each column. Cells are byte classes, with line ends and ASCII set apart.
    bytes: Vec<u8>,
    /// Whether any rule has a start anchor that looks at the last byte.
    tracks_lines: bool,
    /// The folded states in order.
    nodes: Vec<(Mode, Node)>,
    /// At each node's [`slot`](Self::slot), its number plus one.
    numbers: Vec<u16>,
}

pub(super) fn fold(automaton: &Automaton) -> Option<Folded> {
    let (bytes, column_of) = columns(automaton);
    let modes = || (0..automaton.mode_count() as u32).map(Mode);
    let slots = automaton.mode_count().checked_mul((automaton.state_count() + 1) * KINDS)?;
    let mut folder = Folder {
        automaton,
        packing: Packing::for_modes(automaton.mode_count())?,
        bytes,
        tracks_lines: modes().any(|mode| automaton.tracks_lines(mode)),
        nodes: Vec::new(),
        numbers: (slots <= MAX_CELLS * KINDS).then(|| vec![0; slots])?,
    };
    let reached: Vec<_> = modes().map(|mode| folder.explore(mode)).collect::<Option<_>>()?;
    let starts = |mode| StartKind::ALL.map(|after| folder.number(mode, Node::Start(after)));
    let limit = |(id, rule)| Some((outcomes::plain_code(rule, id)?, rule.max_len?));
    let limits: Vec<_> = automaton.rules().filter_map(limit).collect();
    let (cells, last_endings) = folder.fill(&modes::facts(automaton, &reached), &column_of);
    Some(Folded {
        cells,
        packing: folder.packing,
        starts: modes().map(starts).collect(),
        last_endings,
        lowest_limit: limits.iter().map(|&(_, limit)| limit).min().unwrap_or(usize::MAX),
        limits,
    })
}

/// One byte of each column, ASCII first, and the column of each byte.
fn columns(automaton: &Automaton) -> (Vec<u8>, [u16; 256]) {
    let (mut bytes, mut known) = (Vec::new(), [[None; KINDS + 1]; 256]);
    let column_of = core::array::from_fn(|byte| {
        let kind = if byte < 0x80 { StartKind::after(byte as u8) as usize } else { KINDS };
        *known[usize::from(automaton.classes[byte])][kind].get_or_insert_with(|| {
            bytes.push(byte as u8);
            bytes.len() as u16 - 1
        })
    });
    (bytes, column_of)
}

impl Folder<'_> {
    fn slot(&self, mode: Mode, node: Node) -> usize {
        let states = self.automaton.state_count();
        let (row, after) = match node {
            Node::Start(after) => (State::DEAD.index(), after),
            Node::Inside(state, after) => (state.index(), after),
            Node::Stray => (states, StartKind::Other),
        };
        (mode.index() * (states + 1) + row) * KINDS + after as usize
    }

    fn number(&self, mode: Mode, node: Node) -> FoldedState {
        FoldedState(usize::from(self.numbers[self.slot(mode, node)]) - 1)
    }

    /// The node for having moved to `state` on `byte`. It remembers a line end only where a lexeme
    /// may end, so that a comment's state loops across lines.
    #[inline]
    fn entered(&self, state: State, byte: u8) -> Node {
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
    fn restart(&self, mode: Mode, after: StartKind, byte: u8) -> Node {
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
        later.push(Node::Stray);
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
                    Node::Stray => continue,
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

    /// The cells, and each state's ending at the end of input.
    fn fill(&self, facts: &[ModeFacts], column_of: &[u16; 256]) -> (Cells, Vec<Ending>) {
        let restart_row = |mode, after| -> Vec<_> {
            self.bytes
                .iter()
                .map(|&byte| self.number(mode, self.restart(mode, after, byte)))
                .collect()
        };
        let rows_of = |mode| StartKind::ALL.map(|after| restart_row(Mode(mode), after));
        let restarts: Vec<_> = (0..facts.len() as u32).map(rows_of).collect();
        let filler = Filler { folder: self, facts, restarts };

        let height = self.nodes.len();
        let mut cells = vec![0; height * self.bytes.len()];
        let (mut loops, mut last_endings) =
            (Vec::with_capacity(height), Vec::with_capacity(height));
        let mut row = Vec::with_capacity(self.bytes.len());
        for (number, &(mode, node)) in self.nodes.iter().enumerate() {
            last_endings.push(filler.row(mode, node, &mut row));
            let stay = Cell::new(FoldedState(number), Ending::NONE);
            let stays = |byte: u8| row[usize::from(column_of[usize::from(byte)])] == stay;
            loops.push(if row.contains(&stay) { LoopSet::new(stays) } else { LoopSet::EMPTY });
            let places = cells[number..].iter_mut().step_by(height);
            places.zip(&row).for_each(|(place, cell)| *place = cell.0);
        }
        (Cells::new(cells, column_of, loops.into()), last_endings)
    }
}

/// Makes rows of cells, once all nodes have their numbers.
struct Filler<'a> {
    folder: &'a Folder<'a>,
    facts: &'a [ModeFacts],
    /// For each mode, [`StartKind`] and column, the state after a lexeme's first byte.
    restarts: Vec<[Vec<FoldedState>; KINDS]>,
}

impl Filler<'_> {
    /// Puts the node's cells in `row`, and gives its ending at the end of input.
    fn row(&self, mode: Mode, node: Node, row: &mut Vec<Cell>) -> Ending {
        let Folder { automaton, packing, .. } = *self.folder;
        let lost = packing.pack(Code::UNKNOWN, ModeTag::LOST);
        let restarts = |mode: Mode, after: StartKind| &self.restarts[mode.index()][after as usize];
        row.clear();
        match node {
            Node::Start(after) => {
                row.extend(restarts(mode, after).iter().map(|&next| Cell::new(next, Ending::NONE)));
                Ending::NONE
            }
            Node::Stray => {
                let stray = self.folder.number(mode, Node::Stray);
                let resync = self.facts[mode.index()].resync_state;
                let ending = if resync.is_some() { lost } else { self.unknown(mode) };
                let ends =
                    |next| if next == stray && resync.is_none() { Ending::NONE } else { ending };
                let restarts = restarts(mode, StartKind::Other);
                row.extend(restarts.iter().map(|&next| Cell::new(next, ends(next))));
                self.add_moves(mode, resync.unwrap_or(State::DEAD), lost, row);
                lost
            }
            Node::Inside(state, after) => {
                let conclude = |next| self.conclude(mode, state, after, next);
                let (last_ending, next_mode) = conclude(None);
                if automaton.accept(state) == Accept::Guarded {
                    row.extend(self.folder.bytes.iter().enumerate().map(|(column, &byte)| {
                        let (ending, next_mode) = conclude(Some(byte));
                        Cell::new(restarts(next_mode, after)[column], ending)
                    }));
                } else {
                    let restarts = restarts(next_mode, after);
                    row.extend(restarts.iter().map(|&next| Cell::new(next, last_ending)));
                }
                self.add_moves(mode, state, Ending::NONE, row);
                if automaton.encoding == Encoding::Utf8
                    && after == StartKind::Other
                    && loops::loops_outside_ascii(automaton, state)
                {
                    let ascii = self.folder.bytes.partition_point(u8::is_ascii);
                    row[ascii..].fill(Cell::new(self.folder.number(mode, node), Ending::NONE));
                }
                last_ending
            }
        }
    }

    /// The ending in `state` before `next`, and the mode to restart in.
    fn conclude(
        &self,
        mode: Mode,
        state: State,
        after: StartKind,
        next: Option<u8>,
    ) -> (Ending, Mode) {
        let Folder { automaton, packing, .. } = *self.folder;
        if automaton.accept(state) == Accept::Nothing {
            return (self.unknown(mode), mode);
        }
        let winner = outcomes::winner(automaton, state, after, next);
        let (code, next_mode) = outcomes::conclude(automaton, self.facts, mode, winner);
        (code.map_or(Ending::NONE, |code| packing.pack(code, ModeTag::of(next_mode))), next_mode)
    }

    /// The ending of a node that does not remember a line end, and so may restart wrongly.
    fn unknown(&self, mode: Mode) -> Ending {
        let is_unsure = self.folder.automaton.tracks_lines(mode);
        self.folder
            .packing
            .pack(Code::UNKNOWN, if is_unsure { ModeTag::LOST } else { ModeTag::of(mode) })
    }

    /// Writes the moves of `state` over the restarts in `row`.
    fn add_moves(&self, mode: Mode, state: State, ending: Ending, row: &mut [Cell]) {
        let (folder, mut moves) = (self.folder, [State::DEAD; 256]);
        let moves = folder.automaton.row(state, &mut moves);
        for (cell, &byte) in row.iter_mut().zip(&folder.bytes) {
            let next = moves[usize::from(folder.automaton.classes[usize::from(byte)])];
            if next != State::DEAD {
                *cell = Cell::new(folder.number(mode, folder.entered(next, byte)), ending);
            }
        }
    }
}
